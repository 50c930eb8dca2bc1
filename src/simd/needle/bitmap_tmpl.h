/* The inner loop of the anchored kernel: marks the starts at which all the anchors match.
 *
 * It never branches on the text. It fills a bitmap for later, so a candidate costs a few cycles
 * rather than a misprediction, and the loop runs at the speed of its loads. */
#ifndef HAY_SIMD_NEEDLE_BITMAP_TMPL_H
#define HAY_SIMD_NEEDLE_BITMAP_TMPL_H

#include "base/tuning.h"
#include "simd/compare_tmpl.h"

/* Enough text to spread a call's cost thin, and little enough to be in the first
 * cache afterwards. */
enum { BITMAP_WORDS = 256, BITMAP_STARTS = BITMAP_WORDS * WORD_BITS };

HAY_INLINE size_t words_for(size_t starts) {
    return (starts + WORD_BITS - 1) / WORD_BITS;
}

/* A bit for each of up to 64 words, set if the word is not zero. */
HAY_INLINE uint64_t occupied_words(const uint64_t *words, size_t count) {
    uint64_t occupied = 0;
    if (count == WORD_BITS) {
        HAY_UNROLL
        for (size_t i = 0; i < WORD_BITS; i += VEC_WORDS) {
            occupied |= nonzero_words(words + i) << i;
        }
        return occupied;
    }
    size_t i = 0;
    for (; i + VEC_WORDS <= count; i += VEC_WORDS) {
        occupied |= nonzero_words(words + i) << i;
    }
    for (; i < count; i++) {
        occupied |= (uint64_t)(words[i] != 0) << i;
    }
    return occupied;
}

HAY_INLINE uint64_t mark_word(const probe *probes, size_t count, const uint8_t *text, bool masked) {
    lanes parts[VECS_PER_WORD];
    HAY_UNROLL
    for (size_t part = 0; part < VECS_PER_WORD; part++) {
        parts[part] = probes_test(probes, count, text + part * VEC_BYTES, VEC_BYTES, masked);
    }
    return lanes_word(parts);
}

/* Marks 64 starts or more. The first anchor needs no reader, as the caller aligns its loads. */
HAY_INLINE void mark_words(uint64_t *words, const hay_pattern *pattern, const hay_anchors *anchors,
                           size_t anchor_count, const uint8_t *text, size_t starts, bool masked) {
    probe probes[HAY_MAX_ANCHORS];
    vec_reader readers[HAY_MAX_ANCHORS];
    HAY_UNROLL
    for (size_t i = 0; i < anchor_count; i++) {
        probes[i] = probe_at(pattern, anchors->offset[i], masked);
        if (i > 0) {
            readers[i] = reader_open(text + probes[i].offset);
        }
    }
    const uintptr_t prefetched = (uintptr_t)text + probes->offset + PREFETCH_DISTANCE;
    const size_t read_ahead =
        starts / WORD_BITS - 1; /* the last word's readers would pass the text's end */
    lanes parts[VECS_PER_WORD];
    HAY_UNROLL_TWICE
    for (size_t w = 0; w < read_ahead; w++) {
        hay_prefetch(prefetched + w * WORD_BITS);
        HAY_UNROLL
        for (size_t part = 0; part < VECS_PER_WORD; part++) {
            const size_t at = w * WORD_BITS + part * VEC_BYTES;
            parts[part] = probes_test(probes, 1, text + at, VEC_BYTES, masked);
            HAY_UNROLL
            for (size_t i = 1; i < anchor_count; i++) {
                const vec bytes = reader_next(&readers[i], at);
                parts[part] = lanes_and(parts[part], probe_test(&probes[i], bytes, masked));
            }
        }
        words[w] = lanes_word(parts);
    }
    words[read_ahead] = mark_word(probes, anchor_count, text + read_ahead * WORD_BITS, masked);
    if (starts % WORD_BITS) { /* a word that ends with the starts, less those that are marked */
        words[read_ahead + 1] =
            mark_word(probes, anchor_count, text + starts - WORD_BITS, masked) >>
            (WORD_BITS - starts % WORD_BITS);
    }
}

/* Turns the number of anchors into a constant, so that their probes stay in registers. */
HAY_INLINE void mark_unrolled(uint64_t *words, const hay_pattern *pattern,
                              const hay_anchors *anchors, const uint8_t *text, size_t starts,
                              bool masked) {
    switch (anchors->count) {
    case 1:
        mark_words(words, pattern, anchors, 1, text, starts, masked);
        break;
    case 2:
        mark_words(words, pattern, anchors, 2, text, starts, masked);
        break;
    case 3:
        mark_words(words, pattern, anchors, 3, text, starts, masked);
        break;
    case 4:
        mark_words(words, pattern, anchors, 4, text, starts, masked);
        break;
    case 5:
        mark_words(words, pattern, anchors, 5, text, starts, masked);
        break;
    case 6:
        mark_words(words, pattern, anchors, 6, text, starts, masked);
        break;
    case 7:
        mark_words(words, pattern, anchors, 7, text, starts, masked);
        break;
    default:
        mark_words(words, pattern, anchors, HAY_MAX_ANCHORS, text, starts, masked);
        break;
    }
}

/* Fewer than 64 starts, after which the text may end. */
HAY_INLINE uint64_t mark_few(const hay_pattern *pattern, const hay_anchors *anchors,
                             const uint8_t *text, size_t starts) {
    const bool masked = pattern->ignored != NULL;
    uint64_t word = hay_low_bits(starts);
    for (size_t i = 0; i < anchors->count; i++) {
        const probe anchor = probe_at(pattern, anchors->offset[i], masked);
        uint64_t passed = 0;
        for (size_t at = 0; at < starts; at += VEC_BYTES) {
            passed |= probes_bits(&anchor, 1, text + at, hay_min(starts - at, VEC_BYTES), true)
                      << at;
        }
        word &= passed;
    }
    return word;
}

/* Marks from 1 to BITMAP_STARTS starts. */
static HAY_NOINLINE void KERNEL(anchored_bitmap)(uint64_t *restrict words,
                                                 const hay_pattern *pattern,
                                                 const hay_anchors *anchors, const uint8_t *text,
                                                 size_t starts) {
    if (starts < WORD_BITS) {
        *words = mark_few(pattern, anchors, text, starts);
    } else if (pattern->ignored) {
        mark_unrolled(words, pattern, anchors, text, starts, true);
    } else {
        mark_unrolled(words, pattern, anchors, text, starts, false);
    }
}

#endif
