/* The vector layer for SSE2, which every x86-64 CPU has. */
#ifndef HAY_SIMD_VEC_SSE2_H
#define HAY_SIMD_VEC_SSE2_H

#include "simd/vec/partial_128.h"

#define ISA sse2
#define VEC_BYTES 16
#define VEC_SHUFFLES 0
#define VEC_MASKS_LOADS 0
#define VEC_TALLIES
typedef simde__m128i vec;
typedef simde__m128i lanes;

#include "simd/vec/vec.h"

HAY_INLINE vec vec_load(const uint8_t *bytes) {
    return simde_mm_loadu_si128((const void *)bytes);
}

HAY_INLINE vec vec_load_partial(const uint8_t *bytes, size_t count) {
    return load_partial_128(bytes, count);
}

HAY_INLINE void vec_store(uint8_t *bytes, vec value) {
    simde_mm_storeu_si128((void *)bytes, value);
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

HAY_INLINE tally tally_add(tally sum, lanes a) {
    return simde_mm_sub_epi8(sum, a);
}

HAY_INLINE size_t tally_sum(tally sum) {
    const vec twos = simde_mm_sad_epu8(sum, vec_splat(0));
    return (size_t)simde_mm_cvtsi128_si32(twos) + (size_t)simde_mm_extract_epi16(twos, 4);
}

#endif
