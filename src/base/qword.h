/* Small arithmetic, and loads that take eight bytes at a time. Such a 64-bit number is a qword, so
 * that "word" is left for those of a text. In a qword the first byte is the lowest, on every
 * target, so that no other code depends on the byte order. */
#ifndef HAY_BASE_QWORD_H
#define HAY_BASE_QWORD_H

#include "base/compiler.h"

#include <stddef.h>
#include <string.h>

enum { QWORD_BYTES = 8, QWORD_BITS = 64 };

HAY_INLINE size_t hay_min(size_t a, size_t b) {
    return a < b ? a : b;
}

HAY_INLINE size_t hay_max(size_t a, size_t b) {
    return a > b ? a : b;
}

/* a - b, but not below zero. */
HAY_INLINE size_t hay_sub_sat(size_t a, size_t b) {
    return a > b ? a - b : 0;
}

/* `condition ? a : b`, which compilers may turn into a branch, for where that would mispredict. */
HAY_INLINE size_t hay_select(bool condition, size_t a, size_t b) {
    return b ^ ((a ^ b) & (0 - (size_t)condition));
}

/* The lowest `count` bits, for a count from 1 to 64. */
HAY_INLINE uint64_t hay_low_bits(size_t count) {
    return UINT64_MAX >> (QWORD_BITS - count);
}

/* The exponent of the smallest power of two that is at least `value`. */
HAY_INLINE unsigned hay_log2_ceil(size_t value) {
    return value > 1 ? hay_highest_bit(value - 1) + 1 : 0;
}

/* The logarithm to base 2 of a positive number, times `scale`. It is exact at the powers of two,
 * and linear between them. */
HAY_INLINE size_t hay_log2_scaled(uint64_t value, size_t scale) {
    const size_t whole = hay_highest_bit(value);
    return scale * whole + (size_t)(value * scale >> whole) - scale;
}

HAY_INLINE void hay_bit_set(uint64_t *bitmap, size_t bit) {
    bitmap[bit / QWORD_BITS] |= UINT64_C(1) << bit % QWORD_BITS;
}

HAY_INLINE bool hay_bit_test(const uint64_t *bitmap, size_t bit) {
    return bitmap[bit / QWORD_BITS] >> bit % QWORD_BITS & 1;
}

HAY_INLINE uint64_t qword_splat(uint8_t byte) {
    return byte * UINT64_C(0x0101010101010101);
}

/* Loads a constant number of bytes, at most eight. */
HAY_INLINE uint64_t qword_load_exactly(const uint8_t *bytes, size_t count) {
    uint64_t qword = 0;
    if (HAY_LITTLE_ENDIAN) {
        /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): no term's pool is NULL */
        memcpy(&qword, bytes, count);
        return qword;
    }
    HAY_UNROLL
    for (size_t i = 0; i < count; i++) {
        qword |= (uint64_t)bytes[i] << (8 * i);
    }
    return qword;
}

HAY_INLINE uint64_t qword_load(const uint8_t *bytes) {
    return qword_load_exactly(bytes, QWORD_BYTES);
}

/* The opposite of qword_load_exactly. */
HAY_INLINE void hay_store_little(uint8_t *out, uint64_t value, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out[i] = (uint8_t)(value >> 8 * i);
    }
}

HAY_INLINE void qword_store(uint8_t *out, uint64_t qword) {
    if (HAY_LITTLE_ENDIAN) {
        memcpy(out, &qword, sizeof qword);
    } else {
        hay_store_little(out, qword, sizeof qword);
    }
}

/* Loads 1 to 8 bytes and reads no others: the pieces overlap instead. The rest is zero. */
HAY_INLINE uint64_t qword_load_partial(const uint8_t *bytes, size_t count) {
    if (count >= 4) {
        const size_t rest = count - 4;
        return qword_load_exactly(bytes, 4) | qword_load_exactly(bytes + rest, 4) << (8 * rest);
    }
    const size_t middle = count / 2;
    const size_t last = count - 1;
    return bytes[0] | (uint64_t)bytes[middle] << (8 * middle) | (uint64_t)bytes[last] << (8 * last);
}

/* The second qword of a partial load of 9 to 16 bytes. */
HAY_INLINE uint64_t qword_load_second(const uint8_t *bytes, size_t count) {
    return qword_load(bytes + count - QWORD_BYTES) >> (8 * (16 - count));
}

/* Entry i of an array of int64_t if `wide`, or else of int32_t, at any alignment. */
HAY_INLINE int64_t hay_load_signed(const void *array, bool wide, size_t i) {
    int64_t eight = 0;
    int32_t four = 0;
    if (wide) {
        memcpy(&eight, (const uint8_t *)array + i * sizeof eight, sizeof eight);
        return eight;
    }
    memcpy(&four, (const uint8_t *)array + i * sizeof four, sizeof four);
    return four;
}

/* Odd multipliers with well-mixed bits. The top bits of a product make a hash. */
#define HAY_MIX_A UINT64_C(0x9E3779B97F4A7C15)
#define HAY_MIX_B UINT64_C(0xD1342543DE82EF95)

/* The top of a hash, scaled to below `size`, which must fit 32 bits. */
HAY_INLINE size_t hay_hash_below(uint64_t hash, size_t size) {
    return (size_t)((hash >> 32) * size >> 32);
}

#endif
