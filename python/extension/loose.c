#include "loose.h"

/* Reads a character or a code point. A value may also be None or empty, for nothing. */
static bool read_code(PyObject *given, PyObject *key, bool is_value, uint32_t *out) {
    const bool is_str = PyUnicode_Check(given);
    if (is_value && (Py_IsNone(given) || (is_str && PyUnicode_GET_LENGTH(given) == 0))) {
        *out = HAY_TO_NOTHING;
        return true;
    }
    const char *what = is_value ? "its value" : "a key";
    if (!is_str && (!PyIndex_Check(given) || PyBool_Check(given))) {
        PyErr_Format(PyExc_TypeError,
                     "cannot translate %R: %s must be a character or a code point%s, not %s", key,
                     what, is_value ? ", or None" : "", Py_TYPE(given)->tp_name);
        return false;
    }
    const Py_ssize_t code = !is_str ? PyNumber_AsSsize_t(given, NULL)
                            : PyUnicode_GET_LENGTH(given) == 1
                                ? (Py_ssize_t)PyUnicode_READ_CHAR(given, 0)
                                : -1;
    *out = (uint32_t)code;
    if (!PyErr_Occurred() &&
        (code < 0 || code > 0x10FFFF || Py_UNICODE_IS_SURROGATE((Py_UCS4)code))) {
        PyErr_Format(PyExc_ValueError,
                     "cannot translate %R: %s must be one character, and no surrogate, but is %R",
                     key, what, given);
    }
    return !PyErr_Occurred();
}

/* A character and its code point are different keys to a dict. `seen` has the values by code. */
static bool is_new_or_same(PyObject *seen, hay_translation entry, PyObject *key) {
    PyObject *from = PyLong_FromUnsignedLong(entry.from);
    PyObject *to = PyLong_FromUnsignedLong(entry.to);
    PyObject *earlier = from && to ? PyDict_SetDefault(seen, from, to) : NULL;
    if (earlier && PyLong_AsUnsignedLong(earlier) != entry.to) {
        PyErr_Format(PyExc_ValueError, "cannot translate %R: it has two different values", key);
    }
    Py_XDECREF(from);
    Py_XDECREF(to);
    return !PyErr_Occurred();
}

static bool read_translation(searcher *s, PyObject *mapping, size_t *count) {
    if (!PyObject_HasAttrString(mapping, "items")) {
        PyErr_Format(PyExc_TypeError, "translate must be a mapping, as from str.maketrans, not %s",
                     Py_TYPE(mapping)->tp_name);
        return false;
    }
    PyObject *items = PyMapping_Items(mapping);
    PyObject *seen = items ? PyDict_New() : NULL;
    *count = seen ? (size_t)PyList_GET_SIZE(items) : 0;
    s->translation = seen ? PyMem_Calloc(*count, sizeof *s->translation) : NULL;
    bool read = s->translation || (seen && PyErr_NoMemory());
    for (size_t i = 0; read && i < *count; i++) {
        PyObject *key = NULL;
        PyObject *value = NULL;
        hay_translation *entry = &s->translation[i];
        read = PyArg_ParseTuple(PyList_GET_ITEM(items, (Py_ssize_t)i), "OO", &key, &value) &&
               read_code(key, key, false, &entry->from) &&
               read_code(value, key, true, &entry->to) && is_new_or_same(seen, *entry, key);
    }
    Py_XDECREF(seen);
    Py_XDECREF(items);
    return read;
}

bool set_loose(searcher *s, hay_loose loose, PyObject *translate) {
    if (!Py_IsNone(translate) && !read_translation(s, translate, &loose.translate_count)) {
        return false;
    }
    loose.translate = s->translation;
    hay_options_set_loose(&s->options, &loose);
    return true;
}

PyObject *translation_of(const searcher *s) {
    const hay_loose loose = hay_options_get_loose(&s->options);
    PyObject *all = PyDict_New();
    for (size_t i = 0; all && i < loose.translate_count; i++) {
        const hay_translation entry = loose.translate[i];
        PyObject *key = PyUnicode_FromOrdinal((int)entry.from);
        PyObject *value =
            entry.to == HAY_TO_NOTHING ? Py_NewRef(Py_None) : PyUnicode_FromOrdinal((int)entry.to);
        if (!key || !value || PyDict_SetItem(all, key, value) != 0) {
            Py_CLEAR(all);
        }
        Py_XDECREF(key);
        Py_XDECREF(value);
    }
    return all;
}
