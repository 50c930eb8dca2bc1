/* The kernel that HAY_AUTO picks for a set, and for any search under the rules. A block of the text
 * goes through four steps:
 *
 *   filter   rules out most positions, and lists the rest as candidates (block_tmpl.h);
 *   verify   walks the trie, which gives every needle that occurs at a candidate;
 *   test     rejects the occurrences that are no whole words;
 *   select   lets the mode choose among the rest, and reports (these three: trie_search.h).
 *
 * If the trie overruns its budget, Aho-Corasick takes over for a while. docs/algorithms.md explains
 * the whole design. */
#ifndef HAY_SIMD_SET_SET_TMPL_H
#define HAY_SIMD_SET_SET_TMPL_H

#include "simd/set/fallback_tmpl.h"
#include "simd/set/short_tmpl.h"
#include "simd/set/strays_tmpl.h"

/* To seek strays around so few candidates takes longer than to walk them all, as in a stream that
 * is fed a byte at a time. */
enum { FEW_CANDIDATES = 4 };

/* Has the trie decide the candidates base + offsets[i], or base + i, within its budget. */
HAY_INLINE set_status walk_listed(const hay_set_plan *plan, hay_scan *scan, size_t base,
                                  const uint32_t *offsets, size_t count) {
    set_status status = SET_GO_ON;
    for (size_t done = 0; done < count && status == SET_GO_ON; done += plan->batch) {
        const size_t batch = hay_min(count - done, plan->batch);
        const size_t from = next_candidate(scan);
        const size_t steps = hay_trie_work_of(scan)->steps;
        status = status_of(hay_trie_search(&plan->trie, scan, base + (offsets ? 0 : done),
                                           offsets ? offsets + done : NULL, batch));
        if (status == SET_GO_ON) {
            const size_t last = done + batch - 1;
            hay_trie_advance(&plan->trie, scan, base + (offsets ? offsets[last] : last) + 1);
        }
        if (HAY_UNLIKELY(plan->automaton) &&
            KERNEL(set_charge)(plan, scan, from, hay_trie_work_of(scan)->steps - steps) &&
            status != SET_STOPPED) {
            return SET_HANDED_OVER;
        }
    }
    return status;
}

/* Takes every position up to `end` for a candidate. */
static HAY_NOINLINE set_status KERNEL(set_walk_all)(const hay_set_plan *plan, hay_scan *scan,
                                                    size_t end) {
    const size_t from = next_candidate(scan);
    return walk_listed(plan, scan, from, NULL, hay_sub_sat(end, from));
}

/* The most bytes of text, from a candidate on, that a filter depends on. */
HAY_INLINE size_t text_reach(const hay_set_plan *plan) {
    return plan->filter_reach * (plan->strays ? HAY_MOST_GROWTH : 1);
}

/* Filters a block, and decides its candidates. In a stream, a forward filter cannot yet tell about
 * the last ones, whose keys may not be whole. They matter only if it finds one there all the same,
 * and then they are all walked. */
HAY_INLINE set_status search_set_block(set_block *block, hay_scan *scan) {
    const hay_set_plan *plan = block->plan;
    const size_t unsure =
        scan->more && !plan->trie.backward ? hay_scan_starts(scan, text_reach(plan)) : SIZE_MAX;
    block->end = block->end > unsure ? scan->len : block->end;
    candidate_list candidates;
    uint32_t *list = candidates.offsets;
    block->piece->matches = candidates.matches;
    const size_t found = plan->strays ? filter_past_strays(block, text_reach(plan), list)
                                      : filter_block(block, list);
    if (found == FILTER_FAILED) {
        return SET_FILTER_FAILED;
    }
    size_t count = found;
    while (count > 0 && block->base + list[count - 1] >= unsure) {
        count--;
    }
    const set_status status = plan->only && block->is_compared && !scan->more
                                  ? status_of(hay_only_needle_search(plan->only, &plan->trie, scan,
                                                                     block->base, list, count))
                                  : walk_listed(plan, scan, block->base, list, count);
    if (status != SET_GO_ON) {
        return status;
    }
    hay_trie_advance(&plan->trie, scan, hay_min(block->end, unsure));
    if (count < found || (block->end > unsure && block->end < scan->len)) {
        return KERNEL(set_walk_all)(plan, scan, scan->len);
    }
    return block->end == scan->len ? SET_WAITING : SET_GO_ON;
}

/* Decides some candidates with the trie, and learns from how that went. */
HAY_INLINE set_status search_with_trie(const hay_set_plan *plan, hay_scan *scan,
                                       piece_search *piece) {
    hay_set_tuning *tuning = set_tuning_of(scan);
    if (HAY_UNLIKELY(scan->state)) {
        const set_status status = status_of(hay_trie_resume(&plan->trie, scan));
        if (status != SET_GO_ON) {
            return status;
        }
    }
    /* A backward candidate's word test needs the character after it. */
    const size_t end =
        hay_sub_sat(scan->len, scan->more && plan->trie.backward && plan->trie.words);
    const size_t from = next_candidate(scan);
    if (from >= end) {
        return SET_WAITING;
    }
    /* A batch that stopped with matches pending could not hand the scan over. */
    if (HAY_UNLIKELY(tuning->overrun > TRIE_OVERRUN) && KERNEL(set_charge)(plan, scan, from, 0)) {
        return SET_HANDED_OVER;
    }
    const uint64_t count = scan->count;
    set_block block = {plan,
                       tuning,
                       piece,
                       filter_to_run(plan, tuning->filter),
                       scan->text,
                       scan->len,
                       scan->padded,
                       .begin = from,
                       .end = from + hay_min(end - from, next_block_size(scan))};
    hay_path_ran(path_of_filter(block.filter));
    const set_status status =
        HAY_UNLIKELY(block.filter == HAY_UNFILTERED ||
                     (plan->strays && end - from <= FEW_CANDIDATES))
            ? KERNEL(set_walk_all)(plan, scan, hay_min(block.end, from + MOST_KEY_BLOCK))
            : search_set_block(&block, scan);
    if (status == SET_FILTER_FAILED) {
        return SET_GO_ON;
    }
    if (status != SET_WAITING || scan->more) {
        fit_blocks(plan, scan, hay_sub_sat(next_candidate(scan), from), block.hits,
                   scan->count - count, status == SET_STOPPED);
    }
    return status;
}

static HAY_NOINLINE bool KERNEL(set_long)(const hay_set_plan *plan, hay_scan *scan) {
    const size_t len = scan->len;
    /* A stream's character counts only once it is whole. */
    if (plan->trie.utf8 && scan->more && len > next_candidate(scan)) {
        scan->len = hay_max(hay_utf8_whole_len(scan->text, len), next_candidate(scan));
    }
    if (!scan->tuned) {
        start_set_tuning(plan, scan);
    }
    piece_search piece;
    piece.scan.tuned = false;
    piece.batch = hay_min(scan->room, MOST_PIECES);
    set_status status = SET_GO_ON;
    while (status == SET_GO_ON || status == SET_HANDED_OVER) {
        status = HAY_UNLIKELY(set_tuning_of(scan)->automaton_runs)
                     ? KERNEL(set_automaton)(plan->automaton, scan)
                     : search_with_trie(plan, scan, &piece);
    }
    scan->len = len;
    return status != SET_STOPPED;
}

static HAY_NOINLINE bool KERNEL(set_short_unicode)(const hay_set_plan *plan, hay_scan *scan) {
    const size_t len = scan->len;
    return KERNEL(set_find_stray)(plan->strays, scan->text, len, scan->pos, len) == len
               ? search_short_text(plan, scan)
               : KERNEL(set_long)(plan, scan);
}

static bool KERNEL(set)(const void *set_plan, hay_scan *scan) {
    const hay_set_plan *plan = set_plan;
    if (is_short_set_search(plan, scan) && hay_path_taken(HAY_PATH_SET_SHORT, true)) {
        const size_t len = scan->len - scan->pos;
        hay_trie_work_of(scan)->steps = 0; /* it is of no use here, but the trie adds to it */
        return plan->strays && ascii_bytes(scan->text + scan->pos, len) < len
                   ? KERNEL(set_short_unicode)(plan, scan)
                   : search_short_text(plan, scan);
    }
    hay_path_ran_if(HAY_PATH_BYTE_SET, plan->byte_set != NULL);
    return plan->byte_set ? KERNEL(set_bytes)(plan->byte_set, scan) : KERNEL(set_long)(plan, scan);
}

#endif
