/* Lists the matches in an Arrow array's rows. A search of a block of rows at once marks those that
 * have a match, and only they are searched on their own. */
#include "api/arrow/rows.h"
#include "api/searcher.h"

/* A block of short rows is still in the cache when they are searched again. A dictionary's block is
 * longer, as its values may be searched for each. */
enum { BLOCK_ROWS = HAY_THRESHOLD(128) * 8, DICTIONARY_BLOCK_ROWS = 8 * BLOCK_ROWS };

/* Where over half of the rows match, to mark them costs more than it saves. */
enum { ROWS_A_MATCH = 2 };

typedef struct {
    const hay_searcher *searcher;
    hay_on_row_match on_match;
    hay_on_row on_row;
    void *context;
    hay_row row;
    size_t matched, last_matched; /* how many of the block's rows have, and the last of them */
    bool stopped;
} listing;

static bool report(const hay_match *match, void *context) {
    listing *l = context;
    l->matched += l->last_matched != l->row.index;
    l->last_matched = l->row.index;
    return l->on_match(&l->row, match, l->context);
}

static HAY_NOINLINE hay_status list_block(listing *l, const hay_rows *block, size_t first,
                                          const uint8_t *marks) {
    for (size_t row = 0; row < block->array.rows && !l->stopped; row++) {
        if (!l->on_row && marks[row / 8] >> row % 8 == 0) {
            row |= 7;
            continue;
        }
        hay_needle bytes;
        if (!hay_row_at(block, row, &bytes)) {
            return HAY_ERR_ARGUMENT;
        }
        l->row = (hay_row){first + row, bytes.bytes, bytes.len};
        l->stopped = (marks[row / 8] >> row % 8 & 1 &&
                      !hay_searcher_each(l->searcher, bytes.bytes, bytes.len, report, l)) ||
                     (l->on_row && !l->on_row(&l->row, l->context));
    }
    return HAY_OK;
}

hay_status hay_arrow_each(const hay_searcher *searcher, const struct ArrowSchema *schema,
                          const struct ArrowArray *array, hay_on_row_match on_match,
                          hay_on_row on_row, void *context) {
    hay_rows block;
    hay_status status =
        searcher && on_match ? hay_rows_open(&block, schema, array) : HAY_ERR_ARGUMENT;
    if (status != HAY_OK) {
        return status;
    }
    const size_t most = block.array.kind == HAY_ARRAY_INDICES ? DICTIONARY_BLOCK_ROWS : BLOCK_ROWS;
    listing l = {searcher, on_match, on_row, context, .last_matched = SIZE_MAX};
    for (size_t first = 0, rows = block.array.rows; first < rows && status == HAY_OK && !l.stopped;
         first += most) {
        uint8_t marks[DICTIONARY_BLOCK_ROWS / 8];
        block.array = hay_array_slice(block.array, first > 0 ? most : 0, hay_min(rows - first, most));
        if (hay_path_taken(HAY_PATH_ROWS_UNMARKED, ROWS_A_MATCH * l.matched > most)) {
            memset(marks, UINT8_MAX, most / 8);
        } else {
            status = hay_rows_contain(searcher, &block, marks, NULL, 0);
        }
        l.matched = 0;
        status = status == HAY_OK ? list_block(&l, &block, first, marks) : status;
    }
    return status;
}
