#include "needles.h"

static text_kind kind_of(PyObject *object) {
    return PyUnicode_Check(object) ? STR_KIND : is_bytes_like(object) ? BYTES_KIND : EITHER_KIND;
}

/* Returns the item as an exact str or bytes, or as it is if it is of `term_type`, which may be
 * NULL. The first item sets *kind, and the others must be of that kind. */
static PyObject *keep_item(PyObject *item, const char *what, Py_ssize_t index, text_kind *kind,
                           PyTypeObject *term_type) {
    const bool is_term = term_type && PyObject_TypeCheck(item, term_type);
    const bool is_builtin = PyUnicode_Check(item) || PyBytes_Check(item);
    /* A pyarrow scalar is a buffer even if it is a string. */
    PyObject *string = is_term ? PyObject_GetAttrString(item, "needle")
                       : !is_builtin && PyObject_HasAttrString(item, "as_py")
                           ? PyObject_CallMethod(item, "as_py", NULL)
                           : Py_NewRef(item);
    if (!string) {
        return NULL;
    }
    const text_kind own = kind_of(string);
    PyObject *kept = NULL;
    if (own == EITHER_KIND || (*kind != EITHER_KIND && own != *kind)) {
        wrong_type(what, index,
                   *kind == EITHER_KIND ? "str or bytes-like"
                   : *kind == STR_KIND  ? "str, as needle 0 is"
                                        : "bytes-like, as needle 0 is",
                   string);
    } else {
        *kind = own;
        kept = is_term           ? Py_NewRef(item)
               : own == STR_KIND ? PyUnicode_FromObject(string)
                                 : PyBytes_FromObject(string);
    }
    Py_DECREF(string);
    return kept;
}

/* Each is copied as it comes, since an iterator may yield one buffer again and again. It takes the
 * reference to `all`, which may be NULL. */
static PyObject *keep_all(PyObject *all, const char *what, text_kind *kind,
                          PyTypeObject *term_type) {
    PyObject *iterator = all ? PyObject_GetIter(all) : NULL;
    Py_XDECREF(all);
    PyObject *list = iterator ? PyList_New(0) : NULL;
    for (PyObject *item = NULL; list && (item = PyIter_Next(iterator));) {
        PyObject *kept = keep_item(item, what, PyList_GET_SIZE(list), kind, term_type);
        if (!kept || PyList_Append(list, kept) != 0) {
            Py_CLEAR(list);
        }
        Py_XDECREF(kept);
        Py_DECREF(item);
    }
    PyObject *tuple = list && !PyErr_Occurred() ? PyList_AsTuple(list) : NULL;
    Py_XDECREF(list);
    Py_XDECREF(iterator);
    return tuple;
}

PyObject *rows_of(PyObject *given) {
    return PyList_Check(given) || PyTuple_Check(given)
               ? Py_NewRef(given)
               : call_python("hayrake._columns", "rows_of", PyTuple_Pack(1, given));
}

PyObject *keep_needles(PyObject *given, const module_state *module, text_kind *kind) {
    PyTypeObject *term_type = module->types[TERM_TYPE];
    const bool is_one = is_one_string(given) || PyObject_TypeCheck(given, term_type) ||
                        (!Py_TYPE(given)->tp_iter && PyObject_HasAttrString(given, "as_py"));
    PyObject *all = is_one ? PyTuple_Pack(1, given) : rows_of(given);
    if (all && !Py_TYPE(all)->tp_iter && !PySequence_Check(all)) {
        wrong_type("needles", NO_INDEX, "str, bytes-like, a Term or an iterable of them", given);
        Py_CLEAR(all);
    }
    return keep_all(all, "needle", kind, term_type);
}

PyObject *keep_replacement(PyObject *given, text_kind kind) {
    return keep_item(given, "replacement", 0, &kind, NULL);
}

PyObject *keep_replacements(PyObject *given, text_kind *kind) {
    return keep_all(rows_of(given), "replacement", kind, NULL);
}

/* Makes Python's own error say which string it is about. */
static void explain_surrogate(const char *what, Py_ssize_t index) {
    PyObject *type = NULL;
    PyObject *error = NULL;
    PyObject *traceback = NULL;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    char reason[64];
    PyOS_snprintf(reason, sizeof reason, "%s %lld has a lone surrogate", what, (long long)index);
    if (PyErr_GivenExceptionMatches(type, PyExc_UnicodeEncodeError)) {
        PyUnicodeEncodeError_SetReason(error, reason);
    }
    PyErr_Restore(type, error, traceback);
}

bool bytes_of(PyObject *string, const char *what, Py_ssize_t index, hay_needle *out) {
    Py_ssize_t len = 0;
    char *bytes = NULL;
    if (PyUnicode_Check(string)) {
        if (!(out->bytes = PyUnicode_AsUTF8AndSize(string, &len))) {
            explain_surrogate(what, index);
            return false;
        }
    } else if (PyBytes_AsStringAndSize(string, &bytes, &len) == 0) {
        out->bytes = bytes;
    } else {
        return false;
    }
    out->len = (size_t)len;
    return true;
}

/* The term keeps its needle and its mask alive. */
static bool read_conditions(PyObject *term, Py_ssize_t index, hay_term *out) {
    PyObject *fields = PyObject_CallMethod(term, "_fields", NULL);
    PyObject *string = NULL;
    unsigned long long bounds[2] = {0};
    Py_ssize_t mask_len = 0;
    hay_needle needle = {0};
    const bool parsed = fields &&
                        PyArg_ParseTuple(fields, "OIKKz#", &string, &out->flags, &bounds[0],
                                         &bounds[1], &out->mask, &mask_len) &&
                        bytes_of(string, "needle", index, &needle);
    Py_XDECREF(fields);
    out->bytes = needle.bytes;
    out->len = needle.len;
    out->min_start = bounds[0];
    out->max_end = bounds[1];
    if (parsed && out->mask && PyBytes_Check(string) && (size_t)mask_len != needle.len) {
        PyErr_Format(PyExc_ValueError, "term %zd has %zu bytes, but a mask of %zd", index,
                     needle.len, mask_len);
        return false;
    }
    return parsed;
}

/* Why the searcher cannot take the term, as the end of a sentence; or NULL. */
static const char *fault_of(const searcher *s, const hay_term *term) {
    const bool needs_utf8 = s->options.boundary == HAY_UNSPLIT_WORDS || is_loose(s);
    if (term->mask && (s->kind == STR_KIND || needs_utf8)) {
        return s->kind == STR_KIND ? "has a mask, which needs bytes: a str is searched as UTF-8"
                                   : "has a mask, which cannot go with a UTF-8 option: 'unsplit', "
                                     "or loose matching";
    }
    if (s->kind == STR_KIND && (term->min_start || term->max_end)) {
        return "has min_start or max_end, which count bytes, and so need bytes and not str";
    }
    if (term->flags & HAY_TERM_ALLOW && s->options.mode != HAY_LEFTMOST_LONGEST) {
        return "is allowed, which needs mode='leftmost-longest'";
    }
    if (needs_utf8 && s->kind == BYTES_KIND && !is_utf8((hay_needle){term->bytes, term->len})) {
        return "is not valid UTF-8, which whole_words='unsplit' and loose matching need";
    }
    return NULL;
}

bool read_term(const searcher *s, Py_ssize_t index, hay_term *out) {
    PyObject *item = PyTuple_GET_ITEM(s->needles, index);
    const bool is_term = !PyUnicode_Check(item) && !PyBytes_Check(item);
    *out = (hay_term){0};
    if (is_term) {
        if (!read_conditions(item, index, out)) {
            return false;
        }
    } else {
        hay_needle needle;
        if (!bytes_of(item, "needle", index, &needle)) {
            return false;
        }
        *out = (hay_term){needle.bytes, .len = needle.len};
    }
    const char *fault = out->len == 0 ? "is empty" : fault_of(s, out);
    if (fault) {
        PyErr_Format(PyExc_ValueError, "%s %zd %s", is_term ? "term" : "needle", index, fault);
    }
    return !fault;
}
