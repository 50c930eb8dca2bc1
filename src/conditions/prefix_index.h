/* An index of terms by their first characters. It tells whether a term is under way at the end of
 * a stream's text: whether the last bytes are the start of an occurrence that meets its conditions
 * so far. The trie cannot tell that if it is backward, and it knows nothing of conditions. */
#ifndef HAY_CONDITIONS_PREFIX_INDEX_H
#define HAY_CONDITIONS_PREFIX_INDEX_H

#include "conditions/term_list.h"

typedef struct {
    hay_term_list list;
    const uint64_t *entries; /* sorted: a term's key, and below that its index */
    uint32_t kinds;          /* a bit for each kind of key that there is */
    /* Overlapping matches come in order, so if one may wait for the next character, all do. */
    bool all_wait;
    bool by_index; /* of two terms at one start, the lower index wins */
} hay_prefix_index;

/* Indexes index->list. False if memory runs out. */
bool hay_prefix_index_build(hay_prefix_index *index, hay_arena *arena);

/* As hay_first_open, in a text that ends with a whole character. At the last position, only the
 * terms whose index is at most `last_rival` count. */
size_t hay_prefix_index_find(const hay_prefix_index *index, const hay_text *text, size_t from,
                             size_t to, size_t last_rival);

#endif
