/* What the files of the Python extension, hayrake._native, share. It uses only Hayrake's public
 * headers. As in Python's own API, a function that returns NULL or false has set an exception,
 * unless it is one that runs without the GIL. */
#ifndef PYTHON_EXTENSION_H
#define PYTHON_EXTENSION_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <hayrake/save.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* A critical section stands in for the GIL in a free-threaded Python. Older ones always have it. */
#ifndef Py_BEGIN_CRITICAL_SECTION
#define Py_BEGIN_CRITICAL_SECTION(object) {
#define Py_END_CRITICAL_SECTION() }
#endif

typedef enum {
    MATCH_TYPE, /* these two are written in Python */
    TERM_TYPE,
    SEARCHER_TYPE,
    REPLACER_TYPE,
    ITERATOR_TYPE,
    STREAM_TYPE,
    COLUMN_TYPE,
    MAPPING_TYPE,
    TYPE_COUNT
} type_index;

typedef struct {
    PyTypeObject *types[TYPE_COUNT];
} module_state;

extern PyType_Spec searcher_spec, replacer_spec, iterator_spec, stream_spec, column_spec,
    mapping_spec;

/* A searcher takes either kind of text if it has no needles, or if it was not saved from Python and
 * its needles are UTF-8. */
typedef enum { EITHER_KIND, STR_KIND, BYTES_KIND } text_kind;

typedef struct {
    PyObject base;
    hay_searcher *compiled;
    const module_state *module;
    /* A tuple of exact str, exact bytes or Term, so it can be in no cycle. A loaded searcher has
     * none until needles_of is called. */
    PyObject *needles;
    size_t needle_count;
    PyObject *word_chars, *non_word_chars;
    text_kind kind;
    hay_options options;
    hay_translation *translation; /* that of the options, unless it was loaded; or NULL */
    bool is_one_plain_needle;     /* with no condition and no option, and not merged */
    /* If that needle is a str: searchers for texts of 1, 2 and 4 bytes a character, each made at
     * its first use. */
    _Atomic(hay_searcher *) by_width[3];
    /* The most bytes in a match, in any form of the text. It is SIZE_MAX if a part of the text
     * cannot tell what matches in it, and 0 until it is known. */
    atomic_size_t longest_match;
    PyObject
        *needle_table; /* for extract_rows, in the form of replace.h; NULL until it is needed */

    /* For a loaded searcher. Otherwise these are all zeros. */
    Py_buffer saved;
    PyObject *bare_terms; /* a frozenset of the indices of terms that have no condition */
    bool in_place;
    bool is_foreign; /* it was not saved from Python, and may have options that Python lacks */
} searcher;

static inline bool is_loose(const searcher *s) {
    const hay_loose loose = hay_options_get_loose(&s->options);
    return loose.normalize || loose.ignore_accents || loose.ignore_spacing ||
           loose.translate_count > 0;
}

/* Do ignore_case and whole_words=True follow Unicode's rules, and not ASCII's? */
static inline bool has_unicode_rules(const searcher *s) {
    return s->kind == STR_KIND || is_loose(s);
}

/* The methods of a Searcher that have files of their own. */
PyObject *searcher_new(PyTypeObject *type, PyObject *args, PyObject *keywords);
PyObject *searcher_find(PyObject *self, PyObject *argument);
PyObject *searcher_rfind(PyObject *self, PyObject *argument);
PyObject *searcher_find_all(PyObject *self, PyObject *argument);
PyObject *searcher_find_iter(PyObject *self, PyObject *argument);
PyObject *searcher_count(PyObject *self, PyObject *argument);
PyObject *searcher_contains(PyObject *self, PyObject *argument);
PyObject *searcher_which(PyObject *self, PyObject *argument);
PyObject *searcher_replace(PyObject *self, PyObject *const *args, Py_ssize_t count);
PyObject *searcher_contains_arrow(PyObject *self, PyObject *argument);

/* The module's functions. */
PyObject *export_bitmap(PyObject *module, PyObject *args);
PyObject *search_rows(PyObject *module, PyObject *args);
PyObject *write_saved(PyObject *module, PyObject *args);
PyObject *read_saved(PyObject *module, PyObject *args);

/* A borrowed reference to the object in one of a searcher's fields, which the first call makes. */
static inline PyObject *made_once(searcher *s, PyObject **field, PyObject *(*make)(searcher *)) {
    PyObject *object = NULL;
    Py_BEGIN_CRITICAL_SECTION(&s->base);
    PyObject *made = *field ? NULL : make(s);
    if (made && !*field) { /* else another thread has been quicker */
        *field = Py_NewRef(made);
    }
    object = PyErr_Occurred() ? NULL : *field;
    Py_XDECREF(made);
    Py_END_CRITICAL_SECTION();
    return object;
}

/* The tuple of needles, as a borrowed reference. A loaded searcher makes it at the first call. */
PyObject *needles_of(searcher *s);

/* A searcher's longest_match, before its terms are looked at. */
static inline size_t least_longest_match(const searcher *s) {
    return is_loose(s) || s->options.mode == HAY_MERGED || hay_options_get_term_flags(&s->options)
               ? SIZE_MAX
               : 1;
}

/* A searcher's longest_match, once it also has this term. Each byte of the needle may match up to
 * four of the text, in another case or in a str of four bytes a character. */
static inline size_t longest_match_with(size_t longest, const hay_term *term) {
    const bool looks_afar = term->flags & (HAY_TERM_AT_START | HAY_TERM_AT_END | HAY_TERM_ALLOW) ||
                            term->min_start || term->max_end;
    const bool could_overflow = term->len > SIZE_MAX / 32;
    return looks_afar || could_overflow ? SIZE_MAX : Py_MAX(longest, 4 * term->len);
}

/* By hay_mode. */
extern const char *const mode_names[HAY_MERGED + 1];

/* Frees an object of one of the extension's types, once it holds nothing else. */
static inline void free_object(PyObject *object) {
    PyTypeObject *type = Py_TYPE(object);
    type->tp_free(object);
    Py_DECREF(type);
}

/* An attribute of one of the modules that are written in Python. */
static inline PyObject *import_from(const char *module_name, const char *name) {
    PyObject *module = PyImport_ImportModule(module_name);
    PyObject *attribute = module ? PyObject_GetAttrString(module, name) : NULL;
    Py_XDECREF(module);
    return attribute;
}

/* Calls a function of such a module. It takes the reference to `args`, a tuple, and fails if that
 * is NULL. */
static inline PyObject *call_python(const char *module_name, const char *name, PyObject *args) {
    PyObject *function = args ? import_from(module_name, name) : NULL;
    PyObject *result = function ? PyObject_CallObject(function, args) : NULL;
    Py_XDECREF(function);
    Py_XDECREF(args);
    return result;
}

static inline PyObject *save_to(PyObject *self, PyObject *path) {
    return call_python("hayrake._saved", "save", PyTuple_Pack(2, self, path));
}

/* The methods on columns are the functions of those names in hayrake._columns. Python then checks
 * the arguments, in the words that Polars looks for when it probes a function for a keyword. */
static inline PyObject *call_on_rows(PyObject *self, const char *name, PyObject *args,
                                     PyObject *keywords) {
    PyObject *function = import_from("hayrake._columns", name);
    PyObject *method = function ? PyMethod_New(function, self) : NULL;
    PyObject *result = method ? PyObject_Call(method, args, keywords) : NULL;
    Py_XDECREF(method);
    Py_XDECREF(function);
    return result;
}

/* For a table of methods, which holds every kind of function as a PyCFunction. */
#define AS_METHOD(function) ((PyCFunction)(void (*)(void))(function))

#endif
