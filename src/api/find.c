/* Finds a searcher's first or last match. Most engines have a shortcut for that. The others run
 * their forward kernel, on blocks from the end for the last match, so that no kernel has to search
 * backwards. */
#include "api/searcher.h"

#include "automaton/trie_near.h"

/* Backward search takes blocks from the end that double between these sizes. */
enum { FIRST_BLOCK = 128, LAST_BLOCK = 64 * 1024 };

/* Decides the starts in [begin, limit), with only as much of the text as that takes. */
HAY_INLINE bool run_block(const hay_engine *engine, hay_scan *scan, size_t begin, size_t limit) {
    const size_t end = limit + hay_min(engine->longest - 1, scan->len - limit);
    scan->pos = begin;
    scan->len = engine->context ? scan->len : end;
    return hay_engine_run_to(engine, scan, end);
}

/* The first match from `begin` on, if no match starts at `limit` or later. */
HAY_INLINE bool find_within(const hay_engine *engine, const uint8_t *text, size_t len, size_t begin,
                            size_t limit, hay_match *out) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, engine->overlap);
    hay_scan_to_array(&scan, out, 1);
    return !run_block(engine, &scan, begin, limit);
}

typedef struct {
    hay_match match;     /* its end is 0 until there is one */
    size_t matches_left; /* how many more matches to look at */
} latest;

static bool keep_latest(const hay_match *match, void *context) {
    latest *best = context;
    if (!best->match.end || match->start > best->match.start ||
        (match->start == best->match.start && match->needle < best->match.needle)) {
        best->match = *match;
    }
    return --best->matches_left > 0;
}

/* Looks at up to best->matches_left of the matches that start in [begin, limit). Returns a new
 * limit: as far as is now known, no match starts there or later. */
static size_t search_block(const hay_engine *engine, const uint8_t *text, size_t len, size_t begin,
                           size_t limit, latest *best) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, engine->overlap);
    hay_scan_to_callback(&scan, keep_latest, best);
    if (!run_block(engine, &scan, begin, limit)) {
        return limit;
    }
    if (!best->match.end || best->match.start < begin) {
        return begin;
    }
    /* A leftmost search has passed over the occurrences that start inside its last match. */
    return hay_min(limit, (size_t)(engine->overlap ? best->match.start + 1 : best->match.end));
}

/* "Does a match start here or later?" is true up to the last start and false after it. Blocks from
 * the end bracket that start, and bisection finds it where a block has not. */
static HAY_NOINLINE bool find_last(const hay_engine *engine, const uint8_t *text, size_t len,
                                   hay_match *out) {
    latest best = {.matches_left = 0};
    if (engine->near_trie && !engine->overlap &&
        hay_trie_find_near(engine->near_trie, text, len, out ? out : &best.match, false, true)) {
        return true;
    }
    size_t limit = len; /* no match starts here or later */
    for (size_t block = FIRST_BLOCK; limit > 0 && !best.match.end;
         block = hay_min(2 * block, LAST_BLOCK)) {
        const size_t begin = hay_sub_sat(limit, block + engine->longest);
        best.matches_left = limit - begin + FIRST_BLOCK;
        limit = search_block(engine, text, len, begin, limit, &best);
    }
    if (!best.match.end) {
        return false;
    }
    const bool ties_are_open = engine->overlap && best.matches_left == 0;
    for (bool first = true; limit > best.match.start + 1; first = false) {
        const size_t next = (size_t)best.match.start + 1; /* mostly there is no later one at all */
        const size_t from = first ? next : next + (limit - next) / 2;
        hay_path_ran(HAY_PATH_RFIND_BISECTS);
        if (!find_within(engine, text, len, from, limit, &best.match)) {
            limit = from;
        }
    }
    if (hay_path_ran_if(HAY_PATH_RFIND_TIES, ties_are_open)) {
        best.matches_left = SIZE_MAX;
        search_block(engine, text, len, (size_t)best.match.start, limit, &best);
    }
    if (out) {
        *out = best.match;
    }
    return true;
}

bool hay_searcher_find(const hay_searcher *searcher, const void *text, size_t len, hay_match *out) {
    return hay_engine_find(&searcher->pipeline.engine, text, len, out);
}

bool hay_searcher_rfind(const hay_searcher *searcher, const void *text, size_t len,
                        hay_match *out) {
    const hay_engine *engine = &searcher->pipeline.engine;
    return HAY_LIKELY(engine->shortcuts.rfind)
               ? engine->shortcuts.rfind(engine->plan, text, len, out)
               : find_last(engine, text, len, out);
}
