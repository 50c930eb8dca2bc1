/* Filters a piece of the text on the anchors, then verifies and reports what passed. */
#ifndef HAY_SIMD_NEEDLE_VERIFY_TMPL_H
#define HAY_SIMD_NEEDLE_VERIFY_TMPL_H

#include "plan/needle_plan.h"
#include "simd/needle/bitmap_tmpl.h"

/* Verification is accounted in rough cycles: one for each vector compared, and this many for a
 * false candidate, with its share of mispredictions. */
enum { MISS_CYCLES = 6 };

/* A piece that has cost this much is cut short, so that the scan can mend its ways at once. */
enum { BLOCK_CYCLES_LIMIT = 2048 };

enum { REMEMBERED_MISSES = 8 };

/* One call's view of a scan. */
typedef struct {
    const hay_needle_plan *plan;
    hay_scan *scan;
    size_t misses[REMEMBERED_MISSES]; /* a ring of the latest false candidates */
    size_t miss_count;
    size_t spent;    /* cycles of verification in the last piece */
    size_t wasted;   /* those of them that went on false candidates */
    size_t verified; /* the matches that needed it */
} block_search;

/* Counts marks that are all matches, none of which has to give way to another. */
HAY_INLINE void count_marks(hay_scan *scan, const uint64_t *words, size_t starts) {
    uint64_t count = 0;
    for (size_t i = 0; i < words_for(starts); i++) {
        count += hay_popcount(words[i]);
    }
    scan->count += count;
    scan->pos += starts;
}

typedef enum { CHECK_NOTHING, CHECK_EXACT, CHECK_MASKED } check_kind;

/* The state of verification within a piece, kept apart from the scan so that it stays
 * in registers. */
typedef struct {
    hay_pattern pattern;
    const uint8_t *text;
    size_t step;
    size_t pos; /* the first start that the last match leaves open */
    size_t count, miss_count, spent, wasted;
} verifier;

typedef enum { GO_ON, OVER_BUDGET, STOPPED } verdict;

/* Verifies and reports the candidates `bits`, of which bit 0 is the start `base`. */
HAY_INLINE verdict verify_word(verifier *v, block_search *s, uint64_t bits, size_t base,
                               check_kind check, bool counting) {
    const size_t len = v->pattern.len;
    for (bits = bits_from(bits, base, v->pos); bits;) {
        const size_t start = base + hay_lowest_bit(bits);
        const size_t same = check == CHECK_NOTHING ? len
                                                   : first_difference(&v->pattern, v->text + start,
                                                                      0, check == CHECK_MASKED);
        if (same < len) {
            s->misses[v->miss_count++ % REMEMBERED_MISSES] = start;
            v->wasted += MISS_CYCLES + same / VEC_BYTES;
            v->pos = start + 1;
            bits &= bits - 1;
        } else if (counting) {
            v->count++;
            v->spent += len / VEC_BYTES;
            v->pos = start + v->step;
            /* Shifted, the lowest bit is the first that is left open; negated, it covers
             * the rest. */
            bits &= v->step < WORD_BITS ? 0 - ((bits & (0 - bits)) << v->step) : 0;
        } else if (hay_scan_report(s->scan, start + len, len, 0)) {
            v->spent += len / VEC_BYTES;
            v->pos = hay_max(start + v->step, s->scan->wanted_from);
            bits = bits_from(bits, base, v->pos);
        } else {
            return STOPPED;
        }
        if (check != CHECK_NOTHING && HAY_UNLIKELY(v->spent + v->wasted > BLOCK_CYCLES_LIMIT)) {
            return OVER_BUDGET;
        }
    }
    return GO_ON;
}

HAY_INLINE bool verify_marks(block_search *s, const uint64_t *words, size_t starts,
                             check_kind check, bool counting) {
    hay_scan *scan = s->scan;
    const size_t first = scan->pos;
    const size_t word_count = words_for(starts);
    verifier v = {s->plan->pattern, scan->text, hay_scan_step(scan, s->plan->pattern.len), first,
                  .miss_count = s->miss_count};
    verdict result = GO_ON;

    for (size_t group = 0; group < word_count && result == GO_ON; group += WORD_BITS) {
        uint64_t occupied = occupied_words(words + group, hay_min(word_count - group, WORD_BITS));
        for (; occupied && result == GO_ON; occupied &= occupied - 1) {
            const size_t i = group + hay_lowest_bit(occupied);
            result = verify_word(&v, s, words[i], first + i * WORD_BITS, check, counting);
        }
    }
    scan->count += v.count;
    scan->pos = result == OVER_BUDGET ? v.pos : hay_max(v.pos, first + starts);
    s->miss_count = v.miss_count;
    s->spent = v.spent + v.wasted;
    s->wasted = v.wasted;
    s->verified = check == CHECK_NOTHING ? 0 : v.count;
    return result != STOPPED;
}

HAY_INLINE bool verify_as(block_search *s, const uint64_t *words, size_t starts, check_kind check) {
    return s->scan->on_match ? verify_marks(s, words, starts, check, false)
                             : verify_marks(s, words, starts, check, true);
}

/* Takes on `starts` starts from scan->pos, which it moves on by at least one. */
static HAY_NOINLINE bool KERNEL(anchored_verify)(block_search *s, size_t starts) {
    hay_scan *scan = s->scan;
    const hay_needle_plan *plan = s->plan;
    const hay_anchors *anchors = &scan->tuning.anchors;
    _Alignas(VEC_BYTES) uint64_t words[BITMAP_WORDS];

    KERNEL(anchored_bitmap)(words, &plan->pattern, anchors, scan->text + scan->pos, starts);
    if (anchors->count < plan->significant) {
        return plan->pattern.ignored ? verify_as(s, words, starts, CHECK_MASKED)
                                     : verify_as(s, words, starts, CHECK_EXACT);
    }
    if (scan->on_match || (plan->self_overlaps && !scan->overlap)) {
        return verify_as(s, words, starts, CHECK_NOTHING);
    }
    s->spent = s->wasted = s->verified = 0;
    count_marks(scan, words, starts);
    return true;
}

#endif
