#include "text.h"

bool wrong_type(const char *what, Py_ssize_t index, const char *wanted, PyObject *object) {
    PyObject *name = PyType_GetName(Py_TYPE(object));
    if (name && index == NO_INDEX) {
        PyErr_Format(PyExc_TypeError, "%s must be %s, not %U", what, wanted, name);
    } else if (name) {
        PyErr_Format(PyExc_TypeError, "%s %zd must be %s, not %U", what, index, wanted, name);
    }
    Py_XDECREF(name);
    return false;
}

static const char *wanted_type(text_kind kind) {
    return kind == STR_KIND     ? "str, as the needles are"
           : kind == BYTES_KIND ? "bytes-like, as the needles are"
                                : "str or bytes-like";
}

/* Is it a buffer whose format has one of the letters, outside the names of its fields? */
static bool has_items(PyObject *object, const char *letters) {
    Py_buffer view;
    if (PyBytes_Check(object) || !PyObject_CheckBuffer(object) ||
        PyObject_GetBuffer(object, &view, PyBUF_FULL_RO) != 0) {
        PyErr_Clear();
        return false;
    }
    bool found = false;
    bool in_name = false;
    for (const char *at = view.format; at && *at; at++) {
        in_name ^= *at == ':';
        /* Z alone is a pointer to a wide string, and before a letter it means complex. */
        found |= !in_name && strchr(letters, *at) && !(*at == 'Z' && at[1] && strchr("fdg", at[1]));
    }
    PyBuffer_Release(&view);
    return found;
}

bool holds_objects(PyObject *object) {
    return has_items(object, "OzZ");
}

/* An array of strings, objects or C strings, as NumPy and ctypes have, is a buffer too. */
bool is_one_string(PyObject *object) {
    return PyUnicode_Check(object) || PyMemoryView_Check(object) ||
           (PyObject_CheckBuffer(object) && !has_items(object, "swOzZ"));
}

/* Python's own encoder would leave its copy with the string. */
static bool borrow_str(text *out, PyObject *str) {
    const Py_ssize_t length = PyUnicode_GetLength(str);
    if (length < 0) {
        return false;
    }
    const char *chars = PyUnicode_DATA(str);
    if (PyUnicode_IS_ASCII(str)) {
        return text_point_at(out, chars, (size_t)length, STR_KIND);
    }
    const size_t width = PyUnicode_KIND(str);
    const size_t most = most_utf8_bytes(width, (size_t)length);
    if (most > sizeof out->short_copy && !(out->heap = malloc(most))) {
        return PyErr_NoMemory();
    }
    char *begin = out->heap ? out->heap : out->short_copy;
    char *end = begin;
    task t = task_begin(length >= LONG_TEXT);
    for (size_t done = 0; done < (size_t)length && (done == 0 || task_check(&t));
         done += PIECE_BYTES) {
        end = encode_utf8(end, chars + done * width, width,
                          Py_MIN((size_t)length - done, (size_t)PIECE_BYTES));
    }
    out->bytes = begin;
    out->len = (size_t)(end - begin);
    out->is_encoded = true;
    if (!task_end(&t)) {
        text_release(out);
        return false;
    }
    return true;
}

bool text_borrow_any(text *out, PyObject *object, text_kind kind, const char *what,
                     Py_ssize_t index) {
    const bool is_str = PyUnicode_Check(object);
    text_point_at(out, "", 0, is_str ? STR_KIND : BYTES_KIND);
    if (is_str ? kind == BYTES_KIND : kind == STR_KIND || !PyObject_CheckBuffer(object)) {
        return wrong_type(what, index, wanted_type(kind), object);
    }
    if (is_str) {
        return borrow_str(out, object);
    }
    if (holds_objects(object)) {
        if (index == NO_INDEX) {
            PyErr_Format(PyExc_TypeError, "%s is a buffer of objects, not of bytes", what);
        } else {
            PyErr_Format(PyExc_TypeError, "%s %zd is a buffer of objects, not of bytes", what,
                         index);
        }
        return false;
    }
    if (PyObject_GetBuffer(object, &out->view, PyBUF_SIMPLE) != 0) {
        return false;
    }
    out->bytes = out->view.buf ? out->view.buf : "";
    out->len = (size_t)out->view.len;
    return true;
}

PyObject *new_text(const char *bytes, size_t len, text_kind kind) {
    return kind == BYTES_KIND ? PyBytes_FromStringAndSize(bytes, (Py_ssize_t)len)
                              : PyUnicode_DecodeUTF8(bytes, (Py_ssize_t)len, "surrogatepass");
}

PyObject *new_strict_text(const char *bytes, size_t len, text_kind kind) {
    return kind == STR_KIND ? PyUnicode_DecodeUTF8(bytes, (Py_ssize_t)len, NULL)
                            : PyBytes_FromStringAndSize(bytes, (Py_ssize_t)len);
}
