/* The kernel that HAY_AUTO picks for one needle. It has three gears, and shifts as it goes:
 *
 *   sample   for a long needle, skips the strides in which no match can start;
 *   sift     filters on a few anchor bytes, which adapt to the text, and verifies;
 *   Two-Way  takes over for a stretch when verification has overdrawn its budget. */
#ifndef HAY_SIMD_NEEDLE_ANCHORED_TMPL_H
#define HAY_SIMD_NEEDLE_ANCHORED_TMPL_H

#include "scalar/two_way.h"
#include "simd/needle/adapt_tmpl.h"
#include "simd/needle/sample_tmpl.h"

/* What sampling costs, in cycles: each sample, and each run of hits before its text is sifted. */
enum { SAMPLE_CYCLES = 2, HIT_CYCLES = 60 };

/* After sampling has cost more than it saved, sifting does this much text alone. */
enum { SAMPLING_PAUSE = 8 * 1024 };

/* Making the grams on the stack pays if there are this many strides to skip, and this
 * many bytes. */
enum { GRAMS_WORTH_STRIDES = 128, GRAMS_WORTH_BYTES = 8 * 1024 };

typedef struct {
    block_search block_search;
    size_t stride; /* 0 if sampling is out of the question */
    const hay_grams *grams;
    hay_grams *spare_grams;
} needle_search;

HAY_INLINE bool search_linearly(block_search *s, size_t end) {
    hay_scan *scan = s->scan;
    hay_tuning *tuning = &scan->tuning;
    const size_t from = scan->pos;
    if (tuning->two_way.shift == 0) {
        tuning->two_way = hay_two_way_compile(&s->plan->pattern);
    }
    const size_t stretch = hay_min(end - from, tuning->filter.pause);
    const bool more = hay_two_way(tuning->two_way, &s->plan->pattern, scan, from + stretch);
    if (hay_backoff_pass(&tuning->filter, scan->pos - from)) {
        scan->known = 0; /* the filter will not keep it up */
    }
    return more;
}

/* Decides every start before `end`, without skipping. */
static bool KERNEL(anchored_filter)(block_search *s, size_t end) {
    hay_scan *scan = s->scan;
    while (scan->pos < end) {
        if (HAY_UNLIKELY(scan->tuning.filter.pause)) {
            if (!search_linearly(s, end)) {
                return false;
            }
            continue;
        }
        const size_t from = scan->pos;
        size_t starts = end - from;
        if (starts > scan->tuning.block) { /* end it so that one anchor's loads are aligned next */
            const uint8_t *first_load = scan->text + from + scan->tuning.anchors.offset[0];
            starts = scan->tuning.block - (uintptr_t)first_load % VEC_BYTES;
        }
        if (!KERNEL(anchored_verify)(s, starts)) {
            return false;
        }
        adapt(s, scan->pos - from);
    }
    return true;
}

/* What sifting costs: a load for each anchor, and most cross a cache line. */
HAY_INLINE size_t filter_cycles(const hay_tuning *tuning, size_t bytes) {
    return bytes * (2 * tuning->anchors.count - 1) / (VEC_BYTES == 64 ? 128 : 3 * VEC_BYTES);
}

/* Samples a batch of strides, and sweeps those that hit. */
HAY_INLINE bool skip_ahead(needle_search *search, size_t end) {
    block_search *s = &search->block_search;
    hay_scan *scan = s->scan;
    const size_t stride = search->stride;
    const size_t from = scan->pos;
    const size_t samples =
        end - from >= BATCH_SAMPLES * stride ? BATCH_SAMPLES : (end - from - 1) / stride + 1;
    const size_t to = hay_min(from + samples * stride, end);
    uint64_t hits = KERNEL(anchored_sample)(search->grams, scan->text + from, stride, samples,
                                            is_uncached(scan));
    size_t cycles =
        samples * SAMPLE_CYCLES + filter_cycles(&scan->tuning, hay_popcount(hits) * stride);

    while (hits) {
        const unsigned top = hay_highest_bit(hits);
        const uint64_t gaps = ~hits & hay_low_bits(top + 1);
        const unsigned below = gaps ? hay_highest_bit(gaps) + 1 : 0;
        hits = below ? hits & hay_low_bits(below) : 0;
        cycles += HIT_CYCLES;
        const size_t run = from + (BATCH_SAMPLES - 1 - top) * stride;
        if (scan->pos < run) {
            hay_scan_seek(scan, run);
        }
        if (!KERNEL(anchored_filter)(s, hay_min(from + (BATCH_SAMPLES - below) * stride, to))) {
            return false;
        }
    }
    if (scan->pos < to) {
        hay_scan_seek(scan, to);
    }
    if (cycles > filter_cycles(&scan->tuning, samples * stride)) {
        hay_backoff_fail(&scan->tuning.sampling, SAMPLING_PAUSE);
    } else {
        scan->tuning.sampling.failures = 0;
    }
    return true;
}

HAY_INLINE bool may_skip(const needle_search *search, size_t end) {
    const hay_scan *scan = search->block_search.scan;
    const hay_tuning *tuning = &scan->tuning;
    return !tuning->sampling.pause && !tuning->filter.pause &&
           end - scan->pos > 2 * search->stride &&
           filter_cycles(tuning, search->stride * BATCH_SAMPLES) >
               (size_t)BATCH_SAMPLES * SAMPLE_CYCLES;
}

/* Decides every start before `end`, in whichever gear suits. */
static bool KERNEL(anchored_advance)(needle_search *search, size_t end) {
    hay_scan *scan = search->block_search.scan;
    if (!search->stride) {
        return KERNEL(anchored_filter)(&search->block_search, end);
    }
    while (scan->pos < end) {
        const size_t from = scan->pos;
        if (may_skip(search, end)) {
            if (!search->grams) {
                hay_grams_init(search->spare_grams, &search->block_search.plan->pattern);
                search->grams = search->spare_grams;
            }
            if (!skip_ahead(search, end)) {
                return false;
            }
            continue;
        }
        const size_t stretch =
            scan->tuning.sampling.pause ? scan->tuning.sampling.pause : BITMAP_STARTS;
        if (!KERNEL(anchored_filter)(&search->block_search, from + hay_min(end - from, stretch))) {
            return false;
        }
        hay_backoff_pass(&scan->tuning.sampling, scan->pos - from);
    }
    return true;
}

HAY_INLINE void start_search(needle_search *search, const hay_needle_plan *plan, hay_scan *scan,
                             hay_grams *spare_grams) {
    const size_t stride = hay_grams_stride(&plan->pattern);
    const bool worth_grams =
        plan->grams || scan->len - scan->pos > GRAMS_WORTH_STRIDES * stride + GRAMS_WORTH_BYTES;
    if (scan->tuning.anchors.count == 0) {
        start_tuning(&scan->tuning, plan);
    }
    scan->tuning.block = hay_max(scan->tuning.block, FIRST_BITMAP_BLOCK);
    search->block_search.plan = plan;
    search->block_search.scan = scan;
    search->block_search.miss_count = 0;
    search->stride = worth_grams ? stride : 0;
    search->grams = plan->grams;
    search->spare_grams = spare_grams;
}

static bool KERNEL(anchored)(const void *needle_plan, hay_scan *scan) {
    const hay_needle_plan *plan = needle_plan;
    hay_grams spare_grams;
    needle_search search;
    start_search(&search, plan, scan, &spare_grams);
    return KERNEL(anchored_advance)(&search, hay_scan_starts(scan, plan->pattern.len));
}

/* The first match that starts at `from` or later, or HAY_NOT_FOUND. */
static HAY_NOINLINE size_t KERNEL(anchored_first)(const uint8_t *text, size_t len,
                                                  const hay_needle_plan *plan, size_t from) {
    hay_match match = {.start = HAY_NOT_FOUND};
    hay_scan scan = {text, len, .on_match = hay_keep_first, .context = &match, .pos = from};
    KERNEL(anchored)(plan, &scan);
    return (size_t)match.start;
}

/* The last match, or HAY_NOT_FOUND. Blocks are taken from the end, and each is searched forwards.
 * They grow with the distance, so that few are needed and little is searched in vain; and they span
 * some needle lengths, which pays for Two-Way's fresh start in each. */
static HAY_NOINLINE size_t KERNEL(anchored_last)(const uint8_t *text, size_t len,
                                                 const hay_needle_plan *plan) {
    hay_match match = {.start = HAY_NOT_FOUND};
    hay_scan scan = {text, len, .overlap = true, .on_match = hay_keep_last, .context = &match};
    hay_grams spare_grams;
    needle_search search;
    start_search(&search, plan, &scan, &spare_grams);

    const size_t starts = hay_scan_starts(&scan, plan->pattern.len);
    const size_t smallest = FIRST_BITMAP_BLOCK + hay_min(plan->pattern.len, SIZE_MAX / 8) * 4;
    for (size_t end = starts; end > 0 && match.start == HAY_NOT_FOUND;) {
        const size_t begin = hay_sub_sat(end, hay_max(smallest, (starts - end) / 4));
        hay_scan_seek(&scan, begin);
        KERNEL(anchored_advance)(&search, end);
        end = begin;
    }
    return (size_t)match.start;
}

#endif
