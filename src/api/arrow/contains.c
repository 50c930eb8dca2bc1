/* Searches an Arrow array. One with offsets is a column already. A dictionary's values are searched
 * once, into a bitmap in which each row's index is then looked up. */
#include "api/arrow/rows.h"
#include "api/column.h"

/* A dictionary is not searched whole if it has this many values for each row, or if its bitmap
 * would have to be made in more parts than this. Each row then gets a find. */
enum { VALUES_PER_FIND = 4, MOST_PARTS = 16 };

enum { STACK_BYTES = HAY_THRESHOLD(HAY_ARROW_STACK_VALUES) / 8 };

hay_status hay_strings_contain(const hay_searcher *searcher, const hay_array *a, uint8_t *bitmap) {
    const hay_status status = a->kind == HAY_ARRAY_VIEWS
                                  ? hay_views_contain(searcher, a, bitmap)
                                  : hay_column_contains(searcher, a->data[0], a->data_len, a->items,
                                                        a->item_size == 8, a->rows, bitmap);
    for (size_t row = 0; status == HAY_OK && a->validity && row < a->rows; row += 8) {
        bitmap[row / 8] &= (uint8_t)hay_array_valid_bits(a, row);
    }
    return status;
}

/* Some of a dictionary's values, with a bit for each that has a match. */
typedef struct {
    const uint8_t *bits;
    size_t first, count;
    size_t values; /* in the whole dictionary */
} part;

/* The bits of `count` rows, and eight bits higher those whose index is bad. */
HAY_INLINE unsigned look_up_rows(const uint8_t *items, size_t count, part p, size_t size) {
    unsigned bits = 0;
    HAY_UNROLL
    for (size_t i = 0; i < count; i++) {
        const uint64_t index = hay_index_at(items, i, size);
        const uint64_t at = index - p.first;
        if (HAY_LIKELY(at < p.count)) {
            bits |= (p.bits[at / 8] >> at % 8 & 1U) << i;
        } else {
            bits |= (unsigned)(index >= p.values) << (8 + i);
        }
    }
    return bits;
}

HAY_INLINE bool look_up_as(const hay_array *indices, part p, uint8_t *bitmap, size_t size) {
    const hay_array a = *indices;
    unsigned bad = 0;
    for (size_t row = 0; row < a.rows; row += 8) {
        unsigned bits = 0;
        if (HAY_LIKELY(row + 8 <= a.rows)) {
            bits = look_up_rows(a.items + row * size, 8, p, size);
        }
        for (size_t i = 0; row + 8 > a.rows && row + i < a.rows; i++) {
            bits |= look_up_rows(a.items + (row + i) * size, 1, p, size) << i;
        }
        const unsigned valid = hay_array_valid_bits(&a, row);
        bitmap[row / 8] |= (uint8_t)(bits & valid);
        bad |= bits >> 8 & valid;
    }
    return !bad;
}

/* Sets the bits of the rows whose values are in the part and match. False if an index is bad. */
static bool look_up(const hay_array *indices, part p, uint8_t *bitmap) {
    const size_t size = indices->item_size;
    return size == 1   ? look_up_as(indices, p, bitmap, 1)
           : size == 2 ? look_up_as(indices, p, bitmap, 2)
           : size == 4 ? look_up_as(indices, p, bitmap, 4)
                       : look_up_as(indices, p, bitmap, 8);
}

static hay_status search_each_row(const hay_searcher *searcher, const hay_rows *rows,
                                  uint8_t *bitmap) {
    for (size_t row = 0; row < rows->array.rows; row++) {
        hay_needle value;
        if (!hay_row_at(rows, &(size_t){row}, &value)) {
            return HAY_ERR_ARGUMENT;
        }
        hay_mark_row(bitmap, row,
                     hay_engine_find(&searcher->pipeline.engine, value.bytes, value.len, NULL));
    }
    return HAY_OK;
}

/* Searches a dictionary array of at least one row. */
static HAY_NOINLINE hay_status search_dictionary(const hay_searcher *searcher, const hay_rows *rows,
                                                 uint8_t *bitmap, uint8_t *scratch,
                                                 size_t scratch_len) {
    const hay_array *indices = &rows->array;
    const hay_array *values = &rows->values;
    uint8_t on_stack[STACK_BYTES];
    uint8_t *bits = scratch_len > STACK_BYTES ? scratch : on_stack;
    const size_t room = 8 * hay_min(hay_max(scratch_len, STACK_BYTES), SIZE_MAX / 8);
    memset(bitmap, 0, (indices->rows + 7) / 8);
    const bool too_many =
        values->rows / room >= MOST_PARTS ||
        (values->rows > QWORD_BITS && values->rows / VALUES_PER_FIND > indices->rows);
    if (values->rows == 0 || hay_path_taken(HAY_PATH_DICTIONARY_BY_ROW, too_many)) {
        return search_each_row(searcher, rows, bitmap);
    }
    for (size_t first = 0; first < values->rows;) {
        const hay_array slice =
            hay_array_slice(*values, first, hay_min(values->rows - first, room));
        if (hay_strings_contain(searcher, &slice, bits) != HAY_OK ||
            !look_up(indices, (part){bits, first, slice.rows, values->rows}, bitmap)) {
            return HAY_ERR_ARGUMENT;
        }
        hay_path_ran(HAY_PATH_DICTIONARY_PART);
        first += slice.rows;
    }
    return HAY_OK;
}

hay_status hay_arrow_contains_scratch(const hay_searcher *searcher,
                                      const struct ArrowSchema *schema,
                                      const struct ArrowArray *array, uint8_t *bitmap,
                                      void *scratch, size_t scratch_len) {
    hay_rows rows;
    const hay_status status = searcher && (scratch || scratch_len == 0)
                                  ? hay_rows_open(&rows, schema, array)
                                  : HAY_ERR_ARGUMENT;
    if (status != HAY_OK || rows.array.rows == 0) {
        return status;
    }
    if (!bitmap) {
        return HAY_ERR_ARGUMENT;
    }
    return rows.array.kind == HAY_ARRAY_INDICES
               ? search_dictionary(searcher, &rows, bitmap, scratch, scratch_len)
               : hay_strings_contain(searcher, &rows.array, bitmap);
}

hay_status hay_arrow_contains(const hay_searcher *searcher, const struct ArrowSchema *schema,
                              const struct ArrowArray *array, uint8_t *bitmap) {
    return hay_arrow_contains_scratch(searcher, schema, array, bitmap, NULL, 0);
}
