/* Tells which needles of a set are so repetitive that the automaton must verify them.
 *
 * The trie is walked afresh from each candidate, so a byte of the text is read once by each walk
 * that reaches it. All those walks lie inside the longest of them, which is the start of a needle.
 * So they are few, on any text, unless that needle has many places where it looks like the start of
 * a needle. Without such needles the trie is linear, with a small constant. */
#ifndef HAY_PLAN_SELF_OVERLAP_H
#define HAY_PLAN_SELF_OVERLAP_H

#include "plan/set_keys.h"

/* Sets the entry of each repetitive needle. False if memory runs out. */
bool hay_mark_repetitive(bool *repetitive, const hay_set_spec *spec, hay_arena *scratch);

#endif
