/* Finds one byte. There are no false candidates and nothing to adapt, so plain loops
 * are fastest. */
#ifndef HAY_SIMD_NEEDLE_BYTE_TMPL_H
#define HAY_SIMD_NEEDLE_BYTE_TMPL_H

#include "simd/compare_tmpl.h"

/* Vectors that share one branch, once the byte has proved not to be near. */
enum { STEP_VECS = 4, STEP_BYTES = STEP_VECS * VEC_BYTES };

/* Skips aligned groups that lack the byte. `done` must be at least a vector. */
HAY_INLINE size_t skip_groups(const probe *byte, const uint8_t *text, size_t len, size_t done,
                              direction way) {
    done -= (way == FORWARD ? (uintptr_t)(text + done) : 0 - (uintptr_t)(text + len - done)) %
            VEC_BYTES;
    for (; done + STEP_BYTES <= len; done += STEP_BYTES) {
        lanes found[STEP_VECS];
        HAY_UNROLL
        for (size_t i = 0; i < STEP_VECS; i++) {
            const size_t at = next_starts(len, done + i * VEC_BYTES, VEC_BYTES, way);
            found[i] = probes_test(byte, 1, text + at, VEC_BYTES, false);
        }
        if (lanes_any(lanes_or(lanes_or(found[0], found[1]), lanes_or(found[2], found[3])))) {
            break;
        }
    }
    return done;
}

HAY_INLINE size_t find_byte(const uint8_t *text, size_t len, uint8_t value, direction way) {
    size_t done = 0;
    if (HAY_LIKELY(len >= NEAR_BYTES)) { /* a caller that splits a text waits for just this */
        const size_t base = next_starts(len, 0, NEAR_BYTES, way);
        const uint64_t bits = near_bits(text + base, value);
        if (HAY_LIKELY(bits)) {
            return base + nearest_bit(bits, way);
        }
        done = NEAR_BYTES;
    }
    const probe byte = {vec_splat(value), vec_splat(0), 0};
    if (len < VEC_BYTES) {
        const uint64_t bits = probes_bits(&byte, 1, text, len, false);
        return bits ? nearest_bit(bits, way) : HAY_NOT_FOUND;
    }
    for (size_t singles = 0; done < len;) {
        const size_t base = next_starts(len, hay_min(done, len - VEC_BYTES), VEC_BYTES, way);
        const uint64_t bits = probes_bits(&byte, 1, text + base, VEC_BYTES, false);
        if (bits) {
            return base + nearest_bit(bits, way);
        }
        done += VEC_BYTES;
        if (++singles == STEP_VECS && done < len) {
            done = skip_groups(&byte, text, len, done, way);
        }
    }
    return HAY_NOT_FOUND;
}

#endif
