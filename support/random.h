/* Seeded random numbers for the tests and the benchmark: the same on every machine. */
#ifndef SUPPORT_RANDOM_H
#define SUPPORT_RANDOM_H

#include <assert.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

/* A linear congruential step, whose high bits are then mixed into the less random low ones. */
static inline uint64_t rng_next(rng *r) {
    r->state = r->state * UINT64_C(6364136223846793005) + 1;
    const uint64_t mixed = (r->state ^ r->state >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return mixed ^ mixed >> 29;
}

static inline size_t rng_below(rng *r, size_t bound) {
    assert(bound > 0);
    return (size_t)(rng_next(r) % bound);
}

/* Both ends are included. */
static inline size_t rng_between(rng *r, size_t low, size_t high) {
    return low + rng_below(r, high - low + 1);
}

#endif
