/* The kernel that HAY_AUTO picks for a set, and for whole words. It takes the text a block at a
 * time. A filter rules out most positions, and lists the rest as candidates (block_tmpl.h). Those
 * are then verified, tested and selected (automaton/select.h). docs/algorithms.md explains the
 * whole design. */
#ifndef HAY_SIMD_SET_SET_TMPL_H
#define HAY_SIMD_SET_SET_TMPL_H

#include "simd/set/short_tmpl.h"

/* After a walk that waited, so many positions are tried before a block is filtered. In a text that
 * repeats itself the next walk soon waits too, and a block would be filtered anew for each chunk.
 */
enum { TRIED_AFTER_WAIT = 8 };

/* Decides the candidates that a filter has listed. */
HAY_INLINE hay_select_status select_listed(const hay_verifier *verifier, hay_scan *scan,
                                           size_t base, const uint32_t *list, size_t count) {
    hay_select_status status = HAY_SELECT_DONE;
    for (size_t done = 0; done < count && status == HAY_SELECT_DONE; done += HAY_TRIE_BATCH) {
        status = hay_select_among(verifier, scan, base, list + done,
                                  hay_min(count - done, HAY_TRIE_BATCH));
    }
    return status;
}

/* Filters a block, and decides its candidates, unless the filter fails. In a stream, a forward
 * filter cannot yet tell about the last positions, whose keys may not be whole. They matter only if
 * it finds a candidate there all the same, and then they are all walked. */
static hay_select_status KERNEL(set_block)(set_block *block, hay_scan *scan, uint32_t *list) {
    const hay_set_plan *plan = block->plan;
    const hay_verifier *verifier = &plan->verifier;
    const size_t unsure = scan->more && !verifier->trie.backward
                              ? hay_scan_starts(scan, plan->filter_reach)
                              : SIZE_MAX;
    block->end = block->end > unsure ? scan->len : block->end;
    const size_t found = filter_block(block, list);
    if (found == FILTER_FAILED) {
        block->hits = FILTER_FAILED;
        return HAY_SELECT_DONE;
    }
    size_t count = found;
    while (count > 0 && block->base + list[count - 1] >= unsure) {
        count--;
    }
    const hay_select_status status = select_listed(verifier, scan, block->base, list, count);
    if (status != HAY_SELECT_DONE) {
        return status;
    }
    hay_select_advance(verifier, scan, hay_min(block->end, unsure));
    if (count < found || (block->end > unsure && block->end < scan->len)) {
        return hay_select_all(verifier, scan, scan->len);
    }
    return block->end == scan->len ? HAY_SELECT_WAITS : HAY_SELECT_DONE;
}

/* One needle's search takes much stack of its own, so its few candidates get a shorter list. */
static HAY_NOINLINE hay_select_status KERNEL(set_needle_block)(set_block *block, hay_scan *scan) {
    uint32_t list[MOST_NEEDLE_HITS];
    return KERNEL(set_block)(block, scan, list);
}

static HAY_NOINLINE hay_select_status KERNEL(set_keys_block)(set_block *block, hay_scan *scan) {
    position_list list;
    return KERNEL(set_block)(block, scan, list);
}

/* Decides some of the candidates before `end`, and learns from how that went. */
HAY_INLINE hay_select_status search_next_block(const hay_set_plan *plan, hay_scan *scan,
                                               needle_search *needle, size_t end) {
    hay_set_tuning *tuning = set_tuning_of(scan);
    const size_t from = hay_next_candidate(scan);
    const uint64_t count = scan->count;
    set_block block = {plan,
                       tuning,
                       needle,
                       filter_to_run(plan, tuning->filter),
                       scan,
                       .begin = from,
                       .end = from + hay_min(end - from, next_block_size(scan))};
    if (block.filter == HAY_ON_WORDS && !may_filter_words(plan, scan)) {
        block.filter = HAY_ON_KEYS;
    }
    hay_path_ran(path_of_filter(block.filter));
    const hay_select_status status =
        HAY_UNLIKELY(block.filter == HAY_UNFILTERED)
            ? hay_select_all(&plan->verifier, scan, hay_min(block.end, from + MOST_KEY_BLOCK))
            : (plan->needle ? KERNEL(set_needle_block) : KERNEL(set_keys_block))(&block, scan);
    if (block.hits != FILTER_FAILED && (status != HAY_SELECT_WAITS || scan->more)) {
        fit_blocks(plan, scan, hay_sub_sat(hay_next_candidate(scan), from), block.hits,
                   scan->count - count, status == HAY_SELECT_STOPPED);
    }
    return status;
}

static HAY_NOINLINE bool KERNEL(set_long)(const hay_set_plan *plan, hay_scan *scan) {
    const hay_verifier *verifier = &plan->verifier;
    if (!scan->tuned || set_tuning_of(scan)->plan != plan) {
        start_set_tuning(plan, scan);
    }
    /* A backward candidate's tests may need the character after it. */
    const size_t end =
        hay_sub_sat(scan->len, scan->more && verifier->trie.backward && verifier->awaits_next);
    hay_select_status status = HAY_SELECT_DONE;
    if (HAY_UNLIKELY(!hay_select_is_idle(scan))) {
        const size_t tried = scan->waits ? hay_min(scan->pos + TRIED_AFTER_WAIT, end) : 0;
        status = hay_select_resume(verifier, scan);
        status = status == HAY_SELECT_DONE ? hay_select_all(verifier, scan, tried) : status;
    }
    needle_search needle;
    needle.scan.tuned = false;
    needle.batch = hay_min(scan->room, MOST_NEEDLE_HITS);
    while (status == HAY_SELECT_DONE && hay_next_candidate(scan) < end) {
        status = search_next_block(plan, scan, &needle, end);
    }
    return status != HAY_SELECT_STOPPED;
}

static bool KERNEL(set)(const void *set_plan, hay_scan *scan) {
    const hay_set_plan *plan = set_plan;
    if (is_short_set_search(plan, scan) && hay_path_taken(HAY_PATH_SET_SHORT, true)) {
        return search_short_text(plan, scan);
    }
    hay_path_ran_if(HAY_PATH_BYTE_SET, plan->byte_set != NULL);
    return plan->byte_set ? KERNEL(set_bytes)(plan->byte_set, scan) : KERNEL(set_long)(plan, scan);
}

#endif
