/* What the files of the Python extension, hayrake._native, share. It uses only Hayrake's public
 * headers. As in Python's own API, a function that returns NULL or false has set an exception,
 * unless it is one that runs without the GIL. */
#ifndef PYTHON_EXTENSION_H
#define PYTHON_EXTENSION_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <hayrake/save.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    MATCH_TYPE, /* these two are written in Python */
    TERM_TYPE,
    SEARCHER_TYPE,
    REPLACER_TYPE,
    ITERATOR_TYPE,
    STREAM_TYPE,
    COLUMN_TYPE,
    TYPE_COUNT
} type_index;

typedef struct {
    PyTypeObject *types[TYPE_COUNT];
} module_state;

extern PyType_Spec searcher_spec, replacer_spec, iterator_spec, stream_spec, column_spec;

/* A searcher with no needles takes either kind of text. */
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
    bool is_one_plain_needle;     /* with no condition, and no option but the mode */
    /* If that needle is a str: searchers for texts of 1, 2 and 4 bytes a character, each made at
     * its first use. */
    hay_searcher *by_width[3];
    /* The most bytes in a match, in any form of the text. It is SIZE_MAX with loose matching, or if
     * a term has an anchor or a window, and 0 until it is known. */
    size_t longest_match;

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

/* The tuple of needles, as a borrowed reference. A loaded searcher makes it at the first call. */
PyObject *needles_of(searcher *s);

/* A searcher's longest_match, once it also has this term. Each byte of the needle may match up to
 * four of the text, in another case or in a str of four bytes a character. */
static inline size_t longest_match_with(size_t longest, const hay_term *term) {
    const bool is_placed =
        term->flags & (HAY_TERM_AT_START | HAY_TERM_AT_END) || term->min_start || term->max_end;
    const bool could_overflow = term->len > SIZE_MAX / 32;
    return is_placed || could_overflow ? SIZE_MAX : Py_MAX(longest, 4 * term->len);
}

/* By hay_mode. */
extern const char *const mode_names[HAY_OVERLAPPING + 1];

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

/* The methods on columns. hayrake._columns gives the answer the caller's own kind. */
static inline PyObject *call_on_rows(PyObject *self, const char *operation, PyObject *column) {
    return call_python("hayrake._columns", "search",
                       Py_BuildValue("(OsO)", self, operation, column));
}

#endif
