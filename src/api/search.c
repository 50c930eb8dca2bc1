/* A searcher's operations on one whole text. */
#include "api/searcher.h"

/* Backward search takes blocks from the end that grow between these sizes, plus a needle. */
enum { FIRST_BLOCK = 64, LAST_BLOCK = 64 * 1024 };

/* The first match that lies within text[begin, end). */
static HAY_NOINLINE bool find_within(const hay_engine *engine, const uint8_t *text, size_t begin,
                                     size_t end, hay_match *out) {
    hay_match unwanted;
    hay_scan scan;
    hay_scan_init(&scan, text, end, engine->overlap);
    hay_scan_to_array(&scan, out ? out : &unwanted, 1);
    scan.pos = begin;
    return !hay_engine_run(engine, &scan);
}

static bool keep_lowest_needle(const hay_match *match, void *context) {
    hay_match *best = context;
    *best = match->needle < best->needle ? *match : *best;
    return true;
}

/* Searches backwards with any forward kernel. "Does a match start here or later?" is true up to the
 * last start and false after it, so blocks from the end bracket that start, and bisection finds it.
 */
static HAY_NOINLINE bool find_last(const hay_engine *engine, const uint8_t *text, size_t len,
                                   hay_match *out) {
    hay_match last = {0};
    size_t limit = len; /* no match starts here or later */
    size_t block = FIRST_BLOCK;
    bool found = false;
    while (limit > (found ? last.start + 1 : 0)) {
        const size_t from = found ? (size_t)last.start + (limit - (size_t)last.start) / 2
                                  : hay_sub_sat(limit, block + engine->longest);
        if (find_within(engine, text, from, limit + hay_min(engine->longest - 1, len - limit),
                        &last)) {
            found = true;
        } else {
            limit = from;
            block = hay_min(2 * block, LAST_BLOCK);
        }
    }
    if (found && engine->overlap) { /* that was the shortest needle there, not the lowest */
        const size_t start = (size_t)last.start;
        hay_scan scan;
        hay_scan_init(&scan, text, start + hay_min(engine->longest, len - start), true);
        hay_scan_to_callback(&scan, keep_lowest_needle, &last);
        scan.pos = start;
        hay_engine_run(engine, &scan);
    }
    if (found && out) {
        *out = last;
    }
    return found;
}

bool hay_searcher_find(const hay_searcher *searcher, const void *text, size_t len, hay_match *out) {
    const hay_engine *engine = &searcher->engine;
    return HAY_LIKELY(engine->find) ? engine->find(engine->plan, text, len, out)
                                    : find_within(engine, text, 0, len, out);
}

bool hay_searcher_rfind(const hay_searcher *searcher, const void *text, size_t len,
                        hay_match *out) {
    const hay_engine *engine = &searcher->engine;
    return HAY_LIKELY(engine->rfind) ? engine->rfind(engine->plan, text, len, out)
                                     : find_last(engine, text, len, out);
}

uint64_t hay_searcher_count(const hay_searcher *searcher, const void *text, size_t len) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, searcher->engine.overlap);
    hay_engine_run(&searcher->engine, &scan);
    return scan.count;
}

bool hay_searcher_each(const hay_searcher *searcher, const void *text, size_t len,
                       hay_on_match on_match, void *context) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, searcher->engine.overlap);
    hay_scan_to_callback(&scan, on_match, context);
    return hay_engine_run(&searcher->engine, &scan);
}
