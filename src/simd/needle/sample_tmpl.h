/* Skips through the text for a long needle, by q-gram sampling: one gram of each stride is looked
 * up in a Bloom filter of the needle's grams, and a miss rules out the stride. See plan/grams.h. */
#ifndef HAY_SIMD_NEEDLE_SAMPLE_TMPL_H
#define HAY_SIMD_NEEDLE_SAMPLE_TMPL_H

#include "plan/grams.h"
#include "simd/compare_tmpl.h"

enum { BATCH_SAMPLES = WORD_BITS };

HAY_INLINE uint64_t sample_as(const hay_grams *grams, const uint8_t *text, size_t stride,
                              size_t samples, bool paired, bool masked, bool far) {
    const size_t gap = paired ? hay_max(grams->gap, 1) : 0;
    const uint64_t ignored = masked ? grams->ignored : 0;
    uint64_t hits = 0;
    HAY_UNROLL_TWICE
    for (size_t i = 0; i < samples; i++) {
        if (far) {
            hay_prefetch((uintptr_t)text + (i + BATCH_SAMPLES) * stride);
            hay_prefetch((uintptr_t)text + (i + BATCH_SAMPLES) * stride + gap + WORD_BYTES - 1);
        }
        const uint64_t hash = hay_gram_hash(text + i * stride, gap, ignored);
        const uint64_t word = grams->bloom[hay_gram_word(hash)];
        const uint64_t second = paired ? word >> hay_gram_bit(hash, 1) : 1;
        hits = hits + hits + (word >> hay_gram_bit(hash, 0) & second & 1);
    }
    return hits << (BATCH_SAMPLES - samples);
}

/* Takes from 1 to BATCH_SAMPLES samples, with no branch. Bit 63 - i is set if a match may start in
 * the stride i from `text` on. Prefetching pays only if the text is `far`, in memory. */
static HAY_NOINLINE uint64_t KERNEL(anchored_sample)(const hay_grams *grams, const uint8_t *text,
                                                     size_t stride, size_t samples, bool far) {
    text += stride - 1; /* the one gram that lies within a match from any start in the stride */
    if (far || grams->ignored) {
        return grams->gap ? sample_as(grams, text, stride, samples, true, true, far)
                          : sample_as(grams, text, stride, samples, false, true, far);
    }
    return grams->gap ? sample_as(grams, text, stride, samples, true, false, false)
                      : sample_as(grams, text, stride, samples, false, false, false);
}

#endif
