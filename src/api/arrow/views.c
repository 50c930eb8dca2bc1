/* A call for each row costs more than searching the row does. But producers mostly write long rows
 * one after another, so a run of them is searched as a column. Short rows are searched where they
 * are, in the views, or copied together into a column. */
#include "api/arrow/views.h"

#include "api/column.h"

enum { VIEW_BYTES = 16, MOST_INLINE = 12, INLINE_AT = 4 };

/* A run is made of blocks, each of which has a byte of the bitmap. */
enum { VIEWS_PER_BLOCK = 8, RUN_ROWS = 4 * VIEWS_PER_BLOCK * HAY_THRESHOLD(8) };

/* A run allows gaps between its rows, such as a query's filter leaves, if they are shorter than
 * this. It is a power of two. */
enum { GAP_LIMIT = HAY_THRESHOLD(256) };

/* Where no run starts, rows are searched singly. Their number doubles after each failed run, up to
 * this. See `arrow views/shuffled`. */
enum { MOST_LONE_ROWS = VIEWS_PER_BLOCK * HAY_THRESHOLD(64) };

/* Matches or copied rows at a time. This and RUN_ROWS are as much as the stack limit allows. */
enum { VIEW_BATCH = HAY_THRESHOLD(64) };

/* Short rows are passed over so many at a time (`arrow views/short`), and lone rows are prefetched
 * so far ahead (`arrow views/shuffled`). */
enum { SKIPPED_ROWS = 32, PREFETCHED_ROWS = 8 };

typedef struct {
    uint32_t len, buffer, offset; /* as unsigned, so that a negative one is too large */
} view;

HAY_INLINE view view_at(const uint8_t *item) {
    return (view){(uint32_t)hay_load_signed(item, false, 0),
                  (uint32_t)hay_load_signed(item, false, 2),
                  (uint32_t)hay_load_signed(item, false, 3)};
}

HAY_INLINE view view_of(const hay_array *views, size_t row) {
    return view_at(views->items + row * VIEW_BYTES);
}

/* A null row's view may hold anything. */
HAY_INLINE bool is_long(const hay_array *views, size_t row) {
    return view_of(views, row).len > MOST_INLINE && hay_array_is_valid(views, row);
}

/* The data buffer, if it is there and reaches to `end`; else NULL. */
HAY_INLINE const uint8_t *data_to(const hay_array *views, uint32_t buffer, uint64_t end) {
    return buffer < views->data_count &&
                   (int64_t)end <= hay_load_signed(views->data_sizes, true, buffer)
               ? views->data[buffer]
               : NULL;
}

HAY_INLINE const uint8_t *long_row(const hay_array *views, view v) {
    const uint8_t *data = data_to(views, v.buffer, (uint64_t)v.offset + v.len);
    return data && (v.len | v.offset) <= INT32_MAX ? data + v.offset : NULL;
}

bool hay_view_row(const hay_array *views, size_t row, hay_needle *out) {
    const view v = view_of(views, row);
    *out = (hay_needle){v.len <= MOST_INLINE ? views->items + row * VIEW_BYTES + INLINE_AT
                                             : long_row(views, v),
                        v.len};
    return out->bytes != NULL;
}

typedef struct {
    const hay_searcher *searcher;
    const hay_array *views;
    uint8_t *bitmap;
    hay_scan *scan;
    bool has_short_rows; /* as far as is known yet */
} view_search;

/* Searches the long rows from `row` up to `end` one by one. False if a view is bad. */
static bool search_lone_rows(view_search *s, size_t row, size_t end) {
    const hay_array views = *s->views;
    hay_path_ran(HAY_PATH_VIEWS_ALONE);
    for (; row < end; row++) {
        const view ahead = view_of(&views, hay_min(row + PREFETCHED_ROWS, views.rows - 1));
        const uintptr_t address = (uintptr_t)data_to(&views, ahead.buffer, 0) + ahead.offset;
        hay_prefetch(address);
        hay_prefetch(address + hay_min(ahead.len, 64));
        if (!is_long(&views, row)) {
            s->has_short_rows = true;
            continue;
        }
        const view v = view_of(&views, row);
        const uint8_t *bytes = long_row(&views, v);
        if (!bytes) {
            return false;
        }
        hay_mark_row(s->bitmap, row,
                     hay_engine_find(&s->searcher->pipeline.engine, bytes, v.len, NULL));
    }
    return true;
}

/* Rows of which the long ones rise in one buffer. As a column, a long row also has the gap before
 * it, and a short one is empty. */
typedef struct {
    const int32_t *offsets;
    size_t rows;
    uint64_t end; /* in the buffer */
    bool has_gaps;
    bool is_mixed; /* it may have short rows */
} view_run;

/* Adds a block if its rows are long and follow the run without a gap, as most producers write them.
 * This takes half the instructions of add_block. */
HAY_INLINE bool add_packed_block(view_run *r, int32_t *ends, const uint8_t *items,
                                 uint32_t buffer) {
    uint64_t end = r->end;
    HAY_UNROLL
    for (size_t i = 0; i < VIEWS_PER_BLOCK; i++) {
        const view v = view_at(items + i * VIEW_BYTES);
        if (HAY_UNLIKELY(v.len <= MOST_INLINE || v.buffer != buffer || v.offset != (uint32_t)end)) {
            return false;
        }
        end += v.len;
        ends[i] = (int32_t)end;
    }
    r->end = end;
    return true;
}

/* Adds a block if its long rows rise in the run's buffer, with no branch on which those are. */
HAY_INLINE bool add_block(view_run *r, int32_t *ends, const uint8_t *items, uint32_t buffer,
                          uint64_t gap_limit) {
    uint64_t end = r->end;
    uint64_t gaps = 0; /* another buffer shows in the high half */
    for (size_t i = 0; i < VIEWS_PER_BLOCK; i++) {
        const view v = view_at(items + i * VIEW_BYTES);
        const uint64_t if_long = 0 - (uint64_t)(v.len > MOST_INLINE);
        const uint64_t row_end = ((uint64_t)v.offset + v.len) & if_long;
        gaps |= ((v.offset - end) | (uint64_t)(v.buffer ^ buffer) << 32) & if_long;
        end = row_end > end ? row_end : end;
        ends[i] = (int32_t)end;
    }
    if (gaps >= gap_limit) {
        return false;
    }
    r->end = end;
    r->has_gaps |= gaps != 0;
    return true;
}

/* Gathers whole blocks from `first` on, of which `leader` is the first long row. Null rows count
 * too: mostly they are empty, and at worst they end the run. */
HAY_INLINE view_run gather_run(int32_t *offsets, const hay_array *views, size_t first, view leader,
                               uint64_t gap_limit) {
    const uint8_t *items = views->items + first * VIEW_BYTES;
    const size_t most = hay_min(views->rows - first, RUN_ROWS) / VIEWS_PER_BLOCK * VIEWS_PER_BLOCK;
    view_run r = {offsets, .end = leader.offset};
    *offsets++ = (int32_t)leader.offset;
    while (r.rows < most &&
           add_packed_block(&r, offsets + r.rows, items + r.rows * VIEW_BYTES, leader.buffer)) {
        r.rows += VIEWS_PER_BLOCK;
    }
    while (r.rows < most &&
           add_block(&r, offsets + r.rows, items + r.rows * VIEW_BYTES, leader.buffer, gap_limit)) {
        r.rows += VIEWS_PER_BLOCK;
        r.is_mixed = true;
    }
    return r;
}

/* A match that was found in a row with a gap before it may lie in the gap. */
static void check_gaps(const view_search *s, view_run r, size_t first, const uint8_t *data) {
    for (size_t block = 0; block < r.rows; block += VIEWS_PER_BLOCK) {
        uint8_t *found = &s->bitmap[(first + block) / 8];
        unsigned doubted = 0;
        for (size_t i = 0; *found && i < VIEWS_PER_BLOCK; i++) {
            const uint32_t offset = view_of(s->views, first + block + i).offset;
            doubted |= (unsigned)(offset != (uint32_t)r.offsets[block + i]) << i;
        }
        for (doubted &= *found; doubted; doubted &= doubted - 1) {
            hay_path_ran(HAY_PATH_VIEW_GAPS);
            const unsigned i = hay_lowest_bit(doubted);
            const view v = view_of(s->views, first + block + i);
            *found ^= (uint8_t)(!hay_engine_find(&s->searcher->pipeline.engine, data + v.offset,
                                                 v.len, NULL)
                                << i);
        }
    }
}

/* Searches the run that starts in the block of a long row. Returns how many rows it has, which is 0
 * if there is none or a view is bad. */
static HAY_NOINLINE size_t search_run(view_search *s, size_t long_row) {
    const size_t first = long_row - long_row % VIEWS_PER_BLOCK;
    const view leader = view_of(s->views, long_row);
    int32_t offsets[RUN_ROWS + 1];
    /* Whole words allow no gap between a run's rows, as its last character could reject a match. */
    const view_run r = gather_run(offsets, s->views, first, leader,
                                  s->searcher->pipeline.engine.context ? 1 : GAP_LIMIT);
    const uint8_t *data = data_to(s->views, leader.buffer, r.end);
    if (r.rows == 0 || r.end > INT32_MAX || !data || !hay_path_taken(HAY_PATH_VIEW_RUN, true)) {
        return 0;
    }
    hay_column_search(s->searcher, s->scan, data, offsets, false, r.rows, s->bitmap + first / 8);
    if (r.has_gaps) {
        check_gaps(s, r, first, data);
    }
    s->has_short_rows |= r.is_mixed;
    return r.rows;
}

/* Are all of SKIPPED_ROWS rows short? Adding 3 takes any other length to 16 or more. */
HAY_INLINE bool are_short(const uint8_t *items) {
    uint64_t bits = 0;
    HAY_UNROLL
    for (size_t row = 0; row < SKIPPED_ROWS; row++) {
        bits |= (uint64_t)view_at(items + row * VIEW_BYTES).len + 3;
    }
    return bits < 16;
}

static bool search_long_rows(view_search *s) {
    const hay_array *views = s->views;
    size_t lone_rows = VIEWS_PER_BLOCK;
    for (size_t row = 0; row < views->rows;) {
        if (!is_long(views, row)) {
            const bool skips = row % VIEWS_PER_BLOCK == 0 && row + SKIPPED_ROWS <= views->rows &&
                               are_short(views->items + row * VIEW_BYTES);
            row += skips ? SKIPPED_ROWS : 1;
            s->has_short_rows = true;
            continue;
        }
        const size_t run_rows = search_run(s, row);
        const size_t end =
            hay_min(row - row % VIEWS_PER_BLOCK + (run_rows ? run_rows : lone_rows), views->rows);
        if (!run_rows && !search_lone_rows(s, row, end)) {
            return false;
        }
        lone_rows = run_rows ? VIEWS_PER_BLOCK : hay_min(2 * lone_rows, MOST_LONE_ROWS);
        row = end;
    }
    return true;
}

/* A set's leftmost match in a length or in padding may hide true ones, so its rows get a find. */
static HAY_NOINLINE void recheck_view(const view_search *s, hay_match false_match) {
    hay_path_ran(HAY_PATH_VIEWS_RECHECK);
    for (size_t row = (size_t)false_match.start / VIEW_BYTES; row * VIEW_BYTES < false_match.end;
         row++) {
        const uint8_t *bytes = s->views->items + row * VIEW_BYTES + INLINE_AT;
        const uint32_t len = view_of(s->views, row).len;
        hay_mark_row(s->bitmap, row,
                     len <= MOST_INLINE &&
                         hay_engine_find(&s->searcher->pipeline.engine, bytes, len, NULL));
    }
}

/* Searches the short rows where they are. Of one needle, every occurrence is listed. */
static HAY_NOINLINE void search_in_views(const view_search *s) {
    const hay_engine *engine = &s->searcher->pipeline.engine;
    const hay_array views = *s->views;
    const bool single = engine->single;
    uint8_t *bitmap = s->bitmap;
    hay_scan *scan = s->scan;
    hay_scan_init(scan, views.items, views.rows * VIEW_BYTES, single);
    for (size_t count = VIEW_BATCH; count == VIEW_BATCH;) {
        hay_match matches[VIEW_BATCH];
        count = hay_engine_fill(engine, scan, matches, VIEW_BATCH);
        for (const hay_match *match = matches; match < matches + count; match++) {
            const size_t row = (size_t)match->start / VIEW_BYTES;
            const uint64_t at = (uint64_t)row * VIEW_BYTES + INLINE_AT;
            const uint32_t len = view_of(&views, row).len;
            const bool holds =
                (len <= MOST_INLINE) & (match->start >= at) & (match->end <= at + len);
            hay_mark_row(bitmap, row, holds);
            if (HAY_UNLIKELY(!(single | holds))) {
                recheck_view(s, *match);
            }
        }
    }
}

/* Copies the short rows together into a column. That is for whole words, which need a row's ends,
 * and for an overlapping set, which could have any number of matches in each. */
static HAY_NOINLINE void search_copies(const view_search *s) {
    enum { ROWS = (VIEW_BATCH + 7) / 8 * 8 };
    const hay_array views = *s->views;
    hay_path_ran(HAY_PATH_VIEWS_COPIED);
    for (size_t first = 0; first < views.rows; first += ROWS) {
        const size_t rows = hay_min(views.rows - first, ROWS);
        uint8_t bytes[ROWS * MOST_INLINE];
        int32_t offsets[ROWS + 1];
        uint8_t found[ROWS / 8];
        uint32_t end = 0;
        for (size_t i = 0; i < rows; i++) {
            const uint32_t len = view_of(&views, first + i).len;
            offsets[i] = (int32_t)end;
            memcpy(bytes + end, views.items + (first + i) * VIEW_BYTES + INLINE_AT, MOST_INLINE);
            end += (uint32_t)hay_select(len <= MOST_INLINE, len, 0);
        }
        offsets[rows] = (int32_t)end;
        hay_column_search(s->searcher, s->scan, bytes, offsets, false, rows, found);
        for (size_t i = 0; i < (rows + 7) / 8; i++) {
            s->bitmap[first / 8 + i] |= found[i];
        }
    }
}

hay_status hay_views_contain(const hay_searcher *searcher, const hay_array *views,
                             uint8_t *bitmap) {
    memset(bitmap, 0, (views->rows + 7) / 8);
    hay_scan scan;
    scan.tuned = false;
    view_search s = {searcher, views, bitmap, &scan, false};
    if (!search_long_rows(&s)) {
        return HAY_ERR_ARGUMENT;
    }
    const hay_engine *engine = &searcher->pipeline.engine;
    if (s.has_short_rows && searcher->shortest_match <= MOST_INLINE) {
        const bool in_place = engine->single || (!engine->overlap && !engine->context);
        (in_place && hay_path_taken(HAY_PATH_VIEWS_IN_PLACE, true) ? search_in_views
                                                                   : search_copies)(&s);
    }
    return HAY_OK;
}
