/* Filters a piece of the text on the anchors, then verifies and reports what passed. */
#ifndef HAY_SIMD_SIFT_H
#define HAY_SIMD_SIFT_H

#include "scalar/needle_plan.h"
#include "simd/mark.h"

/* Verification is accounted in rough cycles: one for each vector compared, and this many for a
 * false candidate, with its share of mispredictions. */
enum { MISS_CYCLES = 6 };

/* A piece that has cost this much is cut short, so that the scan can mend its ways at once. */
enum { PIECE_CYCLES_LIMIT = 2048 };

enum { REMEMBERED_MISSES = 8 };

/* One call's view of a scan. */
typedef struct {
    const hay_needle_plan *plan;
    hay_scan *scan;
    ptrdiff_t ahead;                  /* where to prefetch, from the text being read */
    size_t misses[REMEMBERED_MISSES]; /* a ring of the latest false candidates */
    size_t miss_count;
    size_t spent;  /* cycles of verification in the last piece */
    size_t wasted; /* those of them that went on false candidates */
} sifter;

/* Counts marks that are all matches, none of which has to give way to another. */
HAY_INLINE void count_marks(hay_scan *scan, const marks *found, size_t starts) {
    uint64_t count = 0;
    for (size_t i = 0; found->occupied && i * WORD_BITS < starts; i++) {
        count += hay_popcount(found->words[i]);
    }
    scan->count += count;
    scan->pos += starts;
}

typedef enum { CHECK_NOTHING, CHECK_EXACT, CHECK_LOOSE } check_kind;

HAY_INLINE bool verify_marks(sifter *s, const marks *found, size_t starts, check_kind check,
                             bool counting) {
    hay_scan *scan = s->scan;
    const hay_pattern pattern = s->plan->pattern;
    const uint8_t *text = scan->text;
    const size_t first = scan->pos;
    const size_t step = hay_scan_step(scan, pattern.len);
    size_t end = first + starts;
    size_t pos = first;
    size_t misses = s->miss_count;
    size_t count = 0;
    size_t spent = 0;
    size_t wasted = 0;

    for (uint64_t occupied = found->occupied; occupied;) {
        const unsigned top = hay_highest_bit(occupied);
        const size_t index = PIECE_WORDS - 1 - top;
        occupied ^= UINT64_C(1) << top;
        uint64_t bits = found->words[index];
        do {
            const size_t start = first + index * WORD_BITS + hay_lowest_bit(bits);
            bits &= bits - 1;
            if (start < pos) {
                continue;
            }
            const size_t same = check == CHECK_NOTHING ? pattern.len
                                                       : first_difference(&pattern, text + start, 0,
                                                                          check == CHECK_LOOSE);
            if (same < pattern.len) {
                s->misses[misses++ % REMEMBERED_MISSES] = start;
                wasted += MISS_CYCLES + same / VEC_BYTES;
            } else if (counting || hay_scan_report(scan, start + pattern.len, pattern.len, 0)) {
                count++;
                spent += check == CHECK_NOTHING ? 0 : same / VEC_BYTES;
                pos = start + step;
            } else {
                return false;
            }
            if (HAY_UNLIKELY(spent + wasted > PIECE_CYCLES_LIMIT)) {
                end = start + 1;
                occupied = 0;
                break;
            }
        } while (bits);
    }
    scan->count += counting ? count : 0;
    scan->pos = hay_max(pos, end);
    s->miss_count = misses;
    s->spent = spent + wasted;
    s->wasted = wasted;
    return true;
}

HAY_INLINE bool verify_as(sifter *s, const marks *found, size_t starts, check_kind check) {
    return s->scan->on_match ? verify_marks(s, found, starts, check, false)
                             : verify_marks(s, found, starts, check, true);
}

/* Takes on `starts` starts from scan->pos, which it moves on by at least one. */
static HAY_NOINLINE bool KERNEL(anchored_sift)(sifter *s, size_t starts) {
    hay_scan *scan = s->scan;
    const hay_needle_plan *plan = s->plan;
    const hay_anchors *anchors = &scan->tuning.anchors;
    const bool covered = anchors->count >= plan->significant;
    marks found;

    KERNEL(anchored_mark)
    (&found, &plan->pattern, anchors, scan->text + scan->pos, starts, s->ahead);
    if (!found.occupied ||
        (covered && !scan->on_match && (scan->overlap || !plan->self_overlaps))) {
        s->spent = s->wasted = 0;
        count_marks(scan, &found, starts);
        return true;
    }
    if (covered) {
        return verify_as(s, &found, starts, CHECK_NOTHING);
    }
    return plan->pattern.ignored ? verify_as(s, &found, starts, CHECK_LOOSE)
                                 : verify_as(s, &found, starts, CHECK_EXACT);
}

#endif
