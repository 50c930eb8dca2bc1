/* An Arrow array whose struct has been checked, with its slice applied. Its buffers' contents are
 * checked as they are read. Each has native byte order, and any alignment. */
#ifndef HAY_API_ARROW_ARRAY_H
#define HAY_API_ARROW_ARRAY_H

#include "base/qword.h"
#include "hayrake/arrow.h"

typedef enum { HAY_ARRAY_OFFSETS, HAY_ARRAY_VIEWS, HAY_ARRAY_INDICES } hay_array_kind;

typedef struct {
    hay_array_kind kind;
    size_t rows;
    const uint8_t *items; /* the first row's offset, view or index */
    size_t item_size;
    bool is_signed;            /* of indices */
    const uint8_t *validity;   /* NULL if no row is null */
    size_t first_bit;          /* the first row's, in that */
    const void *const *data;   /* the buffers of bytes: one for offsets, any number for views */
    size_t data_count;         /* for views */
    const uint8_t *data_sizes; /* for views: an int64_t for each of them */
    size_t data_len;           /* for offsets: the last of them */
} hay_array;

/* Checks the structs and fills in `out`. Of a dictionary array it opens only the indices. */
hay_status hay_array_open(hay_array *out, const struct ArrowSchema *schema,
                          const struct ArrowArray *array);

HAY_INLINE hay_array hay_array_slice(hay_array array, size_t first, size_t rows) {
    array.items += first * array.item_size;
    array.first_bit += first;
    array.rows = rows;
    return array;
}

HAY_INLINE bool hay_array_is_valid(const hay_array *array, size_t row) {
    const size_t bit = array->first_bit + row;
    return !array->validity || array->validity[bit / 8] >> bit % 8 & 1;
}

/* A bit for each of the eight rows from `row` on that exists and is not null. */
HAY_INLINE unsigned hay_array_valid_bits(const hay_array *array, size_t row) {
    const size_t count = hay_min(array->rows - row, 8);
    unsigned bits = (unsigned)hay_low_bits(count);
    if (array->validity) {
        const size_t bit = array->first_bit + row;
        bits &=
            (array->validity[bit / 8] | (unsigned)array->validity[(bit + count - 1) / 8] << 8) >>
            bit % 8;
    }
    return bits;
}

#endif
