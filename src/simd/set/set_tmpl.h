/* The kernel that HAY_AUTO picks for a set. It starts with the cheapest way to find candidates, and
 * moves down this list for a while when the text defeats one:
 *
 *   rare bytes     a byte class, at the speed of the read;
 *   keys           Teddy or hashed grams, on the least foreseeable part of each needle;
 *   no filter      every position is a candidate;
 *   Aho-Corasick   no candidates at all, when the trie has overrun its budget.
 *
 * In the first three the trie decides the candidates. */
#ifndef HAY_SIMD_SET_SET_TMPL_H
#define HAY_SIMD_SET_SET_TMPL_H

#include "simd/set/block_tmpl.h"
#include "simd/set/byte_set_tmpl.h"
#include "simd/set/fallback_tmpl.h"

/* In less text than this, a scan could not learn in time that the rare bytes are not rare. */
enum { RARE_WORTH_BYTES = HAY_THRESHOLD(1024) };

/* A search for one match in a long text starts with a single word, and the keys. */
enum { FIRST_FIND_BLOCK = WORD_BITS - 16 };

HAY_INLINE void start_set_tuning(const hay_set_plan *plan, hay_scan *scan) {
    hay_set_tuning *tuning = &scan->tuning.set;
    const bool finds_one = scan->room == 1 && scan->len - scan->pos > FIRST_SET_BLOCK;
    tuning->block = finds_one ? FIRST_FIND_BLOCK : FIRST_SET_BLOCK;
    tuning->spent = tuning->crowding = 0;
    tuning->rare = (hay_backoff){plan->rare_saving ? RARE_WORTH_BYTES : SIZE_MAX, 0};
    tuning->filter = tuning->trie = (hay_backoff){0};
    tuning->automaton_runs = false;
    scan->tuned = true;
}

/* Decides some candidates with the trie, and fits the next block to how far that came. */
HAY_INLINE set_status search_with_trie(const hay_set_plan *plan, hay_scan *scan) {
    hay_set_tuning *tuning = &scan->tuning.set;
    if (HAY_UNLIKELY(scan->state | scan->pending)) {
        const set_status status = status_of(hay_trie_resume(&plan->trie, scan));
        if (status != SET_GO_ON) {
            return status;
        }
    }
    const size_t from = next_candidate(scan);
    if (from >= scan->len) {
        return SET_WAITING;
    }
    const size_t room = scan->room;
    const set_status status =
        HAY_UNLIKELY(tuning->filter.pause)
            ? KERNEL(set_walk_all)(plan, scan, from + hay_min(scan->len - from, tuning->block),
                                   HAY_TRIE_BATCH)
            : search_set_block(plan, scan, plan->rare_saving && !tuning->rare.pause);
    const size_t advanced = hay_sub_sat(next_candidate(scan), from);
    hay_backoff_pass(&tuning->rare, advanced);
    hay_backoff_pass(&tuning->filter, advanced);
    if (status == SET_GO_ON || status == SET_STOPPED) {
        /* An array should be full about when its block ends, as the rest of that is done again. */
        const size_t growth = status == SET_STOPPED || scan->room < room / 2 ? 1 : 4;
        tuning->block = hay_min(hay_max(growth * advanced, FIRST_FIND_BLOCK), MOST_RARE_BLOCK);
    }
    return status;
}

static bool KERNEL(set)(const void *set_plan, hay_scan *scan) {
    const hay_set_plan *plan = set_plan;
    if (plan->byte_set) {
        return KERNEL(set_bytes)(plan->byte_set, scan);
    }
    if (!scan->tuned) {
        start_set_tuning(plan, scan);
    }
    set_status status = SET_GO_ON;
    while (status == SET_GO_ON || status == SET_HANDED_OVER) {
        status = HAY_UNLIKELY(scan->tuning.set.automaton_runs)
                     ? KERNEL(set_automaton)(plan->automaton, scan)
                     : search_with_trie(plan, scan);
    }
    return status != SET_STOPPED;
}

#endif
