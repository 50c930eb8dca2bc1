/* The vector layer for AVX-512, as on Ice Lake, Zen 4 and later. */
#ifndef HAY_SIMD_VEC_AVX512_H
#define HAY_SIMD_VEC_AVX512_H

#include <simde/x86/avx512/and.h>
#include <simde/x86/avx512/cmpeq.h>
#include <simde/x86/avx512/loadu.h>
#include <simde/x86/avx512/or.h>
#include <simde/x86/avx512/permutexvar.h>
#include <simde/x86/avx512/set1.h>
#include <simde/x86/avx512/test.h>

#ifndef SIMDE_X86_AVX512VBMI_NATIVE
#error "without -mavx512vbmi SIMDe would silently emulate"
#endif

#define ISA avx512
#define VEC_BYTES 64
#define VEC_SHUFFLES 1
typedef simde__m512i vec;
typedef simde__mmask64 lanes;

#include "simd/vec.h"

HAY_INLINE vec vec_load(const uint8_t *bytes) {
    return simde_mm512_loadu_si512(bytes);
}

/* SIMDe has no masked byte load. */
HAY_INLINE vec vec_load_partial(const uint8_t *bytes, size_t count) {
    return _mm512_maskz_loadu_epi8(hay_low_bits(count), bytes);
}

HAY_INLINE vec vec_splat(uint8_t byte) {
    return simde_mm512_set1_epi8((int8_t)byte);
}

HAY_INLINE vec vec_or(vec a, vec b) {
    return simde_mm512_or_si512(a, b);
}

HAY_INLINE lanes vec_equal(vec a, vec b) {
    return simde_mm512_cmpeq_epi8_mask(a, b);
}

HAY_INLINE lanes lanes_and(lanes a, lanes b) {
    return a & b;
}

HAY_INLINE lanes lanes_or(lanes a, lanes b) {
    return a | b;
}

HAY_INLINE bool lanes_any(lanes a) {
    return a != 0;
}

HAY_INLINE uint64_t lanes_bits(lanes a) {
    return a;
}

HAY_INLINE vec vec_and(vec a, vec b) {
    return simde_mm512_and_si512(a, b);
}

HAY_INLINE lanes vec_nonzero(vec a) {
    return simde_mm512_test_epi8_mask(a, a);
}

HAY_INLINE vec vec_buckets(const hay_byte_buckets *table, vec bytes) {
    return simde_mm512_permutexvar_epi8(bytes, vec_load(table->low_six_bits));
}

#endif
