/* Tests and selects for a set of one short needle, in a leftmost mode. Its filter compares all of
 * it, so a candidate needs no walk. That halves the time of `unicode words/english/1-common`. */
#ifndef HAY_AUTOMATON_ONLY_NEEDLE_H
#define HAY_AUTOMATON_ONLY_NEEDLE_H

#include "automaton/trie_search.h"
#include "base/pattern.h"

typedef struct {
    hay_pattern folded;
    size_t index;
    /* The filter ignores more bits than case does. So a candidate whose bytes differ from the
     * folded needle may or may not match, and is left to the trie. */
    bool inexact;
} hay_only_needle;

/* As hay_trie_search, in a text that is complete. */
hay_trie_status hay_only_needle_search(const hay_only_needle *only, const hay_trie *trie,
                                       hay_scan *scan, size_t base, const uint32_t *offsets,
                                       size_t count);

#endif
