/* Finds candidates with no set-up and no adaptation, for short texts and early matches: three bytes
 * of the needle, at 64 starts at a time.
 *
 * Lines differ in length, so every branch on the length is often mispredicted, and costs more than
 * the search. This has few of them: loads that would pass the end are moved back to overlap the
 * ones before, so one path serves a wide range of lengths. */
#ifndef HAY_SIMD_NEEDLE_SHORT_TMPL_H
#define HAY_SIMD_NEEDLE_SHORT_TMPL_H

#include "base/scan.h"
#include "plan/anchors.h"
#include "plan/needle_plan.h"
#include "simd/compare_tmpl.h"

/* Up to this many starts, the anchored kernel would not win back the time that it takes to start.
 * A longer needle than SHORT_NEEDLE needs its budget to keep the search linear. */
enum { SHORT_STARTS = 128 + HAY_THRESHOLD(1024), SHORT_NEEDLE = 64 };

enum { SHORT_PROBES = HAY_FEWEST_ANCHORS };

typedef struct {
    probe at[SHORT_PROBES];
    size_t count; /* a constant: SHORT_PROBES, or 1 for one byte */
} short_probes;

/* `plan` may be NULL. */
HAY_INLINE short_probes choose_probes(const hay_pattern *pattern, const hay_needle_plan *plan,
                                      size_t count, bool masked) {
    const hay_anchors fixed = hay_anchors_fixed(pattern->len);
    const size_t *offsets = plan ? plan->anchors.offset : fixed.offset;
    return (short_probes){{probe_at(pattern, count > 1 ? offsets[0] : 0, masked),
                           probe_at(pattern, offsets[1], masked),
                           probe_at(pattern, offsets[2], masked)},
                          count};
}

/* The candidates in a text of at most 64 bytes. */
HAY_INLINE uint64_t candidates_in_word(const uint8_t *text, size_t len, size_t starts,
                                       const short_probes *probes, bool masked) {
    uint64_t bits = hay_low_bits(starts);
    vec parts[VECS_PER_WORD];
    vec_load_word(parts, text, len);
    HAY_UNROLL
    for (size_t i = 0; i < probes->count; i++) {
        bits &= probe_word(&probes->at[i], parts, masked) >> probes->at[i].offset;
    }
    return bits;
}

/* The candidates among 1 to 64 starts. */
HAY_INLINE uint64_t candidates_at(const uint8_t *text, size_t starts, const short_probes *probes,
                                  bool masked) {
    if (VEC_MASKS_LOADS || HAY_UNLIKELY(starts < VEC_BYTES)) {
        return probes_bits(probes->at, probes->count, text, starts, masked);
    }
    uint64_t bits = 0;
    HAY_UNROLL
    for (size_t part = 0; part < VECS_PER_WORD; part++) {
        const size_t at = part ? hay_min(part * VEC_BYTES, starts - VEC_BYTES) : 0;
        bits |= probes_bits(probes->at, probes->count, text + at, VEC_BYTES, masked) << at;
    }
    return bits;
}

typedef struct {
    uint64_t bits; /* none if the search has reached its limit */
    size_t base;   /* the start that bit 0 stands for */
    size_t done;   /* the starts up to and with these, from where the search began */
} candidates;

/* The next word of candidates, after `done` of `starts` starts and before about `limit`. The word
 * may also hold starts that were done. */
HAY_INLINE candidates next_candidates(const uint8_t *text, size_t starts, size_t done, size_t limit,
                                      const short_probes *probes, direction way, bool masked) {
    const size_t width = hay_min(starts, WORD_BITS);
    const size_t last = starts - width;
    do {
        const size_t near = hay_min(done, last);
        const size_t far = hay_min(done + WORD_BITS, last);
        const size_t near_base = next_starts(starts, near, width, way);
        const size_t far_base = next_starts(starts, far, width, way);
        const uint64_t near_bits = candidates_at(text + near_base, width, probes, masked);
        const uint64_t far_bits = candidates_at(text + far_base, width, probes, masked);
        done = far + width;
        if (near_bits | far_bits) {
            const uint64_t is_near = 0 - (uint64_t)(near_bits != 0); /* ?: might become a branch */
            const size_t back = (far - near) & (size_t)is_near;
            return (candidates){near_bits | (far_bits & ~is_near),
                                way == FORWARD ? far_base - back : far_base + back, done - back};
        }
    } while (done < limit);
    return (candidates){0, 0, done};
}

/* The first word of candidates in a text with at most SHORT_STARTS starts. */
HAY_INLINE candidates first_candidates(const uint8_t *text, size_t len, size_t starts,
                                       const short_probes *probes, direction way, bool masked) {
    if (VEC_MASKS_LOADS && starts <= WORD_BITS) {
        return (candidates){candidates_at(text, starts, probes, masked), 0, starts};
    }
    if (VEC_LOADS_WORDS && len <= WORD_BITS) {
        return (candidates){candidates_in_word(text, len, starts, probes, masked), 0, starts};
    }
    return next_candidates(text, starts, 0, starts, probes, way, masked);
}

/* The same for a longer text, but only among about the first SHORT_STARTS starts. In a loop of
 * finds the next one waits for this, so it is written for latency. */
HAY_INLINE candidates near_candidates(const uint8_t *text, size_t starts,
                                      const short_probes *probes, direction way, bool masked) {
    const size_t first = next_starts(starts, 0, VEC_BYTES, way);
    uint64_t bits = probes_bits(probes->at, probes->count, text + first, VEC_BYTES, masked);
    /* Where matches abut, this branch lets the next find start before the compare is done. */
    if (bits >> next_starts(VEC_BYTES, 0, 1, way) & 1) {
        return (candidates){1, next_starts(starts, 0, 1, way), 1};
    }
    if (bits) {
        return (candidates){bits, first, VEC_BYTES};
    }
    size_t done = VEC_BYTES;
    for (; done + WORD_BITS <= SHORT_STARTS; done += WORD_BITS) {
        const size_t base = next_starts(starts, done, WORD_BITS, way);
        bits = probes_word(probes->at, probes->count, text + base, masked);
        if (bits) {
            return (candidates){bits, base, done + WORD_BITS};
        }
    }
    return (candidates){0, 0, done};
}

/* As a hay_kernel, for at most SHORT_STARTS starts and a needle of at most SHORT_NEEDLE bytes. */
HAY_INLINE bool search_short(const hay_needle_plan *plan, hay_scan *scan, size_t starts,
                             size_t probe_count, bool masked) {
    const hay_pattern *pattern = &plan->pattern;
    const size_t from = scan->pos;
    const uint8_t *text = scan->text + from;
    short_probes probes = choose_probes(pattern, plan, probe_count, masked);
    candidates found = first_candidates(text, scan->len - from, starts, &probes, FORWARD, masked);
    size_t pos = 0; /* the first start that the last match leaves open */
    while (found.bits) {
        for (uint64_t bits = bits_from(found.bits, found.base, pos); bits;) {
            const size_t start = found.base + hay_lowest_bit(bits);
            if (probe_count > 1 && plan->significant > SHORT_PROBES &&
                !window_matches(pattern, text + start, masked)) {
                bits &= bits - 1;
                continue;
            }
            const size_t step = probe_count > 1 ? hay_scan_step(scan, pattern->len) : 1;
            pos = start + step;
            bits = probe_count > 1 ? bits_after_match(bits, step) : bits & (bits - 1);
            if (!hay_scan_report(scan, from + start + pattern->len, pattern->len, 0)) {
                scan->pos = from + pos;
                return false;
            }
        }
        if (found.done == starts) {
            break;
        }
        probes = choose_probes(pattern, plan, probe_count,
                               masked); /* cheaper than to keep them over a call */
        found = next_candidates(text, starts, found.done, starts, &probes, FORWARD, masked);
    }
    scan->pos = from + hay_max(pos, starts);
    return true;
}

#endif
