/* Fits the anchored kernel's anchors to the text, and keeps the search linear.
 *
 * The bitmap learns from its false candidates: a byte at which the latest of them all differ from
 * the needle is the best next anchor. That costs nothing while the filter works, and it sees which
 * bytes go together in this text.
 *
 * The prefilter goes from one anchor to two, and then to none, when it passes too many groups. From
 * time to time a survey of the text ahead looks for a way back. */
#ifndef HAY_SIMD_NEEDLE_ADAPT_TMPL_H
#define HAY_SIMD_NEEDLE_ADAPT_TMPL_H

#include "plan/anchors.h"
#include "simd/needle/verify_tmpl.h"

/* An anchor costs about a cycle a vector. Another is added once false candidates have cost this
 * many cycles more than it would have: enough that a chance cluster does not count. */
enum { WASTE_LIMIT = 64 };

/* False candidates that come singly are each a misprediction, and dearer than those in a crowd. */
enum { LONE_MISS_FACTOR = 3 };

/* What it costs to verify a match, which is saved if the anchors cover the needle. */
enum { MATCH_CYCLES = 10 };

/* After this much text with few false candidates, a scan tries to do with an anchor less. */
enum { DROPPING_PAUSE = HAY_THRESHOLD(32 * 1024) };

/* With all anchors in use, learning swaps them. Some texts defeat every choice, so it pauses. */
enum { LEARNING_PAUSE = 256 };

/* A scan starts with small blocks, as it does with new anchors, and lets them grow. The span is
 * bounded so that the groups that pass are still in the cache when they are read again. */
enum { FIRST_GROUPS = 8, FIRST_SPAN = HAY_THRESHOLD(32 * 1024), MOST_SPAN = 8 * FIRST_SPAN };

/* A prefilter pays while it passes at most this many of 16 groups, by its number of anchors. It is
 * given up when it has passed CROWDING_LIMIT more than that. */
static const uint8_t passes_in_16[HAY_MAX_PREFILTER_ANCHORS + 1] = {16, 5, 7};
enum { CROWDING_LIMIT = 4 };

/* A survey looks at this many words, and the first comes after this much text. */
enum { SURVEY_WORDS = 16, SURVEY_PAUSE = HAY_THRESHOLD(16 * 1024) };

/* Two-Way takes over for this long, and for some needle lengths to pay for the next failed try. */
enum { LINEAR_STRETCH = HAY_THRESHOLD(32 * 1024), LINEAR_STRETCH_NEEDLES = 8 };

/* Verification may cost a cycle a byte, as Two-Way would. An overrun of this much lets a few long
 * near misses pass, and teach the filter, before Two-Way is called. */
HAY_INLINE size_t overrun_limit(const hay_pattern *pattern) {
    return (size_t)4 * BLOCK_CYCLES_LIMIT + 4 * (pattern->len / VEC_BYTES);
}

HAY_INLINE void start_tuning(hay_needle_tuning *tuning, const hay_needle_plan *plan) {
    tuning->anchors = plan->anchors;
    tuning->prefilter[0] = plan->anchors.offset[0];
    tuning->prefilter[1] = plan->anchors.offset[1];
    tuning->prefilter_count = plan->prefilter_count;
    tuning->two_way = plan->two_way;
    tuning->groups = FIRST_GROUPS;
    tuning->span = FIRST_SPAN;
    tuning->crowding = tuning->waste = tuning->overrun = 0;
    tuning->filter = tuning->sampling = tuning->learning = (hay_backoff){0};
    tuning->survey = (hay_backoff){SURVEY_PAUSE, 0};
    tuning->dropping = (hay_backoff){DROPPING_PAUSE, 0};
}

/* How many of the groups in a survey have a start with both bytes. */
HAY_INLINE size_t groups_with_both(const uint64_t *a, const uint64_t *b) {
    size_t count = 0;
    HAY_UNROLL
    for (size_t w = 0; w < SURVEY_WORDS; w += GROUP_WORDS) {
        count += ((a[w] & b[w]) | (a[w + 1] & b[w + 1])) != 0;
    }
    return count;
}

/* Tries the plan's anchors and the newest learnt one on the text ahead. The prefilter gets the
 * rarest, alone if that will do, and else with the one that coincides with it least. */
static HAY_NOINLINE void KERNEL(anchored_survey)(const hay_needle_plan *plan, hay_scan *scan) {
    hay_needle_tuning *tuning = &scan->tuning.needle;
    const hay_pattern *pattern = &plan->pattern;
    size_t offsets[HAY_RANKED_ANCHORS + 1];
    uint64_t words[HAY_RANKED_ANCHORS + 1][SURVEY_WORDS];
    size_t rarest = 0;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i <= plan->ranked; i++) {
        offsets[i] = i < plan->ranked ? plan->anchors.offset[i]
                                      : tuning->anchors.offset[tuning->anchors.count - 1];
        const probe anchor = probe_at(pattern, offsets[i], pattern->ignored != NULL);
        size_t hits = 0;
        for (size_t w = 0; w < SURVEY_WORDS; w++) {
            words[i][w] = probes_word(&anchor, 1, scan->text + scan->pos + w * WORD_BITS, true);
            hits += hay_popcount(words[i][w]);
        }
        rarest = hits < fewest ? i : rarest;
        fewest = hay_min(hits, fewest);
    }
    size_t partner = rarest;
    const size_t alone = fewest = groups_with_both(words[rarest], words[rarest]);
    for (size_t i = 0; i <= plan->ranked; i++) {
        const size_t groups = groups_with_both(words[rarest], words[i]);
        const bool better = i != rarest && (groups < fewest || partner == rarest);
        partner = better ? i : partner;
        fewest = better ? groups : fewest;
    }
    const size_t groups = SURVEY_WORDS / GROUP_WORDS;
    tuning->prefilter[0] = offsets[rarest];
    tuning->prefilter[1] = offsets[partner];
    tuning->prefilter_count = 16 * alone <= passes_in_16[1] * groups    ? 1
                              : 16 * fewest <= passes_in_16[2] * groups ? 2
                                                                        : 0;
}

/* The prefilter has passed `passed` groups in `advanced` bytes. */
HAY_INLINE void adapt_prefilter(anchored_run *run, size_t passed, size_t advanced) {
    hay_scan *scan = run->scan;
    hay_needle_tuning *tuning = &scan->tuning.needle;
    const size_t fair_share = advanced / GROUP_BYTES * passes_in_16[tuning->prefilter_count] / 16;
    tuning->crowding = hay_sub_sat(tuning->crowding + passed, fair_share);
    if (tuning->crowding > CROWDING_LIMIT) {
        tuning->crowding = 0;
        tuning->prefilter_count = tuning->prefilter_count == 1 && run->plan->ranked > 1 ? 2 : 0;
    }
    const bool could_be_cheaper = tuning->prefilter_count != 1 || 8 * passed > fair_share + 16;
    if (hay_backoff_pass(&tuning->survey, advanced) && could_be_cheaper &&
        scan->pos + (size_t)SURVEY_WORDS * WORD_BITS + SURVEY_PAUSE / 2 <
            hay_scan_starts(scan, run->plan->pattern.len)) {
        KERNEL(anchored_survey)(run->plan, scan);
        hay_backoff_fail(&tuning->survey, (size_t)4 * SURVEY_PAUSE);
    }
}

static HAY_NOINLINE void KERNEL(anchored_learn)(anchored_run *run) {
    const hay_pattern *pattern = &run->plan->pattern;
    const bool masked = pattern->ignored != NULL;
    const uint8_t *text = run->scan->text;
    const size_t latest = run->misses[(run->miss_count - 1) % REMEMBERED_MISSES];
    const size_t count = hay_min(pattern->len, VEC_BYTES);
    const size_t base =
        hay_min(first_difference(pattern, text + latest, 0, masked), pattern->len - count);

    uint64_t choices = differences(pattern, text + latest, base, count, masked);
    for (size_t i = 0; i < hay_min(run->miss_count, REMEMBERED_MISSES); i++) {
        const uint64_t both =
            choices & differences(pattern, text + run->misses[i], base, count, masked);
        choices = both ? both : choices;
    }
    hay_anchors_add(&run->scan->tuning.needle.anchors, pattern, base, choices);
}

/* Would the matches be cheaper with every byte of the needle an anchor? */
HAY_INLINE bool should_cover(const anchored_run *run, size_t marked) {
    const size_t significant = run->plan->significant;
    const size_t more_anchors = hay_sub_sat(significant, run->scan->tuning.needle.anchors.count);
    return significant <= HAY_MAX_ANCHORS &&
           run->verified * MATCH_CYCLES > WASTE_LIMIT + more_anchors * marked / VEC_BYTES;
}

/* The bitmap has covered `marked` of `advanced` bytes. */
HAY_INLINE void adapt_anchors(anchored_run *run, size_t marked, size_t advanced) {
    hay_needle_tuning *tuning = &run->scan->tuning.needle;
    const bool may_learn = hay_backoff_pass(&tuning->learning, advanced);
    const bool may_drop = hay_backoff_pass(&tuning->dropping, marked);

    tuning->waste = hay_sub_sat(tuning->waste + LONE_MISS_FACTOR * run->wasted, marked / VEC_BYTES);
    if (should_cover(run, marked)) {
        hay_anchors_cover(&tuning->anchors, &run->plan->pattern);
        hay_backoff_fail(&tuning->dropping, DROPPING_PAUSE);
    } else if (tuning->waste > WASTE_LIMIT) {
        tuning->waste = 0;
        if (run->wasted && may_learn) {
            if (tuning->anchors.count == HAY_MAX_ANCHORS) {
                hay_backoff_fail(&tuning->learning, LEARNING_PAUSE);
            }
            KERNEL(anchored_learn)(run);
            tuning->groups = FIRST_GROUPS;
            hay_backoff_fail(&tuning->dropping, DROPPING_PAUSE);
        }
    } else if (may_drop && tuning->anchors.count > HAY_FEWEST_ANCHORS &&
               tuning->anchors.count < run->plan->significant) {
        hay_anchors_drop_oldest(&tuning->anchors);
        tuning->groups = FIRST_GROUPS;
        tuning->dropping.pause = DROPPING_PAUSE;
        tuning->learning = (hay_backoff){0};
    }
}

/* Charges the last block's verification against the text that it moved the scan on by. */
HAY_INLINE void charge_budget(anchored_run *run, size_t advanced) {
    hay_needle_tuning *tuning = &run->scan->tuning.needle;
    const hay_pattern *pattern = &run->plan->pattern;
    tuning->overrun = hay_sub_sat(tuning->overrun + run->spent, advanced);
    if (tuning->overrun > overrun_limit(pattern)) {
        tuning->overrun = 0;
        if (pattern->kind != HAY_PATTERN_MASKED) { /* wildcards have no periods to go by */
            hay_backoff_fail(&tuning->filter,
                             LINEAR_STRETCH +
                                 LINEAR_STRETCH_NEEDLES * hay_min(pattern->len, SIZE_MAX / 16));
        }
    } else if (advanced > (size_t)FIRST_GROUPS * GROUP_BYTES && run->spent < advanced / 4) {
        tuning->filter.failures = 0;
    }
}

#endif
