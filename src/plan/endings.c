#include "plan/endings.h"

#include "base/pattern.h"

/* The table has 128 bits for each needle, which gives few false positives. A table beyond 512 KiB
 * would miss the cache. */
enum { MOST_NEEDLES = 1 << 15, LOG2_BITS_PER_NEEDLE = 7, LOG2_LEAST_BITS = 9 };

bool hay_endings_build(hay_endings *endings, const hay_needle *needles, size_t count, bool fold,
                       hay_arena *arena) {
    if (count > MOST_NEEDLES) {
        return true;
    }
    size_t len = QWORD_BYTES;
    for (size_t i = 0; i < count; i++) {
        len = hay_min(len, needles[i].len);
    }
    const size_t log2_bits = hay_max(hay_log2_ceil(count) + LOG2_BITS_PER_NEEDLE, LOG2_LEAST_BITS);
    uint64_t *bits = hay_arena_alloc(arena, ((size_t)1 << log2_bits) / QWORD_BITS, sizeof *bits);
    endings->bits = bits;
    endings->ignored = hay_case_bits(fold);
    endings->multiplier = HAY_MIX_A << 8 * (QWORD_BYTES - len);
    endings->shift = (unsigned)(QWORD_BITS - log2_bits);
    for (size_t i = 0; bits && i < count; i++) {
        uint64_t latest = 0;
        for (size_t at = needles[i].len - len; at < needles[i].len; at++) {
            latest = hay_endings_shift_in(latest, ((const uint8_t *)needles[i].bytes)[at]);
        }
        hay_bit_set(bits, hay_endings_bit(endings, latest));
    }
    return bits != NULL;
}
