/* The vector layer for AVX2. */
#ifndef HAY_SIMD_VEC_AVX2_H
#define HAY_SIMD_VEC_AVX2_H

#include "simd/vec/partial_128.h"

#include <simde/x86/avx2.h>

#ifndef SIMDE_X86_AVX2_NATIVE
#error "without -mavx2 SIMDe would silently emulate"
#endif

#define ISA avx2
#define VEC_BYTES 32
#define VEC_SHUFFLES 16
#define VEC_MASKS_LOADS 0
#define VEC_LOADS_QWORDS 1
#define VEC_SHUFFLES_ASCII 1
#define VEC_TALLIES
#define VEC_QWORDS 4
typedef simde__m256i vec;
typedef simde__m256i lanes;

#include "simd/vec/vec.h"

HAY_INLINE vec vec_load(const uint8_t *bytes) {
    return simde_mm256_loadu_si256((const void *)bytes);
}

/* The 16 bytes from `at` on, of at least 16 in all, with zeros past the end. It loads no further
 * than the last 16, and shifts those down to their place. */
HAY_INLINE simde__m128i load_half(const uint8_t *bytes, size_t count, size_t at) {
    static const uint64_t shifts[] = {0x0706050403020100, 0x0F0E0D0C0B0A0908, UINT64_MAX,
                                      UINT64_MAX,         UINT64_MAX,         UINT64_MAX,
                                      UINT64_MAX,         UINT64_MAX};
    const size_t from = hay_min(at, count - 16);
    return simde_mm_shuffle_epi8(
        simde_mm_loadu_si128((const void *)(bytes + from)),
        simde_mm_loadu_si128((const void *)((const uint8_t *)shifts + at - from)));
}

HAY_INLINE vec vec_load_partial(const uint8_t *bytes, size_t count) {
    if (count < 16) {
        return simde_mm256_set_m128i(simde_mm_setzero_si128(), load_partial_128(bytes, count));
    }
    return simde_mm256_set_m128i(load_half(bytes, count, 16),
                                 simde_mm_loadu_si128((const void *)bytes));
}

HAY_INLINE void vec_load_qword(vec parts[VECS_PER_QWORD], const uint8_t *bytes, size_t count) {
    parts[0] = vec_load_partial(bytes, count);
    parts[1] = count < 16 ? simde_mm256_setzero_si256()
                          : simde_mm256_set_m128i(load_half(bytes, count, 48),
                                                  load_half(bytes, count, 32));
}

HAY_INLINE void vec_store(uint8_t *bytes, vec value) {
    simde_mm256_storeu_si256((void *)bytes, value);
}

HAY_INLINE vec vec_splat(uint8_t byte) {
    return simde_mm256_set1_epi8((int8_t)byte);
}

HAY_INLINE vec vec_or(vec a, vec b) {
    return simde_mm256_or_si256(a, b);
}

HAY_INLINE lanes vec_equal(vec a, vec b) {
    return simde_mm256_cmpeq_epi8(a, b);
}

HAY_INLINE lanes lanes_and(lanes a, lanes b) {
    return simde_mm256_and_si256(a, b);
}

HAY_INLINE lanes lanes_or(lanes a, lanes b) {
    return simde_mm256_or_si256(a, b);
}

HAY_INLINE bool lanes_any(lanes a) {
    return lanes_bits(a) != 0;
}

HAY_INLINE uint64_t lanes_bits(lanes a) {
    return (uint32_t)simde_mm256_movemask_epi8(a);
}

HAY_INLINE uint64_t nonzero_qwords(const uint64_t *qwords) {
    const vec zero =
        simde_mm256_cmpeq_epi64(simde_mm256_loadu_si256((const void *)qwords), vec_splat(0));
    return (uint32_t)simde_mm256_movemask_pd(simde_mm256_castsi256_pd(zero)) ^ 0xFU;
}

HAY_INLINE tally tally_add(tally sum, lanes a) {
    return simde_mm256_sub_epi8(sum, a);
}

HAY_INLINE size_t tally_sum(tally sum) {
    const vec fours = simde_mm256_sad_epu8(sum, vec_splat(0));
    const simde__m128i twos = simde_mm_add_epi64(simde_mm256_castsi256_si128(fours),
                                                 simde_mm256_extracti128_si256(fours, 1));
    return (size_t)(simde_mm_cvtsi128_si64(twos) + simde_mm_extract_epi64(twos, 1));
}

HAY_INLINE vec vec_and(vec a, vec b) {
    return simde_mm256_and_si256(a, b);
}

HAY_INLINE lanes vec_nonzero(vec a) {
    return vec_equal(vec_equal(a, vec_splat(0)), vec_splat(0));
}

HAY_INLINE vec vec_table(const hay_shuffle_table *table) {
    return simde_mm256_broadcastsi128_si256(simde_mm_loadu_si128((const void *)table));
}

HAY_INLINE vec vec_look_up_ascii(vec table, vec bytes) {
    return simde_mm256_shuffle_epi8(table, bytes);
}

HAY_INLINE vec vec_look_up_low(vec table, vec bytes) {
    return simde_mm256_shuffle_epi8(table, vec_and(bytes, vec_splat(0x0F)));
}

HAY_INLINE vec vec_look_up_high(vec table, vec bytes) {
    return vec_look_up_low(table, simde_mm256_srli_epi16(bytes, 4));
}

#endif
