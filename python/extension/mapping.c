/* The type MappedFile: a file's bytes, read-only. Unlike Python's mmap, it keeps no descriptor
 * open. */
#include "extension.h"

#include <sys/mman.h>

typedef struct {
    PyObject base;
    void *bytes;
    Py_ssize_t len;
} mapping;

static PyObject *mapping_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"", "", NULL};
    int descriptor = 0;
    Py_ssize_t len = 0;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "in", names, &descriptor, &len)) {
        return NULL;
    }
    void *bytes = mmap(NULL, (size_t)len, PROT_READ, MAP_SHARED, descriptor, 0);
    if (bytes == MAP_FAILED) {
        return PyErr_SetFromErrno(PyExc_OSError);
    }
    mapping *self = PyObject_New(mapping, type);
    if (!self) {
        munmap(bytes, (size_t)len);
        return NULL;
    }
    self->bytes = bytes;
    self->len = len;
    return &self->base;
}

static int lend(PyObject *self, Py_buffer *view, int flags) {
    const mapping *m = (mapping *)self;
    return PyBuffer_FillInfo(view, self, m->bytes, m->len, true, flags);
}

static void deallocate(PyObject *self) {
    munmap(((mapping *)self)->bytes, (size_t)((mapping *)self)->len);
    free_object(self);
}

static PyType_Slot slots[] = {
    {Py_tp_doc, "MappedFile(descriptor, length, /)\n--\n\nThe start of a file, as a buffer."},
    {Py_tp_new, mapping_new},
    {Py_tp_dealloc, deallocate},
    {Py_bf_getbuffer, lend},
    {0, NULL},
};

PyType_Spec mapping_spec = {"hayrake._native.MappedFile", sizeof(mapping), 0,
                            Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE, slots};
