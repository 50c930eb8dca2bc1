/* The prefilter for a long needle, q-gram sampling: one gram of each stride is looked up in a Bloom
 * filter of the needle's grams, and a miss rules out the stride. See plan/grams.h. */
#ifndef HAY_SIMD_SAMPLE_TMPL_H
#define HAY_SIMD_SAMPLE_TMPL_H

#include "plan/grams.h"
#include "simd/bits_tmpl.h"

typedef struct {
    const hay_pattern *pattern;
    size_t stride;          /* 0 if sampling is out of the question */
    const hay_grams *grams; /* NULL until they are needed, unless the plan has them */
    hay_grams *room;        /* in which to make them then */
} sampler;

/* Runs of groups are sampled at the same offsets, so this far ahead lies another sample. */
enum { SAMPLED_AHEAD = 2 * MOST_GROUPS * GROUP_BYTES };

HAY_INLINE uint64_t sample_as(const hay_grams *grams, size_t stride, const uint8_t *text,
                              size_t starts, bool paired, uint64_t ignored) {
    const size_t gap = paired ? hay_max(grams->gap, 1) : 0;
    uint64_t passed = 0;
    HAY_UNROLL_TWICE
    for (size_t first = 0; first < starts; first += stride) {
        if (paired) { /* the hardware's prefetcher does not follow such strides: see `memory` */
            hay_prefetch_far((uintptr_t)text + first + stride - 1 + SAMPLED_AHEAD);
        }
        /* This gram lies within a match from any start in the stride. */
        if (HAY_UNLIKELY(hay_grams_may_have(grams, text + first + stride - 1, gap, ignored))) {
            const size_t last = hay_min(first + stride, starts) - 1;
            passed |= hay_low_bits(last / GROUP_BYTES + 1) & UINT64_MAX << first / GROUP_BYTES;
        }
    }
    return passed;
}

/* A bit for each of 1 to 64 groups in which a match may start. */
static HAY_NOINLINE uint64_t KERNEL(sample)(sampler *s, const uint8_t *text, size_t groups) {
    if (!s->grams) {
        hay_grams_init(s->room, s->pattern);
        s->grams = s->room;
    }
    const hay_grams *grams = s->grams;
    const size_t starts = groups * GROUP_BYTES;
    return grams->gap       ? sample_as(grams, s->stride, text, starts, true, grams->ignored)
           : grams->ignored ? sample_as(grams, s->stride, text, starts, false, grams->ignored)
                            : sample_as(grams, s->stride, text, starts, false, 0);
}

#endif
