/* Skips through the text for a long needle, by sampling one gram a stride. */
#ifndef HAY_SIMD_SAMPLE_H
#define HAY_SIMD_SAMPLE_H

#include "scalar/grams.h"
#include "simd/compare.h"

enum { BATCH_SAMPLES = WORD_BITS };

HAY_INLINE uint64_t sample_as(const hay_grams *grams, const uint8_t *text, size_t stride,
                              size_t samples, ptrdiff_t ahead, bool paired, bool loose) {
    const size_t gap = paired ? hay_max(grams->gap, 1) : 0;
    const uint64_t ignored = loose ? grams->ignored : 0;
    uint64_t hits = 0;
    for (size_t i = 0; i < samples; i++) {
        hay_prefetch((uintptr_t)text + i * stride + (uintptr_t)ahead);
        const uint64_t hash = hay_gram_hash(text + i * stride, gap, ignored);
        const uint64_t word = grams->bloom[hay_gram_word(hash)];
        const uint64_t second = paired ? word >> hay_gram_bit(hash, 1) : 1;
        hits = hits + hits + (word >> hay_gram_bit(hash, 0) & second & 1);
    }
    return hits << (BATCH_SAMPLES - samples);
}

/* Takes from 1 to BATCH_SAMPLES samples, with no branch. Bit 63 - i is set if a match may start in
 * the stride i from `text` on. */
static HAY_NOINLINE uint64_t KERNEL(anchored_sample)(const hay_grams *grams, const uint8_t *text,
                                                     size_t stride, size_t samples,
                                                     ptrdiff_t ahead) {
    text += stride - 1; /* the one gram that lies within a match from any start in the stride */
    if (grams->ignored) {
        return grams->gap ? sample_as(grams, text, stride, samples, ahead, true, true)
                          : sample_as(grams, text, stride, samples, ahead, false, true);
    }
    return grams->gap ? sample_as(grams, text, stride, samples, ahead, true, false)
                      : sample_as(grams, text, stride, samples, ahead, false, false);
}

#endif
