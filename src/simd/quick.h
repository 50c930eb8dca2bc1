/* Finds a first or last match with no set-up, for short texts and early matches: three bytes of the
 * needle, a vector of starts at a time. It hands the rest of a longer search to the anchored
 * kernel. */
#ifndef HAY_SIMD_QUICK_H
#define HAY_SIMD_QUICK_H

#include "simd/anchored.h"

/* About as much text as this loop searches in the time that the anchored kernel takes to start. */
enum { QUICK_STARTS = 2048 };

/* False candidates beyond these also hand over, which keeps the search linear. */
enum { QUICK_MISSES = 16 };

enum { QUICK_PROBES = HAY_GUESSED_ANCHORS };

/* `done` starts, from the end where the search began, are known not to match. */
static HAY_NOINLINE size_t KERNEL(hand_over)(const uint8_t *text, size_t len, const uint8_t *needle,
                                             size_t needle_len, const hay_needle_plan *plan,
                                             size_t done, direction way) {
    hay_needle_plan sketch;
    if (!plan) {
        sketch = hay_needle_plan_sketch(needle, needle_len);
        plan = &sketch;
    }
    return way == FORWARD ? KERNEL(anchored_first)(text, len, plan, done)
                          : KERNEL(anchored_last)(text, len - done, plan);
}

HAY_INLINE unsigned nearest_bit(uint64_t bits, direction way) {
    return way == FORWARD ? hay_lowest_bit(bits) : hay_highest_bit(bits);
}

/* The offset of the `count` starts that come after `done` of `starts`, in the search's direction.
 */
HAY_INLINE size_t next_starts(size_t starts, size_t done, size_t count, direction way) {
    return way == FORWARD ? done : starts - done - count;
}

/* `plan` may be NULL. */
HAY_INLINE size_t find_quickly(const uint8_t *text, size_t len, const hay_pattern *pattern,
                               const size_t offsets[QUICK_PROBES], const hay_needle_plan *plan,
                               direction way, bool loose) {
    const size_t starts = len - pattern->len + 1;
    const probe probes[QUICK_PROBES] = {probe_at(pattern, offsets[0], loose),
                                        probe_at(pattern, offsets[1], loose),
                                        probe_at(pattern, offsets[2], loose)};
    size_t misses = 0;
    size_t done = 0;
    do {
        size_t base = 0;
        uint64_t bits = 0;
        if (starts < VEC_BYTES) {
            bits = probes_bits(probes, QUICK_PROBES, text, starts, loose);
        } else { /* the last vector overlaps the one before it, whose starts just fail again */
            base = next_starts(starts, hay_min(done, starts - VEC_BYTES), VEC_BYTES, way);
            bits = probes_bits(probes, QUICK_PROBES, text + base, VEC_BYTES, loose);
        }
        while (bits) {
            const unsigned bit = nearest_bit(bits, way);
            if (pattern->len <= QUICK_PROBES ||
                first_difference(pattern, text + base + bit, 0, loose) == pattern->len) {
                return base + bit;
            }
            if (++misses > QUICK_MISSES) {
                return KERNEL(hand_over)(text, len, pattern->bytes, pattern->len, plan, done, way);
            }
            bits ^= UINT64_C(1) << bit;
        }
        done += VEC_BYTES;
    } while (done < hay_min(starts, QUICK_STARTS));
    return done >= starts
               ? HAY_NOT_FOUND
               : KERNEL(hand_over)(text, len, pattern->bytes, pattern->len, plan, done, way);
}

/* One byte has no false candidates and nothing to adapt, so a plain loop is the fastest. */
HAY_INLINE size_t find_byte(const uint8_t *text, size_t len, uint8_t value, direction way) {
    enum { UNROLL = 4, GROUP_BYTES = UNROLL * VEC_BYTES };
    const probe byte = {vec_splat(value), vec_splat(0), 0};
    if (len < VEC_BYTES) {
        const uint64_t bits = probes_bits(&byte, 1, text, len, false);
        return bits ? nearest_bit(bits, way) : HAY_NOT_FOUND;
    }
    for (size_t done = 0; done < len;) {
        const size_t base = next_starts(len, hay_min(done, len - VEC_BYTES), VEC_BYTES, way);
        const uint64_t bits = probes_bits(&byte, 1, text + base, VEC_BYTES, false);
        if (HAY_LIKELY(bits)) {
            return base + nearest_bit(bits, way);
        }
        done += VEC_BYTES;
        if (done != GROUP_BYTES) {
            continue;
        }
        /* Not near, then: go on in aligned groups, and come back for the group that has it. */
        done -= (way == FORWARD ? (uintptr_t)text : 0 - (uintptr_t)(text + len)) % VEC_BYTES;
        for (; done + GROUP_BYTES <= len; done += GROUP_BYTES) {
            const uint8_t *group = text + next_starts(len, done, GROUP_BYTES, way);
            lanes found = probes_test(&byte, 1, group, VEC_BYTES, false);
            HAY_UNROLL
            for (size_t i = 1; i < UNROLL; i++) {
                found =
                    lanes_or(found, probes_test(&byte, 1, group + i * VEC_BYTES, VEC_BYTES, false));
            }
            if (lanes_any(found)) {
                break;
            }
        }
    }
    return HAY_NOT_FOUND;
}

HAY_INLINE size_t find_unplanned(const uint8_t *text, size_t len, const uint8_t *needle,
                                 size_t needle_len, direction way) {
    if (HAY_UNLIKELY(needle_len - 1 >= len)) { /* too long, or empty */
        return needle_len ? HAY_NOT_FOUND : next_starts(len, 0, 0, way);
    }
    if (needle_len == 1) {
        return find_byte(text, len, needle[0], way);
    }
    const hay_pattern pattern = {.bytes = needle, .len = needle_len};
    const size_t offsets[QUICK_PROBES] = {0, needle_len / 2, needle_len - 1};
    return find_quickly(text, len, &pattern, offsets, NULL, way, false);
}

HAY_INLINE size_t find_planned(const uint8_t *text, size_t len, const hay_needle_plan *plan,
                               direction way) {
    const hay_pattern *pattern = &plan->pattern;
    if (HAY_UNLIKELY(pattern->len > len)) {
        return HAY_NOT_FOUND;
    }
    if (HAY_UNLIKELY(pattern->ignored)) {
        return find_quickly(text, len, pattern, plan->anchors.offset, plan, way, true);
    }
    return pattern->len == 1
               ? find_byte(text, len, pattern->bytes[0], way)
               : find_quickly(text, len, pattern, plan->anchors.offset, plan, way, false);
}

static size_t KERNEL(find)(const uint8_t *text, size_t len, const uint8_t *needle,
                           size_t needle_len) {
    return find_unplanned(text, len, needle, needle_len, FORWARD);
}

static size_t KERNEL(rfind)(const uint8_t *text, size_t len, const uint8_t *needle,
                            size_t needle_len) {
    return find_unplanned(text, len, needle, needle_len, BACKWARD);
}

static size_t KERNEL(find_planned)(const uint8_t *text, size_t len, const hay_needle_plan *plan) {
    return find_planned(text, len, plan, FORWARD);
}

static size_t KERNEL(rfind_planned)(const uint8_t *text, size_t len, const hay_needle_plan *plan) {
    return find_planned(text, len, plan, BACKWARD);
}

#endif
