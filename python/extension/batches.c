#include "batches.h"

#include <errno.h>
#include <math.h>

static const char stream_name[] = "arrow_array_stream";

static bool check_status(hay_status status) {
    if (status != HAY_OK) {
        PyErr_SetString(
            PyExc_ValueError,
            "the array has been released, or has a bad length, buffer, offset or index");
    }
    return status == HAY_OK;
}

/* ---- Lists ---- */

/* A batch stays in the cache while it is searched. */
enum { BATCH_BYTES = 128 * 1024, BATCH_ROWS = 4096 };

typedef struct {
    size_t rows;
    uint8_t validity[BATCH_ROWS / 8];
    int64_t offsets[BATCH_ROWS + 1];
    buffer data;
} list_batch;

static bool is_null(PyObject *row) {
    return !PyUnicode_Check(row) && !PyBytes_Check(row) &&
           (Py_IsNone(row) || (PyFloat_Check(row) && isnan(PyFloat_AS_DOUBLE(row))) ||
            strcmp(Py_TYPE(row)->tp_name, "NAType") == 0);
}

static bool add_row(list_batch *b, PyObject *row, Py_ssize_t index, text_kind *kind) {
    if (!is_null(row)) {
        text t;
        if (!text_borrow_any(&t, row, *kind, "row", index)) {
            return false;
        }
        const bool added = buffer_append(&b->data, t.bytes, t.len);
        text_release(&t);
        if (!added) {
            return PyErr_NoMemory();
        }
        *kind = t.kind;
        b->validity[b->rows / 8] |= (uint8_t)(1U << b->rows % 8);
    }
    b->offsets[++b->rows] = (int64_t)b->data.len;
    return true;
}

/* These structs own no memory, but a NULL `release` would mark them as released. */
static void release_no_schema(struct ArrowSchema *Py_UNUSED(schema)) {}
static void release_no_array(struct ArrowArray *Py_UNUSED(array)) {}

static bool take_batch(batch_reader *reader, list_batch *b) {
    const void *buffers[] = {b->validity, b->offsets, b->data.bytes};
    reader->task = task_begin(b->data.len >= LONG_TEXT);
    const hay_status status =
        reader->take(reader, &(struct ArrowSchema){"Z", .release = release_no_schema},
                     &(struct ArrowArray){(int64_t)b->rows, -1, .n_buffers = 3, .buffers = buffers,
                                          .release = release_no_array});
    memset(b->validity, 0, sizeof b->validity);
    b->rows = b->data.len = 0;
    return task_end(&reader->task) && check_status(status) && PyErr_CheckSignals() == 0;
}

/* Other threads may change the list meanwhile, so its size is asked for each time. */
bool read_list(batch_reader *reader, PyObject *list) {
    list_batch *b = PyMem_Calloc(1, sizeof *b);
    if (!b) {
        return PyErr_NoMemory();
    }
    bool valid = true;
    for (Py_ssize_t i = 0; valid && i < PyList_GET_SIZE(list); i++) {
        PyObject *row = PyList_Type.tp_as_sequence->sq_item(list, i);
        valid = row && add_row(b, row, i, &reader->kind) &&
                ((b->rows < BATCH_ROWS && b->data.len < BATCH_BYTES) || take_batch(reader, b));
        Py_XDECREF(row);
    }
    valid = valid && take_batch(reader, b);
    buffer_free(&b->data);
    PyMem_Free(b);
    return valid;
}

/* ---- Arrow ---- */

enum { FIRST_SLICE = 64, MOST_SLICE = 1 << 20 };

typedef struct {
    batch_reader *reader;
    bool is_table;
    const struct ArrowSchema *schema; /* of the rows; NULL if they can only be null */
    int64_t slice;                    /* how many rows to take between two checks for signals */
} source;

static bool open_source(source *out, batch_reader *reader, const struct ArrowSchema *schema) {
    if (!schema->release || !schema->format) {
        return check_status(HAY_ERR_ARGUMENT);
    }
    const bool is_table = strcmp(schema->format, "+s") == 0;
    if (is_table && schema->n_children != 1) {
        PyErr_Format(PyExc_TypeError, "the table has %lld columns: choose one of them",
                     (long long)schema->n_children);
        return false;
    }
    schema = is_table ? schema->children[0] : schema;
    const char *format = (schema->dictionary ? schema->dictionary : schema)->format;
    /* u and U are strings, z and Z binaries, and n nulls. A v before the letter means views. */
    const char *letter = format ? format + (format[0] == 'v') : NULL;
    if (!letter || strlen(letter) != 1 || !strchr("uUzZn", *letter)) {
        PyErr_Format(PyExc_TypeError, "the array must hold strings or binaries, not format '%s'",
                     format ? format : "");
        return false;
    }
    const text_kind kind = *letter == 'n'          ? reader->kind
                           : strchr("uU", *letter) ? STR_KIND
                                                   : BYTES_KIND;
    if (reader->kind != EITHER_KIND && kind != reader->kind) {
        PyErr_SetString(PyExc_TypeError,
                        kind == STR_KIND
                            ? "the column must hold binaries, as the needles are bytes, not strings"
                            : "the column must hold strings, as the needles are str, not binaries");
        return false;
    }
    reader->kind = kind;
    *out = (source){reader, is_table, *letter == 'n' ? NULL : schema, FIRST_SLICE};
    return true;
}

/* Slices grow or shrink until each takes 10 to 100 ms. */
static void resize_slices(source *from, int64_t rows_taken, double seconds) {
    if (seconds > 0.1) {
        from->slice = Py_MAX(rows_taken / 4, 1);
    } else if (seconds < 0.01 && rows_taken == from->slice) {
        from->slice = Py_MIN(8 * from->slice, MOST_SLICE);
    }
}

/* Handles signals between the slices. */
static hay_status take_in_slices(source *from, struct ArrowArray slice) {
    const int64_t end = slice.offset + slice.length;
    const bool is_whole = from->schema && from->schema->dictionary;
    batch_reader *reader = from->reader;
    hay_status status = HAY_OK;
    do {
        const double began = seconds_now();
        slice.length = Py_MIN(is_whole ? end : from->slice, end - slice.offset);
        status = reader->take(reader, from->schema, &slice);
        slice.offset += slice.length;
        resize_slices(from, slice.length, seconds_now() - began);
    } while (task_check(&reader->task) && status == HAY_OK && slice.offset < end);
    return status;
}

/* A table may have nulls of its own. Its column is then taken with a validity that has both. */
static hay_status take_with_nulls(source *from, struct ArrowArray column,
                                  const struct ArrowArray *table) {
    if (column.n_buffers < 1 || !column.buffers) {
        return HAY_ERR_ARGUMENT;
    }
    const void **buffers = calloc((size_t)column.n_buffers, sizeof *buffers);
    uint8_t *validity = buffers ? calloc((size_t)(column.offset + column.length) / 8 + 1, 1) : NULL;
    hay_status status = HAY_OK;
    if (task_has_memory(&from->reader->task, validity != NULL)) {
        const void *own = column.null_count ? column.buffers[0] : NULL;
        for (int64_t row = 0; row < column.length; row++) {
            const size_t at = (size_t)(column.offset + row);
            const bool is_valid = bit_at(table->buffers[0], (size_t)(table->offset + row)) &&
                                  (!own || bit_at(own, at));
            validity[at / 8] |= (uint8_t)((unsigned)is_valid << at % 8);
        }
        memcpy((void *)buffers, (const void *)column.buffers,
               (size_t)column.n_buffers * sizeof *buffers);
        buffers[0] = validity;
        column.buffers = buffers;
        column.null_count = -1;
        status = take_in_slices(from, column);
    }
    free(validity);
    free((void *)buffers);
    return status;
}

static hay_status take_array(source *from, const struct ArrowArray *array) {
    if (!is_possible(array) ||
        (from->is_table && (array->n_children != 1 || !is_possible(array->children[0]) ||
                            array->children[0]->length < array->offset + array->length))) {
        return HAY_ERR_ARGUMENT;
    }
    if (!from->is_table) {
        return take_in_slices(from, *array);
    }
    struct ArrowArray column = *array->children[0];
    column.offset += array->offset;
    column.length = array->length;
    const bool has_nulls =
        from->schema && array->null_count != 0 && array->n_buffers > 0 && array->buffers[0];
    return has_nulls ? take_with_nulls(from, column, array) : take_in_slices(from, column);
}

static bool read_array(batch_reader *reader, PyObject *pair) {
    if (!PyTuple_Check(pair) || PyTuple_GET_SIZE(pair) != 2 ||
        !PyCapsule_IsValid(PyTuple_GET_ITEM(pair, 0), schema_name) ||
        !PyCapsule_IsValid(PyTuple_GET_ITEM(pair, 1), array_name)) {
        PyErr_SetString(PyExc_TypeError,
                        "__arrow_c_array__ must return a schema's capsule and an array's");
        return false;
    }
    source from;
    if (!open_source(&from, reader, PyCapsule_GetPointer(PyTuple_GET_ITEM(pair, 0), schema_name))) {
        return false;
    }
    const struct ArrowArray *array = PyCapsule_GetPointer(PyTuple_GET_ITEM(pair, 1), array_name);
    reader->task = task_begin(true);
    const hay_status status = take_array(&from, array);
    return task_end(&reader->task) && check_status(status);
}

/* Only a message crosses Arrow's interface. That of a producer in Python ends with its exception.
 */
static bool tells_of_interrupt(const char *message) {
    static const char name[] = "KeyboardInterrupt";
    size_t len = message ? strlen(message) : 0;
    while (len > 0 && strchr(": \n", message[len - 1])) {
        len--;
    }
    return len >= sizeof name - 1 &&
           strncmp(message + len - (sizeof name - 1), name, sizeof name - 1) == 0;
}

static bool check_stream(struct ArrowArrayStream *stream, int error) {
    const char *message = error ? stream->get_last_error(stream) : NULL;
    if (error && PyErr_CheckSignals() != 0) {
        return false;
    }
    if (tells_of_interrupt(message)) {
        PyErr_SetNone(PyExc_KeyboardInterrupt);
    } else if (error) {
        PyErr_Format(error == ENOMEM   ? PyExc_MemoryError
                     : error == EINVAL ? PyExc_ValueError
                                       : PyExc_OSError,
                     "the column's stream failed: %s", message ? message : strerror(error));
    }
    return !error;
}

/* The producer is called without the GIL, as it may wait for threads of its own that need that. */
static bool take_stream(batch_reader *reader, struct ArrowArrayStream *stream,
                        const struct ArrowSchema *schema) {
    source from;
    if (!open_source(&from, reader, schema)) {
        return false;
    }
    hay_status status = HAY_OK;
    int error = 0;
    reader->task = task_begin(true);
    while (status == HAY_OK && reader->task.status == TASK_RUNNING) {
        struct ArrowArray array = {0};
        if ((error = stream->get_next(stream, &array)) || !array.release) {
            break;
        }
        status = take_array(&from, &array);
        array.release(&array);
    }
    return task_end(&reader->task) && check_status(status) && check_stream(stream, error);
}

static bool read_stream(batch_reader *reader, PyObject *capsule, struct ArrowSchema *schema) {
    if (!PyCapsule_IsValid(capsule, stream_name)) {
        PyErr_SetString(PyExc_TypeError, "__arrow_c_stream__ must return a stream's capsule");
        return false;
    }
    struct ArrowArrayStream *stream = PyCapsule_GetPointer(capsule, stream_name);
    return stream->release ? check_stream(stream, stream->get_schema(stream, schema)) &&
                                 take_stream(reader, stream, schema)
                           : check_status(HAY_ERR_ARGUMENT);
}

bool read_arrow(batch_reader *reader, PyObject *column) {
    PyObject *lender = call_python("hayrake._lenders", "lender", PyTuple_Pack(1, column));
    if (Py_IsNone(lender)) {
        Py_CLEAR(lender);
        wrong_type("the array", NO_INDEX, "an object with __arrow_c_array__ or __arrow_c_stream__",
                   column);
    }
    const bool is_array = lender && PyObject_HasAttrString(lender, "__arrow_c_array__");
    PyObject *lent =
        lender ? PyObject_CallMethod(lender, is_array ? "__arrow_c_array__" : "__arrow_c_stream__",
                                     NULL)
               : NULL;
    struct ArrowSchema schema = {0};
    const bool read =
        lent && (is_array ? read_array(reader, lent) : read_stream(reader, lent, &schema));

    /* The producer's clean-up may run Python code, which must not find an exception set. */
    PyObject *type = NULL;
    PyObject *error = NULL;
    PyObject *traceback = NULL;
    PyErr_Fetch(&type, &error, &traceback);
    if (schema.release) {
        schema.release(&schema);
    }
    Py_XDECREF(lent);
    Py_XDECREF(lender);
    PyErr_Restore(type, error, traceback);
    return read;
}
