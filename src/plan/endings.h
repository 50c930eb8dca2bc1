/* A Bloom filter of the needles' last few bytes. A stream that is fed a few bytes at a time asks it
 * whether a match can end there, and runs its kernel only if one can. */
#ifndef HAY_PLAN_ENDINGS_H
#define HAY_PLAN_ENDINGS_H

#include "base/arena.h"
#include "base/pattern.h"
#include "hayrake.h"

typedef struct {
    const uint64_t *bits; /* NULL if there is no filter, and a match may end anywhere */
    uint64_t ignored;
    uint64_t multiplier; /* shifted left, so that the bytes before an ending drop out */
    unsigned shift;
} hay_endings;

/* Leaves a set without a filter if that would be large. False if memory runs out. */
bool hay_endings_build(hay_endings *endings, const hay_needle *needles, size_t count, bool fold,
                       hay_arena *arena);

/* The latest bytes of a text are kept in a qword, with the newest lowest. */
HAY_INLINE uint64_t hay_endings_shift_in(uint64_t latest, uint8_t byte) {
    return latest << 8 | byte;
}

HAY_INLINE size_t hay_endings_bit(const hay_endings *endings, uint64_t latest) {
    return (size_t)((latest | endings->ignored) * endings->multiplier >> endings->shift);
}

HAY_INLINE bool hay_endings_may_end(const hay_endings *endings, uint64_t latest) {
    return hay_bit_test(endings->bits, hay_endings_bit(endings, latest));
}

#endif
