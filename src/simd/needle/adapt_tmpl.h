/* Fits the anchors to the text, and keeps the search linear.
 *
 * False candidates teach what the filter lacks: a byte at which the latest of them all differ from
 * the needle is the best next anchor. Unlike a count of byte frequencies, this costs nothing while
 * the filter works, and it sees which bytes go together in this text. */
#ifndef HAY_SIMD_NEEDLE_ADAPT_TMPL_H
#define HAY_SIMD_NEEDLE_ADAPT_TMPL_H

#include "plan/anchors.h"
#include "simd/needle/verify_tmpl.h"

/* An anchor costs about a cycle a vector. Another is added once false candidates have cost this
 * many cycles more than it would have: enough that a chance cluster does not count. */
enum { WASTE_LIMIT = 64 };

/* False candidates that come singly are each a misprediction, and dearer than those in a crowd. */
enum { LONE_MISS_FACTOR = 3 };

/* What it costs to verify and count a match. If the anchors cover the needle, a popcount does. */
enum { MATCH_CYCLES = 10 };

/* After this much calm text, a scan tries to do with an anchor less. */
enum { DROPPING_PAUSE = 32 * 1024 };

/* With all anchors in use, learning swaps them. Some texts defeat every choice, so it rests. */
enum { LEARNING_PAUSE = 256 };

/* A scan starts with small pieces, as it does with new anchors, and lets them grow. */
enum { FIRST_BITMAP_BLOCK = 1024, GROWTH = 4 };

/* A text this long comes from memory. Its pieces stay so short that the prefetches which are under
 * way last through their verification. */
enum { UNCACHED_TEXT = 16 * 1024 * 1024, UNCACHED_BLOCK = 4096 };

HAY_INLINE bool is_uncached(const hay_scan *scan) {
    return scan->len >= UNCACHED_TEXT;
}

/* Two-Way takes over for this long, and for some needle lengths to pay for the next failed try. */
enum { LINEAR_STRETCH = 32 * 1024, LINEAR_STRETCH_NEEDLES = 8 };

/* Verification may cost a cycle a byte, as Two-Way would. This much overdraft lets a few long near
 * misses pass, and teach the filter, before Two-Way is called. */
HAY_INLINE size_t overrun_limit(const hay_pattern *pattern) {
    return (size_t)2 * BLOCK_CYCLES_LIMIT + 4 * (pattern->len / VEC_BYTES);
}

HAY_INLINE void start_tuning(hay_tuning *tuning, const hay_needle_plan *plan) {
    tuning->anchors = plan->anchors;
    tuning->two_way = plan->two_way;
    tuning->dropping.pause = DROPPING_PAUSE;
}

static HAY_NOINLINE void KERNEL(anchored_learn)(block_search *s) {
    const hay_pattern *pattern = &s->plan->pattern;
    const bool masked = pattern->ignored != NULL;
    const uint8_t *text = s->scan->text;
    const size_t latest = s->misses[(s->miss_count - 1) % REMEMBERED_MISSES];
    const size_t count = hay_min(pattern->len, VEC_BYTES);
    const size_t base =
        hay_min(first_difference(pattern, text + latest, 0, masked), pattern->len - count);

    uint64_t telling = differences(pattern, text + latest, base, count, masked);
    for (size_t i = 0; i < hay_min(s->miss_count, REMEMBERED_MISSES); i++) {
        const uint64_t both =
            telling & differences(pattern, text + s->misses[i], base, count, masked);
        telling = both ? both : telling;
    }
    hay_anchors_add(&s->scan->tuning.anchors, pattern, base, telling);
}

/* Would counting be cheaper with every byte of the needle an anchor? */
HAY_INLINE bool should_cover(const block_search *s, size_t advanced) {
    const size_t significant = s->plan->significant;
    const size_t more_anchors = hay_sub_sat(significant, s->scan->tuning.anchors.count);
    return significant <= HAY_MAX_ANCHORS && !s->scan->on_match &&
           s->verified * MATCH_CYCLES > WASTE_LIMIT + more_anchors * advanced / VEC_BYTES;
}

HAY_INLINE void adapt_anchors(block_search *s, size_t advanced) {
    hay_tuning *tuning = &s->scan->tuning;
    const bool may_learn = hay_backoff_pass(&tuning->learning, advanced);
    const bool may_drop = hay_backoff_pass(&tuning->dropping, advanced);

    tuning->waste = hay_sub_sat(tuning->waste + LONE_MISS_FACTOR * s->wasted, advanced / VEC_BYTES);
    if (should_cover(s, advanced)) {
        tuning->anchors = hay_anchors_guess(&s->plan->pattern, HAY_MAX_ANCHORS, SIZE_MAX);
        hay_backoff_fail(&tuning->dropping, DROPPING_PAUSE);
    } else if (tuning->waste > WASTE_LIMIT) {
        tuning->waste = 0;
        if (s->wasted && may_learn) {
            if (tuning->anchors.count == HAY_MAX_ANCHORS) {
                hay_backoff_fail(&tuning->learning, LEARNING_PAUSE);
            }
            KERNEL(anchored_learn)(s);
            tuning->block = FIRST_BITMAP_BLOCK;
            hay_backoff_fail(&tuning->dropping, DROPPING_PAUSE);
        }
    } else if (may_drop && tuning->anchors.count > HAY_FEWEST_ANCHORS &&
               tuning->anchors.count < s->plan->significant) {
        hay_anchors_drop_oldest(&tuning->anchors);
        tuning->block = FIRST_BITMAP_BLOCK;
        tuning->dropping.pause = DROPPING_PAUSE;
        tuning->learning = (hay_backoff){0};
    }
}

/* Draws the lessons of a piece that moved the scan on by `advanced`. */
HAY_INLINE void adapt(block_search *s, size_t advanced) {
    hay_tuning *tuning = &s->scan->tuning;
    const hay_pattern *pattern = &s->plan->pattern;

    const size_t largest = is_uncached(s->scan) ? UNCACHED_BLOCK : BITMAP_STARTS;
    tuning->block = s->spent > BLOCK_CYCLES_LIMIT ? FIRST_BITMAP_BLOCK
                                                  : hay_min(GROWTH * tuning->block, largest);
    adapt_anchors(s, advanced);
    tuning->overrun = hay_sub_sat(tuning->overrun + s->spent, advanced);
    if (tuning->overrun > overrun_limit(pattern)) {
        tuning->overrun = 0;
        if (pattern->kind != HAY_PATTERN_MASKED) { /* wildcards have no periods to go by */
            hay_backoff_fail(&tuning->filter,
                             LINEAR_STRETCH +
                                 LINEAR_STRETCH_NEEDLES * hay_min(pattern->len, SIZE_MAX / 16));
        }
    } else if (advanced > FIRST_BITMAP_BLOCK) {
        tuning->filter.failures = 0;
    }
}

#endif
