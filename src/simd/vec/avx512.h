/* The vector layer for AVX-512, as on Ice Lake, Zen 4 and later. */
#ifndef HAY_SIMD_VEC_AVX512_H
#define HAY_SIMD_VEC_AVX512_H

#include <simde/x86/avx512/add.h>
#include <simde/x86/avx512/and.h>
#include <simde/x86/avx512/cast.h>
#include <simde/x86/avx512/loadu.h>
#include <simde/x86/avx512/min.h>
#include <simde/x86/avx512/or.h>
#include <simde/x86/avx512/permutexvar.h>
#include <simde/x86/avx512/sad.h>
#include <simde/x86/avx512/set1.h>
#include <simde/x86/avx512/srli.h>
#include <simde/x86/avx512/storeu.h>
#include <simde/x86/avx512/subs.h>
#include <simde/x86/avx512/test.h>
#include <simde/x86/avx512/xor.h>

#ifndef SIMDE_X86_AVX512VBMI_NATIVE
#error "without -mavx512vbmi SIMDe would silently emulate"
#endif

#define ISA avx512
#define VEC_BYTES 64
#define VEC_SHUFFLES 64
#define VEC_MASKS_LOADS 1
#define VEC_TALLIES
#define VEC_QWORDS 8
#define NEAR_BYTES 32
typedef simde__m512i vec;
/* A lane is true where its byte is zero. Compares into mask registers run at one a cycle, whereas a
 * chain of XOR and OR fuses into one ternary instruction a link, at four a cycle. */
typedef simde__m512i lanes;

#include "simd/vec/vec.h"

HAY_INLINE vec vec_load(const uint8_t *bytes) {
    return simde_mm512_loadu_si512(bytes);
}

/* SIMDe has no masked byte load. */
HAY_INLINE vec vec_load_partial(const uint8_t *bytes, size_t count) {
    return _mm512_maskz_loadu_epi8(hay_low_bits(count), bytes);
}

HAY_INLINE void vec_store(uint8_t *bytes, vec value) {
    simde_mm512_storeu_si512(bytes, value);
}

HAY_INLINE vec vec_splat(uint8_t byte) {
    return simde_mm512_set1_epi8((int8_t)byte);
}

HAY_INLINE vec vec_or(vec a, vec b) {
    return simde_mm512_or_si512(a, b);
}

HAY_INLINE lanes vec_equal(vec a, vec b) {
    return simde_mm512_xor_si512(a, b);
}

HAY_INLINE lanes lanes_and(lanes a, lanes b) {
    return simde_mm512_or_si512(a, b);
}

HAY_INLINE lanes lanes_or(lanes a, lanes b) {
    return simde_mm512_min_epu8(a, b);
}

HAY_INLINE bool lanes_any(lanes a) {
    return lanes_bits(a) != 0;
}

HAY_INLINE uint64_t lanes_bits(lanes a) {
    return _mm512_testn_epi8_mask(a, a); /* SIMDe has no testn */
}

HAY_INLINE uint64_t near_bits(const uint8_t *bytes, vec value) {
    const simde__m256i equal = simde_mm256_cmpeq_epi8(simde_mm256_loadu_si256((const void *)bytes),
                                                      simde_mm512_castsi512_si256(value));
    return (uint32_t)simde_mm256_movemask_epi8(equal);
}

HAY_INLINE uint64_t nonzero_qwords(const uint64_t *qwords) {
    const vec loaded = simde_mm512_loadu_si512(qwords);
    return simde_mm512_test_epi64_mask(loaded, loaded);
}

HAY_INLINE vec vec_and(vec a, vec b) {
    return simde_mm512_and_si512(a, b);
}

HAY_INLINE lanes vec_nonzero(vec a) {
    return simde_mm512_subs_epu8(vec_splat(1), a);
}

HAY_INLINE tally tally_add(tally sum, lanes a) {
    return simde_mm512_add_epi8(sum, simde_mm512_subs_epu8(vec_splat(1), a));
}

HAY_INLINE size_t tally_sum(tally sum) {
    /* SIMDe has no such reduction. */
    return (size_t)_mm512_reduce_add_epi64(simde_mm512_sad_epu8(sum, vec_splat(0)));
}

HAY_INLINE vec vec_table(const hay_shuffle_table *table) {
    return vec_load(table->entries);
}

HAY_INLINE vec vec_look_up_low(vec table, vec bytes) {
    return simde_mm512_permutexvar_epi8(bytes, table);
}

HAY_INLINE vec vec_look_up_high(vec table, vec bytes) {
    return vec_look_up_low(table, simde_mm512_srli_epi16(bytes, 4));
}

#endif
