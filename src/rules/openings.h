/* An index of terms by their first characters, which tells whether one is under way at the end of
 * a stream's text. A trie could not: it has no place for wildcards. */
#ifndef HAY_RULES_OPENINGS_H
#define HAY_RULES_OPENINGS_H

#include "rules/term_list.h"

typedef struct {
    hay_term_list list;
    const uint64_t *entries; /* sorted: a term's key, and below that its index */
    uint32_t kinds;          /* a bit for each kind of key that there is */
    /* Overlapping matches come in order, so if one may wait for the next character, all do. */
    bool all_wait;
} hay_openings;

/* Indexes openings->list. False if memory runs out. */
bool hay_openings_build(hay_openings *openings, hay_arena *arena);

/* As hay_first_open, in a text that ends with a whole character. At the last position, only the
 * terms up to `last_rival` count. */
size_t hay_openings_find(const hay_openings *openings, const hay_scan *scan, size_t from, size_t to,
                         size_t last_rival);

#endif
