/* The type Column: the answer for a column's rows, in Arrow's layout. It lends itself to any Arrow
 * library without a copy (export.h). */
#ifndef PYTHON_COLUMN_H
#define PYTHON_COLUMN_H

#include "text.h"

#include <hayrake/arrow.h>

/* The last has a row for each match, and the others one for each row that was searched. */
typedef enum {
    OF_BOOLS,
    OF_INTEGERS,
    OF_STRINGS,
    OF_NEEDLE_LISTS,
    OF_MATCH_LISTS,
    OF_MATCHES
} column_kind;

/* The buffers. All but the bits and DATA hold int64_t. */
enum {
    VALIDITY, /* a bit for each row that is not null */
    ITEMS,    /* a bit, an integer, the offsets of a string or a list, or a match's row */
    STARTS,   /* these three have an entry for each match */
    ENDS,
    NEEDLES,
    DATA,         /* the bytes of the strings */
    DATA_OFFSETS, /* of the strings in lists */
    BUFFER_COUNT
};

/* It has its own reference count, since a library may release an array from any thread, without the
 * GIL. */
typedef struct {
    atomic_size_t references;
    column_kind kind;
    bool is_binary; /* its strings are bytes */
    size_t rows;
    buffer buffers[BUFFER_COUNT];
} column_data;

/* NULL, with no exception, if memory runs out. These two need no GIL. */
column_data *column_data_new(column_kind kind);
void column_data_release(column_data *data);

static inline bool has_offsets(column_kind kind) {
    return kind == OF_STRINGS || kind == OF_NEEDLE_LISTS || kind == OF_MATCH_LISTS;
}

static inline const int64_t *integers_of(const column_data *data, size_t which) {
    return (const int64_t *)(const void *)data->buffers[which].bytes;
}

static inline size_t integer_count(const column_data *data, size_t which) {
    return data->buffers[which].len / sizeof(int64_t);
}

static inline bool bit_at(const void *bits, size_t index) {
    return ((const uint8_t *)bits)[index / 8] >> index % 8 & 1;
}

/* Takes the reference to the data. */
PyObject *new_column(const module_state *module, column_data *data);

#endif
