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

typedef enum { NO_BUFFER, OF_BYTES, OF_NUMBERS, OF_STRINGS, OF_OBJECTS } buffer_kind;

/* Has the format one of the letters, outside the names of its fields? */
static bool has_letter(const char *format, const char *letters) {
    bool found = false;
    bool in_name = false;
    for (const char *at = format; at && *at; at++) {
        in_name ^= *at == ':';
        /* Z alone is a pointer to a wide string, and before a letter it means complex. */
        found |= !in_name && strchr(letters, *at) && !(*at == 'Z' && at[1] && strchr("fdg", at[1]));
    }
    return found;
}

/* NumPy and ctypes lend their arrays of numbers, strings and objects as buffers, and NumPy its
 * single numbers too. A memoryview or an array.array is bytes-like, as in Python's glossary. */
static buffer_kind kind_of_buffer(PyObject *object) {
    Py_buffer view;
    if (PyBytes_Check(object)) {
        return OF_BYTES;
    }
    if (!PyObject_CheckBuffer(object) || PyObject_GetBuffer(object, &view, PyBUF_FULL_RO) != 0) {
        PyErr_Clear();
        return NO_BUFFER;
    }
    const bool is_standard =
        PyMemoryView_Check(object) || strcmp(Py_TYPE(object)->tp_name, "array.array") == 0;
    const bool has_bytes = view.itemsize == 1 && view.ndim > 0 && !has_letter(view.format, "?");
    const buffer_kind kind = has_letter(view.format, "OzZ")  ? OF_OBJECTS
                             : is_standard                   ? OF_BYTES
                             : has_letter(view.format, "sw") ? OF_STRINGS
                             : has_bytes                     ? OF_BYTES
                                                             : OF_NUMBERS;
    PyBuffer_Release(&view);
    return kind;
}

bool is_bytes_like(PyObject *object) {
    return kind_of_buffer(object) == OF_BYTES;
}

bool is_one_string(PyObject *object) {
    return PyUnicode_Check(object) || PyMemoryView_Check(object) || is_bytes_like(object);
}

bool is_utf8(hay_needle string) {
    uint8_t any = 0;
    for (size_t i = 0; i < string.len; i++) {
        any |= ((const uint8_t *)string.bytes)[i];
    }
    if (any < 0x80) {
        return true;
    }
    PyObject *decoded = PyUnicode_DecodeUTF8(string.bytes, (Py_ssize_t)string.len, NULL);
    Py_XDECREF(decoded);
    PyErr_Clear();
    return decoded != NULL;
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
    /* A whole text may be the memory of an array of numbers, but no row or replacement is. */
    const buffer_kind items = kind_of_buffer(object);
    if (items == OF_NUMBERS &&
        (index != NO_INDEX || (PyNumber_Check(object) && !PySequence_Check(object)))) {
        return wrong_type(what, index, wanted_type(kind), object);
    }
    if (items == OF_OBJECTS) {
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
