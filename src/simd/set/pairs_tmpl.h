/* The gram filter for short needles, which allow no long stride. It goes in three passes, so that
 * only the look-ups are scalar: hash, look up, and gather the vetoes. */
#ifndef HAY_SIMD_SET_PAIRS_TMPL_H
#define HAY_SIMD_SET_PAIRS_TMPL_H

#include "plan/set_plan.h"
#include "simd/compare_tmpl.h"

#if VEC_SHUFFLES
/* A round is long enough that a pass need not wait for the stores of the one before, and short
 * enough to leave the first cache to the table. */
enum { ROUND_WORDS = 8, ROUND_STARTS = ROUND_WORDS * WORD_BITS, PAIRS_PER_WORD = WORD_BITS / 2 };

/* Hashes the gram at every other byte. Compilers vectorise this. */
HAY_INLINE void hash_grams(uint16_t *restrict entries, hay_pair_key key, const uint8_t *text,
                           size_t words, size_t pairs) {
    for (size_t i = 0; i < words * PAIRS_PER_WORD; i++) {
        entries[i] = hay_pair_hash(&key, text + 2 * i, pairs);
    }
}

/* Fills every other byte of `found`. Loads are the bottleneck, so each brings two entries: every
 * ISA with shuffles is little-endian. */
HAY_INLINE void look_up_grams(uint8_t *restrict found, const uint8_t *vetoes,
                              const uint16_t *entries, size_t words) {
    for (size_t w = 0; w < words; w++, entries += PAIRS_PER_WORD, found += WORD_BITS) {
        HAY_UNROLL
        for (size_t i = 0; i < PAIRS_PER_WORD; i += 2) {
            uint32_t both;
            memcpy(&both, entries + i, sizeof both);
            found[2 * i] = vetoes[both & UINT16_MAX];
            found[2 * i + 2] = vetoes[both >> HAY_PAIR_BITS];
        }
    }
}

/* Bit i of each byte found vetoes the start i places on. */
HAY_INLINE void gather_vetoes(uint64_t *restrict bitmap, const uint8_t *found, size_t words,
                              size_t window) {
    for (size_t w = 0; w < words; w++) {
        lanes parts[VECS_PER_WORD];
        HAY_UNROLL
        for (size_t part = 0; part < VECS_PER_WORD; part++, found += VEC_BYTES) {
            vec vetoed = vec_splat(0);
            HAY_UNROLL
            for (size_t i = 0; i < window; i++) {
                vetoed =
                    vec_or(vetoed, vec_and(vec_load(found - i), vec_splat((uint8_t)(1U << i))));
            }
            parts[part] = vec_equal(vetoed, vec_splat(0));
        }
        bitmap[w] |= lanes_word(parts);
    }
}

static HAY_NOINLINE void KERNEL(set_pairs)(uint64_t *restrict bitmap, const hay_filter *filter,
                                           const uint8_t *text, size_t words) {
    _Alignas(VEC_BYTES) uint16_t entries[2][ROUND_STARTS / 2];
    _Alignas(VEC_BYTES) uint8_t padded[VEC_BYTES + ROUND_STARTS] = {0};
    uint8_t *found = padded + VEC_BYTES;
    const hay_group group = filter->group;
    const hay_pair_key key = filter->pair_key;
    const size_t phases = group.stride == 1 ? 2 : 1; /* even bytes, and odd ones */
    text += group.window - 1;
    for (size_t done = 0; done < words; done += ROUND_WORDS, text += ROUND_STARTS) {
        const size_t round = hay_min(words - done, ROUND_WORDS);
        HAY_UNROLL
        for (size_t w = 0; w < ROUND_WORDS; w++) {
            hay_prefetch((uintptr_t)text + w * WORD_BITS + PREFETCH_DISTANCE);
        }
        for (size_t phase = 0; phase < phases; phase++) {
            if (hay_pairs_for(group.gram_len) < HAY_MAX_PAIRS) {
                hash_grams(entries[phase], key, text + phase, round, HAY_MAX_PAIRS - 1);
            } else {
                hash_grams(entries[phase], key, text + phase, round, HAY_MAX_PAIRS);
            }
        }
        for (size_t phase = 0; phase < phases; phase++) {
            look_up_grams(found + phase, filter->vetoes, entries[phase], round);
        }
        HAY_UNROLL
        for (size_t window = 1; window <= HAY_MAX_GRAM_WINDOW; window++) {
            if (group.window == window) {
                gather_vetoes(bitmap + done, found, round, window);
            }
        }
    }
}
#endif

#endif
