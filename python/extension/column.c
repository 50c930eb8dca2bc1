#include "export.h"

typedef struct {
    PyObject base;
    column_data *data;
} column;

/* No buffer is NULL, as not every library allows that of an empty one. */
column_data *column_data_new(column_kind kind) {
    column_data *data = calloc(1, sizeof *data);
    if (!data) {
        return NULL;
    }
    atomic_init(&data->references, 1);
    data->kind = kind;
    for (size_t i = 0; i < BUFFER_COUNT; i++) {
        const int64_t first_offset = 0;
        if (!buffer_append(&data->buffers[i], &first_offset, sizeof first_offset)) {
            column_data_release(data);
            return NULL;
        }
        const bool holds_offsets = i == DATA_OFFSETS || (i == ITEMS && has_offsets(kind));
        data->buffers[i].len = holds_offsets ? sizeof first_offset : 0;
    }
    return data;
}

void column_data_release(column_data *data) {
    if (atomic_fetch_sub(&data->references, 1) == 1) {
        for (size_t i = 0; i < BUFFER_COUNT; i++) {
            buffer_free(&data->buffers[i]);
        }
        free(data);
    }
}

PyObject *new_column(const module_state *module, column_data *data) {
    column *self = PyObject_New(column, module->types[COLUMN_TYPE]);
    if (!self) {
        column_data_release(data);
        return NULL;
    }
    self->data = data;
    return &self->base;
}

static Py_ssize_t length(PyObject *self) {
    return (Py_ssize_t)((column *)self)->data->rows;
}

static PyObject *string_at(const column_data *data, size_t offsets, size_t index) {
    const int64_t *at = integers_of(data, offsets) + index;
    return new_text(data->buffers[DATA].bytes + at[0], (size_t)(at[1] - at[0]),
                    data->is_binary ? BYTES_KIND : STR_KIND);
}

static PyObject *match_tuple(const column_data *data, size_t index) {
    const long long start = integers_of(data, STARTS)[index];
    const long long end = integers_of(data, ENDS)[index];
    const long long needle = integers_of(data, NEEDLES)[index];
    return data->kind == OF_MATCHES
               ? Py_BuildValue("LLLL", (long long)integers_of(data, ITEMS)[index], start, end,
                               needle)
               : Py_BuildValue("LLL", start, end, needle);
}

static PyObject *list_at(const column_data *data, size_t row) {
    const int64_t *at = integers_of(data, ITEMS) + row;
    PyObject *list = PyList_New((Py_ssize_t)(at[1] - at[0]));
    for (int64_t i = at[0]; list && i < at[1]; i++) {
        PyObject *entry = data->kind == OF_NEEDLE_LISTS ? string_at(data, DATA_OFFSETS, (size_t)i)
                                                        : match_tuple(data, (size_t)i);
        PyList_SET_ITEM(list, (Py_ssize_t)(i - at[0]), entry);
        if (!entry) {
            Py_CLEAR(list);
        }
    }
    return list;
}

static PyObject *item(PyObject *self, Py_ssize_t index) {
    const column_data *data = ((column *)self)->data;
    const size_t row = (size_t)index;
    if (row >= data->rows) {
        return PyErr_Format(PyExc_IndexError, "the column has %zu rows", data->rows);
    }
    if (data->kind == OF_MATCHES) {
        return match_tuple(data, row);
    }
    if (!bit_at(data->buffers[VALIDITY].bytes, row)) {
        Py_RETURN_NONE;
    }
    return data->kind == OF_BOOLS      ? PyBool_FromLong(bit_at(data->buffers[ITEMS].bytes, row))
           : data->kind == OF_INTEGERS ? PyLong_FromLongLong(integers_of(data, ITEMS)[row])
           : data->kind == OF_STRINGS  ? string_at(data, ITEMS, row)
                                       : list_at(data, row);
}

static PyObject *copy_buffer(PyObject *self, PyObject *argument) {
    const size_t index = PyLong_AsSize_t(argument);
    if (index >= BUFFER_COUNT) {
        return PyErr_Occurred() ? NULL : PyErr_Format(PyExc_IndexError, "no buffer %zu", index);
    }
    const buffer *b = &((column *)self)->data->buffers[index];
    return PyByteArray_FromStringAndSize(b->bytes, (Py_ssize_t)b->len);
}

static PyObject *lend(PyObject *self, PyObject *args, PyObject *keywords) {
    static char *names[] = {"requested_schema", NULL};
    PyObject *requested = Py_None;
    return PyArg_ParseTupleAndKeywords(args, keywords, "|O", names, &requested)
               ? export_capsules(((column *)self)->data, requested)
               : NULL;
}

static PyObject *represent(PyObject *self) {
    static const char *const kinds[] = {
        "bools", "integers", "strings", "lists of needles", "lists of matches", "matches"};
    const column_data *data = ((column *)self)->data;
    return PyUnicode_FromFormat("<hayrake.Column of %zu %s>", data->rows,
                                data->kind == OF_STRINGS && data->is_binary ? "binaries"
                                                                            : kinds[data->kind]);
}

static void deallocate(PyObject *self) {
    column_data_release(((column *)self)->data);
    free_object(self);
}

static PyMethodDef methods[] = {
    {"__arrow_c_array__", AS_METHOD(lend), METH_VARARGS | METH_KEYWORDS,
     "__arrow_c_array__($self, /, requested_schema=None)\n--\n\n"
     "Lend the rows, by Arrow's PyCapsule interface."},
    {"_buffer", copy_buffer, METH_O,
     "_buffer($self, index, /)\n--\n\n"
     "Return a copy of one of the buffers."},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "The answer for a column of no known kind: a sequence, and an Arrow array."},
    {Py_tp_dealloc, deallocate},
    {Py_tp_repr, represent},
    {Py_tp_iter, PySeqIter_New},
    {Py_tp_methods, methods},
    {Py_sq_length, length},
    {Py_sq_item, item},
    {0, NULL},
};

PyType_Spec column_spec = {
    "hayrake.Column", sizeof(column), 0,
    Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
