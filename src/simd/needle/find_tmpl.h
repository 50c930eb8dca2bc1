/* Finds the first or the last match of one needle. It works in three stages, each a function of its
 * own, because a call that is over in a few nanoseconds cannot afford to save registers:
 *
 *   find             goes up to the first candidate, which mostly is the match;
 *   find_rest        goes past a few false ones;
 *   anchored_first   and anchored_last run the whole kernel for the rest of a long search. */
#ifndef HAY_SIMD_NEEDLE_FIND_TMPL_H
#define HAY_SIMD_NEEDLE_FIND_TMPL_H

#include "simd/needle/anchored_tmpl.h"

/* The second stage gives up after this many starts; or after false candidates have cost this many
 * vector compares, which keeps the search linear. */
enum { REST_STARTS = HAY_THRESHOLD(3072), REST_WASTE = 24 };

HAY_INLINE size_t find_byte(const uint8_t *text, size_t len, uint8_t byte, direction way) {
    const class_test test = test_for_byte(byte);
    return class_find(&test, text, len, way);
}

/* The match if the search is settled; else how many starts are known not to match. */
typedef struct {
    bool settled;
    size_t value;
} outcome;

HAY_INLINE outcome try_first_candidate(const uint8_t *text, size_t len, const hay_pattern *pattern,
                                       const short_probes *probes, direction way) {
    const size_t starts = len - pattern->len + 1;
    const candidates found = starts > SHORT_STARTS
                                 ? near_candidates(text, starts, probes, way, false)
                                 : first_candidates(text, len, starts, probes, way, false);
    if (!found.bits) {
        return found.done == starts ? (outcome){true, HAY_NOT_FOUND} : (outcome){false, found.done};
    }
    const size_t start = found.base + nearest_bit(found.bits, way);
    if (pattern->len <= SHORT_PROBES || window_matches(pattern, text + start, false)) {
        return (outcome){true, start};
    }
    return (outcome){false, next_starts(starts, start, 1, way) + 1};
}

/* `plan` may be NULL. */
HAY_INLINE size_t find_rest(const uint8_t *text, size_t len, const hay_pattern *pattern,
                            const hay_needle_plan *plan, size_t done, direction way, bool masked) {
    const size_t starts = len - pattern->len + 1;
    const size_t limit = hay_min(starts, REST_STARTS);
    short_probes probes = choose_probes(pattern, plan, SHORT_PROBES, masked);
    for (size_t waste = 0; done < limit && waste <= REST_WASTE;) {
        const candidates found = next_candidates(text, starts, done, limit, &probes, way, masked);
        const uint64_t bits = way == FORWARD
                                  ? bits_from(found.bits, found.base, done)
                                  : found.bits & ~bits_from(UINT64_MAX, found.base, starts - done);
        if (!bits) {
            done = found.done;
            continue;
        }
        const size_t start = found.base + nearest_bit(bits, way);
        const size_t same = first_difference(pattern, text + start, 0, masked);
        if (same == pattern->len) {
            return start;
        }
        waste += 1 + same / VEC_BYTES;
        done = next_starts(starts, start, 1, way) + 1;
        if (plan && plan->two_way.shift && hay_two_way_lacks(&plan->two_way, text[start + same])) {
            /* No match can cover that byte. */
            done = hay_min(done + (way == FORWARD ? same : pattern->len - 1 - same), starts);
            continue;
        }
        /* The byte that differed tells more than the oldest probe has. */
        probes = (short_probes){{probe_at(pattern, same, masked), probes.at[0], probes.at[1]},
                                SHORT_PROBES};
    }
    if (done == starts) {
        return HAY_NOT_FOUND;
    }
    hay_needle_plan one_shot;
    if (!plan) {
        one_shot = hay_needle_plan_one_shot(pattern->bytes, pattern->len, len - done);
        plan = &one_shot;
    }
    return way == FORWARD ? KERNEL(anchored_first)(text, len, plan, done)
                          : KERNEL(anchored_last)(text, len - done, plan);
}

static HAY_NOINLINE size_t KERNEL(find_rest)(const uint8_t *text, size_t len, const uint8_t *needle,
                                             size_t needle_len, size_t done, direction way) {
    const hay_pattern pattern = {.bytes = needle, .len = needle_len};
    return way == FORWARD ? find_rest(text, len, &pattern, NULL, done, FORWARD, false)
                          : find_rest(text, len, &pattern, NULL, done, BACKWARD, false);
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
    const short_probes probes = choose_probes(&pattern, NULL, SHORT_PROBES, false);
    const outcome seen = try_first_candidate(text, len, &pattern, &probes, way);
    return HAY_LIKELY(seen.settled)
               ? seen.value
               : KERNEL(find_rest)(text, len, needle, needle_len, seen.value, way);
}

HAY_INLINE bool store_match(const hay_needle_plan *plan, size_t start, hay_match *out) {
    if (start != HAY_NOT_FOUND && out) {
        *out = (hay_match){start, (uint64_t)start + plan->pattern.len, 0};
    }
    return start != HAY_NOT_FOUND;
}

static HAY_NOINLINE bool KERNEL(find_rest_planned)(const hay_needle_plan *plan, const uint8_t *text,
                                                   size_t len, hay_match *out, size_t done,
                                                   direction way) {
    const hay_pattern *pattern = &plan->pattern;
    return store_match(plan,
                       pattern->ignored ? find_rest(text, len, pattern, plan, done, way, true)
                                        : find_rest(text, len, pattern, plan, done, way, false),
                       out);
}

HAY_INLINE bool find_planned(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                             hay_match *out, direction way) {
    const hay_pattern *pattern = &plan->pattern;
    if (HAY_UNLIKELY(pattern->len > len)) {
        return false;
    }
    outcome seen = {false, 0};
    if (HAY_LIKELY(!pattern->ignored)) {
        const short_probes probes = choose_probes(pattern, plan, SHORT_PROBES, false);
        seen = try_first_candidate(text, len, pattern, &probes, way);
    }
    return HAY_LIKELY(seen.settled)
               ? store_match(plan, seen.value, out)
               : KERNEL(find_rest_planned)(plan, text, len, out, seen.value, way);
}

static size_t KERNEL(find)(const uint8_t *text, size_t len, const uint8_t *needle,
                           size_t needle_len) {
    return find_unplanned(text, len, needle, needle_len, FORWARD);
}

static size_t KERNEL(rfind)(const uint8_t *text, size_t len, const uint8_t *needle,
                            size_t needle_len) {
    return find_unplanned(text, len, needle, needle_len, BACKWARD);
}

static bool KERNEL(find_planned)(const void *plan, const uint8_t *text, size_t len,
                                 hay_match *out) {
    return find_planned(plan, text, len, out, FORWARD);
}

static bool KERNEL(rfind_planned)(const void *plan, const uint8_t *text, size_t len,
                                  hay_match *out) {
    return find_planned(plan, text, len, out, BACKWARD);
}

/* For one exact byte. Apart from the rest it saves no registers, and a hit takes no jump. */
HAY_INLINE bool find_planned_byte(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                                  hay_match *out, direction way) {
    const size_t start = find_byte(text, len, plan->pattern.bytes[0], way);
    if (HAY_UNLIKELY(start == HAY_NOT_FOUND)) {
        return false;
    }
    if (HAY_LIKELY(out)) {
        *out = (hay_match){start, (uint64_t)start + 1, 0};
    }
    return true;
}

static bool KERNEL(find_byte)(const void *plan, const uint8_t *text, size_t len, hay_match *out) {
    return find_planned_byte(plan, text, len, out, FORWARD);
}

static bool KERNEL(rfind_byte)(const void *plan, const uint8_t *text, size_t len, hay_match *out) {
    return find_planned_byte(plan, text, len, out, BACKWARD);
}

#endif
