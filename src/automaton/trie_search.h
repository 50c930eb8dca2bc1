/* Takes a set's candidates through the last three steps of a search: a walk verifies each
 * (trie_walk.h), the rules test what it finds (occurrences.h), and the mode selects among the rest.
 *
 * A candidate is a position at which the trie is walked. The leftmost modes order their matches by
 * start, so their trie is forward and a candidate is a first byte. Overlapping matches are ordered
 * by end, so their trie is backward and a candidate is a last byte.
 *
 * In the scan, the candidates before pos + known are decided. A backward trie keeps the `known`
 * bytes before that, which a later match may start in. If it has stopped among the matches at one
 * end, `pending` is the last one's record and `state` its length. A forward trie has known = 0,
 * except while a walk waits for more text at `pos`. Then `state` is its cell, `known` the bytes
 * that it has read, and `pending` its depth if it goes by characters. */
#ifndef HAY_AUTOMATON_TRIE_SEARCH_H
#define HAY_AUTOMATON_TRIE_SEARCH_H

#include "automaton/trie.h"
#include "base/scan.h"

/* The most candidates in one call. */
enum { HAY_TRIE_BATCH = 256 };

/* The trie counts its work at the start of the scan's tuning. */
typedef struct HAY_MAY_ALIAS {
    size_t steps; /* ever; it may wrap around */
} hay_trie_work;

HAY_INLINE hay_trie_work *hay_trie_work_of(hay_scan *scan) {
    return (hay_trie_work *)(void *)&scan->tuning;
}

typedef enum {
    HAY_TRIE_DONE,
    HAY_TRIE_STOPPED, /* by the callback or a full array */
    HAY_TRIE_OPEN     /* nothing more is certain until the text goes on */
} hay_trie_status;

/* Moves the scan on, given that no candidate before `end` is left. */
HAY_INLINE void hay_trie_advance(const hay_trie *trie, hay_scan *scan, size_t end) {
    if (trie->backward) {
        scan->known = hay_min(end - scan->pos, trie->reach - 1);
        scan->pos = end - scan->known;
    } else {
        scan->pos = hay_max(scan->pos, end);
    }
}

/* Decides the candidates base + offsets[i], which rise; or base + i if `offsets` is NULL. The sums
 * wrap around. Adds its steps to the scan's hay_trie_work. */
hay_trie_status hay_trie_search(const hay_trie *trie, hay_scan *scan, size_t base,
                                const uint32_t *offsets, size_t count);

/* Finishes what the last search left, if scan->state is set. */
hay_trie_status hay_trie_resume(const hay_trie *trie, hay_scan *scan);

#endif
