/* Lists the matches in an Arrow array's rows. A search of a block of rows at once marks those that
 * have a match, and only they are searched on their own. */
#include "api/arrow/rows.h"
#include "api/searcher.h"

/* A block is small enough to be still in the cache when its marked rows are searched again. Of a
 * dictionary it is the values that are marked, if there are at most MOST_MARKS. */
enum { BLOCK_ROWS = HAY_THRESHOLD(128) * 8, MOST_MARKS = HAY_THRESHOLD(HAY_ARROW_STACK_VALUES) };

/* Marking the rows that match, before listing their matches, stops paying once more than one row in
 * this many matches. The cells on columns of `bench/compare python` have rows on both sides of
 * that. */
enum { ROWS_PER_MATCH = 2 };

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

/* Lists the matches of the marked rows, or of every row if `marks` is NULL. */
static HAY_NOINLINE hay_status list_block(listing *l, const hay_rows *block, size_t first,
                                          const uint8_t *marks) {
    const bool may_skip = marks && !l->on_row && block->array.kind != HAY_ARRAY_INDICES;
    l->matched = 0;
    for (size_t row = 0; row < block->array.rows && !l->stopped; row++) {
        if (may_skip && marks[row / 8] >> row % 8 == 0) {
            row |= 7;
            continue;
        }
        size_t mark = row;
        hay_needle bytes;
        if (!hay_row_at(block, &mark, &bytes)) {
            return HAY_ERR_ARGUMENT;
        }
        l->row = (hay_row){first + row, bytes.bytes, bytes.len};
        const bool may_match = bytes.len > 0 && (!marks || marks[mark / 8] >> mark % 8 & 1);
        l->stopped =
            (may_match && !hay_searcher_each(l->searcher, bytes.bytes, bytes.len, report, l)) ||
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
    const size_t rows = status == HAY_OK ? block.array.rows : 0;
    const bool has_indices = rows > 0 && block.array.kind == HAY_ARRAY_INDICES;
    const size_t most = has_indices ? rows : BLOCK_ROWS;
    listing l = {searcher, on_match, on_row, context, .last_matched = SIZE_MAX};
    for (size_t first = 0; first < rows && status == HAY_OK && !l.stopped; first += most) {
        uint8_t marks[MOST_MARKS / 8];
        block.array =
            hay_array_slice(block.array, first > 0 ? most : 0, hay_min(rows - first, most));
        const hay_array *strings = has_indices ? &block.values : &block.array;
        const bool marked =
            strings->rows > 0 && strings->rows <= hay_min(rows, MOST_MARKS) &&
            !hay_path_taken(HAY_PATH_ROWS_UNMARKED, ROWS_PER_MATCH * l.matched > most);
        status = marked ? hay_strings_contain(searcher, strings, marks) : HAY_OK;
        status = status == HAY_OK ? list_block(&l, &block, first, marked ? marks : NULL) : status;
    }
    return status;
}
