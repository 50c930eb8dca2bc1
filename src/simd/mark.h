/* The inner loop of the anchored kernel: marks the starts at which all the anchors match.
 *
 * It never branches on the text. It fills a bitmap for later, so a candidate costs a few cycles
 * rather than a misprediction, and the loop runs at the speed of its loads. */
#ifndef HAY_SIMD_MARK_H
#define HAY_SIMD_MARK_H

#include "scalar/tuning.h"
#include "simd/compare.h"

/* A piece is as many starts as one word can sum up: 4,096, which also stay in the first cache. */
enum { PIECE_WORDS = WORD_BITS, PIECE_STARTS = PIECE_WORDS * WORD_BITS };

/* The hardware's own prefetcher stops at each page and loses track during verification. */
enum { PREFETCH_DISTANCE = 2048 };

typedef struct {
    uint64_t words[PIECE_WORDS];
    uint64_t occupied; /* a bit for each word that is not zero */
} marks;

HAY_INLINE uint64_t mark_word(const probe *probes, size_t count, const uint8_t *text, bool loose) {
    lanes parts[VECS_PER_WORD];
    HAY_UNROLL
    for (size_t i = 0; i < VECS_PER_WORD; i++) {
        parts[i] = probes_test(probes, count, text + i * VEC_BYTES, VEC_BYTES, loose);
    }
    return lanes_word(parts);
}

/* Fills `count` words. Returns a bit for each that is not zero, the last one lowest. */
HAY_INLINE uint64_t mark_words(uint64_t *words, const hay_pattern *pattern,
                               const hay_anchors *anchors, size_t anchor_count, const uint8_t *text,
                               size_t count, ptrdiff_t ahead, bool loose) {
    probe probes[HAY_MAX_ANCHORS];
    HAY_UNROLL
    for (size_t i = 0; i < anchor_count; i++) {
        probes[i] = probe_at(pattern, anchors->offset[i], loose);
    }
    uint64_t occupied = 0;
    for (size_t i = 0; i < count; i++, text += WORD_BITS) {
        hay_prefetch((uintptr_t)text + (uintptr_t)ahead);
        const uint64_t word = mark_word(probes, anchor_count, text, loose);
        words[i] = word;
        occupied = occupied + occupied + (word != 0);
    }
    return occupied;
}

/* Turns the number of anchors into a constant, so that their probes stay in registers. */
HAY_INLINE uint64_t mark_unrolled(uint64_t *words, const hay_pattern *pattern,
                                  const hay_anchors *anchors, const uint8_t *text, size_t count,
                                  ptrdiff_t ahead, bool loose) {
    switch (anchors->count) {
    case 1:
        return mark_words(words, pattern, anchors, 1, text, count, ahead, loose);
    case 2:
        return mark_words(words, pattern, anchors, 2, text, count, ahead, loose);
    case 3:
        return mark_words(words, pattern, anchors, 3, text, count, ahead, loose);
    case 4:
        return mark_words(words, pattern, anchors, 4, text, count, ahead, loose);
    case 5:
        return mark_words(words, pattern, anchors, 5, text, count, ahead, loose);
    case 6:
        return mark_words(words, pattern, anchors, 6, text, count, ahead, loose);
    case 7:
        return mark_words(words, pattern, anchors, 7, text, count, ahead, loose);
    default:
        return mark_words(words, pattern, anchors, HAY_MAX_ANCHORS, text, count, ahead, loose);
    }
}

/* Fewer than 64 starts, after which the text may end. */
HAY_INLINE uint64_t mark_tail(const hay_pattern *pattern, const hay_anchors *anchors,
                              const uint8_t *text, size_t starts) {
    const bool loose = pattern->ignored != NULL;
    uint64_t word = hay_low_bits(starts);
    for (size_t i = 0; i < anchors->count; i++) {
        const probe anchor = probe_at(pattern, anchors->offset[i], loose);
        uint64_t passed = 0;
        for (size_t at = 0; at < starts; at += VEC_BYTES) {
            passed |= probes_bits(&anchor, 1, text + at, hay_min(starts - at, VEC_BYTES), true)
                      << at;
        }
        word &= passed;
    }
    return word;
}

/* Marks from 1 to PIECE_STARTS starts. Afterwards word i is bit 63 - i of out->occupied. */
static HAY_NOINLINE void KERNEL(anchored_mark)(marks *out, const hay_pattern *pattern,
                                               const hay_anchors *anchors, const uint8_t *text,
                                               size_t starts, ptrdiff_t ahead) {
    size_t words = starts / WORD_BITS;
    out->occupied = 0;
    if (words > 0 && pattern->ignored) {
        out->occupied = mark_unrolled(out->words, pattern, anchors, text, words, ahead, true);
    } else if (words > 0) {
        out->occupied = mark_unrolled(out->words, pattern, anchors, text, words, ahead, false);
    }
    if (starts % WORD_BITS) {
        const uint64_t tail =
            mark_tail(pattern, anchors, text + words * WORD_BITS, starts % WORD_BITS);
        out->words[words++] = tail;
        out->occupied = out->occupied * 2 + (tail != 0);
    }
    out->occupied <<= PIECE_WORDS - words;
}

#endif
