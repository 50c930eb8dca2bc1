/* The first stage of the anchored kernel: lists the groups of 128 starts that hold a candidate.
 *
 * It compares only the one or two rarest bytes of the needle, as memchr's "packed pair" search
 * does, and with one it runs at the speed of the read. It does not branch on a hit: it appends the
 * group to a list. So a byte is still worth looking for alone if one group in four has it. */
#ifndef HAY_SIMD_NEEDLE_PREFILTER_TMPL_H
#define HAY_SIMD_NEEDLE_PREFILTER_TMPL_H

#include "base/tuning.h"
#include "simd/compare_tmpl.h"

enum { MOST_GROUPS = MOST_WORDS / GROUP_WORDS };

/* Groups as rising offsets from a block's first start. Each may overlap the one before. */
typedef struct {
    uint32_t at[MOST_GROUPS];
    size_t count;
} group_list;

HAY_INLINE bool group_passes(const probe *probes, size_t count, const uint8_t *text, bool masked) {
    lanes any = probes_test(probes, count, text, VEC_BYTES, masked);
    HAY_UNROLL
    for (size_t i = 1; i < GROUP_VECS; i++) {
        any = lanes_or(any, probes_test(probes, count, text + i * VEC_BYTES, VEC_BYTES, masked));
    }
    return lanes_any(any);
}

HAY_INLINE size_t prefilter_as(group_list *list, size_t most, const hay_pattern *pattern,
                               const size_t *offsets, size_t count, const uint8_t *text, size_t at,
                               size_t end, bool masked, bool prefetch) {
    const probe probes[] = {probe_at(pattern, offsets[0], masked),
                            probe_at(pattern, offsets[count - 1], masked)};
    size_t listed = list->count;
    while (listed < most && at + 2 * GROUP_BYTES <= end) {
        HAY_UNROLL
        for (size_t i = 0; i < 2; i++, at += GROUP_BYTES) {
            if (prefetch) {
                prefetch_group(text + probes->offset + at);
            }
            list->at[listed] = (uint32_t)at;
            listed += group_passes(probes, count, text + at, masked);
        }
    }
    list->count = listed;
    return at;
}

/* Lists the groups that pass, from `at` on, until there are at least `most` or fewer than two
 * groups are left before `end`. Returns how far it came. */
static HAY_NOINLINE size_t KERNEL(anchored_prefilter)(group_list *list, size_t most,
                                                      const hay_pattern *pattern,
                                                      const hay_needle_tuning *tuning,
                                                      const uint8_t *text, size_t at, size_t end,
                                                      bool prefetch) {
    const size_t *offsets = tuning->prefilter;
    const bool pair = tuning->prefilter_count == 2;
    if (pattern->ignored) {
        return pair ? prefilter_as(list, most, pattern, offsets, 2, text, at, end, true, prefetch)
                    : prefilter_as(list, most, pattern, offsets, 1, text, at, end, true, prefetch);
    }
    if (prefetch) {
        return pair ? prefilter_as(list, most, pattern, offsets, 2, text, at, end, false, true)
                    : prefilter_as(list, most, pattern, offsets, 1, text, at, end, false, true);
    }
    return pair ? prefilter_as(list, most, pattern, offsets, 2, text, at, end, false, false)
                : prefilter_as(list, most, pattern, offsets, 1, text, at, end, false, false);
}

#endif
