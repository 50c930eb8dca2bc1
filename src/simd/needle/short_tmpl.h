/* Lists one needle's matches in a short text, with the scanner. Both the text and the needle are
 * bounded, so it needs no budget. */
#ifndef HAY_SIMD_NEEDLE_SHORT_TMPL_H
#define HAY_SIMD_NEEDLE_SHORT_TMPL_H

#include "simd/needle/compare_tmpl.h"
#include "simd/scanner_tmpl.h"

/* The three kinds of needle for which the scanner is compiled. */
typedef enum { ONE_BYTE, EXACT, MASKED } needle_kind;

/* Up to this many starts, the block loop would not win back the time that it takes to start.
 * With a quarter of it, `short english/1024` runs at half the speed. */
enum { SHORT_STARTS = LINE_STARTS + HAY_THRESHOLD(1664) };

/* A longer needle than this needs the budget to keep its verification linear. */
enum { SHORT_NEEDLE = 64 };

HAY_INLINE void filter_for(vec_filter *f, const hay_needle_plan *plan, needle_kind kind) {
    kind == ONE_BYTE ? filter_on_byte(f, plan->anchor_bytes[0])
                     : filter_on_plan(f, plan, kind == MASKED);
}

HAY_INLINE size_t length_of(const hay_needle_plan *plan, needle_kind kind) {
    return kind == ONE_BYTE ? 1 : plan->pattern.len;
}

/* Can filter_tiny_text take this text? The needle must fit in it. */
HAY_INLINE bool is_tiny_search(size_t len, size_t needle_len) {
    return is_tiny(len, len - needle_len + 1) && (!VEC_MASKS_LOADS || needle_len <= SHORT_NEEDLE) &&
           hay_path_taken(HAY_PATH_SCANNER, true);
}

/* If not, can list_in_steps? */
HAY_INLINE bool is_short_search(size_t len, size_t needle_len) {
    return len - needle_len + 1 >= VEC_BYTES &&
           hay_path_taken(HAY_PATH_SCANNER,
                          len - needle_len < SHORT_STARTS && needle_len <= SHORT_NEEDLE);
}

HAY_INLINE uint64_t tiny_candidates(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                                    needle_kind kind) {
    vec_filter f;
    filter_for(&f, plan, kind);
    return filter_tiny_text(&f, text, len, len - length_of(plan, kind) + 1);
}

/* Reports the matches among candidates, of which bit 0 is the start `base`. Moves the scan past
 * each. */
HAY_INLINE bool report_among(const hay_needle_plan *plan, hay_scan *scan, uint64_t bits,
                             size_t base, needle_kind kind) {
    const size_t len = length_of(plan, kind);
    for (bits = kind == ONE_BYTE ? bits : bits_from(bits, base, scan->pos); bits;) {
        const size_t start = base + hay_lowest_bit(bits);
        if (kind != ONE_BYTE &&
            !window_matches(&plan->pattern, scan->text + start, kind == MASKED)) {
            bits &= bits - 1;
            continue;
        }
        scan->pos = start + hay_scan_step(scan, len);
        bits = kind == ONE_BYTE ? bits & (bits - 1) : bits_after_match(bits, scan->pos - start);
        if (!hay_scan_report(scan, start + len, len, 0)) {
            return false;
        }
    }
    return true;
}

/* The same for the step that was marked after `done` of the starts from `first` on. */
HAY_INLINE bool report_step(const hay_needle_plan *plan, hay_scan *scan, const step_qwords *s,
                            size_t first, size_t done, needle_kind kind) {
    uint64_t bits[STEP_QWORDS];
    uint64_t occupied = 0;
    HAY_UNROLL
    for (size_t w = 0; w < STEP_QWORDS; w++) {
        const size_t overlap = done + w * QWORD_BITS - s->base[w];
        bits[w] = s->bits[w] >> overlap % QWORD_BITS & (0 - (uint64_t)(overlap < QWORD_BITS));
        occupied |= (uint64_t)(bits[w] != 0) << w;
    }
    for (; occupied; occupied &= occupied - 1) {
        const size_t w = hay_lowest_bit(occupied);
        if (!report_among(plan, scan, bits[w], first + done + w * QWORD_BITS, kind)) {
            return false;
        }
    }
    return true;
}

/* Reports the matches from scan->pos on. Leaves the scan after the last of them. */
HAY_INLINE bool list_in_steps(const hay_needle_plan *plan, hay_scan *scan, needle_kind kind) {
    const size_t first = scan->pos;
    const size_t starts = scan->len - first - length_of(plan, kind) + 1;
    for (size_t done = 0;;) {
        vec_filter f; /* it is cheaper to load again than to keep over a callback */
        filter_for(&f, plan, kind);
        const step_qwords s = mark_step(&f, scan->text + first, starts, done, FORWARD);
        if (s.any && !report_step(plan, scan, &s, first, done, kind)) {
            return false;
        }
        if (HAY_LIKELY((done += STEP_STARTS) >= starts)) {
            return true;
        }
        if (starts > (size_t)2 * LINE_STARTS) { /* as in `typed awkward/5000-searchers/1000` */
            filter_for(&f, plan, kind);
            done = skip_empty_groups(&f, scan->text + first, starts, done, FORWARD);
        }
    }
}

#endif
