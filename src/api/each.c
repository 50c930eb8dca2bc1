/* Counts or lists all the matches in a text, or their needles. It uses the engine's shortcut if
 * there is one, which spares a short text the set-up of a scan, and else runs the kernel. */
#include "api/searcher.h"

static HAY_NOINLINE uint64_t count_by_scan(const hay_engine *engine, const void *text, size_t len) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, engine->overlap);
    hay_engine_run(engine, &scan);
    return scan.count;
}

static HAY_NOINLINE bool each_by_scan(const hay_engine *engine, const void *text, size_t len,
                                      hay_on_match on_match, void *context) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, engine->overlap);
    hay_scan_to_callback(&scan, on_match, context);
    return hay_engine_run(engine, &scan);
}

uint64_t hay_searcher_count(const hay_searcher *searcher, const void *text, size_t len) {
    const hay_engine *engine = &searcher->pipeline.engine;
    return HAY_LIKELY(engine->shortcuts.count)
               ? engine->shortcuts.count(engine->plan, text, len, engine->overlap)
               : count_by_scan(engine, text, len);
}

bool hay_searcher_each(const hay_searcher *searcher, const void *text, size_t len,
                       hay_on_match on_match, void *context) {
    const hay_engine *engine = &searcher->pipeline.engine;
    return HAY_LIKELY(engine->shortcuts.each)
               ? engine->shortcuts.each(engine->plan, text, len, on_match, context, engine->overlap)
               : each_by_scan(engine, text, len, on_match, context);
}

typedef struct {
    uint8_t *bits;
    size_t added;
} needle_set;

static bool mark_needle(const hay_match *match, void *context) {
    needle_set *seen = context;
    uint8_t *byte = &seen->bits[match->needle / 8];
    seen->added += !(*byte >> match->needle % 8 & 1);
    *byte |= (uint8_t)(1U << match->needle % 8);
    return true;
}

size_t hay_searcher_which(const hay_searcher *searcher, const void *text, size_t len,
                          uint8_t *seen) {
    needle_set set = {.added = 0};
    set.bits = seen; /* in the initialiser, clang-tidy would take `seen` for read-only */
    hay_searcher_each(searcher, text, len, mark_needle, &set);
    return set.added;
}
