/* The kernel that HAY_AUTO picks for a set. Filters list the starts at which a needle may match,
 * and the automaton runs from those alone. It never backs up, so no input makes this slower than
 * linear, and where the filters stop paying it simply runs without them. */
#ifndef HAY_SIMD_SET_SET_TMPL_H
#define HAY_SIMD_SET_SET_TMPL_H

#include "simd/compare_tmpl.h"
#include "simd/set/filters_tmpl.h"
#include "simd/set/pairs_tmpl.h"

/* A scan starts with a short block, as a search may end at its first match. */
enum { FIRST_BLOCK = 256, BLOCK_WORDS = WORD_BITS, BLOCK_STARTS = BLOCK_WORDS * WORD_BITS };

/* Where more than one start in so many is a candidate, the automaton is quicker alone, and sooner
 * so with lanes. It then does this much text alone. */
enum { CROWDED = 3, FILTER_PAUSE = 16 * 1024 };

/* Alone, the automaton tests for a repeating text once in this much, on a window of this size. */
enum { UNFILTERED_BLOCK = 8 * 1024, REPEAT_WINDOW = 256 };

/* Most words have no more candidates than this, so they are listed with no branch. */
enum { LISTED_AT_ONCE = 4 };

typedef uint16_t candidate_list[BLOCK_STARTS + LISTED_AT_ONCE];

HAY_INLINE size_t list_bits(uint16_t *list, const uint64_t *bitmap, size_t words) {
    size_t count = 0;
    for (size_t base = 0; base < words * WORD_BITS; base += WORD_BITS) {
        uint64_t bits = bitmap[base / WORD_BITS];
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
        if (plan->filters[i].group.kind == HAY_FILTER_PAIRS) {
            KERNEL(set_pairs)(bitmap, &plan->filters[i], text, words);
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
    const size_t starts = hay_sub_sat(rest + 1, scan->more ? plan->span : plan->shortest);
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

/* How many of `len` bytes recur `lap` bytes on, to within a group of vectors and never too many. */
HAY_INLINE size_t repeating_bytes(const uint8_t *text, size_t len, size_t lap) {
    const uint8_t *ahead = text + lap;
    size_t at = 0;
    for (size_t step = GROUP_BYTES - (uintptr_t)ahead % VEC_BYTES; at + GROUP_BYTES <= len;
         at += step, step = GROUP_BYTES) {
        hay_prefetch((uintptr_t)ahead + at + PREFETCH_DISTANCE);
        lanes same = vec_equal(vec_load(text + at), vec_load(ahead + at));
        HAY_UNROLL
        for (size_t i = VEC_BYTES; i < GROUP_BYTES; i += VEC_BYTES) {
            same = lanes_and(same, vec_equal(vec_load(text + at + i), vec_load(ahead + at + i)));
        }
        if (lanes_bits(same) != hay_low_bits(VEC_BYTES)) {
            break;
        }
    }
    return at;
}

/* Text that repeats is the automaton's worst case: every start is a candidate, and a near miss. But
 * if a lap of some periods brings it back to the same node, so will every further lap. */
static bool KERNEL(set_skip_repeats)(const hay_automaton *automaton, hay_scan *scan) {
    const uint8_t *text = scan->text + scan->pos;
    const size_t rest = scan->len - scan->pos;
    const size_t period = rest > REPEAT_WINDOW ? hay_period(text, REPEAT_WINDOW) : REPEAT_WINDOW;
    if (period > REPEAT_WINDOW / 2) {
        return true;
    }
    const size_t lap = REPEAT_WINDOW / period * period;
    const uint32_t node = scan->state;
    const uint64_t count = scan->count;
    if (!hay_automaton_run(automaton, scan, scan->pos + lap)) {
        return false;
    }
    const uint64_t matches = scan->count - count;
    if (scan->state == node && (matches == 0 || hay_scan_only_counts(scan))) {
        const size_t laps = repeating_bytes(text, rest - lap, lap) / lap;
        scan->pos += laps * lap;
        scan->count += laps * matches;
    }
    return true;
}

HAY_INLINE bool search_unfiltered(const hay_automaton *automaton, hay_scan *scan) {
    const size_t from = scan->pos;
    if (!KERNEL(set_skip_repeats)(automaton, scan)) {
        return false;
    }
    const bool repeats = scan->pos > from;
    const size_t end =
        scan->pos + hay_min(scan->len - scan->pos, repeats ? REPEAT_WINDOW : UNFILTERED_BLOCK);
    hay_backoff_pass(&scan->tuning.set.filter, end - from);
    return hay_automaton_run(automaton, scan, end);
}

/* Not inlined, so that its list and the lanes' notes are never on the stack together. */
static HAY_NOINLINE bool KERNEL(set_filtered)(const hay_set_plan *plan, hay_scan *scan) {
    hay_set_tuning *tuning = &scan->tuning.set;
    const size_t rest = scan->len - scan->pos;
    candidate_list list;
    tuning->block = tuning->block ? hay_min(4 * tuning->block, BLOCK_STARTS) : FIRST_BLOCK;
    const size_t block =
        hay_min(hay_sub_sat(rest, HAY_SET_REACH) / WORD_BITS * WORD_BITS, tuning->block);
    const size_t count = block ? KERNEL(set_candidates)(plan, scan->text + scan->pos, block, list)
                               : last_candidates(plan, scan, list);
    list[count] = HAY_NO_CANDIDATE;

    if (block && count > block / CROWDED) {
        hay_backoff_fail(&tuning->filter, FILTER_PAUSE);
    } else if (block) {
        tuning->filter.failures = 0;
    }
    return hay_automaton_follow(&plan->automaton, scan, scan->pos + (block ? block : rest), list);
}

static bool KERNEL(set)(const void *set_plan, hay_scan *scan) {
    const hay_set_plan *plan = set_plan;
    if (!scan->tuned) {
        scan->tuning.set = (hay_set_tuning){0};
        scan->tuned = true;
    }
    while (scan->pos < scan->len) {
        if (!(scan->tuning.set.filter.pause ? search_unfiltered(&plan->automaton, scan)
                                            : KERNEL(set_filtered)(plan, scan))) {
            return false;
        }
    }
    return hay_automaton_flush(&plan->automaton, scan);
}

#endif
