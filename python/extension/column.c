#include "column.h"

const char schema_name[] = "arrow_schema";
const char array_name[] = "arrow_array";

typedef struct {
    PyObject base;
    column_data *data;
} column;

/* No buffer is NULL, as not every library allows that of an empty one. */
column_data *column_data_new(column_kind kind) {
    column_data *data = calloc(1, sizeof *data);
    if (!data) {
        return (column_data *)PyErr_NoMemory();
    }
    atomic_init(&data->references, 1);
    data->kind = kind;
    for (size_t i = 0; i < MATCH_FIELDS; i++) {
        if (!buffer_reserve(&data->buffers[i], sizeof(int64_t))) {
            column_data_release(data);
            return (column_data *)PyErr_NoMemory();
        }
    }
    return data;
}

void column_data_release(column_data *data) {
    if (atomic_fetch_sub(&data->references, 1) == 1) {
        for (size_t i = 0; i < MATCH_FIELDS; i++) {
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

/* ---- As a sequence ---- */

static Py_ssize_t length(PyObject *self) {
    return (Py_ssize_t)((column *)self)->data->rows;
}

static bool bit_at(const buffer *b, size_t row) {
    return (uint8_t)b->bytes[row / 8] >> row % 8 & 1;
}

static long long integer_at(const buffer *b, size_t row) {
    return ((const int64_t *)(const void *)b->bytes)[row];
}

static PyObject *item(PyObject *self, Py_ssize_t index) {
    const column_data *data = ((column *)self)->data;
    const buffer *b = data->buffers;
    const size_t row = (size_t)index;
    if (row >= data->rows) {
        return PyErr_Format(PyExc_IndexError, "the column has %zu rows", data->rows);
    }
    if (data->kind == OF_MATCHES) {
        return Py_BuildValue("LLLL", integer_at(&b[0], row), integer_at(&b[1], row),
                             integer_at(&b[2], row), integer_at(&b[3], row));
    }
    if (!bit_at(&b[VALIDITY], row)) {
        Py_RETURN_NONE;
    }
    if (data->kind == OF_BOOLS) {
        return PyBool_FromLong(bit_at(&b[ITEMS], row));
    }
    const long long value = integer_at(&b[ITEMS], row);
    return data->kind == OF_INTEGERS
               ? PyLong_FromLongLong(value)
               : new_text(b[DATA].bytes + value, (size_t)(integer_at(&b[ITEMS], row + 1) - value),
                          data->kind == OF_STRINGS ? STR_KIND : BYTES_KIND);
}

static PyObject *copy_buffer(PyObject *self, PyObject *argument) {
    const size_t index = PyLong_AsSize_t(argument);
    if (index >= MATCH_FIELDS) {
        return PyErr_Occurred() ? NULL : PyErr_Format(PyExc_IndexError, "no buffer %zu", index);
    }
    const buffer *b = &((column *)self)->data->buffers[index];
    return PyByteArray_FromStringAndSize(b->bytes, (Py_ssize_t)b->len);
}

/* ---- As an Arrow array. A consumer may move a child out, so each holds its own memory. ---- */

typedef struct {
    struct ArrowSchema children[MATCH_FIELDS], *pointers[MATCH_FIELDS];
} schema_fields;

static void release_schema(struct ArrowSchema *schema) {
    free(schema->private_data);
    schema->release = NULL;
}

static bool export_schema(column_kind kind, struct ArrowSchema *out) {
    static const char *const formats[] = {"b", "l", "U", "Z", "+s"};
    static const char *const names[MATCH_FIELDS] = {"row", "start", "end", "needle"};
    *out = (struct ArrowSchema){formats[kind], "", .release = release_schema,
                                .flags = kind == OF_MATCHES ? 0 : ARROW_FLAG_NULLABLE};
    schema_fields *fields = out->private_data = kind == OF_MATCHES ? malloc(sizeof *fields) : NULL;
    for (size_t i = 0; fields && i < MATCH_FIELDS; i++) {
        fields->children[i] = (struct ArrowSchema){"l", names[i], .flags = ARROW_FLAG_NULLABLE,
                                                   .release = release_schema};
        fields->pointers[i] = &fields->children[i];
        out->children = fields->pointers;
        out->n_children++;
    }
    return fields || kind != OF_MATCHES;
}

typedef struct {
    column_data *data;
    const void *buffers[3];
    struct ArrowArray children[MATCH_FIELDS], *pointers[MATCH_FIELDS];
} array_parts;

static void release_array(struct ArrowArray *array) {
    array_parts *parts = array->private_data;
    for (int64_t i = 0; i < array->n_children; i++) {
        if (parts->children[i].release) {
            parts->children[i].release(&parts->children[i]);
        }
    }
    column_data_release(parts->data);
    free(parts);
    array->release = NULL;
}

/* An array with no nulls, whose buffers are yet to be set. */
static array_parts *start_array(column_data *data, int64_t buffers, struct ArrowArray *out) {
    array_parts *parts = calloc(1, sizeof *parts);
    if (parts) {
        atomic_fetch_add(&data->references, 1);
        parts->data = data;
        *out = (struct ArrowArray){(int64_t)data->rows,       .n_buffers = buffers,
                                   .buffers = parts->buffers, .children = parts->pointers,
                                   .release = release_array,  .private_data = parts};
    }
    return parts;
}

static int64_t count_nulls(const column_data *data) {
    const uint8_t *bits = (const uint8_t *)data->buffers[VALIDITY].bytes;
    int64_t nulls = 0;
    for (size_t row = 0; row < data->rows; row += 8) {
        for (size_t i = row; bits[row / 8] != UINT8_MAX && i < Py_MIN(row + 8, data->rows); i++) {
            nulls += !bit_at(&data->buffers[VALIDITY], i);
        }
    }
    return nulls;
}

static bool export_matches(column_data *data, struct ArrowArray *out) {
    array_parts *parts = start_array(data, 1, out);
    for (size_t i = 0; parts && i < MATCH_FIELDS; i++) {
        array_parts *child = start_array(data, 2, &parts->children[i]);
        if (!child) {
            return false;
        }
        child->buffers[ITEMS] = data->buffers[i].bytes;
        parts->pointers[out->n_children++] = &parts->children[i];
    }
    return parts != NULL;
}

static bool export_array(column_data *data, struct ArrowArray *out) {
    if (data->kind == OF_MATCHES) {
        return export_matches(data, out);
    }
    const bool has_data = data->kind == OF_STRINGS || data->kind == OF_BINARIES;
    array_parts *parts = start_array(data, has_data ? 3 : 2, out);
    if (!parts) {
        return false;
    }
    out->null_count = count_nulls(data);
    parts->buffers[VALIDITY] = out->null_count ? data->buffers[VALIDITY].bytes : NULL;
    parts->buffers[ITEMS] = data->buffers[ITEMS].bytes;
    parts->buffers[DATA] = data->buffers[DATA].bytes;
    return true;
}

static void destroy_schema(PyObject *capsule) {
    struct ArrowSchema *schema = PyCapsule_GetPointer(capsule, schema_name);
    if (schema->release) {
        schema->release(schema);
    }
    free(schema);
}

static void destroy_array(PyObject *capsule) {
    struct ArrowArray *array = PyCapsule_GetPointer(capsule, array_name);
    if (array->release) {
        array->release(array);
    }
    free(array);
}

/* A capsule that owns a zeroed struct. */
static PyObject *new_capsule(size_t size, const char *name, PyCapsule_Destructor destroy) {
    void *contents = calloc(1, size);
    PyObject *capsule = contents ? PyCapsule_New(contents, name, destroy) : PyErr_NoMemory();
    if (!capsule) {
        free(contents);
    }
    return capsule;
}

static PyObject *capsules_for(column_data *data) {
    PyObject *schema = new_capsule(sizeof(struct ArrowSchema), schema_name, destroy_schema);
    PyObject *array =
        schema ? new_capsule(sizeof(struct ArrowArray), array_name, destroy_array) : NULL;
    if (array && export_schema(data->kind, PyCapsule_GetPointer(schema, schema_name)) &&
        export_array(data, PyCapsule_GetPointer(array, array_name))) {
        return Py_BuildValue("NN", schema, array);
    }
    Py_XDECREF(schema);
    Py_XDECREF(array);
    return PyErr_NoMemory();
}

static PyObject *lend(PyObject *self, PyObject *args, PyObject *keywords) {
    static char *names[] = {"requested_schema", NULL};
    PyObject *ignored = NULL;
    return PyArg_ParseTupleAndKeywords(args, keywords, "|O", names, &ignored)
               ? capsules_for(((column *)self)->data)
               : NULL;
}

PyObject *export_bitmap(PyObject *Py_UNUSED(module), PyObject *args) {
    const char *bits = NULL;
    Py_ssize_t len = 0;
    Py_ssize_t rows = 0;
    if (!PyArg_ParseTuple(args, "y#n", &bits, &len, &rows)) {
        return NULL;
    }
    if (rows < 0 || ((size_t)rows + 7) / 8 != (size_t)len) {
        return PyErr_Format(PyExc_ValueError, "%zd bytes are no bitmap of %zd rows", len, rows);
    }
    column_data *data = column_data_new(OF_BOOLS);
    if (!data) {
        return NULL;
    }
    data->rows = (size_t)rows;
    PyObject *capsules =
        buffer_append_bits(&data->buffers[VALIDITY], 0, NULL, 0, data->rows) &&
                buffer_append_bits(&data->buffers[ITEMS], 0, (const uint8_t *)bits, 0, data->rows)
            ? capsules_for(data)
            : PyErr_NoMemory();
    column_data_release(data);
    return capsules;
}

static PyObject *represent(PyObject *self) {
    static const char *const kinds[] = {"bools", "integers", "strings", "binaries", "matches"};
    const column_data *data = ((column *)self)->data;
    return PyUnicode_FromFormat("<hayrake.Column of %zu %s>", data->rows, kinds[data->kind]);
}

static void deallocate(PyObject *self) {
    column_data_release(((column *)self)->data);
    free_object(self);
}

static PyMethodDef methods[] = {
    {"__arrow_c_array__", (PyCFunction)(void (*)(void))lend, METH_VARARGS | METH_KEYWORDS,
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
