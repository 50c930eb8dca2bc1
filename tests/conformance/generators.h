/* What the checks with generated problems share. */
#ifndef CONFORMANCE_GENERATORS_H
#define CONFORMANCE_GENERATORS_H

#include "conformance/checks.h"
#include "support/memory.h"
#include "support/words.h"

/* Fills the text from one of several alphabets, and picks a side for the guard pages. */
static inline void fill_any(harness *h, uint8_t *text, size_t len) {
    static const char *const alphabets[] = {
        "ab", "aaaaaaab", "ACGT", "aAbB@`", "etaoin shrdluETAOIN", "\x01\x7F\x80\xFF", NULL};
    fill_random(text, len, alphabets[rng_below(&h->random, COUNT_OF(alphabets))], &h->random);
    h->side = rng_below(&h->random, 2) ? GUARD_BEFORE : GUARD_AFTER;
}

/* A length from 1 to `most`, with every order of magnitude as likely. */
static inline size_t any_length(harness *h, size_t most) {
    size_t bound = most;
    while (bound > 1 && rng_below(&h->random, 4) > 0) {
        bound /= 2;
    }
    return rng_between(&h->random, 1, bound);
}

/* Cuts a needle from the text. One in three becomes a near miss. */
static inline hay_needle cut_needle(harness *h, uint8_t *out, size_t len, const uint8_t *text,
                                    size_t text_len) {
    memcpy(out, text + rng_below(&h->random, text_len - len + 1), len);
    if (rng_below(&h->random, 3) == 0) {
        out[rng_below(&h->random, len)] = text[rng_below(&h->random, text_len)];
    }
    return (hay_needle){out, len};
}

/* The binary digits of `number` below its leading one, as a and b. Returns how many. */
static inline size_t spell(uint8_t *out, size_t number) {
    size_t len = 0;
    for (; number > 1; number /= 2) {
        out[len++] = number % 2 ? 'b' : 'a';
    }
    return len;
}

#endif
