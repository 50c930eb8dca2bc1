/* Borrows the bytes of a str or of a buffer. A str gives its UTF-8: an ASCII one is used in place,
 * and any other is encoded into a copy, which text_release frees. */
#ifndef PYTHON_TEXT_H
#define PYTHON_TEXT_H

#include "task.h"
#include "utf8.h"

enum { NO_INDEX = -1 };

/* It may point into itself, and so must not be moved. */
typedef struct {
    const char *bytes;
    size_t len;
    text_kind kind;
    bool is_encoded; /* so offsets in the bytes are not those in the str */
    Py_buffer view;  /* holds the bytes in place, unless its `obj` is NULL */
    char *heap;      /* the copy, if it is too long for `short_copy`; else NULL */
    char short_copy[1024];
} text;

/* `what` and `index` name the object in an error, as for wrong_type. */
bool text_borrow_any(text *out, PyObject *object, text_kind kind, const char *what,
                     Py_ssize_t index);

/* Borrows what lives as long as the caller keeps its object. */
static inline bool text_point_at(text *out, const void *bytes, size_t len, text_kind kind) {
    out->bytes = bytes;
    out->len = len;
    out->kind = kind;
    out->is_encoded = false;
    out->view.obj = NULL;
    out->heap = NULL;
    return true;
}

/* The same as text_borrow_any, with shortcuts. The object must outlive the text. */
static inline bool text_borrow(text *out, PyObject *object, text_kind kind) {
    if (kind != BYTES_KIND && PyUnicode_CheckExact(object) && PyUnicode_IS_COMPACT_ASCII(object)) {
        return text_point_at(out, PyUnicode_DATA(object), (size_t)PyUnicode_GET_LENGTH(object),
                             STR_KIND);
    }
    if (kind != STR_KIND && PyBytes_CheckExact(object)) {
        return text_point_at(out, PyBytes_AS_STRING(object), (size_t)PyBytes_GET_SIZE(object),
                             BYTES_KIND);
    }
    return text_borrow_any(out, object, kind, "the text", NO_INDEX);
}

static inline void text_release(text *t) {
    if (t->view.obj) {
        PyBuffer_Release(&t->view);
    }
    if (t->heap) {
        free(t->heap);
        t->heap = NULL;
    }
}

static inline task task_for(const text *t) {
    return task_begin(t->len >= LONG_TEXT);
}

/* The opposite of borrowing: a new str or bytes. */
PyObject *new_text(const char *bytes, size_t len, text_kind kind);

/* The same for a needle or a replacement, which may have no lone surrogate. */
PyObject *new_strict_text(const char *bytes, size_t len, text_kind kind);

/* Is it one string, rather than a collection of them? */
bool is_one_string(PyObject *object);

/* Is it a buffer of bytes, and not of numbers, strings or objects? */
bool is_bytes_like(PyObject *object);

/* It needs the GIL. */
bool is_utf8(hay_needle string);

/* Sets a TypeError that says "WHAT INDEX must be WANTED, not TYPE". Returns false. */
bool wrong_type(const char *what, Py_ssize_t index, const char *wanted, PyObject *object);

#endif
