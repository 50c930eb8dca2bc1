/* Finds the first or the last match of one needle. One-shot calls and searchers go through the same
 * stages:
 *
 *   among  verifies the candidates of a tiny text, which has been filtered whole;
 *   line   takes up to two looks with the scanner, which settle most lines and many loops of finds;
 *   near   goes on with the scanner, for about two kilobytes;
 *   far    has the kernel search the rest.
 *
 * Each stage is a function of its own, because a call that is over in a few nanoseconds cannot
 * afford to save a later stage's registers. */
#ifndef HAY_SIMD_NEEDLE_FIND_TMPL_H
#define HAY_SIMD_NEEDLE_FIND_TMPL_H

#include "simd/needle/entries_tmpl.h"
#include "simd/needle/short_tmpl.h"

/* The nearest match among at least one candidate, or HAY_NOT_FOUND. */
HAY_INLINE size_t match_among(const hay_pattern *pattern, const uint8_t *text, uint64_t bits,
                              size_t base, direction way, bool masked) {
    do {
        const unsigned bit = nearest_bit(bits, way);
        if (HAY_LIKELY(window_matches(pattern, text + base + bit, masked))) {
            return base + bit;
        }
        bits = way == FORWARD ? bits & (bits - 1) : bits ^ UINT64_C(1) << bit;
    } while (bits);
    return HAY_NOT_FOUND;
}

/* The match if the search is settled; else how many starts are known not to match. */
typedef struct {
    bool settled;
    size_t value;
} outcome;

HAY_INLINE bool can_step(size_t starts) {
    return HAY_LIKELY(starts >= VEC_BYTES) && hay_path_taken(HAY_PATH_SCANNER, true);
}

HAY_INLINE outcome decide(const hay_pattern *pattern, const uint8_t *text, size_t starts,
                          candidate_qword found, direction way, bool masked) {
    const size_t start = found.bits
                             ? match_among(pattern, text, found.bits, found.base, way, masked)
                             : HAY_NOT_FOUND;
    return start != HAY_NOT_FOUND || found.done >= starts ? (outcome){true, start}
                                                          : (outcome){false, found.done};
}

/* In a text that is longer than a line, the first look is at the nearest vector alone. */
HAY_INLINE outcome find_in_line(const vec_filter *f, const hay_pattern *pattern,
                                const uint8_t *text, size_t len, direction way) {
    const size_t starts = len - pattern->len + 1;
    if (HAY_UNLIKELY(pattern->len > SHORT_NEEDLE) || !can_step(starts)) {
        return (outcome){false, 0};
    }
    candidate_qword found = starts > LINE_STARTS ? nearest_vector(f, text, starts, way)
                                                 : next_candidates(f, text, starts, 0, way);
    if (!found.bits && found.done < starts) {
        found = next_candidates(f, text, starts, found.done, way);
    }
    return decide(pattern, text, starts, found, way, f->masked);
}

/* A long needle's candidates could take long, so it gives up if the first of them is false. */
HAY_INLINE outcome find_nearby(const vec_filter *f, const hay_pattern *pattern, const uint8_t *text,
                               size_t len, size_t done, direction way) {
    const size_t starts = len - pattern->len + 1;
    outcome seen = {false, done};
    if (starts < VEC_BYTES && pattern->len > HAY_FIRST_ANCHORS) {
        /* A long needle all but fills the text, so every start is taken for a candidate. */
        return (outcome){true, match_among(pattern, text, hay_low_bits(starts), 0, way, f->masked)};
    }
    while (can_step(starts) && !seen.settled && seen.value < SHORT_STARTS) {
        if (starts > SHORT_STARTS &&
            seen.value >= STEP_STARTS) { /* else `short english/512` loses */
            seen.value = skip_empty_groups(f, text + next_starts(starts, 0, SHORT_STARTS, way),
                                           SHORT_STARTS, seen.value, way);
        }
        const candidate_qword found = next_candidates(f, text, starts, seen.value, way);
        if (found.bits && HAY_UNLIKELY(pattern->len > SHORT_NEEDLE)) {
            const size_t start = found.base + nearest_bit(found.bits, way);
            return window_matches(pattern, text + start, f->masked)
                       ? (outcome){true, start}
                       : (outcome){false, next_starts(starts, start, 1, way)};
        }
        seen = decide(pattern, text, starts, found, way, f->masked);
    }
    return seen;
}

#endif
