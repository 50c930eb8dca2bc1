/* Searches the rows of a column as the one buffer that they share, and then asks in which row each
 * match lies. Where rows have many matches, or long ones match early, that would find more than is
 * asked, so there each row gets a find of its own, which stops at its first. */
#include "api/column.h"

/* Matches are taken COLUMN_BATCH at a time, which leaves stack for a Rabin-Karp set. But in rows
 * that are longer than the needle by SKIP_WORTH_BYTES they are taken singly, and the rest of a row
 * that has matched is skipped. */
enum { COLUMN_BATCH = HAY_THRESHOLD(48), SKIP_WORTH_BYTES = HAY_THRESHOLD(1024) };

/* Costs are counted in matches. A find costs MATCHES_PER_FIND, and saves one for every so many
 * bytes that it skips. The scan gives way to finds once they would have saved MOST_SURPLUS. See
 * `pieces column/word/all/400`, in which every row matches. */
enum { MATCHES_PER_FIND = 2, BYTES_PER_NEEDLE_MATCH = 96, BYTES_PER_SET_MATCH = 256 };
enum { MOST_SURPLUS = HAY_THRESHOLD(32) };

/* The scan resumes when failed finds outnumber successful ones by MOST_FAILURES, or after a number
 * of rows that doubles each time. */
enum {
    MOST_FAILURES = 8,
    FIRST_ROWS_ALONE = HAY_THRESHOLD(256),
    MOST_ROWS_ALONE = 64 * FIRST_ROWS_ALONE
};

/* A match's row is sought with no branch among this many: the next ones if most rows match, as in
 * `pieces column/the/common/64`, and else those around a guess. */
enum { NEXT_ROWS = 4, GUESSED_ROWS = 8 };
#define DENSE_ROWS_PER_MATCH 1.5

typedef struct {
    const hay_engine *engine;
    const hay_engine *across_rows; /* as in a pipeline */
    const hay_matching *words;     /* if the word test is the only one that that engine lacks */
    const uint8_t *data;
    const void *offsets; /* int64_t where a function is given `wide`, else int32_t */
    size_t rows;
    uint8_t *bitmap;
    double rows_per_byte;
    size_t row;        /* of the last match */
    size_t rechecked;  /* the rows before this one need no find of their own */
    size_t surplus;    /* in matches */
    size_t rows_alone; /* how many to search on their own when the surplus is too much */
} column;

HAY_INLINE size_t offset(const column *c, size_t i, bool wide) {
    return (size_t)hay_load_signed(c->offsets, wide, i);
}

HAY_INLINE bool are_valid(const hay_engine *engine, const void *offsets, bool wide, size_t rows,
                          size_t data_len) {
    return engine->tier->rises(offsets, wide, rows + 1) &&
           (uint64_t)hay_load_signed(offsets, wide, rows) <= data_len;
}

/* The row that holds a byte, which is not before `row`. The stride doubles, and then halves. */
HAY_INLINE size_t gallop_to_row(const column *c, size_t row, size_t byte, bool wide) {
    size_t stride = 1;
    for (; row + stride <= c->rows && offset(c, row + stride, wide) <= byte; stride *= 2) {
        row += stride;
    }
    while ((stride /= 2) > 0) {
        row += hay_select(offset(c, hay_min(row + stride, c->rows), wide) <= byte, stride, 0);
    }
    return row;
}

/* The same, trying first the next rows if `dense`, and else where rows of the mean length lead. */
HAY_INLINE size_t row_of(const column *c, size_t row, size_t byte, bool dense, bool wide) {
    const size_t count = dense ? NEXT_ROWS : GUESSED_ROWS;
    if (!dense) {
        const double ahead = (double)(int64_t)(byte - offset(c, row, wide)) * c->rows_per_byte;
        const size_t guess =
            hay_min(row + hay_sub_sat((size_t)(int64_t)ahead, count / 2 - 1), c->rows);
        row = HAY_LIKELY(offset(c, guess, wide) <= byte) ? guess : row;
    }
    if (HAY_UNLIKELY(row + count > c->rows || offset(c, row + count, wide) <= byte)) {
        return gallop_to_row(c, row, byte, wide);
    }
    size_t passed = 0;
    HAY_UNROLL
    for (size_t i = 1; i < count; i++) {
        passed += offset(c, row + i, wide) <= byte;
    }
    return row + passed;
}

HAY_INLINE bool search_row(const column *c, size_t row, bool wide) {
    const size_t begin = offset(c, row, wide);
    const bool found =
        hay_engine_find(c->engine, c->data + begin, offset(c, row + 1, wide) - begin, NULL);
    hay_mark_row(c->bitmap, row, found);
    return found;
}

/* Gives a find to each row that a match touches. A set's leftmost match across rows may hide true
 * ones in them, and a match of an engine without tests may not be one at all. */
static HAY_NOINLINE size_t recheck(const column *c, size_t row, size_t end, bool wide) {
    hay_path_ran(HAY_PATH_RECHECK_ROWS);
    for (; row < c->rows && offset(c, row, wide) < end; row++) {
        search_row(c, row, wide);
    }
    return row;
}

/* Is a match of the engine without tests a whole word of its row, which then needs no find? */
static HAY_NOINLINE bool is_word_in_row(const hay_matching *words, const uint8_t *row, size_t len,
                                        size_t start, size_t end) {
    return hay_is_word_border(words, row, len, start, true) &&
           hay_is_word_border(words, row, len, end, false);
}

/* Sets the bits of the matches' rows, and returns the bytes after the matches in those. Overlapping
 * matches come in the order of their ends, and leftmost ones in that of their starts. */
HAY_INLINE size_t mark_rows(column *shared, const hay_match *matches, size_t count, bool by_end,
                            bool dense, bool wide) {
    column c = *shared; /* or each store to the bitmap would make the compiler load it again */
    size_t rests = 0;
    size_t earlier = c.row; /* a guess from the match before the last need not wait for the last */
    for (const hay_match *match = matches; match < matches + count; match++) {
        const size_t start = (size_t)match->start;
        const size_t end = (size_t)match->end;
        const size_t from = dense ? c.row : earlier;
        earlier = c.row;
        c.row = row_of(&c, from, by_end ? end - 1 : start, dense, wide);
        const size_t row_end = offset(&c, c.row + 1, wide);
        const size_t row_start = offset(&c, c.row, wide);
        if (HAY_LIKELY(c.across_rows == c.engine && (by_end || end <= row_end))) {
            hay_mark_row(c.bitmap, c.row, start >= row_start);
        } else if (c.words && start >= row_start && end <= row_end &&
                   is_word_in_row(c.words, c.data + row_start, row_end - row_start,
                                  start - row_start, end - row_start)) {
            hay_mark_row(c.bitmap, c.row, true);
            c.rechecked = hay_max(c.rechecked, c.row + 1);
        } else {
            c.rechecked = recheck(shared, hay_max(c.row, c.rechecked), end, wide);
            shared->surplus += MATCHES_PER_FIND;
        }
        rests += hay_sub_sat(row_end, end);
    }
    shared->row = c.row;
    shared->rechecked = c.rechecked;
    return rests;
}

HAY_INLINE void take_matches(column *c, const hay_match *matches, size_t count, bool by_end,
                             bool wide) {
    const size_t first_row = c->row;
    const double rows =
        (double)(matches[count - 1].end - offset(c, first_row, wide)) * c->rows_per_byte;
    const size_t rests =
        !hay_path_taken(HAY_PATH_GUESS_ROWS, !(rows < DENSE_ROWS_PER_MATCH * (double)count))
            ? mark_rows(c, matches, count, by_end, true, wide)
            : mark_rows(c, matches, count, by_end, false, wide);
    const size_t saved =
        c->engine->single ? rests / BYTES_PER_NEEDLE_MATCH : rests / BYTES_PER_SET_MATCH;
    c->surplus = hay_sub_sat(c->surplus + count + saved, MATCHES_PER_FIND * (c->row - first_row));
}

/* Searches rows one by one from c->row on, at least for as far as the scan may have looked ahead,
 * so that it never looks there again. Leaves c->row at the last of them. */
HAY_INLINE void search_alone(column *c, bool wide) {
    const size_t wanted = c->row + c->rows_alone;
    const size_t looked_at = offset(c, c->row + 1, wide) + c->engine->longest;
    size_t failures = 0;
    size_t row = c->row;
    for (;; row++) {
        failures =
            hay_sub_sat(failures + 1, (size_t)2 * (row < c->rechecked || search_row(c, row, wide)));
        if (row + 1 == c->rows || ((row >= wanted || failures > MOST_FAILURES) &&
                                   offset(c, row + 1, wide) >= looked_at)) {
            break;
        }
    }
    c->rows_alone = row < wanted ? FIRST_ROWS_ALONE : hay_min(2 * c->rows_alone, MOST_ROWS_ALONE);
    c->row = row;
    c->surplus = 0;
}

HAY_INLINE void search_rows_as(column *c, hay_scan *scan, bool wide) {
    const hay_engine *engine = c->across_rows;
    const hay_row_list rows = {c->offsets, wide, c->rows};
    const size_t worth_skipping = SKIP_WORTH_BYTES + engine->longest;
    const bool tuned = scan->tuned;
    hay_scan_init(scan, c->data, offset(c, c->rows, wide), engine->overlap || engine->single);
    scan->tuned = tuned;
    scan->rows = &rows;
    scan->pos = offset(c, 0, wide);
    c->rows_per_byte = (double)c->rows / (double)(scan->len - scan->pos + 1);
    const size_t capacity = (scan->len - scan->pos) / c->rows < worth_skipping ? COLUMN_BATCH : 1;

    for (bool ended = false; !ended;) {
        hay_match matches[COLUMN_BATCH];
        const size_t count = hay_engine_fill(engine, scan, matches, capacity);
        ended = count < capacity;
        if (count == 0) {
            break;
        }
        take_matches(c, matches, count, scan->overlap, wide);
        if (!ended && hay_path_taken(HAY_PATH_ROWS_ALONE, c->surplus > MOST_SURPLUS)) {
            search_alone(c, wide);
        } else if (!(c->row < c->rechecked || c->bitmap[c->row / 8] >> c->row % 8 & 1) ||
                   !hay_path_taken(HAY_PATH_SKIP_ROW,
                                   offset(c, c->row + 1, wide) >=
                                       matches[count - 1].end + worth_skipping)) {
            continue;
        }
        hay_scan_seek(scan, offset(c, c->row + 1, wide));
    }
    scan->rows = NULL;
}

/* With loose matching, the search across rows may have joined a row's first character to the row
 * before. So each row on either side of such a border gets a find of its own. */
static HAY_NOINLINE void recheck_joined(const column *c, const hay_equivalence *how, bool wide) {
    size_t before = SIZE_MAX; /* the last row with any text, unless that has had its find */
    for (size_t row = 0; row < c->rows; row++) {
        const size_t begin = offset(c, row, wide);
        const size_t len = offset(c, row + 1, wide) - begin;
        if (len == 0 || hay_starts_unit(how, c->data + begin, offset(c, c->rows, wide) - begin)) {
            before = len > 0 ? row : before;
            continue;
        }
        for (size_t again = hay_min(before, row); again <= row; again++) {
            c->bitmap[again / 8] &= (uint8_t) ~(1U << again % 8);
            search_row(c, again, wide);
        }
        before = SIZE_MAX;
    }
}

static bool has_only_word_test(const hay_pipeline *pipeline) {
    return pipeline->set && pipeline->set->verifier.words && !pipeline->set->verifier.terms &&
           pipeline->engine.kind != HAY_ENGINE_RESELECT;
}

void hay_column_search(const hay_searcher *searcher, hay_scan *scan, const void *data,
                       const void *offsets, bool wide, size_t rows, uint8_t *bitmap) {
    column c = {&searcher->pipeline.engine,
                searcher->pipeline.across_rows,
                has_only_word_test(&searcher->pipeline) ? &searcher->matching : NULL,
                data ? data : "",
                offsets,
                rows,
                bitmap,
                .rows_alone = FIRST_ROWS_ALONE};
    memset(bitmap, 0, (rows - 1) / 8 + 1);
    if (!c.across_rows) {
        recheck(&c, 0, SIZE_MAX, wide);
        return;
    }
    wide ? search_rows_as(&c, scan, true) : search_rows_as(&c, scan, false);
    if (searcher->matching.equivalence.is_loose) {
        recheck_joined(&c, &searcher->matching.equivalence, wide);
    }
}

hay_status hay_column_contains(const hay_searcher *searcher, const void *data, size_t data_len,
                               const void *offsets, bool wide, size_t rows, uint8_t *bitmap) {
    if (!searcher || (!data && data_len > 0)) {
        return HAY_ERR_ARGUMENT;
    }
    if (rows == 0) {
        return HAY_OK;
    }
    if (!offsets || !bitmap ||
        !are_valid(&searcher->pipeline.engine, offsets, wide, rows, data_len)) {
        return HAY_ERR_ARGUMENT;
    }
    hay_scan scan;
    scan.tuned = false;
    hay_column_search(searcher, &scan, data, offsets, wide, rows, bitmap);
    return HAY_OK;
}

hay_status hay_column_contains32(const hay_searcher *searcher, const void *data, size_t data_len,
                                 const int32_t *offsets, size_t rows, uint8_t *bitmap) {
    return hay_column_contains(searcher, data, data_len, offsets, false, rows, bitmap);
}

hay_status hay_column_contains64(const hay_searcher *searcher, const void *data, size_t data_len,
                                 const int64_t *offsets, size_t rows, uint8_t *bitmap) {
    return hay_column_contains(searcher, data, data_len, offsets, true, rows, bitmap);
}
