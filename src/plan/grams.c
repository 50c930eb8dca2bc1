#include "plan/grams.h"

void hay_grams_init(hay_grams *grams, const hay_pattern *pattern) {
    const uint8_t *bytes = pattern->bytes;
    const size_t stride = hay_grams_stride(pattern);
    const size_t gap = hay_grams_gap(pattern->len);
    /* Ignoring the case bit of every byte lets more through than folding would, but is free. */
    const uint64_t ignored = pattern->kind == HAY_PATTERN_FOLDED ? qword_splat(HAY_CASE_BIT) : 0;

    grams->gap = gap;
    grams->ignored = ignored;
    memset(grams->bloom, 0, sizeof grams->bloom);
    for (size_t i = 0; i < stride; i++) {
        const uint64_t hash = hay_gram_hash(bytes + i, gap, ignored);
        const uint64_t second = gap ? UINT64_C(1) << hay_gram_bit(hash, 1) : 0;
        grams->bloom[hay_gram_qword(hash)] |= UINT64_C(1) << hay_gram_bit(hash, 0) | second;
    }
}
