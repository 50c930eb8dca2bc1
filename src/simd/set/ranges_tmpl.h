/* Turns a filter's hits into candidates, where they lie at different distances.
 *
 * A filter may look at any part of a needle, so a hit stands for a range of candidate positions at
 * some distance from it. The ranges are sorted and merged, because the trie takes its candidates in
 * rising order and once each. */
#ifndef HAY_SIMD_SET_RANGES_TMPL_H
#define HAY_SIMD_SET_RANGES_TMPL_H

#include "plan/set_keys.h"
#include "simd/bits_tmpl.h"

/* A range of candidates in 32 bits: its first, as an offset, above its width less one. The offsets
 * have RANGE_BIAS added, as a range may start before the first hit. */
enum { RANGE_BIAS = 256, RANGE_SHIFT = 8 };

/* Inserts the range of a hit among `count` sorted ones. They come nearly in order. */
HAY_INLINE size_t insert_range(uint32_t *ranges, size_t count, uint32_t hit,
                               hay_distances distances, bool backward) {
    if (HAY_UNLIKELY(distances.least > distances.most)) {
        return count;
    }
    const uint32_t first = RANGE_BIAS + (backward ? hit + distances.least : hit - distances.most);
    const uint32_t range = first << RANGE_SHIFT | (uint32_t)(distances.most - distances.least);
    size_t i = count;
    for (; i > 0 && ranges[i - 1] > range; i--) {
        ranges[i] = ranges[i - 1];
    }
    ranges[i] = range;
    return count + 1;
}

/* Replaces the ranges in a list with the offsets in them from `next` up to *end. Returns how many
 * those are. If the list fills up, it lowers *end. */
static HAY_NOINLINE size_t KERNEL(set_ranges)(uint32_t *list, size_t count, uint32_t next,
                                              uint32_t *end) {
    enum { AT_ONCE = 4 }; /* most ranges are no wider, and then are listed with no branch */
    position_list ranges;
    size_t listed = 0;
    const uint32_t limit = *end;
    hay_path_ran(HAY_PATH_RANGES);
    memcpy(ranges, list, count * sizeof *list);
    for (size_t i = 0; i < count; i++) {
        const uint32_t first = ranges[i] >> RANGE_SHIFT;
        const uint32_t stop = (uint32_t)hay_min(first + (uint8_t)ranges[i] + 1, limit);
        next = (uint32_t)hay_max(next, first);
        do {
            HAY_UNROLL
            for (uint32_t k = 0; k < AT_ONCE; k++) {
                list[listed + k] = next + k;
            }
            const uint32_t added = (uint32_t)hay_min(hay_sub_sat(stop, next), AT_ONCE);
            listed += added;
            next += added;
            if (HAY_UNLIKELY(listed >= MOST_LISTED + GROUP_BYTES)) {
                *end = next;
                return listed;
            }
        } while (next < stop);
    }
    return listed;
}

#endif
