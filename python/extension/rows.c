/* The operations on a column. Each takes one Arrow array after another, and adds to one answer. */
#include "batches.h"
#include "replace.h"

typedef struct {
    batch_reader reader; /* first, so that a pointer to it is one to this */
    const searcher *searcher;
    column_data *out;
    size_t first_row; /* of the array, in the column */
    /* These are for the row that is being searched. */
    uint64_t row, count;
    char_counter counter;
    splicer splicer;
    hay_needle unchanged; /* rows that lie one after another, and are yet to be copied */
    buffer bitmap;        /* the array's, for contains */
} row_search;

static inline bool append_integer(row_search *s, size_t which, uint64_t value) {
    return task_has_memory(&s->reader.task,
                           buffer_append(&s->out->buffers[which], &value, sizeof value));
}

static inline bool append_bit(row_search *s, size_t which, bool bit) {
    buffer *b = &s->out->buffers[which];
    if (s->out->rows % 8 == 0 && !task_has_memory(&s->reader.task, buffer_append(b, "", 1))) {
        return false;
    }
    ((uint8_t *)b->bytes)[b->len - 1] |= (uint8_t)((unsigned)bit << s->out->rows % 8);
    return true;
}

static bool count_match(const hay_row *Py_UNUSED(row), const hay_match *Py_UNUSED(match),
                        void *context) {
    row_search *s = context;
    s->count++;
    return task_tick(&s->reader.task);
}

static bool end_counted_row(const hay_row *row, void *context) {
    row_search *s = context;
    const bool added = append_bit(s, VALIDITY, row->bytes != NULL) &&
                       (s->out->kind == OF_BOOLS ? append_bit(s, ITEMS, s->count > 0)
                                                 : append_integer(s, ITEMS, s->count));
    s->count = 0;
    s->out->rows++;
    return added;
}

static bool list_match(const hay_row *row, const hay_match *match, void *context) {
    row_search *s = context;
    if (s->row != s->first_row + row->index) {
        s->row = s->first_row + row->index;
        s->counter = (char_counter){0};
    }
    const hay_match m =
        s->searcher->kind == STR_KIND ? in_chars(&s->counter, row->bytes, 0, *match) : *match;
    s->out->rows++;
    return append_integer(s, 0, s->row) && append_integer(s, 1, m.start) &&
           append_integer(s, 2, m.end) && append_integer(s, 3, m.needle) &&
           task_tick(&s->reader.task);
}

static bool copy_unchanged(row_search *s) {
    const hay_needle rows = s->unchanged;
    s->unchanged = (hay_needle){"", 0};
    return task_has_memory(&s->reader.task, buffer_append(s->splicer.out, rows.bytes, rows.len));
}

static bool replace_match(const hay_row *row, const hay_match *match, void *context) {
    row_search *s = context;
    s->splicer.bytes = row->bytes;
    return copy_unchanged(s) && splice_match(match, &s->splicer);
}

static bool end_replaced_row(const hay_row *row, void *context) {
    row_search *s = context;
    const size_t copied = Py_MIN((size_t)s->splicer.copied, row->len);
    if (copied < row->len) {
        const char *rest = (const char *)row->bytes + copied;
        if (rest != (const char *)s->unchanged.bytes + s->unchanged.len) {
            if (!copy_unchanged(s)) {
                return false;
            }
            s->unchanged.bytes = rest;
        }
        s->unchanged.len += row->len - copied;
    }
    const bool added = append_bit(s, VALIDITY, row->bytes != NULL) &&
                       append_integer(s, ITEMS, s->splicer.out->len + s->unchanged.len);
    s->splicer.copied = 0;
    s->out->rows++;
    return added;
}

/* The library marks the rows faster than it lists their matches. The answer gets the array's own
 * nulls, so this cannot serve a dictionary whose values have nulls. */
static hay_status mark_rows(row_search *s, const struct ArrowSchema *schema,
                            const struct ArrowArray *array) {
    const size_t rows = (size_t)array->length;
    if (!task_has_memory(&s->reader.task, buffer_reserve(&s->bitmap, rows / 8 + 1))) {
        return HAY_OK;
    }
    uint8_t *bits = (uint8_t *)s->bitmap.bytes;
    const hay_status status = hay_arrow_contains(s->searcher->compiled, schema, array, bits);
    if (status == HAY_OK) {
        buffer *out = s->out->buffers;
        task_has_memory(&s->reader.task,
                        buffer_append_bits(&out[ITEMS], s->out->rows, bits, 0, rows) &&
                            buffer_append_bits(&out[VALIDITY], s->out->rows,
                                               array->null_count ? array->buffers[0] : NULL,
                                               (size_t)array->offset, rows));
        s->out->rows += rows;
    }
    return status;
}

/* By the kind of the answer. Until the end, replaced rows are OF_STRINGS even if binary. */
static const struct {
    hay_on_row_match on_match;
    hay_on_row on_row;
} callbacks[] = {
    [OF_BOOLS] = {count_match, end_counted_row},
    [OF_INTEGERS] = {count_match, end_counted_row},
    [OF_STRINGS] = {replace_match, end_replaced_row},
    [OF_MATCHES] = {list_match, NULL},
};

static hay_status take(batch_reader *reader, const struct ArrowSchema *schema,
                       const struct ArrowArray *array) {
    row_search *s = (row_search *)reader;
    const column_kind kind = s->out->kind;
    const hay_on_row on_row = callbacks[kind].on_row;
    const bool has_null_values = array->dictionary && array->dictionary->null_count;
    hay_status status = HAY_OK;
    if (!schema) { /* every row is null */
        bool goes_on = on_row != NULL;
        for (int64_t i = 0; goes_on && i < array->length; i++) {
            goes_on = on_row(&(hay_row){0}, s);
        }
    } else if (kind == OF_BOOLS && !has_null_values) {
        status = mark_rows(s, schema, array);
    } else {
        status = hay_arrow_each(s->searcher->compiled, schema, array, callbacks[kind].on_match,
                                on_row, s);
        copy_unchanged(s);
    }
    s->first_row += (size_t)array->length;
    return status;
}

/* `wanted` is the kind that the rows must have. */
static column_data *run(const searcher *of, const char *table, column_kind kind, PyObject *column,
                        text_kind wanted) {
    row_search s = {.reader = {take, .kind = wanted},
                    .searcher = of,
                    .unchanged = {"", 0},
                    .out = column_data_new(kind)};
    if (!s.out) {
        return NULL;
    }
    s.splicer = (splicer){&s.reader.task, table, .out = &s.out->buffers[DATA]};
    if (kind == OF_STRINGS) {
        append_integer(&s, ITEMS, 0); /* the first offset, for which a new column has room */
    }
    const bool read = (PyList_Check(column) ? read_list : read_arrow)(&s.reader, column);
    buffer_free(&s.bitmap);
    if (!read) {
        column_data_release(s.out);
        return NULL;
    }
    s.out->kind = kind == OF_STRINGS && s.reader.kind == BYTES_KIND ? OF_BINARIES : kind;
    return s.out;
}

PyObject *search_rows(PyObject *module, PyObject *args) {
    const module_state *state = PyModule_GetState(module);
    PyObject *self = NULL;
    const char *operation = NULL;
    PyObject *column = NULL;
    if (!PyArg_ParseTuple(args, "OsO", &self, &operation, &column)) {
        return NULL;
    }
    const column_kind kind = strcmp(operation, "contains") == 0  ? OF_BOOLS
                             : strcmp(operation, "count") == 0   ? OF_INTEGERS
                             : strcmp(operation, "replace") == 0 ? OF_STRINGS
                                                                 : OF_MATCHES;
    const replacer *r = kind == OF_STRINGS ? (replacer *)self : NULL;
    if (!Py_IS_TYPE(self, state->types[r ? REPLACER_TYPE : SEARCHER_TYPE])) {
        return PyErr_Format(PyExc_TypeError, "%R cannot %s", self, operation);
    }
    const searcher *s = r ? r->searcher : (searcher *)self;
    /* Arrow's strings are bytes too, but to replace some of those could leave invalid UTF-8. */
    const bool takes_either = s->kind == BYTES_KIND && !r && !PyList_Check(column);
    column_data *data =
        run(s, r ? r->table.buf : NULL, kind, column, takes_either ? EITHER_KIND : s->kind);
    return data ? new_column(state, data) : NULL;
}

PyObject *searcher_contains_arrow(PyObject *self, PyObject *argument) {
    if (PyList_Check(argument)) {
        wrong_type("the array", NO_INDEX, "an object with __arrow_c_array__", argument);
        return NULL;
    }
    column_data *data = run((searcher *)self, NULL, OF_BOOLS, argument, EITHER_KIND);
    if (!data) {
        return NULL;
    }
    const buffer *bits = &data->buffers[ITEMS];
    PyObject *mask = call_python(
        "hayrake", "Mask",
        Py_BuildValue("(y#n)", bits->bytes, (Py_ssize_t)bits->len, (Py_ssize_t)data->rows));
    column_data_release(data);
    return mask;
}
