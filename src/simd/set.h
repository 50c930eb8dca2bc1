/* The kernel that HAY_AUTO picks for a set. Filters list the starts at which a needle may match,
 * and the automaton runs from those alone. It takes no byte twice, so no input makes this slower
 * than linear, and where the filters stop paying it simply runs without them. */
#ifndef HAY_SIMD_SET_H
#define HAY_SIMD_SET_H

#include "simd/set_filters.h"

/* A scan starts with a short block, as a search may end at its first match. */
enum { FIRST_BLOCK = 256, BLOCK_WORDS = WORD_BITS, BLOCK_STARTS = BLOCK_WORDS * WORD_BITS };

/* Where more than one start in this many is a candidate, the automaton is quicker alone; and it
 * then does this much text alone. */
enum { CROWDED = 3, FILTER_REST = 16 * 1024 };

/* Most words have no more candidates than this, so they are listed with no branch. */
enum { LISTED_AT_ONCE = 4 };

typedef uint16_t candidate_list[BLOCK_STARTS + LISTED_AT_ONCE];

HAY_INLINE size_t list_bits(uint16_t *list, const uint64_t *bitmap, size_t words) {
    uint8_t occupied[BLOCK_WORDS];
    size_t occupied_count = 0;
    for (size_t w = 0; w < words; w++) {
        occupied[occupied_count] = (uint8_t)w;
        occupied_count += bitmap[w] != 0;
    }
    size_t count = 0;
    for (size_t k = 0; k < occupied_count; k++) {
        const unsigned base = occupied[k] * (unsigned)WORD_BITS;
        uint64_t bits = bitmap[occupied[k]];
        uint16_t *next = list + count;
        count += hay_popcount(bits);
        do {
            HAY_UNROLL
            for (size_t i = 0; i < LISTED_AT_ONCE; i++, bits &= bits - 1) {
                *next++ = (uint16_t)(base + hay_lowest_bit(bits | UINT64_C(1) << 63));
            }
        } while (bits);
    }
    return count;
}

/* Keeps the candidates that start with some needle's prefix. */
HAY_INLINE size_t confirm(const hay_set_plan *plan, size_t keys, const uint8_t *text,
                          uint16_t *list, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint16_t start = list[i];
        uint64_t found = 0;
        HAY_UNROLL
        for (size_t k = 0; k < keys; k++) {
            const hay_key key = plan->keys[k];
            const uint64_t bit =
                hay_key_hash(key, text + start, plan->ignored, key.gap > 0) >> plan->prefix_shift;
            found |= plan->prefixes[bit / WORD_BITS] >> bit % WORD_BITS;
        }
        list[kept] = start;
        kept += found & 1;
    }
    return kept;
}

/* Lists the candidates among `starts` starts. The text must go on to the end of their last word,
 * and HAY_SET_REACH beyond. */
static HAY_NOINLINE size_t KERNEL(set_candidates)(const hay_set_plan *plan, const uint8_t *text,
                                                  size_t starts, uint16_t *list) {
    const size_t words = (starts + WORD_BITS - 1) / WORD_BITS;
    uint64_t bitmap[BLOCK_WORDS] = {0};
    for (size_t i = 0; i < plan->filter_count; i++) {
#if VEC_SHUFFLES
        if (plan->filters[i].group.kind == HAY_FILTER_SHUFFLE) {
            KERNEL(set_shuffle)(bitmap, &plan->filters[i], text, words);
            continue;
        }
#endif
        KERNEL(set_grams)(bitmap, &plan->filters[i], text, words, plan->ignored);
    }
    bitmap[words - 1] &= hay_low_bits(starts - (words - 1) * WORD_BITS);
    const size_t count = list_bits(list, bitmap, words);
    HAY_UNROLL
    for (size_t keys = 1; keys <= HAY_MAX_KEYS; keys++) {
        if (plan->key_count == keys) {
            return confirm(plan, keys, text, list, count);
        }
    }
    return 0;
}

/* The same for the last bytes of a text, which are filtered in a padded copy. If the text goes on,
 * the padding may stand where a needle's bytes will, so the last starts are all candidates. */
HAY_INLINE size_t last_candidates(const hay_set_plan *plan, const hay_scan *scan, uint16_t *list) {
    uint8_t padded[2 * WORD_BITS + HAY_SET_REACH] = {0};
    const size_t rest = scan->len - scan->pos;
    const size_t starts = hay_excess(rest + 1, scan->more ? plan->span : plan->shortest);
    size_t count = 0;
    if (starts > 0) {
        memcpy(padded, scan->text + scan->pos, rest);
        count = KERNEL(set_candidates)(plan, padded, starts, list);
    }
    for (size_t start = starts; scan->more && start < rest; start++) {
        list[count++] = (uint16_t)start;
    }
    return count;
}

HAY_INLINE bool search_block(const hay_set_plan *plan, hay_scan *scan) {
    hay_tuning *tuning = &scan->tuning;
    const size_t rest = scan->len - scan->pos;
    if (tuning->filter.rest) {
        const size_t stretch = hay_min(rest, tuning->filter.rest);
        hay_backoff_pass(&tuning->filter, stretch);
        return hay_automaton_run(&plan->automaton, scan, scan->pos + stretch);
    }

    candidate_list list;
    tuning->piece = tuning->piece ? hay_min(4 * tuning->piece, BLOCK_STARTS) : FIRST_BLOCK;
    size_t block = hay_min(hay_excess(rest, HAY_SET_REACH) / WORD_BITS * WORD_BITS, tuning->piece);
    const size_t count = block ? KERNEL(set_candidates)(plan, scan->text + scan->pos, block, list)
                               : last_candidates(plan, scan, list);
    list[count] = HAY_NO_CANDIDATE;
    if (block && count > block / CROWDED) {
        hay_backoff_fail(&tuning->filter, FILTER_REST);
    } else if (block) {
        tuning->filter.failures = 0;
    }
    return hay_automaton_follow(&plan->automaton, scan, scan->pos + (block ? block : rest), list);
}

static bool KERNEL(set)(const void *set_plan, hay_scan *scan) {
    const hay_set_plan *plan = set_plan;
    while (scan->pos < scan->len) {
        if (!search_block(plan, scan)) {
            return false;
        }
    }
    return hay_automaton_flush(&plan->automaton, scan);
}

#endif
