/* The last step of a set's search. It has each candidate verified and tested (occurrences.h), lets
 * the mode select among the occurrences that pass, and reports those. */
#ifndef HAY_AUTOMATON_SELECT_H
#define HAY_AUTOMATON_SELECT_H

#include "automaton/occurrences.h"

/* The most candidates that are verified side by side. */
enum { HAY_TRIE_BATCH = 256 };

typedef enum {
    HAY_SELECT_DONE,
    HAY_SELECT_STOPPED, /* by the callback or a full array */
    HAY_SELECT_WAITS    /* nothing more is certain until the text goes on */
} hay_select_status;

/* The first candidate that is not decided. */
HAY_INLINE size_t hay_next_candidate(const hay_scan *scan) {
    return scan->pos + scan->select.decided;
}

/* Is the scan between two candidates, with nothing left of the last one? */
HAY_INLINE bool hay_select_is_idle(const hay_scan *scan) {
    return !scan->waits & !scan->select.next_record;
}

/* Moves the scan on, given that no candidate before `end` is left. A backward search keeps the text
 * in which a later match may start. */
HAY_INLINE void hay_select_advance(const hay_verifier *verifier, hay_scan *scan, size_t end) {
    if (verifier->trie.backward) {
        HAY_ASSERT(end >= hay_next_candidate(scan) && end <= scan->len);
        scan->select.decided = hay_min(end - scan->pos, verifier->history);
        scan->pos = end - scan->select.decided;
    } else {
        scan->pos = hay_max(scan->pos, end);
    }
}

/* Decides the candidates base + offsets[i], which rise; or base + i if `offsets` is NULL. The sums
 * wrap around. There are at most HAY_TRIE_BATCH, and the scan must be idle. */
hay_select_status hay_select_among(const hay_verifier *verifier, hay_scan *scan, size_t base,
                                   const uint32_t *offsets, size_t count);

/* Takes every position for a candidate, from the next up to `end`, and moves the scan on. */
hay_select_status hay_select_all(const hay_verifier *verifier, hay_scan *scan, size_t end);

/* Finishes the candidate at which the scan was left, unless it is idle. */
hay_select_status hay_select_resume(const hay_verifier *verifier, hay_scan *scan);

/* Could more text change what a forward walk has found? The scan's text must be able to go on. */
bool hay_walk_is_open(const hay_candidate *c, hay_walk walk);

#endif
