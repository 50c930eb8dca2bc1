/* Searches the rows of a column as the one buffer that they share, and then asks in which row each
 * match lies. */
#include "api/searcher.h"

/* After a hit, the rest of a row is skipped if it is this much longer than the needle: that is
 * what a new start costs. */
enum { SKIP_WORTH_BYTES = 512 };

/* Nested needles can end by the thousand at every byte. After this many matches in one row, it is
 * searched on its own, which stops at the first. */
enum { MOST_MATCHES_A_ROW = 32 };

/* Rows are passed over this many at a time, while a match lies beyond them all. */
enum { ROW_STRIDE = 16 };

typedef struct {
    const void *offsets;
    bool wide; /* they are int64_t, not int32_t */
    size_t rows;
    uint8_t *bitmap;
    hay_scan scan;
    size_t worth_skipping;
    size_t row;          /* in which the last match ended */
    size_t matches;      /* how many have been reported in it */
    size_t recheck_from; /* from where on rows have to be searched on their own, or SIZE_MAX */
} column;

HAY_INLINE int64_t raw_offset(const void *offsets, bool wide, size_t i) {
    return wide ? ((const int64_t *)offsets)[i] : ((const int32_t *)offsets)[i];
}

HAY_INLINE size_t offset(const column *c, size_t i) {
    return (size_t)raw_offset(c->offsets, c->wide, i);
}

/* Gathers the sign bits of the offsets and their steps, in a form that compilers vectorise. */
HAY_INLINE bool are_valid(const void *offsets, bool wide, size_t rows, size_t data_len) {
    uint64_t wide_signs = 0;
    uint32_t narrow_signs = 0;
    for (size_t i = 0; i < rows; i++) {
        const uint64_t begin = (uint64_t)raw_offset(offsets, wide, i);
        const uint64_t end = (uint64_t)raw_offset(offsets, wide, i + 1);
        wide_signs |= wide ? end | (end - begin) : 0;
        narrow_signs |= wide ? 0 : (uint32_t)(end | (end - begin));
    }
    return !(wide_signs >> 63) && !(narrow_signs >> 31) && raw_offset(offsets, wide, 0) >= 0 &&
           (uint64_t)raw_offset(offsets, wide, rows) <= data_len;
}

/* The row that holds a byte, which is not before c->row. */
static size_t row_of(const column *c, size_t byte) {
    size_t row = c->row;
    if (byte < offset(c, hay_min(row + 2, c->rows))) { /* where most rows match */
        return row + (byte >= offset(c, row + 1));
    }
    while (row + ROW_STRIDE <= c->rows && offset(c, row + ROW_STRIDE) <= byte) {
        row += ROW_STRIDE;
    }
    for (size_t stride = ROW_STRIDE / 2; stride > 0; stride /= 2) {
        row += offset(c, hay_min(row + stride, c->rows)) <= byte ? stride : 0;
    }
    return row;
}

static void set_bit(uint8_t *bitmap, size_t row) {
    bitmap[row / 8] |= (uint8_t)(1U << row % 8);
}

/* Stops the scan where it should start again, at the row after c->row. */
static bool on_match(const hay_match *match, void *context) {
    column *c = context;
    const size_t start = (size_t)match->start;
    const size_t end = (size_t)match->end;
    /* Overlapping matches come in the order of their ends, and hide nothing. A set's leftmost
     * matches come in the order of their starts, and one across rows may hide a true one. */
    const size_t row = row_of(c, c->scan.overlap ? end - 1 : start);
    c->matches = row == c->row ? c->matches + 1 : 1;
    c->row = row;
    if (c->matches > MOST_MATCHES_A_ROW) {
        c->recheck_from = offset(c, row);
        return false;
    }
    if (start < offset(c, row)) {
        return true;
    }
    if (end > offset(c, row + 1)) {
        c->recheck_from = start;
        return false;
    }
    set_bit(c->bitmap, row);
    return offset(c, row + 1) - end < c->worth_skipping;
}

/* Searches rows one by one, from c->recheck_from on for as far as the scan may have looked ahead,
 * so that it never looks there again. Leaves c->row at the last of them. */
static void recheck_rows(const hay_searcher *searcher, const uint8_t *data, column *c) {
    for (size_t begin = c->recheck_from;; begin = offset(c, ++c->row)) {
        const size_t end = offset(c, c->row + 1);
        if (hay_searcher_find(searcher, data + begin, end - begin, NULL)) {
            set_bit(c->bitmap, c->row);
        }
        if (end - c->recheck_from >= searcher->engine.longest || c->row + 1 == c->rows) {
            return;
        }
    }
}

static void search_rows(const hay_searcher *searcher, const uint8_t *data, column *c) {
    const hay_engine *engine = &searcher->engine;
    hay_scan_init(&c->scan, data, offset(c, c->rows), engine->overlap || engine->single);
    hay_scan_to_callback(&c->scan, on_match, c);
    c->worth_skipping = SKIP_WORTH_BYTES + engine->longest;

    for (; c->row < c->rows; c->row++) {
        c->recheck_from = SIZE_MAX;
        c->matches = 0;
        hay_scan_seek(&c->scan, offset(c, c->row));
        if (hay_engine_run(engine, &c->scan)) {
            return;
        }
        if (c->recheck_from != SIZE_MAX) {
            recheck_rows(searcher, data, c);
        }
    }
}

HAY_INLINE hay_status contains(const hay_searcher *searcher, const void *data, size_t data_len,
                               const void *offsets, bool wide, size_t rows, uint8_t *bitmap) {
    if (!searcher || (!data && data_len > 0)) {
        return HAY_ERR_ARGUMENT;
    }
    if (rows == 0) {
        return HAY_OK;
    }
    if (!offsets || !bitmap || !are_valid(offsets, wide, rows, data_len)) {
        return HAY_ERR_ARGUMENT;
    }
    memset(bitmap, 0, (rows - 1) / 8 + 1);
    search_rows(searcher, data, &(column){offsets, wide, rows, .bitmap = bitmap});
    return HAY_OK;
}

hay_status hay_column_contains32(const hay_searcher *searcher, const void *data, size_t data_len,
                                 const int32_t *offsets, size_t rows, uint8_t *bitmap) {
    return contains(searcher, data, data_len, offsets, false, rows, bitmap);
}

hay_status hay_column_contains64(const hay_searcher *searcher, const void *data, size_t data_len,
                                 const int64_t *offsets, size_t rows, uint8_t *bitmap) {
    return contains(searcher, data, data_len, offsets, true, rows, bitmap);
}
