/* Texts made by rule, for the tests and the benchmark. Most are hard for some search. */
#ifndef SUPPORT_WORDS_H
#define SUPPORT_WORDS_H

#include "support/random.h"

#include <string.h>

/* A NULL alphabet is all 256 bytes. */
static inline void fill_random(uint8_t *out, size_t len, const char *alphabet, rng *r) {
    const size_t letters = alphabet ? strlen(alphabet) : 256;
    for (size_t i = 0; i < len; i++) {
        const size_t pick = rng_below(r, letters);
        out[i] = alphabet ? (uint8_t)alphabet[pick] : (uint8_t)pick;
    }
}

/* Repeats the first `period` bytes, which are already there. */
static inline void fill_by_repeating(uint8_t *out, size_t len, size_t period) {
    for (size_t i = period; i < len; i++) {
        out[i] = out[i - period];
    }
}

static inline void fill_periodic(uint8_t *out, size_t len, const char *unit) {
    const size_t period = strlen(unit);
    memcpy(out, unit, period < len ? period : len);
    fill_by_repeating(out, len, period);
}

/* Runs of `run` letters a, each followed by one b. */
static inline void fill_runs(uint8_t *out, size_t len, size_t run) {
    for (size_t i = 0; i < len; i++) {
        out[i] = i % (run + 1) == run ? 'b' : 'a';
    }
}

static inline uint8_t other_letter(uint8_t letter) {
    return letter == 'a' ? 'b' : 'a';
}

static inline void fill_thue_morse(uint8_t *out, size_t len) {
    for (size_t i = 0; i < len; i++) {
        out[i] = i == 0 ? 'a' : out[i / 2];
        out[i] = i % 2 ? other_letter(out[i]) : out[i];
    }
}

/* The fixed point of a -> ab, b -> a. */
static inline void fill_fibonacci(uint8_t *out, size_t len) {
    for (size_t read = 0, written = 0; written < len; read++) {
        out[written++] = 'a';
        if (out[read] == 'a' && written < len) {
            out[written++] = 'b';
        }
    }
}

#endif
