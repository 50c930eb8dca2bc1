/* Counts the hits of a filter that has no false ones. It sums the compares in vectors, and never
 * asks where the hits are. */
#ifndef HAY_SIMD_COUNT_TMPL_H
#define HAY_SIMD_COUNT_TMPL_H

#include "simd/scanner_tmpl.h"

/* Counts the filter's hits among at least a vector of starts. */
HAY_INLINE size_t count_many_hits(const vec_filter *f, const uint8_t *text, size_t starts) {
    enum { TALLIES = 4 }; /* in turn, as each addition waits for the one before */
    HAY_ASSERT(starts >= VEC_BYTES);
    size_t at = starts_before_aligned(f, text);
    size_t count = hay_popcount(filter_bits(f, text) & hay_low_bits(at));
    while (starts - at >= LINE_STARTS) {
        tally sums[TALLIES] = {tally_zero(), tally_zero(), tally_zero(), tally_zero()};
        const size_t adds = hay_min((starts - at) / ((size_t)TALLIES * VEC_BYTES), TALLY_ADDS);
        for (size_t add = 0; add < adds; add++) {
            HAY_UNROLL
            for (size_t i = 0; i < TALLIES; i++, at += VEC_BYTES) {
                sums[i] = tally_add(sums[i], filter_lanes(f, f->count, text + at));
            }
        }
        count += tally_sum(sums[0]) + tally_sum(sums[1]) + tally_sum(sums[2]) + tally_sum(sums[3]);
    }
    for (; at < starts; at += VEC_BYTES) {
        const size_t base = hay_min(at, starts - VEC_BYTES);
        count += hay_popcount(filter_bits(f, text + base) >> (at - base));
    }
    return count;
}

/* Counts the hits of a filter on single bytes, in a text of any length. */
HAY_INLINE size_t count_hits(const vec_filter *f, const uint8_t *text, size_t len) {
    if (is_tiny(len, len)) {
        return len ? hay_popcount(filter_tiny_text(f, text, len, len)) : 0;
    }
    return count_many_hits(f, text, len);
}

#endif
