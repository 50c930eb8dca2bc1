#include "automaton/trie_batch.h"

/* Fewer candidates than this are not worth the rounds, each of which ends in a misprediction. */
enum { FEWEST_SIDE_BY_SIDE = 12 };

/* Reports the occurrences at a backward candidate, from this one on. */
HAY_INLINE hay_trie_status report_ending(const hay_candidate *c, hay_scan *scan, hay_occurrence o,
                                         bool ruled) {
    for (;;) {
        o = ruled ? hay_first_passing(c, o) : o;
        if (!o.record) {
            return HAY_TRIE_DONE;
        }
        if (!hay_scan_report(scan, c->at + 1, o.len, hay_record_of(c, o)->needle)) {
            stop_at(c->trie, scan, c->at + 1, o.record, o.len);
            return HAY_TRIE_STOPPED;
        }
        o = hay_occurrence_within(c, o, hay_record_of(c, o)->next);
    }
}

/* Reports the match at a forward candidate, or keeps the walk for more text. */
HAY_INLINE hay_trie_status report_starting(const hay_candidate *c, hay_scan *scan, hay_walk walk,
                                           bool ruled) {
    if (HAY_UNLIKELY(scan->more) && hay_walk_is_open(c, walk, ruled)) {
        scan->pos = c->at;
        scan->known = scan->len - c->at;
        scan->state = walk.cell;
        scan->pending = (uint32_t)walk.folded;
        return HAY_TRIE_OPEN;
    }
    hay_occurrence o = hay_longest_occurrence(c, walk);
    o = ruled ? hay_choose_occurrence(c, o) : o;
    if (!o.record) {
        return HAY_TRIE_DONE;
    }
    scan->pos = c->at + o.len;
    return hay_scan_report(scan, scan->pos, o.len, hay_record_of(c, o)->needle) ? HAY_TRIE_DONE
                                                                                : HAY_TRIE_STOPPED;
}

HAY_INLINE hay_trie_status search_one_by_one(const batch *b, size_t first, bool backward,
                                             bool ruled) {
    hay_trie_status status = HAY_TRIE_DONE;
    for (size_t i = first; i < b->count && status == HAY_TRIE_DONE; i++) {
        const hay_candidate c = {b->trie, b->scan, b->base + offset_of(b, i), backward};
        if ((backward || c.at >= b->scan->pos) && (!ruled || hay_near_end_passes(&c))) {
            const hay_walk walk = walk_alone(&c, b->scan, (hay_walk){0}, ruled);
            status = backward ? report_ending(&c, b->scan, hay_longest_occurrence(&c, walk), ruled)
                              : report_starting(&c, b->scan, walk, ruled);
        }
    }
    return status;
}

/* How many of the candidates no more text could change. The first of the others that has to wait
 * makes all the later ones wait too, so to walk them side by side would be in vain at every chunk.
 * Mostly all are closed, so the bisection starts with the last. */
HAY_INLINE size_t count_closed(const batch *b) {
    if (!b->scan->more || b->trie->backward) {
        return b->count;
    }
    const size_t first_open = hay_scan_starts(b->scan, b->trie->reach);
    size_t closed = 0;
    for (size_t open = b->count, at = open - 1; closed < open; at = (closed + open) / 2) {
        if (b->base + offset_of(b, at) < first_open) {
            closed = at + 1;
        } else {
            open = at;
        }
    }
    return closed;
}

static HAY_NOINLINE hay_trie_status search_singly(const hay_trie *trie, hay_scan *scan, size_t base,
                                                  const uint32_t *offsets, size_t first,
                                                  size_t count) {
    const batch b = {trie, scan, base, offsets, count};
    hay_path_ran_if(HAY_PATH_ONE_BY_ONE, first < count);
    if (hay_trie_is_ruled(trie)) {
        return trie->backward ? search_one_by_one(&b, first, true, true)
                              : search_one_by_one(&b, first, false, true);
    }
    return trie->backward ? search_one_by_one(&b, first, true, false)
                          : search_one_by_one(&b, first, false, false);
}

static HAY_NOINLINE hay_trie_status search_many(const hay_trie *trie, hay_scan *scan, size_t base,
                                                const uint32_t *offsets, size_t count) {
    const size_t closed = count_closed(&(batch){trie, scan, base, offsets, count});
    if (hay_path_ran_if(HAY_PATH_SIDE_BY_SIDE, closed > 0) &&
        !hay_trie_search_side_by_side((batch){trie, scan, base, offsets, closed})) {
        return HAY_TRIE_STOPPED;
    }
    return search_singly(trie, scan, base, offsets, closed, count);
}

hay_trie_status hay_trie_search(const hay_trie *trie, hay_scan *scan, size_t base,
                                const uint32_t *offsets, size_t count) {
    const bool are_many = count >= FEWEST_SIDE_BY_SIDE && scan->room >= FEWEST_SIDE_BY_SIDE / 2;
    return hay_path_wanted(HAY_PATH_SIDE_BY_SIDE, are_many)
               ? search_many(trie, scan, base, offsets, count)
               : search_singly(trie, scan, base, offsets, 0, count);
}

hay_trie_status hay_trie_resume(const hay_trie *trie, hay_scan *scan) {
    const uint32_t state = scan->state;
    const uint32_t pending = scan->pending;
    const size_t known = scan->known;
    if (trie->backward) {
        const hay_candidate c = {trie, scan, scan->pos + known - 1, true};
        const hay_record *last = hay_trie_record(trie->records, pending);
        const hay_occurrence reported = {pending, state, trie->unicode ? last->len : 0};
        scan->state = scan->pending = 0;
        return report_ending(&c, scan, hay_occurrence_within(&c, reported, last->next), true);
    }
    const hay_candidate c = {trie, scan, scan->pos, false};
    const hay_walk walk = {state, .depth = pending ? pending : known, .read = pending ? known : 0,
                           .folded = pending};
    hay_scan_seek(scan, c.at + 1);
    return report_starting(&c, scan, walk_alone(&c, scan, walk, true), true);
}
