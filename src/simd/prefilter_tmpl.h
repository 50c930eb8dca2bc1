/* The prefilter says which groups of starts may hold a candidate, more cheaply than the filter can
 * say which starts. It is the filter's first one, two or three probes, much as in memchr's "packed
 * pair" search; or for a long needle, sampling. With one probe it runs at the speed of the read.
 *
 * A scan starts with two probes, which mostly will do. A prefilter that passes too many groups
 * gives way to the next dearer one, and the last to none at all. After a pause the cheapest is
 * tried. */
#ifndef HAY_SIMD_PREFILTER_TMPL_H
#define HAY_SIMD_PREFILTER_TMPL_H

#include "base/backoff.h"
#include "simd/filter_tmpl.h"
#include "simd/sample_tmpl.h"

typedef struct {
    size_t probes;      /* 0 for no prefilter */
    size_t most_probes; /* as many as the filter has that differ */
    bool may_sample;    /* sampling has not failed since the last pause */
    size_t groups;      /* how many to test at once */
    size_t slack;       /* how many more it may pass than its share */
    hay_backoff retry;
} prefilter;

/* Groups are tested this many at a time. A new prefilter is first tried on few, so that a bad one
 * costs little (`typed chinese/absent-word/16K`). */
enum {
    UNROLLED_GROUPS = (VEC_BYTES + 15) / 16,
    TRIAL_GROUPS = MOST_GROUPS < 16 ? MOST_GROUPS : 16
};

/* The prefilter starts with a little slack, and gains more by passing less than its share, so that
 * it outlasts a cluster of matches. None of these is critical: within a factor of two, the means of
 * `typed` and `cuts` move by under 2%. */
enum { FIRST_SLACK = 4, MOST_SLACK = 16, RETRY_PAUSE = HAY_THRESHOLD(128 * 1024) };

HAY_INLINE void try_prefilter(prefilter *p, size_t probes) {
    p->probes = probes;
    p->groups = TRIAL_GROUPS;
    p->slack = FIRST_SLACK;
}

HAY_INLINE void start_prefilter(prefilter *p, size_t most_probes) {
    HAY_ASSERT(most_probes >= 1 && most_probes <= HAY_FIRST_ANCHORS);
    try_prefilter(p, hay_min(most_probes, 2));
    p->most_probes = most_probes;
    p->may_sample = true;
    p->retry = (hay_backoff){RETRY_PAUSE / 8, 0};
}

/* Is sampling cheaper than the probes? */
HAY_INLINE bool should_sample(const prefilter *p, size_t stride) {
    /* By the number of probes: the least stride, in quarters of a vector. Half these strides halve
     * the speed of `cuts code/33`, and twice these that of `dna/32`. AVX-512 filters only half as
     * fast again as AVX2, as its unaligned loads straddle cache lines, so its vector counts as 48
     * bytes. */
    static const uint8_t least_quarters[HAY_FIRST_ANCHORS + 1] = {2, 10, 6, 4};
    const size_t least_stride = least_quarters[p->probes] * hay_min(VEC_BYTES, 48) / 4;
    return stride > 0 && hay_path_taken(HAY_PATH_SAMPLING, p->may_sample && stride >= least_stride);
}

/* Lets some text go by. Once the pause is over, the cheapest prefilter gets another try. */
HAY_INLINE void retry_prefilter(prefilter *p, size_t bytes) {
    if (!hay_backoff_pass(&p->retry, bytes)) {
        return;
    }
    const bool is_cheapest = p->probes == 1 && p->may_sample;
    p->retry.failures = is_cheapest ? 0 : p->retry.failures;
    hay_backoff_fail(&p->retry, RETRY_PAUSE);
    if (!is_cheapest) {
        p->may_sample = true;
        try_prefilter(p, 1);
    }
}

/* Has the prefilter paid, in passing so many of the groups? If not, it gives way to the next. */
HAY_INLINE bool judge_prefilter(prefilter *p, bool sampled, size_t passed, size_t groups) {
    /* By the number of probes: the groups in 16 that it may pass. With laxer shares `cuts hex/45`
     * loses a third of its speed, and with stricter ones `typed awkward/hash/in-logs` a fifth. */
    static const uint8_t shares[HAY_FIRST_ANCHORS + 1] = {16, 3, 3, 6};
    const size_t allowed = groups * shares[sampled ? 1 : p->probes] / 16 + p->slack;
    if (HAY_UNLIKELY(passed > allowed) && (!sampled || p->may_sample)) {
        p->may_sample &= !sampled;
        try_prefilter(p, sampled ? p->probes : p->probes < p->most_probes ? p->probes + 1 : 0);
        return false;
    }
    p->slack = hay_min(hay_sub_sat(allowed, passed), MOST_SLACK);
    p->groups = hay_min(4 * p->groups, MOST_GROUPS);
    retry_prefilter(p, groups * GROUP_BYTES);
    return true;
}

/* This loop does not branch on a hit, so it runs at the speed of its loads however the hits are
 * spread. */
HAY_INLINE uint64_t probe_groups(const vec_filter *f, size_t probes, const uint8_t *text,
                                 size_t groups) {
    uint64_t passed = 0;
    for (size_t first = 0; first < groups; first += UNROLLED_GROUPS) {
        uint64_t these = 0;
        HAY_UNROLL
        for (size_t i = 0; i < UNROLLED_GROUPS; i++, text += GROUP_BYTES) {
            prefetch_group(text);
            these += (uint64_t)filter_passes_group(f, probes, text, FORWARD) << i;
        }
        passed |= these << first;
    }
    return passed;
}

/* Sets a bit of *passed for each of the groups that may hold a candidate. False if too many did:
 * then the prefilter has changed, and is to be run on the same text again. The groups are a
 * multiple of UNROLLED_GROUPS. `s` is NULL if there is no needle. */
HAY_INLINE bool run_prefilter(prefilter *p, const vec_filter *f, sampler *s, const uint8_t *text,
                              size_t groups, uint64_t *passed) {
    HAY_ASSERT(groups > 0 && groups <= MOST_GROUPS && groups % UNROLLED_GROUPS == 0);
    const bool sampled = !SMALL_STACK && s && should_sample(p, s->stride);
    *passed = hay_low_bits(groups);
    if (sampled) {
        *passed = KERNEL(sample)(s, text, groups);
    } else if (hay_path_taken(HAY_PATH_PREFILTER, p->probes > 0)) {
        *passed = p->probes <= 1 || f->count <= 1 ? probe_groups(f, 1, text, groups)
                  : p->probes == 2                ? probe_groups(f, 2, text, groups)
                                                  : probe_groups(f, 3, text, groups);
    }
    return judge_prefilter(p, sampled, hay_popcount(*passed), groups);
}

#endif
