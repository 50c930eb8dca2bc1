/* Answers for an array of a dictionary's indices. A value is searched when the first row asks for
 * it, into an answer of the values' own. Each row then gets a copy from there. */
#include "rows.h"

/* The bytes of an index, or 0 if the format is no integer. */
static size_t index_size(const char *format) {
    static const char letters[] = "cCsSiIlL";
    const char *letter = strlen(format) == 1 ? strchr(letters, *format) : NULL;
    return letter ? (size_t)1 << (letter - letters) / 2 : 0;
}

/* A negative index gives one that is too large. */
static uint64_t index_at(const char *indices, size_t row, size_t size, bool is_signed) {
    union {
        uint8_t u8;
        uint16_t u16;
        uint32_t u32;
        uint64_t u64;
    } item;
    const char *at = indices + row * size;
    const uint64_t index = size == 1   ? (memcpy(&item, at, 1), item.u8)
                           : size == 2 ? (memcpy(&item, at, 2), item.u16)
                           : size == 4 ? (memcpy(&item, at, 4), item.u32)
                                       : (memcpy(&item, at, 8), item.u64);
    return is_signed && index >> (8 * size - 1) ? UINT64_MAX : index;
}

static bool copy_matches(row_search *s, const column_data *values, size_t begin, size_t count) {
    bool copied = true;
    for (size_t which = STARTS; copied && count > 0 && which <= NEEDLES; which++) {
        copied =
            values->buffers[which].len == 0 ||
            append_bytes(s, which, integers_of(values, which) + begin, count * sizeof(int64_t));
    }
    return copied;
}

/* Gives a row the answer for one of the values. */
static bool copy_answer(row_search *s, const column_data *values, size_t at, size_t row) {
    const column_kind kind = s->out->kind;
    const bool is_valid = bit_at(values->buffers[VALIDITY].bytes, at);
    if (kind == OF_BOOLS) {
        return append_row(s, is_valid, bit_at(values->buffers[ITEMS].bytes, at));
    }
    const size_t item = (size_t)integers_of(values, ITEMS)[at];
    if (kind == OF_INTEGERS) {
        return append_row(s, is_valid, item);
    }
    const size_t len = (size_t)integers_of(values, ITEMS)[at + 1] - item;
    s->count += len; /* so that long answers count towards the next check for signals */
    if (kind == OF_STRINGS) {
        return append_bytes(s, DATA, values->buffers[DATA].bytes + item, len) &&
               append_row(s, is_valid, s->out->buffers[DATA].len);
    }
    bool copied = copy_matches(s, values, item, len);
    if (kind != OF_MATCHES) {
        return copied && append_row(s, is_valid, integer_count(s->out, NEEDLES));
    }
    for (size_t i = 0; copied && i < len; i++) {
        copied = append_integer(s, ITEMS, s->first_row + row);
    }
    s->out->rows += len;
    return copied;
}

/* Adds one value's answer to the values'. With a NULL schema it is a null. */
static hay_status search_value(row_search *s, column_data *values, const struct ArrowSchema *schema,
                               struct ArrowArray dictionary, uint64_t index) {
    column_data *out = s->out;
    dictionary.offset += (int64_t)index;
    dictionary.length = 1;
    answer_into(s, values);
    s->row = UINT64_MAX;
    s->count = 0;
    const hay_status status = take_strings(s, schema, &dictionary);
    answer_into(s, out);
    task_check(&s->reader.task);
    return status;
}

/* `places` tells where each value's answer is. The first answer is that for a null, and so a place
 * of 0 means that there is none yet. */
static hay_status take_rows(row_search *s, const struct ArrowSchema *schema,
                            const struct ArrowArray *array, column_data *values, size_t *places) {
    const size_t size = index_size(schema->format);
    const bool is_signed = Py_ISLOWER(*schema->format);
    const void *validity = array->null_count ? array->buffers[0] : NULL;
    task *work = &s->reader.task;
    hay_status status = search_value(s, values, NULL, *array->dictionary, 0);
    for (size_t row = 0; row < (size_t)array->length && status == HAY_OK; row++) {
        const size_t at = (size_t)array->offset + row;
        size_t place = 0;
        if (!validity || bit_at(validity, at)) {
            const uint64_t index = index_at(array->buffers[1], at, size, is_signed);
            if (index >= (uint64_t)array->dictionary->length) {
                return HAY_ERR_ARGUMENT;
            }
            if (!places[index]) {
                places[index] = values->rows;
                status = search_value(s, values, schema->dictionary, *array->dictionary, index);
            }
            place = places[index];
        }
        if (status != HAY_OK || work->status != TASK_RUNNING ||
            !copy_answer(s, values, place, row)) {
            break;
        }
        if (++s->count > PIECE_BYTES) {
            s->count = 0;
            task_check(work);
        }
    }
    s->row = UINT64_MAX;
    s->count = 0;
    return status;
}

hay_status take_indices(row_search *s, const struct ArrowSchema *schema,
                        const struct ArrowArray *array) {
    if (!index_size(schema->format) || array->n_buffers != 2 || !array->buffers ||
        (array->length > 0 && !array->buffers[1]) || !is_possible(array->dictionary)) {
        return HAY_ERR_ARGUMENT;
    }
    column_data *values =
        column_data_new(s->out->kind == OF_MATCHES ? OF_MATCH_LISTS : s->out->kind);
    size_t *places = values ? calloc((size_t)array->dictionary->length + 1, sizeof *places) : NULL;
    const hay_status status = task_has_memory(&s->reader.task, places != NULL)
                                  ? take_rows(s, schema, array, values, places)
                                  : HAY_OK;
    free(places);
    if (values) {
        column_data_release(values);
    }
    return status;
}
