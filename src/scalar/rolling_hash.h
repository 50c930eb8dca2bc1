/* Rabin-Karp's rolling hash: the bytes as a number in base 256, modulo the prime 10^9 + 7. Moving
 * the window on by a byte takes O(1), and no division. */
#ifndef HAY_SCALAR_ROLLING_HASH_H
#define HAY_SCALAR_ROLLING_HASH_H

#include "base/pattern.h"

#define HAY_HASH_PRIME UINT64_C(1000000007)
#define HAY_HASH_BASE UINT64_C(256)
#define HAY_HASH_REDUCE_BITS 40

/* For x < 2^40, a number below 2 p that is x modulo p. This is Barrett's method: a multiplication
 * in place of the division.
 *
 * With r = floor(2^53 / p), x r / 2^53 falls short of x / p by less than x / 2^53 < 1. So the
 * estimated quotient is the true one or one less. As r < 2^24, x r fits in 64 bits. */
HAY_INLINE uint64_t hay_hash_reduce_nearly(uint64_t x) {
    const unsigned scale = 53;
    const uint64_t reciprocal = (UINT64_C(1) << scale) / HAY_HASH_PRIME;
    return x - (x * reciprocal >> scale) * HAY_HASH_PRIME;
}

/* Turns a result of hay_hash_reduce_nearly into the exact remainder. */
HAY_INLINE uint32_t hay_hash_finish(uint64_t nearly) {
    return (uint32_t)(nearly >= HAY_HASH_PRIME ? nearly - HAY_HASH_PRIME : nearly);
}

HAY_INLINE uint32_t hay_hash_reduce(uint64_t x) {
    return hay_hash_finish(hay_hash_reduce_nearly(x));
}

HAY_INLINE uint32_t hay_hash_append(uint32_t hash, uint8_t byte) {
    return hay_hash_reduce(hash * HAY_HASH_BASE + byte);
}

/* Appends a run of bytes, in lower case if `fold`. */
HAY_INLINE uint32_t hay_hash_extend(uint32_t hash, const uint8_t *bytes, size_t len, bool fold) {
    for (size_t i = 0; i < len; i++) {
        hash = hay_hash_append(hash, hay_fold(bytes[i], fold));
    }
    return hash;
}

/* -256^len mod p. Adding a byte times this drops it from the front of a window of `len` bytes. */
HAY_INLINE uint32_t hay_hash_drop_factor(size_t len) {
    uint32_t power = 1;
    for (size_t i = 0; i < len; i++) {
        power = hay_hash_append(power, 0);
    }
    return (uint32_t)(HAY_HASH_PRIME - power);
}

/* Slides a window on by a byte; `out` is 0 while it is still growing. Each step waits for the one
 * before, so it takes and gives a hash that is not finished. The sum is below 768 p < 2^40. */
HAY_INLINE uint64_t hay_hash_roll(uint64_t nearly, uint32_t drop_factor, uint8_t out, uint8_t in) {
    return hay_hash_reduce_nearly((nearly * HAY_HASH_BASE | in) + (uint64_t)out * drop_factor);
}

#endif
