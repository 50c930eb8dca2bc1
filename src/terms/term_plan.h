/* All that is compiled from terms. Their conditions add tests to a search, and no engine: the terms
 * are split into parts by where they can occur, and each part is found as plain needles are. What
 * is sought of a term is its core: all of it, or if it is masked, a run of its fixed bytes. */
#ifndef HAY_TERMS_TERM_PLAN_H
#define HAY_TERMS_TERM_PLAN_H

#include "dispatch/engine.h"
#include "terms/anchored.h"

typedef enum {
    HAY_PART_AT_START, /* one walk of a trie, from the text's first byte */
    HAY_PART_AT_END,   /* and one back from its last */
    HAY_PART_NEAR_END, /* an engine, on the text's last bytes */
    HAY_PART_IN_WINDOW /* an engine, on the part's window, which may be all of the text */
} hay_part_kind;

typedef struct {
    uint32_t term;
    uint32_t after; /* how many of the term's bytes follow it */
} hay_core;

typedef struct {
    hay_part_kind kind;
    hay_window window; /* the least that holds those of all its terms */
    size_t reach;      /* the most bytes in an occurrence */
    const hay_core *cores;
    /* One of these finds every occurrence of a core. Its needles are numbered as the cores are. */
    const hay_anchored *anchored;
    hay_engine *engine;
} hay_part;

typedef struct {
    hay_openings openings; /* and the list of terms */
    const hay_part *parts;
    size_t part_count;
    size_t reach;
    hay_mode mode;
    bool has_one_anchor; /* which all the terms have, and no other condition */
} hay_term_plan;

/* As hay_engine_build. The spec's needles are the terms' bytes. */
hay_status hay_terms_build(hay_engine *engine, const hay_engine_spec *spec, const hay_term *terms,
                           hay_arena *arena);

/* As hay_engine_bind, for the engine and those of its parts. */
void hay_terms_bind(hay_engine *engine, const hay_tier *tier);

/* These are in term_search.c, and their plan is a hay_term_plan: the kernel, and a find for a plan
 * that has one anchor. */
hay_kernel hay_terms;
hay_planned_finder hay_terms_find_anchored;

#endif
