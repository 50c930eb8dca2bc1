/* Finds a first or last match with no set-up, for short texts and early matches: three bytes of the
 * needle, a vector of starts at a time. It works in three stages, each out of the way of the one
 * before, because a call that is over in a few nanoseconds cannot afford to save registers:
 *
 *   glance    up to the first candidate, which mostly is the match;
 *   persist   past a few false ones;
 *   and the anchored kernel for the rest of a long search. */
#ifndef HAY_SIMD_NEEDLE_FIND_TMPL_H
#define HAY_SIMD_NEEDLE_FIND_TMPL_H

#include "simd/needle/anchored_tmpl.h"
#include "simd/needle/byte_tmpl.h"

/* Over this much text the anchored kernel would have won back the time that it takes to start. */
enum { QUICK_STARTS = 16 * 1024 };

/* So do false candidates that have cost this many vector compares, which keeps the
 * search linear. */
enum { QUICK_WASTE = 24 };

enum { QUICK_PROBES = HAY_GUESSED_ANCHORS };

typedef struct {
    probe at[QUICK_PROBES];
} quick_probes;

/* `plan` may be NULL. */
HAY_INLINE quick_probes choose_probes(const hay_pattern *pattern, const hay_needle_plan *plan,
                                      bool masked) {
    const hay_anchors blind = hay_anchors_fixed(pattern->len);
    const size_t *offsets = plan ? plan->anchors.offset : blind.offset;
    return (quick_probes){{probe_at(pattern, offsets[0], masked),
                           probe_at(pattern, offsets[1], masked),
                           probe_at(pattern, offsets[2], masked)}};
}

typedef struct {
    size_t done;   /* starts that are known not to match, from where the search began */
    size_t base;   /* the start that bit 0 stands for */
    uint64_t bits; /* candidates; none if the search has reached the end, or QUICK_STARTS */
} candidates;

HAY_INLINE candidates next_candidates(const uint8_t *text, size_t starts, size_t done,
                                      const quick_probes *probes, direction way, bool masked) {
    if (starts > VEC_BYTES) {
        for (const size_t limit = hay_min(starts - VEC_BYTES, QUICK_STARTS); done < limit;
             done += VEC_BYTES) {
            const size_t base = next_starts(starts, done, VEC_BYTES, way);
            const uint64_t bits =
                probes_bits(probes->at, QUICK_PROBES, text + base, VEC_BYTES, masked);
            if (bits) {
                return (candidates){done, base, bits};
            }
        }
        if (HAY_UNLIKELY(done + VEC_BYTES < starts)) {
            return (candidates){.done = done};
        }
    }
    /* Without masked loads, a whole vector that overlaps the last is quicker than a partial one. */
    const size_t count = !VEC_MASKS_LOADS && starts >= VEC_BYTES ? VEC_BYTES : starts - done;
    const size_t base = next_starts(starts, starts - count, count, way);
    const uint64_t bits = probes_bits(probes->at, QUICK_PROBES, text + base, count, masked);
    return bits ? (candidates){starts - count, base, bits} : (candidates){.done = starts};
}

/* The match if the search is settled; else how many starts are known not to match. */
typedef struct {
    bool settled;
    size_t value;
} outcome;

HAY_INLINE outcome try_first_candidate(const uint8_t *text, size_t len, const hay_pattern *pattern,
                                       const quick_probes *probes, direction way) {
    const size_t starts = len - pattern->len + 1;
    const candidates seen = next_candidates(text, starts, 0, probes, way, false);
    if (!seen.bits) {
        return seen.done == starts ? (outcome){true, HAY_NOT_FOUND} : (outcome){false, seen.done};
    }
    const size_t start = seen.base + nearest_bit(seen.bits, way);
    const bool decidable = pattern->len <= VEC_BYTES;
    if (pattern->len <= QUICK_PROBES ||
        (decidable && !differences(pattern, text + start, 0, pattern->len, false))) {
        return (outcome){true, start};
    }
    return (outcome){false, next_starts(starts, start, 1, way) + decidable};
}

/* `plan` may be NULL. */
HAY_INLINE size_t find_rest(const uint8_t *text, size_t len, const hay_pattern *pattern,
                            const hay_needle_plan *plan, size_t done, direction way, bool masked) {
    const size_t starts = len - pattern->len + 1;
    quick_probes probes = choose_probes(pattern, plan, masked);
    for (size_t waste = 0; done < starts && waste <= QUICK_WASTE;) {
        candidates seen = next_candidates(text, starts, done, &probes, way, masked);
        done = seen.done;
        if (!seen.bits) {
            break;
        }
        for (; seen.bits && waste <= QUICK_WASTE;
             seen.bits ^= UINT64_C(1) << nearest_bit(seen.bits, way)) {
            const size_t start = seen.base + nearest_bit(seen.bits, way);
            const size_t same = first_difference(pattern, text + start, 0, masked);
            if (same == pattern->len) {
                return start;
            }
            waste += 1 + same / VEC_BYTES;
            probes.at[QUICK_PROBES - 1] = probe_at(pattern, same, masked); /* this one tells more */
        }
        done = seen.bits ? done : hay_min(done + VEC_BYTES, starts);
    }
    if (done == starts) {
        return HAY_NOT_FOUND;
    }
    hay_needle_plan sketch;
    if (!plan) {
        sketch = hay_needle_plan_one_shot(pattern->bytes, pattern->len, len - done);
        plan = &sketch;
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
    const quick_probes probes = choose_probes(&pattern, NULL, false);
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
        const quick_probes probes = choose_probes(pattern, plan, false);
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

static bool KERNEL(find_planned)(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                                 hay_match *out) {
    return find_planned(plan, text, len, out, FORWARD);
}

static bool KERNEL(rfind_planned)(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                                  hay_match *out) {
    return find_planned(plan, text, len, out, BACKWARD);
}

/* For one exact byte. Apart from the rest it saves no registers, and a hit takes no jump. */
HAY_INLINE bool find_planned_byte(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                                  hay_match *out, direction way) {
    const size_t start = len ? find_byte(text, len, plan->pattern.bytes[0], way) : HAY_NOT_FOUND;
    if (HAY_UNLIKELY(start == HAY_NOT_FOUND)) {
        return false;
    }
    if (HAY_LIKELY(out)) {
        *out = (hay_match){start, (uint64_t)start + 1, 0};
    }
    return true;
}

static bool KERNEL(find_planned_byte)(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                                      hay_match *out) {
    return find_planned_byte(plan, text, len, out, FORWARD);
}

static bool KERNEL(rfind_planned_byte)(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                                       hay_match *out) {
    return find_planned_byte(plan, text, len, out, BACKWARD);
}

#endif
