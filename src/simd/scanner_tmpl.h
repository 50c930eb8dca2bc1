/* The scanner runs a filter with no set-up and no adaptation, and branches on each hit. It serves
 * short texts, and the start of a find, whose match is often near.
 *
 * Lines differ in length, so a branch on the length is often mispredicted, and costs more than the
 * search. The scanner has few of them: loads that would pass the end are moved back to overlap the
 * ones before, so one path serves a wide range of lengths. */
#ifndef HAY_SIMD_SCANNER_TMPL_H
#define HAY_SIMD_SCANNER_TMPL_H

#include "simd/filter_tmpl.h"

/* The starts that share a branch. Three qwords cover most log lines: with a single qword, the logs
 * in `lines` run a quarter slower. Narrow vectors get two, to keep their code small. */
enum { STEP_QWORDS = VEC_BYTES < 32 ? 2 : 3, STEP_STARTS = STEP_QWORDS * QWORD_BITS };

/* A text with more starts than this is taken for the rest of a long one rather than for a line.
 * There the next match is often near, as in `short english/early`. */
enum { LINE_STARTS = 2 * STEP_STARTS };

/* Should filter_tiny_text take this text? If not, and the needle is one byte, a step can. */
HAY_INLINE bool is_tiny(size_t len, size_t starts) {
    return VEC_MASKS_LOADS    ? starts <= QWORD_BITS
           : VEC_LOADS_QWORDS ? len <= QWORD_BITS
                              : starts < VEC_BYTES && len <= QWORD_BITS;
}

/* The candidates among STEP_STARTS starts. Qwords at the text's end may overlap. */
typedef struct {
    uint64_t bits[STEP_QWORDS];
    size_t base[STEP_QWORDS]; /* the start that bit 0 stands for */
    bool any;
} step_qwords;

/* Marks the step that comes after `done` of the starts, of which there must be a vector. */
HAY_INLINE step_qwords mark_step(const vec_filter *f, const uint8_t *text, size_t starts,
                                 size_t done, direction way) {
    HAY_ASSERT(starts >= VEC_BYTES && done < starts);
    const size_t width = VEC_BYTES == QWORD_BITS ? QWORD_BITS : hay_min(starts, QWORD_BITS);
    step_qwords s;
    uint64_t any = 0;
    HAY_UNROLL
    for (size_t w = 0; w < STEP_QWORDS; w++) {
        s.base[w] = next_starts(starts, hay_min(done + w * QWORD_BITS, starts - width), width, way);
        s.bits[w] = 0;
        HAY_UNROLL
        for (size_t part = 0; part < VECS_PER_QWORD; part++) {
            const size_t at = part ? hay_min(part * VEC_BYTES, width - VEC_BYTES) : 0;
            s.bits[w] |= filter_bits(f, text + s.base[w] + at) << at;
        }
        any |= s.bits[w];
    }
    s.any = any != 0;
    return s;
}

/* A qword of candidates, which may have none. */
typedef struct {
    uint64_t bits;
    size_t base; /* the start that bit 0 stands for */
    size_t done; /* how many starts the search has covered, these included */
} candidate_qword;

/* The candidates in the nearest vector. In a loop of finds the next one waits for just this. */
HAY_INLINE candidate_qword nearest_vector(const vec_filter *f, const uint8_t *text, size_t starts,
                                          direction way) {
#ifdef NEAR_BYTES /* worth a quarter in `byte-frequency find/space` */
    if (f->count == 1) {
        const size_t base = next_starts(starts, 0, NEAR_BYTES, way);
        return (candidate_qword){near_bits(text + base, f->probes->byte), base, NEAR_BYTES};
    }
#endif
    const size_t base = next_starts(starts, 0, VEC_BYTES, way);
    return (candidate_qword){filter_bits(f, text + base), base, VEC_BYTES};
}

/* The first qword of candidates in the step after `done` starts. It may also hold some of those. */
HAY_INLINE candidate_qword next_candidates(const vec_filter *f, const uint8_t *text, size_t starts,
                                           size_t done, direction way) {
    const step_qwords s = mark_step(f, text, starts, done, way);
    if (!s.any) {
        return (candidate_qword){0, 0, done + STEP_STARTS};
    }
    uint64_t bits = s.bits[STEP_QWORDS - 1];
    size_t base = s.base[STEP_QWORDS - 1];
    HAY_UNROLL
    for (size_t w = STEP_QWORDS - 1; w-- > 0;) { /* selects, so that nothing is mispredicted */
        base = hay_select(s.bits[w] != 0, s.base[w], base);
        bits = s.bits[w] | (bits & (0 - (uint64_t)(s.bits[w] == 0)));
    }
    return (candidate_qword){bits, base, way == FORWARD ? base + QWORD_BITS : starts - base};
}

/* Passes over aligned groups in which no start passes the first two probes, with half the
 * instructions that steps take. Returns how many starts are done then. At least a vector of them
 * must be done already. */
HAY_INLINE size_t skip_empty_groups(const vec_filter *f, const uint8_t *text, size_t starts,
                                    size_t done, direction way) {
    const uintptr_t first = (uintptr_t)text + f->probes->offset;
    size_t at = done - (way == FORWARD ? first + done : done - first - starts) % VEC_BYTES;
    while (at + STEP_STARTS < starts &&
           !filter_passes_group(f, hay_min(f->count, 2),
                                text + next_starts(starts, at, GROUP_BYTES, way), way)) {
        at += GROUP_BYTES;
    }
    return hay_max(at, done);
}

/* For a filter whose every hit is a match of one byte: the nearest, or HAY_NOT_FOUND. The first hit
 * ends the search, so however long the text is, the block loop would gain nothing. */
HAY_INLINE size_t scan_for_byte(const vec_filter *f, const uint8_t *text, size_t len,
                                direction way) {
    hay_path_ran(HAY_PATH_BYTE_SCANNER);
    candidate_qword found =
        is_tiny(len, len) ? (candidate_qword){len ? filter_tiny_text(f, text, len, len) : 0, 0, len}
                          : nearest_vector(f, text, len, way);
    while (HAY_UNLIKELY(!found.bits)) {
        if (found.done >= len) {
            return HAY_NOT_FOUND;
        }
        if (found.done > STEP_STARTS) {
            found.done = skip_empty_groups(f, text, len, found.done, way);
        }
        found = next_candidates(f, text, len, found.done, way);
    }
    return found.base + nearest_bit(found.bits, way);
}

#endif
