/* The table for q-gram sampling, which lets the search for a long needle skip text. A gram is a
 * short run of bytes, and the table is a Bloom filter of the needle's grams. Every match covers one
 * of the samples taken a stride apart in the text, so a sample that is no gram of the needle rules
 * out a stride of starts. */
#ifndef HAY_PLAN_GRAMS_H
#define HAY_PLAN_GRAMS_H

#include "base/pattern.h"

/* 4 KiB: sparse for the longest stride, and quick to clear on the stack. */
enum { HAY_GRAM_QWORD_INDEX_BITS = 9, HAY_GRAM_QWORDS = 1 << HAY_GRAM_QWORD_INDEX_BITS };

/* A gram is the qword at a position, together with the qword `gap` bytes on unless that is 0. */
typedef struct {
    size_t gap;
    uint64_t ignored;                /* bits that are set in every qword before it is hashed */
    uint64_t bloom[HAY_GRAM_QWORDS]; /* a Bloom filter, with a gram's bits all in one qword */
} hay_grams;

/* Where needles are long, stride can be spared for a second qword. Single qwords such as
 * indentation recur all over a text; pairs some way apart far less. */
enum { HAY_GRAM_PAIR_MIN_LEN = 128, HAY_GRAM_MAX_GAP = 56 };

/* With a longer stride the filter fills up, and the samples already cost next to nothing. */
enum { HAY_GRAM_MAX_STRIDE = 2048 };

HAY_INLINE size_t hay_grams_gap(size_t needle_len) {
    return needle_len < HAY_GRAM_PAIR_MIN_LEN ? 0 : hay_min(needle_len / 8, HAY_GRAM_MAX_GAP);
}

/* 0 if the pattern cannot be sampled. */
HAY_INLINE size_t hay_grams_stride(const hay_pattern *pattern) {
    const size_t grams = hay_sub_sat(pattern->len + 1, QWORD_BYTES + hay_grams_gap(pattern->len));
    return pattern->kind == HAY_PATTERN_MASKED ? 0 : hay_min(grams, HAY_GRAM_MAX_STRIDE);
}

HAY_INLINE uint64_t hay_gram_hash(const uint8_t *at, size_t gap, uint64_t ignored) {
    const uint64_t first = (qword_load(at) | ignored) * HAY_MIX_A;
    return gap ? first + (qword_load(at + gap) | ignored) * HAY_MIX_B : first;
}

HAY_INLINE size_t hay_gram_qword(uint64_t hash) {
    return (size_t)(hash >> (QWORD_BITS - HAY_GRAM_QWORD_INDEX_BITS));
}

/* The gram's bit number `which`, of two. Short needles are sparse enough with the first alone. */
HAY_INLINE unsigned hay_gram_bit(uint64_t hash, unsigned which) {
    return (unsigned)(hash >> (QWORD_BITS - HAY_GRAM_QWORD_INDEX_BITS - 6 * (which + 1))) %
           QWORD_BITS;
}

/* False only if the needle lacks the gram at `at`. The gap and the ignored bits are the table's,
 * but a caller may know them as constants. */
HAY_INLINE bool hay_grams_may_have(const hay_grams *grams, const uint8_t *at, size_t gap,
                                   uint64_t ignored) {
    const uint64_t hash = hay_gram_hash(at, gap, ignored);
    const uint64_t qword = grams->bloom[hay_gram_qword(hash)];
    return qword >> hay_gram_bit(hash, 0) & (gap ? qword >> hay_gram_bit(hash, 1) : 1) & 1;
}

/* The pattern's stride must not be 0. */
void hay_grams_init(hay_grams *grams, const hay_pattern *pattern);

#endif
