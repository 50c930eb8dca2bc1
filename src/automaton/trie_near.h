/* Finds a set's first or last match by walking the trie at each of the nearest positions, with no
 * filter and no scan. That is the quickest way where matches are everywhere. */
#ifndef HAY_AUTOMATON_TRIE_NEAR_H
#define HAY_AUTOMATON_TRIE_NEAR_H

#include "automaton/trie_walk.h"
#include "base/paths.h"

/* How many positions are tried. */
enum { HAY_NEAR_POSITIONS = 64 };

/* As hay_searcher_find, or if `last` as hay_searcher_rfind, which needs a forward trie. But false
 * also means "not near". It knows no word test, and gives up at a term with conditions. */
HAY_INLINE bool hay_trie_find_near(const hay_trie *trie, const uint8_t *text, size_t len,
                                   hay_match *out, bool backward, bool last) {
    hay_path_ran(HAY_PATH_NEAR);
    for (size_t i = 0; i < hay_min(len, HAY_NEAR_POSITIONS); i++) {
        const size_t at = last ? len - 1 - i : i;
        hay_walk walk = {.depth = 1};
        if (!hay_trie_step(trie->cells, HAY_ROOT, trie->classes[text[at]], &walk.cell)) {
            continue;
        }
        const size_t left = backward ? at : len - at - 1;
        walk =
            hay_trie_walk(trie, walk, hay_bytes_on(text + at, left > 0, backward), left, backward);
        const hay_record *record = hay_trie_record(trie->records, walk.output);
        if (HAY_UNLIKELY(walk.deferred | (record->fallback & HAY_RECORD_FLAGS))) {
            break;
        }
        if (walk.output) {
            const size_t start = backward ? at + 1 - record->len : at;
            *out = (hay_match){start, start + record->len, record->needle};
            return true;
        }
    }
    hay_path_ran_if(HAY_PATH_NEAR_TOO_FAR, len > HAY_NEAR_POSITIONS);
    return false;
}

#endif
