/* One needle, as every kernel sees it.
 *
 * Wildcards and folded case are the same thing here: bits of the text to ignore. A text byte
 * matches where (text | ignored) == needle, and a letter ignores the bit that tells its case. */
#ifndef HAY_BASE_PATTERN_H
#define HAY_BASE_PATTERN_H

#include "base/arena.h"
#include "base/ascii_case.h"

typedef enum { HAY_PATTERN_EXACT, HAY_PATTERN_FOLDED, HAY_PATTERN_MASKED } hay_pattern_kind;

typedef struct {
    const uint8_t *bytes;   /* with their ignored bits set */
    const uint8_t *ignored; /* NULL in an exact pattern */
    size_t len;
    hay_pattern_kind kind;
} hay_pattern;

/* Copies a needle into the arena, as the plainest kind that serves. `mask` may be NULL. */
bool hay_pattern_init(hay_pattern *pattern, const uint8_t *needle, const uint8_t *mask, size_t len,
                      bool fold, hay_arena *arena);

/* Writes a pattern's `bytes`, and after them its `ignored`. */
void hay_pattern_write(uint8_t *out, const uint8_t *needle, const uint8_t *mask, size_t len,
                       bool fold);

bool hay_has_wildcards(const uint8_t *mask, size_t len);

HAY_INLINE uint8_t hay_pattern_ignored(const hay_pattern *pattern, size_t i) {
    return pattern->ignored ? pattern->ignored[i] : 0;
}

HAY_INLINE bool hay_pattern_accepts(const hay_pattern *pattern, size_t i, uint8_t byte) {
    return (byte | hay_pattern_ignored(pattern, i)) == pattern->bytes[i];
}

/* The first index in [from, to) at which the window differs from the pattern, or `to`. */
HAY_INLINE size_t hay_pattern_mismatch(const hay_pattern *pattern, const uint8_t *window,
                                       size_t from, size_t to) {
    size_t i = from;
    for (; i + QWORD_BYTES <= to; i += QWORD_BYTES) {
        const uint64_t ignored = pattern->ignored ? qword_load(pattern->ignored + i) : 0;
        const uint64_t difference =
            (qword_load(window + i) | ignored) ^ qword_load(pattern->bytes + i);
        if (difference) {
            return i + hay_lowest_bit(difference) / 8;
        }
    }
    while (i < to && hay_pattern_accepts(pattern, i, window[i])) {
        i++;
    }
    return i;
}

#endif
