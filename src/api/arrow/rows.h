/* The rows of an Arrow array in any layout, one at a time or all at once. */
#ifndef HAY_API_ARROW_ROWS_H
#define HAY_API_ARROW_ROWS_H

#include "api/arrow/views.h"

typedef struct {
    hay_array array;
    hay_array values; /* if the array has indices */
} hay_rows;

static inline hay_status hay_rows_open(hay_rows *out, const struct ArrowSchema *schema,
                                       const struct ArrowArray *array) {
    out->values = (hay_array){HAY_ARRAY_OFFSETS, .rows = 0};
    hay_status status = hay_array_open(&out->array, schema, array);
    if (status == HAY_OK && out->array.kind == HAY_ARRAY_INDICES) {
        status = hay_array_open(&out->values, schema->dictionary, array->dictionary);
        /* Indices are read as unsigned, so the values that a negative one would reach must go. */
        const uint64_t highest = hay_low_bits(8 * out->array.item_size - out->array.is_signed);
        out->values.rows = out->values.rows > highest ? (size_t)highest + 1 : out->values.rows;
    }
    return status == HAY_OK && out->values.kind == HAY_ARRAY_INDICES ? HAY_ERR_UNSUPPORTED : status;
}

/* As hay_arrow_contains, for at least one row of offsets or views. */
hay_status hay_strings_contain(const hay_searcher *searcher, const hay_array *a, uint8_t *bitmap);

HAY_INLINE uint64_t hay_index_at(const uint8_t *items, size_t row, size_t size) {
    uint16_t two = 0;
    switch (size) {
    case 1:
        return items[row];
    case 2:
        memcpy(&two, items + 2 * row, 2);
        return two;
    case 4:
        return (uint32_t)hay_load_signed(items, false, row);
    default:
        return (uint64_t)hay_load_signed(items, true, row);
    }
}

/* False if the row lies outside its buffer. */
HAY_INLINE bool hay_string_at(const hay_array *a, size_t row, hay_needle *out) {
    if (a->kind == HAY_ARRAY_VIEWS) {
        return hay_view_row(a, row, out);
    }
    const uint64_t begin = (uint64_t)hay_load_signed(a->items, a->item_size == 8, row);
    const uint64_t end = (uint64_t)hay_load_signed(a->items, a->item_size == 8, row + 1);
    const bool fits = begin <= end && end <= a->data_len;
    *out = fits && begin < end
               ? (hay_needle){(const uint8_t *)a->data[0] + begin, (size_t)(end - begin)}
               : (hay_needle){"", 0};
    return fits;
}

/* The same in any layout. A null row has NULL bytes. If the array has indices, *row becomes that of
 * the value. */
HAY_INLINE bool hay_row_at(const hay_rows *rows, size_t *row, hay_needle *out) {
    const hay_array *a = &rows->array;
    *out = (hay_needle){NULL, 0};
    if (a->kind == HAY_ARRAY_INDICES && hay_array_is_valid(a, *row)) {
        const uint64_t index = hay_index_at(a->items, *row, a->item_size);
        if (index >= rows->values.rows) {
            return false;
        }
        a = &rows->values;
        *row = (size_t)index;
    }
    return !hay_array_is_valid(a, *row) || hay_string_at(a, *row, out);
}

#endif
