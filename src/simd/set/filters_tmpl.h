/* The filters of the set kernel. Each adds, to a bitmap, the starts at which a needle of its
 * group may match. They read up to HAY_SET_REACH bytes from each start, and never branch
 * on them. */
#ifndef HAY_SIMD_SET_FILTERS_TMPL_H
#define HAY_SIMD_SET_FILTERS_TMPL_H

#include "plan/set_plan.h"
#include "simd/compare_tmpl.h"

#if VEC_SHUFFLES
HAY_INLINE void shuffle_words(uint64_t *restrict bitmap, const hay_byte_buckets *tables,
                              size_t window, const uint8_t *text, size_t words) {
    for (size_t w = 0; w < words; w++, text += WORD_BITS) {
        hay_prefetch((uintptr_t)text + PREFETCH_DISTANCE);
        lanes parts[VECS_PER_WORD];
        HAY_UNROLL
        for (size_t part = 0; part < VECS_PER_WORD; part++) {
            vec alive = vec_splat(0xFF);
            HAY_UNROLL
            for (size_t i = 0; i < window; i++) {
                alive =
                    vec_and(alive, vec_buckets(&tables[i], vec_load(text + part * VEC_BYTES + i)));
            }
            parts[part] = vec_equal(alive, vec_splat(0));
        }
        bitmap[w] |= ~lanes_word(parts);
    }
}

static HAY_NOINLINE void KERNEL(set_shuffle)(uint64_t *restrict bitmap, const hay_filter *filter,
                                             const uint8_t *text, size_t words) {
    HAY_UNROLL
    for (size_t window = 1; window <= HAY_MAX_SHUFFLE_WINDOW; window++) {
        if (filter->group.window == window) {
            shuffle_words(bitmap, filter->buckets, window, text, words);
        }
    }
}
#endif

/* Half a word at a time, so that the vetoes which reach into the next half have room. */
HAY_INLINE void veto_words(uint64_t *bitmap, const hay_filter *filter, const uint8_t *text,
                           size_t words, size_t stride, uint64_t ignored, bool two_words) {
    enum { HALF = WORD_BITS / 2 };
    const uint8_t *vetoes = filter->vetoes;
    const hay_key gram = filter->gram;
    const unsigned shift = filter->shift;
    uint64_t vetoed = 0;
    text += filter->group.window - 1;
    for (size_t half = 0; half < 2 * words; half++, text += HALF) {
        hay_prefetch((uintptr_t)text + PREFETCH_DISTANCE);
        HAY_UNROLL
        for (size_t i = 0; i < HALF; i += stride) {
            vetoed |= (uint64_t)vetoes[hay_key_hash(gram, text + i, ignored, two_words) >> shift]
                      << i;
        }
        bitmap[half / 2] |= (uint64_t)(uint32_t)~vetoed << (half % 2 * HALF);
        vetoed >>= HALF;
    }
}

static HAY_NOINLINE void KERNEL(set_grams)(uint64_t *bitmap, const hay_filter *filter,
                                           const uint8_t *text, size_t words, uint64_t ignored) {
    HAY_UNROLL
    for (size_t log2_stride = 0; log2_stride <= 3; log2_stride++) {
        const size_t stride = (size_t)1 << log2_stride;
        if (filter->group.stride != stride) {
            continue;
        }
        if (filter->gram.gap) {
            veto_words(bitmap, filter, text, words, stride, ignored, true);
        } else if (ignored) {
            veto_words(bitmap, filter, text, words, stride, ignored, false);
        } else {
            veto_words(bitmap, filter, text, words, stride, 0, false);
        }
    }
}

#endif
