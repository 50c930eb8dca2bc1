/* The search of a column, while it is under way. */
#ifndef PYTHON_ROWS_H
#define PYTHON_ROWS_H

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

/* These add to one of the answer's buffers, and return whether to go on. */
static inline bool append_bytes(row_search *s, size_t which, const void *bytes, size_t len) {
    return task_has_memory(&s->reader.task, buffer_append(&s->out->buffers[which], bytes, len));
}

static inline bool append_integer(row_search *s, size_t which, uint64_t value) {
    return append_bytes(s, which, &value, sizeof value);
}

/* The bit is that of the row s->out->rows. */
static inline bool append_bit(row_search *s, size_t which, bool bit) {
    buffer *b = &s->out->buffers[which];
    if (s->out->rows % 8 == 0 && !append_bytes(s, which, "", 1)) {
        return false;
    }
    ((uint8_t *)b->bytes)[b->len - 1] |= (uint8_t)((unsigned)bit << s->out->rows % 8);
    return true;
}

/* Adds a row to an answer that has one for each. `item` is its entry in ITEMS. */
static inline bool append_row(row_search *s, bool is_valid, uint64_t item) {
    const bool added = append_bit(s, VALIDITY, is_valid) &&
                       (s->out->kind == OF_BOOLS ? append_bit(s, ITEMS, item > 0)
                                                 : append_integer(s, ITEMS, item));
    s->out->rows++;
    return added;
}

/* Makes `out` the answer that is added to. */
static inline void answer_into(row_search *s, column_data *out) {
    s->out = out;
    s->splicer.out = &out->buffers[DATA];
}

/* Takes an array of strings, or with a NULL schema one of nulls. */
hay_status take_strings(row_search *s, const struct ArrowSchema *schema,
                        const struct ArrowArray *array);

/* Takes an array of a dictionary's indices. It is in dictionary.c. */
hay_status take_indices(row_search *s, const struct ArrowSchema *schema,
                        const struct ArrowArray *array);

#endif
