/* Searches a long text for one needle: by the block loop and verification, or by Two-Way while the
 * budget has paused those. */
#ifndef HAY_SIMD_NEEDLE_LONG_TMPL_H
#define HAY_SIMD_NEEDLE_LONG_TMPL_H

#include "simd/blocks_tmpl.h"
#include "simd/count_tmpl.h"
#include "simd/needle/budget_tmpl.h"
#include "simd/needle/entries_tmpl.h"

/* Making the grams on the stack pays with this many strides to skip, and this many bytes. With
 * fewer, clearing the table would take much of the search. */
enum { GRAMS_WORTH_STRIDES = HAY_THRESHOLD(128), GRAMS_WORTH_BYTES = HAY_THRESHOLD(8 * 1024) };

static HAY_NOINLINE size_t KERNEL(anchored_mark)(const text_block *b, sparse_bitmap *map) {
    const hay_pattern *pattern = b->sampler->pattern;
    vec_filter f;
    if (pattern->ignored) {
        filter_on_anchors(&f, pattern, b->anchors, true);
        return mark_block(&f, *b, map);
    }
    if (pattern->len == 1) {
        filter_on_byte(&f, pattern->bytes[0]);
        return mark_block(&f, *b, map);
    }
    filter_on_anchors(&f, pattern, b->anchors, false);
    return mark_block(&f, *b, map);
}

HAY_NOINLINE uint64_t KERNEL(count_byte)(const void *plan, const uint8_t *text, size_t len,
                                         bool overlap) {
    (void)overlap;
    vec_filter f;
    filter_on_byte(&f, ((const hay_needle_plan *)plan)->anchor_bytes[0]);
    return count_hits(&f, text, len);
}

/* Counts the matches at a vector of starts or more, if the plan's anchors cover the needle. */
static HAY_NOINLINE uint64_t KERNEL(anchored_count)(const hay_needle_plan *plan,
                                                    const uint8_t *text, size_t starts) {
    vec_filter f;
    if (plan->pattern.ignored) {
        filter_on_plan(&f, plan, true);
        return count_many_hits(&f, text, starts);
    }
    if (plan->pattern.len == 1) {
        return KERNEL(count_byte)(plan, text, starts, false);
    }
    filter_on_plan(&f, plan, false);
    return count_many_hits(&f, text, starts);
}

/* Is every candidate a match to report? Then the anchors cover the needle, and no match can hide
 * another. */
HAY_INLINE bool needs_no_verification(const hay_needle_plan *plan, hay_scan *scan) {
    return needle_tuning_of(scan)->anchors.count >= plan->significant &&
           (scan->overlap || !plan->self_overlaps);
}

typedef struct {
    const uint32_t *starts;
    size_t base, len;
} listed_starts;

HAY_CALLBACK hay_match listed_match(const void *batch, size_t i) {
    const listed_starts *list = batch;
    const size_t start = list->base + list->starts[i];
    return (hay_match){start, start + list->len, 0};
}

/* Decides at least one start, and none from `end` on. */
HAY_INLINE bool search_block(const hay_needle_plan *plan, hay_scan *scan, sampler *s, size_t end) {
    const hay_pattern *pattern = &plan->pattern;
    needle_tuning *tuning = needle_tuning_of(scan);
    text_block b = block_of(scan, end, &tuning->prefilter);
    b.anchors = &tuning->anchors;
    b.sampler = s;
    b.enough = hay_max(b.enough, tuning->fewest_candidates);
    const bool certain = !SMALL_STACK && needs_no_verification(plan, scan);
    scan->needle.matched = 0; /* only Two-Way keeps this up to date */
    if (certain && hay_scan_only_counts(scan)) {
        b.enough = SIZE_MAX;
        /* Where a prefilter would save no probe, summing is a fifth faster (`typed-count
         * english/common`). */
        const size_t probes = b.prefilter->probes;
        if (plan->significant <= HAY_FIRST_ANCHORS && b.starts >= VEC_BYTES &&
            hay_path_taken(HAY_PATH_COUNTING, probes == 0 || probes == b.prefilter->most_probes)) {
            scan->count += KERNEL(anchored_count)(plan, b.text, b.starts);
            scan->pos += b.starts;
            retry_prefilter(b.prefilter, b.starts);
            return true;
        }
    }
    sparse_bitmap map;
    const size_t starts = KERNEL(anchored_mark)(&b, &map);
    position_list list;
    verification v = {.matches = map.size.population, .decided = starts};
    if (v.matches > 0 && !certain) {
        v = KERNEL(anchored_verify)(pattern, scan, &map, starts,
                                    plus_long_misses(MOST_BLOCK_CYCLES, pattern), list);
    } else if (v.matches > 0 && !hay_scan_only_counts(scan)) {
        KERNEL(list_bits)(list, &map);
    }
    HAY_ASSERT(v.decided > 0);
    /* A block that ends at a false candidate has prefiltered the text after it in vain. */
    tuning->fewest_candidates = v.miss && !v.matches ? hay_min(4 * b.enough, MOST_LISTED) : 1;
    charge_budget(tuning, pattern, v, v.decided);
    const bool go_on = hay_scan_report_batch(scan, &(listed_starts){list, scan->pos, pattern->len},
                                             &v.matches, listed_match);
    scan->pos += go_on ? v.decided : list[v.matches - 1] + hay_scan_step(scan, pattern->len);
    return go_on;
}

HAY_INLINE bool search_linearly(const hay_pattern *pattern, hay_scan *scan, size_t end) {
    needle_tuning *tuning = needle_tuning_of(scan);
    const size_t from = scan->pos;
    hay_path_ran(HAY_PATH_TWO_WAY);
    if (tuning->two_way.shift == 0) {
        hay_two_way_compile(&tuning->two_way, pattern);
    }
    const size_t stretch = hay_min(end - from, tuning->filter.pause);
    const bool go_on = hay_two_way(tuning->two_way, pattern, scan, from + stretch);
    hay_backoff_pass(&tuning->filter, scan->pos - from);
    return go_on;
}

/* `room` is for the grams, if the plan has none and they may pay; else NULL. */
static HAY_NOINLINE bool KERNEL(anchored_long)(const hay_needle_plan *plan, hay_scan *scan,
                                               size_t end, hay_grams *room) {
    const hay_pattern *pattern = &plan->pattern;
    HAY_ASSERT(scan->pos <= end && end <= hay_scan_starts(scan, pattern->len));
    needle_tuning *tuning = needle_tuning_of(scan);
    if (!scan->tuned) {
        start_needle_tuning(tuning, plan);
        scan->tuned = true;
    }
    sampler s = {pattern, plan->grams || room ? hay_grams_stride(pattern) : 0, plan->grams, room};

    bool go_on = true;
    while (go_on && scan->pos < end) {
        go_on = HAY_UNLIKELY(tuning->filter.pause) ? search_linearly(pattern, scan, end)
                                                   : search_block(plan, scan, &s, end);
    }
    return go_on;
}

/* Apart, so that a searcher, which has its grams, needs no stack for them. */
static HAY_NOINLINE bool KERNEL(anchored_with_room)(const hay_needle_plan *plan, hay_scan *scan,
                                                    size_t end) {
    hay_grams room;
    return KERNEL(anchored_long)(plan, scan, end, &room);
}

/* As a hay_kernel, but decides only the starts before `end`. */
HAY_INLINE bool search_long(const hay_needle_plan *plan, hay_scan *scan, size_t end) {
    const size_t stride = SMALL_STACK || plan->grams ? 0 : hay_grams_stride(&plan->pattern);
    return stride > 0 && end - scan->pos > GRAMS_WORTH_STRIDES * stride + GRAMS_WORTH_BYTES
               ? KERNEL(anchored_with_room)(plan, scan, end)
               : KERNEL(anchored_long)(plan, scan, end, NULL);
}

#endif
