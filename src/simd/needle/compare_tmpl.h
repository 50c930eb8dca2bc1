/* Compares a whole pattern with the text at one start. */
#ifndef HAY_SIMD_NEEDLE_COMPARE_TMPL_H
#define HAY_SIMD_NEEDLE_COMPARE_TMPL_H

#include "plan/needle_plan.h"
#include "simd/vec/vec.h"

/* Not 0 if the window differs from the pattern in `count` bytes from `at` on. */
HAY_INLINE uint64_t qword_difference(const hay_pattern *pattern, const uint8_t *window, size_t at,
                                     size_t count, bool masked) {
    const uint64_t ignored = masked ? qword_load_exactly(pattern->ignored + at, count) : 0;
    return (qword_load_exactly(window + at, count) | ignored) ^
           qword_load_exactly(pattern->bytes + at, count);
}

HAY_INLINE bool vector_differs(const hay_pattern *pattern, const uint8_t *window, size_t at,
                               bool masked) {
    const vec bytes = vec_load(window + at);
    const lanes equal = vec_equal(masked ? vec_or(bytes, vec_load(pattern->ignored + at)) : bytes,
                                  vec_load(pattern->bytes + at));
    return lanes_bits(equal) != hay_low_bits(VEC_BYTES);
}

/* The pattern's length if the window matches, and else roughly how many bytes were compared. Pieces
 * overlap, so that none reads past the end. A pattern that the first anchors cover is taken to have
 * passed them. */
HAY_INLINE size_t compare_window(const hay_pattern *pattern, const uint8_t *window, bool masked) {
    const size_t len = pattern->len;
    if (len <= QWORD_BYTES) {
        return len <= HAY_FIRST_ANCHORS || !(qword_difference(pattern, window, 0, 4, masked) |
                                             qword_difference(pattern, window, len - 4, 4, masked))
                   ? len
                   : 0;
    }
    if (qword_difference(pattern, window, 0, QWORD_BYTES, masked) |
        qword_difference(pattern, window, len - QWORD_BYTES, QWORD_BYTES, masked)) {
        return 0;
    }
    size_t at = QWORD_BYTES;
    for (; at + VEC_BYTES <= len; at += VEC_BYTES) {
        if (vector_differs(pattern, window, at, masked)) {
            return at;
        }
    }
    for (; at + QWORD_BYTES < len; at += QWORD_BYTES) {
        if (qword_difference(pattern, window, at, QWORD_BYTES, masked)) {
            return at;
        }
    }
    return len;
}

HAY_INLINE bool window_matches(const hay_pattern *pattern, const uint8_t *window, bool masked) {
    return compare_window(pattern, window, masked) == pattern->len;
}

#endif
