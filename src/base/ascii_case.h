/* ASCII's case, which kernels ignore by setting the one bit in which the cases of a letter differ.
 * All other folding is done to the text before a kernel sees it: see fold/segment.h. */
#ifndef HAY_BASE_ASCII_CASE_H
#define HAY_BASE_ASCII_CASE_H

#include "base/qword.h"

enum { HAY_CASE_BIT = 0x20 };

HAY_INLINE bool hay_is_letter(uint8_t byte) {
    return (uint8_t)((byte | HAY_CASE_BIT) - 'a') < 26;
}

/* Is this small letter, or its capital, among the bytes? */
HAY_INLINE bool hay_has_letter(const void *bytes, size_t len, char letter) {
    return memchr(bytes, letter, len) || memchr(bytes, letter ^ HAY_CASE_BIT, len);
}

/* The byte, in lower case if `fold`. */
HAY_INLINE uint8_t hay_fold(uint8_t byte, bool fold) {
    return fold ? (uint8_t)(byte | hay_is_letter(byte) * HAY_CASE_BIT) : byte;
}

/* Eight bytes in lower case. No sum carries into the next byte. */
HAY_INLINE uint64_t hay_fold_qword(uint64_t qword) {
    const uint64_t low_seven = qword & qword_splat(0x7F);
    const uint64_t from_a = low_seven + qword_splat(0x80 - 'A');
    const uint64_t past_z = low_seven + qword_splat(0x7F - 'Z');
    return qword | (from_a & ~past_z & ~qword & qword_splat(0x80)) >> 2;
}

/* The byte in its other case if `fold`, and else the byte itself. */
HAY_INLINE uint8_t hay_other_case(uint8_t byte, bool fold) {
    return fold && hay_is_letter(byte) ? byte ^ HAY_CASE_BIT : byte;
}

/* The bits that a hash sets in eight bytes to ignore their case. That also makes some bytes equal
 * that are no letters, but takes one instruction. */
HAY_INLINE uint64_t hay_case_bits(bool fold) {
    return qword_splat(fold ? HAY_CASE_BIT : 0);
}

#endif
