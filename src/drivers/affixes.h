/* The engine for a list of prefixes or of suffixes: terms that must all start the text, or all end
 * it. There is only one candidate, so one walk of the trie finds them all. Most texts are spared
 * even that, by a Bloom filter of keys. A term's key is its first bytes, or for suffixes its last.
 *
 * Whole words can end at only a few places in a text, so there a key is the whole term. A short key
 * would rule out little in a list of domains: see `bench/compare python`, domains/400000. */
#ifndef HAY_DRIVERS_AFFIXES_H
#define HAY_DRIVERS_AFFIXES_H

#include "dispatch/engine.h"

typedef struct {
    const hay_set_plan *set; /* it has no filter, and for suffixes its trie is backward */
    const uint64_t *bits;
    uint64_t ignored;
    size_t len;            /* of the longest key, which may be cut from a longer term */
    uint64_t word_lengths; /* bit i is set if some key is a whole word of i bytes */
    unsigned shift;
    bool takes_one;          /* the mode is leftmost, though the trie is backward */
    bool is_plain;           /* the terms have no other condition, and no word test */
    const hay_engine *whole; /* the searcher's engine, of which this one is a part */
} hay_affix_plan;

/* NULL if memory runs out. */
const hay_affix_plan *hay_affix_plan_build(const hay_set_plan *set, const hay_set_source *source,
                                           hay_mode mode, const hay_engine *whole,
                                           hay_arena *arena);

hay_kernel hay_affixes;

/* The whole engine's find, whose plan is a hay_zones_plan. It tries the Bloom filter first. */
hay_planned_finder hay_affixes_find;

#endif
