/* What the checks with generated problems share. */
#ifndef CONFORMANCE_GENERATORS_H
#define CONFORMANCE_GENERATORS_H

#include "conformance/checks.h"
#include "conformance/dealer.h"
#include "support/memory.h"
#include "support/words.h"

static inline guard_side any_side(harness *h) {
    return rng_below(&h->random, 2) ? GUARD_BEFORE : GUARD_AFTER;
}

static inline guard_side deal_side(dealer *d) {
    return one_in(d, 2) ? GUARD_BEFORE : GUARD_AFTER;
}

enum { ALPHABETS = 7 };

static inline void fill_from(harness *h, size_t alphabet, uint8_t *text, size_t len) {
    static const char *const alphabets[ALPHABETS] = {
        "ab", "aaaaaaab", "ACGT", "aAbB@`", "etaoin shrdluETAOIN", "\x01\x7F\x80\xFF", NULL};
    fill_random(text, len, alphabets[alphabet], &h->random);
}

/* Fills the text from any of the alphabets, and picks a side for the guard pages. */
static inline void fill_any(harness *h, uint8_t *text, size_t len) {
    fill_from(h, rng_below(&h->random, ALPHABETS), text, len);
    h->side = any_side(h);
}

/* For a check that watches the paths of one search, or that knows its answer without the oracle. */
static inline hay_searcher *compile_in_mode(const harness *h, const hay_needle *needles,
                                            size_t count, hay_mode mode) {
    hay_searcher *searcher = NULL;
    hay_searcher_new_set(needles, count, &(hay_options){mode, .isa = h->isa}, &searcher);
    return or_exit(searcher);
}

/* Sets get Teddy only where there is a byte shuffle. This reads the kernel's name, so call it only
 * after some problem has been checked. */
static inline bool has_teddy(const harness *h) {
    return !strstr(h->kernels[0], "_sse2") && !strstr(h->kernels[0], "_portable");
}

/* A length from 1 to `most`, with every order of magnitude as likely. */
static inline size_t any_length(harness *h, size_t most) {
    size_t bound = most;
    while (bound > 1 && rng_below(&h->random, 4) > 0) {
        bound /= 2;
    }
    return rng_between(&h->random, 1, bound);
}

/* The same, but any effort gets short ones, middling ones, and some of over half the most. */
static inline size_t deal_length(dealer *d, size_t most) {
    enum { SIZES = 6 };
    size_t bits = 0;
    while (most >> bits > 1) {
        bits++;
    }
    const size_t size = deal(d, SIZES);
    const size_t low = most >> (size == 0 ? 1 : 1 + size * bits / (SIZES - 1));
    const size_t high = most >> (size == 0 ? 0 : 1 + (size - 1) * bits / (SIZES - 1));
    return rng_between(d->random, low + 1, high > low ? high : low + 1);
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

/* Writes the binary digits of `number` below its leading one as a and b, and returns how many. So
 * counting up spells every string of those letters. */
static inline size_t spell(uint8_t *out, size_t number) {
    size_t len = 0;
    for (; number > 1; number /= 2) {
        out[len++] = number % 2 ? 'b' : 'a';
    }
    return len;
}

#endif
