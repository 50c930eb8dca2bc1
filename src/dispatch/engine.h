/* Chooses the kernel for some needles and options, and compiles its plan. The result is an engine,
 * which can run a scan. The choice is made once, so that a search does not repeat it. */
#ifndef HAY_DISPATCH_ENGINE_H
#define HAY_DISPATCH_ENGINE_H

#include "automaton/trie.h"
#include "plan/endings.h"
#include "rules/openings.h"
#include "simd/tier.h"

/* The type of the plan: that of a reference algorithm, or else one of HAY_AUTO's. */
typedef enum {
    HAY_ENGINE_REFERENCE,
    HAY_ENGINE_NEEDLE,
    HAY_ENGINE_SET,
    HAY_ENGINE_TERMS
} hay_engine_kind;

typedef struct {
    hay_named_kernel kernel;
    const void *plan;
    hay_shortcuts shortcuts;
    const hay_tier *tier;
    hay_engine_kind kind;
    /* For streams. The first of the last three that is not NULL tells what has settled. */
    hay_endings endings;
    const hay_openings *openings;
    const hay_pattern *pattern;
    const hay_trie *trie;
    size_t longest; /* the most bytes that decide whether a match starts at the first of them */
    size_t context; /* how many bytes before that do so too. If any, the text's end matters. */
    bool overlap;   /* the mode reports every occurrence */
    bool single;    /* one needle, so a scan may choose whether to overlap */
    bool matches_are_near; /* so a find first walks the trie, with no scan */
} hay_engine;

typedef struct {
    const hay_needle *needles;
    size_t count;
    const uint8_t *mask;    /* of the only needle, or NULL */
    const hay_rules *rules; /* which live as long as the engine */
    hay_mode mode;
    hay_algorithm algorithm;
    const hay_tier *tier;
} hay_engine_spec;

/* NULL if this CPU lacks the ISA. */
const hay_tier *hay_tier_for(hay_isa isa);

/* Fills a zeroed engine. It takes checked arguments. */
hay_status hay_engine_build(hay_engine *engine, const hay_engine_spec *spec, hay_arena *arena);

/* Sets the tier, the kernel and the shortcuts that suit the plan of one needle or a set. With NULL
 * it clears them. */
void hay_engine_bind(hay_engine *engine, const hay_tier *tier);

/* Adds what only streams use. False if memory runs out. */
bool hay_engine_serve_streams(hay_engine *engine, const hay_engine_spec *spec, hay_arena *arena);

/* For an engine that tests for whole words: another that shares its tables, and does not. It finds
 * a match in any text in which the first could. *out is NULL if the set has an automaton, which is
 * built for the word test and cannot do without it. */
hay_status hay_engine_without_words(hay_engine **out, const hay_engine *engine, hay_arena *arena);

HAY_INLINE bool hay_engine_run(const hay_engine *engine, hay_scan *scan) {
    return engine->kernel.run(engine->plan, scan);
}

/* Runs into an array, whose capacity must not be 0. Returns how many matches it wrote, which is
 * less than the capacity only at the end of the text. */
HAY_INLINE size_t hay_engine_fill(const hay_engine *engine, hay_scan *scan, hay_match *out,
                                  size_t capacity) {
    hay_scan_to_array(scan, out, capacity);
    hay_engine_run(engine, scan);
    return capacity - scan->room;
}

#endif
