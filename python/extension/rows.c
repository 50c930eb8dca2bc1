/* The operations on a column. Each takes one Arrow array after another, and adds to one answer. */
#include "rows.h"

#include "needles.h"

static bool count_match(const hay_row *Py_UNUSED(row), const hay_match *Py_UNUSED(match),
                        void *context) {
    row_search *s = context;
    s->count++;
    return task_tick(&s->reader.task);
}

static bool end_counted_row(const hay_row *row, void *context) {
    row_search *s = context;
    const uint64_t count = s->count;
    s->count = 0;
    return append_row(s, row->bytes != NULL, count);
}

static bool list_needle(const hay_row *Py_UNUSED(row), const hay_match *match, void *context) {
    row_search *s = context;
    return append_integer(s, NEEDLES, match->needle) && task_tick(&s->reader.task);
}

static bool list_match(const hay_row *row, const hay_match *match, void *context) {
    row_search *s = context;
    if (s->row != s->first_row + row->index) {
        s->row = s->first_row + row->index;
        s->counter = (char_counter){0};
    }
    const bool counts_chars = s->reader.kind == STR_KIND && s->searcher->kind != BYTES_KIND;
    const hay_match m = counts_chars ? in_chars(&s->counter, row->bytes, 0, *match) : *match;
    const bool is_table = s->out->kind == OF_MATCHES;
    s->out->rows += is_table;
    return (!is_table || append_integer(s, ITEMS, s->row)) && append_integer(s, STARTS, m.start) &&
           append_integer(s, ENDS, m.end) && list_needle(row, match, s);
}

static bool end_listed_row(const hay_row *row, void *context) {
    row_search *s = context;
    return append_row(s, row->bytes != NULL, integer_count(s->out, NEEDLES));
}

static bool copy_unchanged(row_search *s) {
    const hay_needle rows = s->unchanged;
    s->unchanged = (hay_needle){"", 0};
    return append_bytes(s, DATA, rows.bytes, rows.len);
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
    s->splicer.copied = 0;
    return append_row(s, row->bytes != NULL, s->splicer.out->len + s->unchanged.len);
}

/* The library marks the rows faster than it lists their matches. */
static hay_status mark_rows(row_search *s, const struct ArrowSchema *schema,
                            const struct ArrowArray *array) {
    const size_t rows = (size_t)array->length;
    const size_t scratch_len = array->dictionary ? (size_t)array->dictionary->length / 8 + 1 : 0;
    if (!task_has_memory(&s->reader.task, buffer_reserve(&s->bitmap, rows / 8 + 1 + scratch_len))) {
        return HAY_OK;
    }
    uint8_t *bits = (uint8_t *)s->bitmap.bytes;
    const hay_status status = hay_arrow_contains_scratch(s->searcher->compiled, schema, array, bits,
                                                         bits + rows / 8 + 1, scratch_len);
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

/* By the kind of the answer. */
static const struct {
    hay_on_row_match on_match;
    hay_on_row on_row;
} callbacks[] = {
    [OF_BOOLS] = {count_match, end_counted_row},
    [OF_INTEGERS] = {count_match, end_counted_row},
    [OF_STRINGS] = {replace_match, end_replaced_row},
    [OF_NEEDLE_LISTS] = {list_needle, end_listed_row},
    [OF_MATCH_LISTS] = {list_match, end_listed_row},
    [OF_MATCHES] = {list_match, NULL},
};

hay_status take_strings(row_search *s, const struct ArrowSchema *schema,
                        const struct ArrowArray *array) {
    const column_kind kind = s->out->kind;
    const hay_on_row on_row = callbacks[kind].on_row;
    if (!schema) {
        bool goes_on = on_row != NULL;
        for (int64_t i = 0; goes_on && i < array->length; i++) {
            goes_on = on_row(&(hay_row){0}, s);
        }
        return HAY_OK;
    }
    if (kind == OF_BOOLS) {
        return mark_rows(s, schema, array);
    }
    const hay_status status =
        hay_arrow_each(s->searcher->compiled, schema, array, callbacks[kind].on_match, on_row, s);
    copy_unchanged(s);
    return status;
}

/* The library can mark a dictionary's rows too. But it gives them only the array's own nulls, may
 * search a value twice if the values outnumber the rows, and cannot be interrupted. */
static bool suits_library(const struct ArrowArray *array) {
    enum { MOST_VALUES = 1 << 20 };
    const struct ArrowArray *values = array->dictionary;
    return is_possible(values) && values->null_count == 0 &&
           values->length <= Py_MIN(array->length, MOST_VALUES);
}

static hay_status take(batch_reader *reader, const struct ArrowSchema *schema,
                       const struct ArrowArray *array) {
    row_search *s = (row_search *)reader;
    if (schema && !schema->dictionary != !array->dictionary) {
        return HAY_ERR_ARGUMENT;
    }
    const bool by_value =
        schema && schema->dictionary && !(s->out->kind == OF_BOOLS && suits_library(array));
    const hay_status status = (by_value ? take_indices : take_strings)(s, schema, array);
    s->first_row += (size_t)array->length;
    return status;
}

/* `wanted` is the kind that the rows must have. `with` has the replacements, if there are any. */
static column_data *run(const searcher *of, splicer with, column_kind kind, PyObject *column,
                        text_kind wanted) {
    column_data *out = column_data_new(kind);
    if (!out) {
        return (column_data *)PyErr_NoMemory();
    }
    row_search s = {{take, .kind = wanted}, of, .splicer = with, .unchanged = {"", 0}};
    s.splicer.task = &s.reader.task;
    answer_into(&s, out);
    const bool read = (PyList_Check(column) ? read_list : read_arrow)(&s.reader, column);
    buffer_free(&s.bitmap);
    if (!read) {
        column_data_release(out);
        return NULL;
    }
    out->is_binary = s.reader.kind == BYTES_KIND || of->kind == BYTES_KIND;
    return out;
}

/* Gives the lists of needles their strings. */
static bool spell_needles(column_data *data, searcher *s) {
    const char *table = needle_table_of(s);
    if (!table) {
        return false;
    }
    const size_t count = integer_count(data, NEEDLES);
    buffer *bytes = &data->buffers[DATA];
    task work = task_begin(count >= LONG_NEEDLES);
    for (size_t i = 0; i < count && task_tick(&work); i++) {
        const hay_needle needle = table_entry(table, (size_t)integers_of(data, NEEDLES)[i]);
        const int64_t end = (int64_t)(bytes->len + needle.len);
        if (!task_has_memory(&work,
                             buffer_append(bytes, needle.bytes, needle.len) &&
                                 buffer_append(&data->buffers[DATA_OFFSETS], &end, sizeof end))) {
            break;
        }
    }
    buffer_free(&data->buffers[NEEDLES]);
    return task_end(&work);
}

/* The replacement is a Replacer, or one string for all the needles. The rows must be of its kind:
 * Arrow's strings are bytes too, but to replace some of those could leave invalid UTF-8. */
static column_data *run_replacing(const searcher *s, PyObject *column, PyObject *replacement) {
    if (Py_IS_TYPE(replacement, s->module->types[REPLACER_TYPE])) {
        const replacer *r = (replacer *)replacement;
        return run(r->searcher, (splicer){.table = r->table.buf}, OF_STRINGS, column, r->kind);
    }
    PyObject *kept = can_replace(s) ? keep_replacement(replacement, s->kind) : NULL;
    splicer with = {0};
    column_data *data =
        kept && bytes_of(kept, "replacement", 0, &with.only)
            ? run(s, with, OF_STRINGS, column, PyUnicode_Check(kept) ? STR_KIND : BYTES_KIND)
            : NULL;
    Py_XDECREF(kept);
    return data;
}

PyObject *search_rows(PyObject *module, PyObject *args) {
    static const char *const operations[] = {
        [OF_BOOLS] = "contains",       [OF_INTEGERS] = "count",         [OF_STRINGS] = "replace",
        [OF_NEEDLE_LISTS] = "extract", [OF_MATCH_LISTS] = "find_lists", [OF_MATCHES] = "find_all"};
    const module_state *state = PyModule_GetState(module);
    searcher *s = NULL;
    const char *operation = NULL;
    PyObject *column = NULL;
    PyObject *replacement = Py_None;
    if (!PyArg_ParseTuple(args, "O!sO|O", state->types[SEARCHER_TYPE], &s, &operation, &column,
                          &replacement)) {
        return NULL;
    }
    column_kind kind = OF_BOOLS;
    while (kind < OF_MATCHES && strcmp(operation, operations[kind]) != 0) {
        kind++;
    }
    const bool takes_either = s->kind == BYTES_KIND && !PyList_Check(column);
    column_data *data = kind == OF_STRINGS ? run_replacing(s, column, replacement)
                                           : run(s, (splicer){0}, kind, column,
                                                 takes_either ? EITHER_KIND : s->kind);
    if (data && kind == OF_NEEDLE_LISTS && !spell_needles(data, s)) {
        column_data_release(data);
        return NULL;
    }
    return data ? new_column(state, data) : NULL;
}

PyObject *searcher_contains_arrow(PyObject *self, PyObject *argument) {
    if (PyList_Check(argument)) {
        wrong_type("the array", NO_INDEX, "an object with __arrow_c_array__", argument);
        return NULL;
    }
    column_data *data = run((searcher *)self, (splicer){0}, OF_BOOLS, argument, EITHER_KIND);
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
