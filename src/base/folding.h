/* Folding makes bytes equal that differ only in case, by setting the bits in which they differ. */
#ifndef HAY_BASE_FOLDING_H
#define HAY_BASE_FOLDING_H

#include "base/word.h"

enum { HAY_CASE_BIT = 0x20 };

HAY_INLINE bool hay_is_letter(uint8_t byte) {
    return (uint8_t)((byte | HAY_CASE_BIT) - 'a') < 26;
}

/* The byte, in lower case if `fold`. */
HAY_INLINE uint8_t hay_fold(uint8_t byte, bool fold) {
    return fold ? (uint8_t)(byte | hay_is_letter(byte) * HAY_CASE_BIT) : byte;
}

/* Eight bytes in lower case. No sum carries into the next byte. */
HAY_INLINE uint64_t hay_fold_word(uint64_t word) {
    const uint64_t low_seven = word & word_splat(0x7F);
    const uint64_t from_a = low_seven + word_splat(0x80 - 'A');
    const uint64_t past_z = low_seven + word_splat(0x7F - 'Z');
    return word | (from_a & ~past_z & ~word & word_splat(0x80)) >> 2;
}

/* Which bytes a set's filters take for equal. */
typedef struct {
    bool letters; /* ASCII letters equal their other case */
    /* If they do: the bits, of the low six, to ignore in UTF-8's continuation bytes (0x80 to 0xBF)
     * and in its lead bytes (0xC0 and up). */
    uint8_t continuation_bits, lead_bits;
} hay_folding;

HAY_INLINE uint8_t hay_folding_ignored(hay_folding folding, uint8_t byte) {
    if (byte >= 0x80) {
        return byte >= 0xC0 ? folding.lead_bits : folding.continuation_bits;
    }
    return folding.letters && hay_is_letter(byte) ? HAY_CASE_BIT : 0;
}

/* Bytes are equal if this makes them so. */
HAY_INLINE uint8_t hay_folded(hay_folding folding, uint8_t byte) {
    return byte | hay_folding_ignored(folding, byte);
}

/* The bits that it ignores in any byte. A hash that ignores them in all lets more through than
 * folding would, but takes one instruction. */
HAY_INLINE uint64_t hay_folding_word_mask(hay_folding folding) {
    return word_splat((folding.letters ? HAY_CASE_BIT : 0) | folding.continuation_bits |
                      folding.lead_bits);
}

/* The next of the bytes that equal this one. Calls in a row go round them all. */
HAY_INLINE uint8_t hay_next_equal(hay_folding folding, uint8_t byte) {
    const unsigned ignored = hay_folding_ignored(folding, byte);
    return (uint8_t)((byte & ~ignored) | (((byte & ignored) - 1) & ignored));
}

#endif
