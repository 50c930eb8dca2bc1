/* Finds a searcher's first or last match. Most engines have a shortcut for that. The others run
 * their forward kernel, on blocks from the end for the last match, so that no kernel has to search
 * backwards. */
#include "api/searcher.h"

#include "automaton/trie_near.h"

/* Backward search takes blocks from the end that double between these sizes. */
enum { FIRST_RFIND_BLOCK = 128, LAST_BLOCK = 64 * 1024 };

typedef struct {
    const hay_engine *engine;
    const uint8_t *text;
    size_t len;
    /* NULL without loose matching. With it, a search must start at a unit, which has any length. */
    const hay_equivalence *loose;
} search;

/* The end of the text that must be read to decide every start before `limit`. */
static size_t end_for(const search *s, size_t limit) {
    if (!s->loose) {
        return limit + hay_min(s->engine->longest - 1, s->len - limit);
    }
    size_t end = limit; /* the first unit may be a part of one, and the last will be left open */
    for (size_t units = 0; units < s->engine->longest && end < s->len;) {
        hay_unit unit;
        hay_fold_unit(&unit, s->loose, s->text + end, s->len - end, false);
        units += unit.len > 0;
        end += unit.original_len;
    }
    return end;
}

/* A place at which a search may start: `at`, or the nearest before it that is sure to start a unit.
 */
static size_t start_before(const search *s, size_t at) {
    while (s->loose && at > 0 && !hay_starts_unit(s->loose, s->text + at, s->len - at)) {
        at--;
    }
    return at;
}

/* Likewise for a place after a match's start. It is later than `at` only if the match's first unit
 * holds that. */
static size_t start_within(const search *s, hay_match match, size_t at) {
    size_t start = s->loose ? (size_t)match.start : at;
    while (start < at) {
        hay_unit unit;
        hay_fold_unit(&unit, s->loose, s->text + start, s->len - start, false);
        if (start > match.start && start + unit.original_len > at) {
            break;
        }
        start += unit.original_len;
    }
    return start;
}

/* Decides the starts in [begin, limit), with only as much of the text as that takes. */
HAY_INLINE bool run_block(const search *s, hay_scan *scan, size_t begin, size_t limit) {
    const size_t end = end_for(s, limit);
    scan->pos = begin;
    scan->len = s->engine->context ? scan->len : end;
    return hay_engine_run_to(s->engine, scan, end);
}

/* The first match from `begin` on, if no match starts at `limit` or later. */
HAY_INLINE bool find_within(const search *s, size_t begin, size_t limit, hay_match *out) {
    hay_scan scan;
    hay_scan_init(&scan, s->text, s->len, s->engine->overlap);
    hay_scan_to_array(&scan, out, 1);
    return !run_block(s, &scan, begin, limit);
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
static size_t search_block(const search *s, size_t begin, size_t limit, latest *best) {
    hay_scan scan;
    hay_scan_init(&scan, s->text, s->len, s->engine->overlap);
    hay_scan_to_callback(&scan, keep_latest, best);
    if (!run_block(s, &scan, begin, limit)) {
        return limit;
    }
    if (!best->match.end || best->match.start < begin) {
        return begin;
    }
    /* A leftmost search has passed over the occurrences that start inside its last match. */
    return hay_min(limit, (size_t)(s->engine->overlap ? best->match.start + 1 : best->match.end));
}

/* "Does a match start here or later?" is true up to the last start and false after it. Blocks from
 * the end bracket that start, and bisection finds it where a block has not. */
static HAY_NOINLINE bool find_last(const hay_searcher *searcher, const uint8_t *text, size_t len,
                                   hay_match *out) {
    const hay_engine *engine = &searcher->pipeline.engine;
    const hay_equivalence *how = &searcher->matching.equivalence;
    const search s = {engine, text, len, how->is_loose ? how : NULL};
    latest best = {.matches_left = 0};
    if (engine->near_trie && !engine->overlap &&
        hay_trie_find_near(engine->near_trie, text, len, out ? out : &best.match, false, true)) {
        return true;
    }
    size_t limit = len; /* no match starts here or later */
    for (size_t block = FIRST_RFIND_BLOCK; limit > 0 && !best.match.end;
         block = hay_min(2 * block, LAST_BLOCK)) {
        const size_t begin = start_before(&s, hay_sub_sat(limit, block + engine->longest));
        best.matches_left = limit - begin + FIRST_RFIND_BLOCK;
        limit = search_block(&s, begin, limit, &best);
    }
    if (!best.match.end) {
        return false;
    }
    const bool ties_are_open = engine->overlap && best.matches_left == 0;
    for (bool first = true; limit > best.match.start + 1; first = false) {
        const size_t next = (size_t)best.match.start + 1; /* mostly there is no later one at all */
        const size_t middle = first ? next : next + (limit - next) / 2;
        const size_t from = start_within(&s, best.match, middle);
        hay_path_ran(HAY_PATH_RFIND_BISECTS);
        if (!find_within(&s, from, limit, &best.match)) {
            limit = from > middle ? next : from;
        }
    }
    if (hay_path_ran_if(HAY_PATH_RFIND_TIES, ties_are_open)) {
        best.matches_left = SIZE_MAX;
        search_block(&s, (size_t)best.match.start, limit, &best);
    }
    if (out) {
        *out = best.match;
    }
    return true;
}

static bool keep_last(const hay_match *match, void *last) {
    *(hay_match *)last = *match;
    return true;
}

/* Where a merged run starts, or whether an allowed term covers a match, may depend on all the text
 * before it. */
static bool find_last_forwards(const hay_searcher *searcher, const void *text, size_t len,
                               hay_match *out) {
    hay_match last = {0};
    hay_searcher_each(searcher, text, len, keep_last, &last);
    if (last.end && out) {
        *out = last;
    }
    return last.end > 0;
}

bool hay_searcher_find(const hay_searcher *searcher, const void *text, size_t len, hay_match *out) {
    return hay_engine_find(&searcher->pipeline.engine, text, len, out);
}

bool hay_searcher_rfind(const hay_searcher *searcher, const void *text, size_t len,
                        hay_match *out) {
    const hay_engine *engine = &searcher->pipeline.engine;
    return HAY_LIKELY(engine->shortcuts.rfind)
               ? engine->shortcuts.rfind(engine->plan, text, len, out)
           : engine->kind == HAY_ENGINE_RESELECT ? find_last_forwards(searcher, text, len, out)
                                                 : find_last(searcher, text, len, out);
}
