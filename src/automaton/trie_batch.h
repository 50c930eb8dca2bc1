/* What the two ways to search a batch of candidates share: one by one, in trie_search.c, and side
 * by side. Their functions take `backward` and `ruled` (the rules apply: see rules.h) as constants,
 * so that a search without the rules pays nothing for them. */
#ifndef HAY_AUTOMATON_TRIE_BATCH_H
#define HAY_AUTOMATON_TRIE_BATCH_H

#include "automaton/occurrences.h"
#include "automaton/trie_search.h"

/* What a walk on its own costs beyond its steps. */
enum { LONE_WALK_STEPS = 6 };

typedef struct {
    const hay_trie *trie;
    hay_scan *scan;
    size_t base;
    const uint32_t *offsets;
    size_t count;
} batch;

HAY_INLINE size_t offset_of(const batch *b, size_t i) {
    return b->offsets ? b->offsets[i] : i;
}

/* No walk may have to wait for more text. False means stop. */
bool hay_trie_search_side_by_side(batch b);

HAY_INLINE hay_walk walk_alone(const hay_candidate *c, hay_scan *scan, hay_walk walk, bool ruled) {
    walk = hay_walk_from(c, walk, ruled);
    hay_trie_work_of(scan)->steps += walk.steps + LONE_WALK_STEPS;
    return walk;
}

/* Leaves the scan at an overlapping match that has stopped it. */
HAY_INLINE void stop_at(const hay_trie *trie, hay_scan *scan, size_t end, uint32_t record,
                        size_t len) {
    const bool is_last = !hay_trie_record(trie->records, record)->next;
    hay_trie_advance(trie, scan, end);
    scan->pending = is_last ? 0 : record;
    scan->state = is_last ? 0 : (uint32_t)len;
}

#endif
