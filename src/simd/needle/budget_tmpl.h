/* The budget that keeps the search for one needle fast, and linear. Verification runs up a debt,
 * which the text pays off as it goes by. When the debt grows too large, the scan learns an anchor
 * from its last false candidate. If it cannot, Two-Way takes over for a stretch. */
#ifndef HAY_SIMD_NEEDLE_BUDGET_TMPL_H
#define HAY_SIMD_NEEDLE_BUDGET_TMPL_H

#include "simd/needle/verify_tmpl.h"
#include "simd/prefilter_tmpl.h"

/* What a scan has learnt about its text. It carries over from one match or chunk to the next,
 * because the linear bound is a bound on the whole pass. */
typedef struct HAY_MAY_ALIAS {
    hay_anchors anchors;
    prefilter prefilter;
    size_t fewest_candidates; /* that end a block, however little room the scan has */
    size_t debt;              /* in cycles */
    hay_backoff filter;       /* while it is paused, Two-Way searches alone */
    hay_two_way_plan two_way; /* made on first need */
} needle_tuning;

HAY_ASSERT_FITS(needle_tuning, hay_tuning);

HAY_INLINE needle_tuning *needle_tuning_of(hay_scan *scan) {
    return (needle_tuning *)(void *)&scan->tuning;
}

/* The debt that is tolerated, so that a chance cluster of false candidates does not count; and the
 * cost at which a block is cut short, so that the scan learns before more time is lost. Neither is
 * critical: at a hundred times these, the mean of `cuts` moves by 1%. */
enum { MOST_DEBT = 4 * MISS_CYCLES, MOST_BLOCK_CYCLES = MOST_DEBT + HAY_THRESHOLD(1024) };

/* Two-Way takes over for this long, and for some needle lengths to pay for the next failed try.
 * The linear bound rests on that. */
enum { LINEAR_STRETCH = HAY_THRESHOLD(32 * 1024), LINEAR_STRETCH_NEEDLES = 8 };

HAY_INLINE void start_needle_tuning(needle_tuning *tuning, const hay_needle_plan *plan) {
    tuning->anchors = plan->anchors;
    start_prefilter(&tuning->prefilter, plan->anchors.count);
    tuning->fewest_candidates = 1;
    tuning->debt = 0;
    tuning->filter = (hay_backoff){0};
    tuning->two_way = plan->two_way;
}

/* Raises a limit on cycles by a few comparisons of the whole needle. */
HAY_INLINE size_t plus_long_misses(size_t cycles, const hay_pattern *pattern) {
    return cycles + 4 * (pattern->len / VEC_BYTES);
}

/* Charges a block's verification against the text that it moved the scan on by. Another anchor
 * would cost about a cycle a vector, and Two-Way a cycle a byte. */
HAY_INLINE void charge_budget(needle_tuning *tuning, const hay_pattern *pattern, verification v,
                              size_t advanced) {
    /* Wildcards have no periods for Two-Way to go by, so there a new anchor replaces an old one. */
    const bool has_fallback = pattern->kind != HAY_PATTERN_MASKED;
    const bool can_learn = v.miss && (tuning->anchors.count < HAY_MAX_ANCHORS || !has_fallback);
    tuning->debt =
        hay_sub_sat(tuning->debt + v.cycles, can_learn ? advanced / VEC_BYTES : advanced);
    const bool overrun = tuning->debt > plus_long_misses(MOST_DEBT, pattern);
    if (can_learn && hay_path_taken(HAY_PATH_LEARNING, overrun)) {
        hay_anchors_learn(&tuning->anchors, pattern, v.miss);
    } else if (has_fallback && hay_path_wanted(HAY_PATH_TWO_WAY, overrun && !can_learn)) {
        hay_backoff_fail(&tuning->filter,
                         LINEAR_STRETCH +
                             LINEAR_STRETCH_NEEDLES * hay_min(pattern->len, SIZE_MAX / 16));
    } else if (advanced >= LINEAR_STRETCH / 4) {
        tuning->filter.failures = 0;
    }
    tuning->debt = overrun ? 0 : tuning->debt;
}

#endif
