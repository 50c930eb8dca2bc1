/* An engine is a kernel with its plan, and can run a scan. The kernel is chosen once, when the
 * needles are compiled, so that a search does not repeat the choice. */
#ifndef HAY_DISPATCH_ENGINE_H
#define HAY_DISPATCH_ENGINE_H

#include "plan/set_plan.h"
#include "simd/tier.h"

/* The type of the plan. The last five are in drivers/, and all but the first of those run others.
 */
typedef enum {
    HAY_ENGINE_REFERENCE,
    HAY_ENGINE_NEEDLE,
    HAY_ENGINE_SET,
    HAY_ENGINE_AFFIXES,
    HAY_ENGINE_FOLDED,
    HAY_ENGINE_MASKS,
    HAY_ENGINE_ZONES,
    HAY_ENGINE_RESELECT
} hay_engine_kind;

typedef struct {
    const void *plan; /* a short call reads only the first three, which mostly share a cache line */
    hay_shortcuts shortcuts;
    bool overlap; /* the mode reports every occurrence */
    hay_named_kernel kernel;
    const hay_tier *tier;
    hay_engine_kind kind;
    const hay_pattern *pattern; /* of the only needle, if its bytes are compared; else NULL */
    const hay_trie
        *near_trie; /* if matches are so dense that a find first walks it, with no scan */
    /* The most bytes that decide whether a match starts at the first of them. With loose matching
     * there is no such bound, and this is only what is usual. */
    size_t longest;
    size_t context; /* how many bytes before that do so too. If any, the text's end matters. */
    bool utf8; /* it reads characters, so a text that may go on must go through hay_engine_run_to */
    bool single; /* one needle, so a scan may choose whether to overlap */
} hay_engine;

typedef struct {
    const hay_needle *needles;
    size_t count;
    const uint8_t *mask;          /* of the only needle, or NULL */
    const hay_matching *matching; /* which must live as long as the engine */
    hay_mode mode;
    hay_algorithm algorithm;
    const hay_tier *tier;
} hay_engine_spec;

static inline hay_set_source hay_set_source_of(const hay_engine_spec *spec) {
    return (hay_set_source){spec->needles,
                            spec->count,
                            spec->mode,
                            spec->mode == HAY_OVERLAPPING,
                            .matching = spec->matching,
                            .shuffle_entries = spec->tier->shuffle_entries};
}

/* NULL if this CPU lacks the ISA. */
const hay_tier *hay_tier_for(hay_isa isa);

/* Fills a zeroed engine for needles of which hay_matches_bytes holds. It takes checked arguments.
 */
hay_status hay_engine_build(hay_engine *engine, const hay_engine_spec *spec, hay_arena *arena);

/* A new engine of HAY_AUTO for a driver's own use. Of the spec's matching, it takes only ASCII's
 * case. NULL if memory runs out. */
hay_engine *hay_engine_new(const hay_engine_spec *spec, hay_arena *arena);

/* Sets the tier, the kernel and the shortcuts that suit the plan of one needle or a set. */
void hay_engine_bind(hay_engine *engine, const hay_tier *tier);

HAY_INLINE bool hay_engine_run(const hay_engine *engine, hay_scan *scan) {
    HAY_ASSERT(scan->pos <= scan->len && scan->room > 0);
    return engine->kernel.run(engine->plan, scan);
}

/* Runs on the text before `end`, which it passes off as the start of a stream if there is more. In
 * a text that may go on, a character counts only once it is whole, so one that is not is hidden. */
HAY_INLINE bool hay_engine_run_to(const hay_engine *engine, hay_scan *scan, size_t end) {
    const size_t len = scan->len;
    const bool more = scan->more;
    scan->len = hay_min(end, len);
    scan->more |= end < len;
    if (engine->utf8 && scan->more && scan->len > scan->pos) {
        scan->len = hay_max(hay_utf8_whole_len(scan->text, scan->len), scan->pos);
    }
    const bool go_on = hay_engine_run(engine, scan);
    scan->len = len;
    scan->more = more;
    return go_on;
}

/* Runs into an array, whose capacity must not be 0. Returns how many matches it wrote, which is
 * less than the capacity only at the end of the text. */
HAY_INLINE size_t hay_engine_fill(const hay_engine *engine, hay_scan *scan, hay_match *out,
                                  size_t capacity) {
    hay_scan_to_array(scan, out, capacity);
    hay_engine_run(engine, scan);
    return capacity - scan->room;
}

/* These two are as hay_searcher_find. */
bool hay_engine_find_by_scan(const hay_engine *engine, const uint8_t *text, size_t len,
                             hay_match *out);

HAY_INLINE bool hay_engine_find(const hay_engine *engine, const uint8_t *text, size_t len,
                                hay_match *out) {
    return HAY_LIKELY(engine->shortcuts.find) ? engine->shortcuts.find(engine->plan, text, len, out)
                                              : hay_engine_find_by_scan(engine, text, len, out);
}

#endif
