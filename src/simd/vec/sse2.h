/* The vector layer for SSE2, which every x86-64 CPU has. */
#ifndef HAY_SIMD_VEC_SSE2_H
#define HAY_SIMD_VEC_SSE2_H

#include "simd/vec/partial_128.h"

#define ISA sse2
#define VEC_BYTES 16
#define VEC_SHUFFLES 0
#define VEC_MASKS_LOADS 0
typedef simde__m128i vec;
typedef simde__m128i lanes;

#include "simd/vec/vec.h"

HAY_INLINE vec vec_load(const uint8_t *bytes) {
    return simde_mm_loadu_si128((const void *)bytes);
}

HAY_INLINE vec vec_load_partial(const uint8_t *bytes, size_t count) {
    return load_partial_128(bytes, count);
}

HAY_INLINE vec vec_splat(uint8_t byte) {
    return simde_mm_set1_epi8((int8_t)byte);
}

HAY_INLINE vec vec_or(vec a, vec b) {
    return simde_mm_or_si128(a, b);
}

HAY_INLINE lanes vec_equal(vec a, vec b) {
    return simde_mm_cmpeq_epi8(a, b);
}

HAY_INLINE lanes lanes_and(lanes a, lanes b) {
    return simde_mm_and_si128(a, b);
}

HAY_INLINE lanes lanes_or(lanes a, lanes b) {
    return simde_mm_or_si128(a, b);
}

HAY_INLINE bool lanes_any(lanes a) {
    return lanes_bits(a) != 0;
}

HAY_INLINE uint64_t lanes_bits(lanes a) {
    return (uint32_t)simde_mm_movemask_epi8(a);
}

#endif
