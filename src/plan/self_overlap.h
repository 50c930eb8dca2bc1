/* Tells whether a set can do without the Aho-Corasick automaton.
 *
 * The trie is walked afresh from each candidate, so a byte of the text is read once by each walk
 * that reaches it. All those walks lie inside the longest of them, which spells part of a needle.
 * So they are few, on any text, if no needle has many places where it looks like the start of a
 * needle. Then the trie alone is linear, with a small constant. */
#ifndef HAY_PLAN_SELF_OVERLAP_H
#define HAY_PLAN_SELF_OVERLAP_H

#include "plan/set_keys.h"

typedef enum { HAY_OVERLAP_LITTLE, HAY_OVERLAP_MUCH, HAY_OVERLAP_NO_MEMORY } hay_self_overlap;

hay_self_overlap hay_self_overlap_of(const hay_set_spec *spec, hay_arena *scratch);

#endif
