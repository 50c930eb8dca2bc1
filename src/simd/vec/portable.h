/* The vector layer in plain C, for any target. A 64-bit qword serves as a vector of eight bytes, a
 * technique known as SWAR (SIMD within a register). */
#ifndef HAY_SIMD_VEC_PORTABLE_H
#define HAY_SIMD_VEC_PORTABLE_H

#include <stdint.h>

#define ISA portable
#define VEC_BYTES 8
#define VEC_SHUFFLES 0
#define VEC_MASKS_LOADS 0
typedef uint64_t vec;
typedef uint64_t lanes; /* a lane is true where its byte is zero, so that "and" is a mere OR */

#include "simd/vec/vec.h"

/* 0x80 in each byte that is zero. No carry crosses a byte, so it is exact. */
HAY_INLINE uint64_t zero_bytes(uint64_t qword) {
    const uint64_t low_seven = qword_splat(0x7F);
    return ~(((qword & low_seven) + low_seven) | qword | low_seven);
}

HAY_INLINE vec vec_load(const uint8_t *bytes) {
    return qword_load(bytes);
}

HAY_INLINE vec vec_load_partial(const uint8_t *bytes, size_t count) {
    return qword_load_partial(bytes, count);
}

HAY_INLINE void vec_store(uint8_t *bytes, vec value) {
    if (HAY_LITTLE_ENDIAN) {
        memcpy(bytes, &value, VEC_BYTES);
        return;
    }
    HAY_UNROLL
    for (size_t i = 0; i < VEC_BYTES; i++) {
        bytes[i] = (uint8_t)(value >> 8 * i);
    }
}

HAY_INLINE vec vec_splat(uint8_t byte) {
    return qword_splat(byte);
}

HAY_INLINE vec vec_or(vec a, vec b) {
    return a | b;
}

HAY_INLINE lanes vec_equal(vec a, vec b) {
    return a ^ b;
}

HAY_INLINE lanes lanes_and(lanes a, lanes b) {
    return a | b;
}

HAY_INLINE lanes lanes_or(lanes a, lanes b) {
    return (zero_bytes(a) | zero_bytes(b)) ^ qword_splat(0x80);
}

HAY_INLINE bool lanes_any(lanes a) {
    return zero_bytes(a) != 0;
}

/* The multiplication moves bit 8i + 7 to bit 56 + i, and no two of its terms meet. */
HAY_INLINE uint64_t lanes_bits(lanes a) {
    return zero_bytes(a) * UINT64_C(0x0002040810204081) >> 56;
}

#endif
