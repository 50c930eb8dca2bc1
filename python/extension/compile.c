/* Searcher(...): checks the options, and compiles the needles. */
#include "compile.h"

#include "loose.h"

const char *const mode_names[] = {"leftmost-first", "leftmost-longest", "overlapping", "merged"};

static bool read_mode(PyObject *name, hay_mode *out) {
    if (!PyUnicode_Check(name)) {
        return wrong_type("mode", NO_INDEX, "str", name);
    }
    for (hay_mode mode = HAY_LEFTMOST_FIRST; mode <= HAY_MERGED; mode++) {
        if (PyUnicode_CompareWithASCIIString(name, mode_names[mode]) == 0) {
            *out = mode;
            return true;
        }
    }
    PyErr_Format(PyExc_ValueError, "unknown mode %R: choose '%s', '%s', '%s' or '%s'", name,
                 mode_names[0], mode_names[1], mode_names[2], mode_names[3]);
    return false;
}

static bool read_boundary(PyObject *given, bool unicode_rules, hay_boundary *out) {
    if (!PyUnicode_Check(given)) {
        const int wanted = PyObject_IsTrue(given);
        *out = !wanted         ? HAY_ANYWHERE
               : unicode_rules ? HAY_WHOLE_WORDS_UTF8
                               : HAY_WHOLE_WORDS_ASCII;
        return wanted >= 0;
    }
    *out = PyUnicode_CompareWithASCIIString(given, "unsplit") == 0 ? HAY_UNSPLIT_WORDS
           : PyUnicode_CompareWithASCIIString(given, "ascii") == 0 ? HAY_WHOLE_WORDS_ASCII
                                                                   : HAY_ANYWHERE;
    if (*out == HAY_ANYWHERE && PyUnicode_GetLength(given) > 0) {
        PyErr_Format(PyExc_ValueError, "unknown whole_words %R: choose True, 'unsplit' or 'ascii'",
                     given);
        return false;
    }
    return true;
}

/* Applies word_chars, or else non_word_chars, which must come second. `given` may be NULL. Returns
 * the characters as a str. */
static PyObject *set_word_chars(searcher *s, PyObject *given, bool is_word) {
    const char *name = is_word ? "word_chars" : "non_word_chars";
    if (!given) {
        return PyUnicode_New(0, 0);
    }
    text t;
    if (!text_borrow_any(&t, given, EITHER_KIND, name, NO_INDEX)) {
        return NULL;
    }
    const char *fault =
        t.len > 0 && !s->options.boundary ? "has no effect without whole_words" : NULL;
    for (size_t i = 0; !fault && i < t.len; i++) {
        if (hay_options_set_word_char(&s->options, t.bytes[i], is_word) != HAY_OK) {
            fault = "can change only ASCII characters";
        } else if (!is_word && PyUnicode_FindChar(s->word_chars, (Py_UCS4)t.bytes[i], 0,
                                                  PY_SSIZE_T_MAX, 1) >= 0) {
            fault = "shares a character with word_chars";
        }
    }
    PyObject *kept = fault ? PyErr_Format(PyExc_ValueError, "%s %s: %R", name, fault, given)
                           : new_text(t.bytes, t.len, STR_KIND);
    text_release(&t);
    return kept;
}

static unsigned long long total_len(const hay_save_spec *spec) {
    unsigned long long total = 0;
    for (size_t i = 0; i < spec->count; i++) {
        total += spec->terms ? spec->terms[i].len : spec->needles[i].len;
    }
    return total;
}

/* Raises the exception for the first needle that loose matching cannot take. False if there is
 * none. */
static bool blame_needle(const searcher *s, const hay_save_spec *spec) {
    hay_needle *needles = PyMem_Calloc(spec->count, sizeof *needles);
    size_t index = spec->count;
    for (size_t i = 0; needles && i < spec->count; i++) {
        needles[i] =
            spec->terms ? (hay_needle){spec->terms[i].bytes, spec->terms[i].len} : spec->needles[i];
    }
    const hay_status status =
        needles ? hay_check_needles(needles, spec->count, &s->options, &index) : HAY_OK;
    PyMem_Free(needles);
    if (index < spec->count) {
        PyErr_Format(PyExc_ValueError, "needle %zu, %.80R, %s", index,
                     PyTuple_GET_ITEM(s->needles, (Py_ssize_t)index),
                     status == HAY_ERR_LIMIT
                         ? "is too long: loose matching takes 4,096 bytes of UTF-8"
                         : "is empty once it is folded: the options skip all of it");
    }
    return index < spec->count;
}

bool check_compiled(const searcher *s, hay_status status, const hay_save_spec *spec) {
    if (status == HAY_ERR_MEMORY) {
        PyErr_NoMemory();
    } else if (status != HAY_OK && is_loose(s) && blame_needle(s, spec)) {
        return false;
    } else if (status == HAY_ERR_LIMIT) {
        PyErr_Format(PyExc_ValueError,
                     "cannot compile %zu needles of %llu bytes: the limits are %zu needles and %zu "
                     "bytes, and with ignore_case or whole_words a byte may count up to four times",
                     spec->count, total_len(spec), HAY_MAX_NEEDLES, HAY_MAX_NEEDLE_BYTES);
    } else if (status != HAY_OK) {
        PyErr_Format(PyExc_ValueError, "cannot compile the needles: %s",
                     hay_status_message(status));
    }
    return status == HAY_OK;
}

static bool has_terms(const searcher *s) {
    bool found = false;
    for (size_t i = 0; !found && i < s->needle_count; i++) {
        found = PyObject_TypeCheck(PyTuple_GET_ITEM(s->needles, (Py_ssize_t)i),
                                   s->module->types[TERM_TYPE]);
    }
    return found;
}

/* The array is of hay_needle where that will do, as a hay_term is four times as large. */
void *make_spec(searcher *s, hay_save_spec *out) {
    const bool are_terms = has_terms(s);
    void *list = PyMem_Calloc(s->needle_count, are_terms ? sizeof(hay_term) : sizeof(hay_needle));
    if (!list) {
        return PyErr_NoMemory();
    }
    size_t longest_match = least_longest_match(s);
    for (size_t i = 0; i < s->needle_count; i++) {
        hay_term term;
        if (!read_term(s, (Py_ssize_t)i, &term)) {
            PyMem_Free(list);
            return NULL;
        }
        if (are_terms) {
            ((hay_term *)list)[i] = term;
        } else {
            ((hay_needle *)list)[i] = (hay_needle){term.bytes, term.len};
        }
        longest_match = longest_match_with(longest_match, &term);
    }
    s->longest_match = longest_match;
    *out = (hay_save_spec){are_terms ? NULL : list, are_terms ? list : NULL, s->needle_count,
                           .options = s->options};
    return list;
}

static bool compile(searcher *s) {
    s->needle_count = (size_t)PyTuple_GET_SIZE(s->needles);
    hay_save_spec spec;
    void *list = make_spec(s, &spec);
    if (!list) {
        return false;
    }
    const task t = task_begin(total_len(&spec) >= LONG_NEEDLES);
    const hay_status status =
        spec.terms ? hay_searcher_new_terms(list, spec.count, &s->options, NULL, &s->compiled)
                   : hay_searcher_new_set(list, spec.count, &s->options, &s->compiled);
    task_end(&t);
    s->is_one_plain_needle = spec.count == 1 && !spec.terms && !s->options.letter_case &&
                             !s->options.boundary && s->longest_match < SIZE_MAX;
    const bool compiled = check_compiled(s, status, &spec);
    PyMem_Free(list);
    return compiled;
}

PyObject *searcher_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"needles",     "mode",           "ignore_case",
                            "whole_words", "word_chars",     "non_word_chars",
                            "normalize",   "ignore_accents", "ignore_spacing",
                            "translate",   "at_start",       "at_end",
                            NULL};
    PyObject *given = NULL;
    PyObject *mode = NULL;
    int ignore_case = 0;
    PyObject *whole_words = Py_False;
    PyObject *word_chars = NULL;
    PyObject *non_word_chars = NULL;
    int normalize = 0;
    int ignore_accents = 0;
    int ignore_spacing = 0;
    PyObject *translate = Py_None;
    int at_start = 0;
    int at_end = 0;
    hay_options options = {0};
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O|$OpOOOpppOpp:Searcher", names, &given,
                                     &mode, &ignore_case, &whole_words, &word_chars,
                                     &non_word_chars, &normalize, &ignore_accents, &ignore_spacing,
                                     &translate, &at_start, &at_end) ||
        (mode && !read_mode(mode, &options.mode))) {
        return NULL;
    }
    searcher *s = (searcher *)PyType_GenericAlloc(type, 0);
    if (!s) {
        return NULL;
    }
    s->module = PyType_GetModuleState(type);
    s->needles = keep_needles(given, s->module, &s->kind);
    s->options = options;
    hay_options_set_term_flags(&s->options, (at_start ? HAY_TERM_AT_START : 0U) |
                                                (at_end ? HAY_TERM_AT_END : 0U));
    const hay_loose loose = {normalize, ignore_accents, .ignore_spacing = ignore_spacing};
    const bool has_needles = s->needles && set_loose(s, loose, translate);
    if (ignore_case) {
        s->options.letter_case = has_unicode_rules(s) ? HAY_CASE_FOLD_UTF8 : HAY_CASE_FOLD_ASCII;
    }
    if (!has_needles || !read_boundary(whole_words, has_unicode_rules(s), &s->options.boundary) ||
        !(s->word_chars = set_word_chars(s, word_chars, true)) ||
        !(s->non_word_chars = set_word_chars(s, non_word_chars, false)) || !compile(s)) {
        Py_DECREF(&s->base);
        return NULL;
    }
    return &s->base;
}
