/* The stored format, which docs/format.md describes. Every later release must open it, so any
 * change here needs a new version. */
#ifndef HAY_SAVE_FORMAT_H
#define HAY_SAVE_FORMAT_H

#include "base/qword.h"

#define HAY_SAVED_MAGIC "\x89HAYRAKE"

/* Loose matching, HAY_MERGED, allowed terms and a whole list's term flags need the second version.
 * Any other searcher is saved in the first, which earlier releases open too. */
enum { HAY_FIRST_VERSION = 1, HAY_SECOND_VERSION = 2, HAY_SAVED_VERSION = HAY_SECOND_VERSION };

/* Where the header's fields lie. */
enum {
    HAY_AT_VERSION = 8,
    HAY_AT_HAS_CONDITIONS = 12,
    HAY_AT_TOTAL_LEN = 16,
    HAY_AT_COUNT = 24,
    HAY_AT_BYTES_LEN = 32,
    HAY_AT_NOTE_LEN = 40,
    HAY_AT_OPTIONS = 48,
    HAY_AT_WORD_CHARS = 56,
    HAY_HEADER_BYTES = 72
};

/* For each needle: where its bytes end; and if there are any, its conditions. */
enum { HAY_END_BYTES = 4, HAY_CONDITION_BYTES = 24 };

/* In the second version these follow the note: a byte for each loose flag and one for the term
 * flags, the number of translated characters, and then each of those and what it becomes. */
enum { HAY_LOOSE_FLAGS_BYTES = 4, HAY_LOOSE_HEADER_BYTES = 8, HAY_TRANSLATION_BYTES = 8 };

/* Each part fills whole stripes, and the checksum of all of them comes last. */
enum { HAY_STRIPE_BYTES = 64, HAY_CHECKSUM_BYTES = 8 };

HAY_INLINE uint64_t hay_whole_stripes(uint64_t len) {
    return (len + HAY_STRIPE_BYTES - 1) / HAY_STRIPE_BYTES * HAY_STRIPE_BYTES;
}

/* A lane for each qword of a stripe, so that the multiplications overlap. It starts as all zeros.
 * Each step can be undone, and so any change to one qword changes the sum. */
typedef struct {
    uint64_t lanes[HAY_STRIPE_BYTES / QWORD_BYTES];
} hay_checksum;

HAY_INLINE uint64_t hay_checksum_step(uint64_t state, uint64_t qword) {
    const uint64_t sum = state + (qword + 1) * HAY_MIX_A;
    return (sum << 31 | sum >> 33) * HAY_MIX_B;
}

/* Takes whole stripes. */
static inline hay_checksum hay_checksum_add(hay_checksum sum, const uint8_t *bytes, size_t len) {
    for (const uint8_t *end = bytes + len; bytes < end; bytes += HAY_STRIPE_BYTES) {
        HAY_UNROLL
        for (size_t i = 0; i < HAY_STRIPE_BYTES / QWORD_BYTES; i++) {
            sum.lanes[i] = hay_checksum_step(sum.lanes[i], qword_load(bytes + i * QWORD_BYTES));
        }
    }
    return sum;
}

static inline uint64_t hay_checksum_value(hay_checksum sum) {
    uint64_t value = 0;
    for (size_t i = 0; i < HAY_STRIPE_BYTES / QWORD_BYTES; i++) {
        value = hay_checksum_step(value, sum.lanes[i]);
    }
    return value;
}

#endif
