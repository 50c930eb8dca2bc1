/* What the two ways to search a batch of candidates share: one by one, in trie_search.c, and side
 * by side. Their functions take `backward` and `ruled` as constants, so that a search without the
 * rules pays nothing for them. */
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

HAY_INLINE size_t available_at(const hay_scan *scan, size_t at, bool backward) {
    return backward ? at + 1 - scan->pos : scan->len - at;
}

/* May a walk by bytes have failed, at this depth, only for the case of a character? In ASCII text
 * it never has. The candidate's own byte is in that test so that other text fails it predictably.
 */
HAY_INLINE bool fails_for_case(const hay_candidate *c, size_t depth) {
    const uint8_t *text = c->scan->text;
    const size_t at = c->backward ? c->at - depth : c->at + depth;
    return c->trie->unicode && depth < available_at(c->scan, c->at, c->backward) &&
           (text[at] | text[c->at]) >= 0x80 && hay_may_fold_at(text, c->scan->len, at);
}

HAY_INLINE hay_walk walk_alone(const hay_candidate *c, hay_scan *scan, hay_walk walk, bool ruled) {
    const uint8_t *at = scan->text + c->at;
    const size_t available = available_at(scan, c->at, c->backward);
    bool by_chars = ruled && walk.folded > 0;
    if (!by_chars) {
        const size_t left = available - walk.depth;
        walk = hay_trie_walk(c->trie, walk, hay_bytes_on(at, left ? walk.depth : 0, c->backward),
                             left, c->backward);
        by_chars = ruled && fails_for_case(c, walk.depth);
        walk = by_chars ? (hay_walk){.steps = walk.steps} : walk;
    }
    if (hay_path_ran_if(HAY_PATH_WALK_BY_CHARS, by_chars)) {
        walk = hay_trie_walk_chars(c->trie, walk, at, available);
    }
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
