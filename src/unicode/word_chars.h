/* Word characters: ASCII's, and Unicode's \w as annex C of UTS #18 defines it. That is the letters,
 * marks, decimal digits, connectors such as _, and the two joiners; but not the three marks that
 * end an emoji. scripts/unicode/make_tables.py makes the tables, and explains their two stages. */
#ifndef HAY_UNICODE_WORD_CHARS_H
#define HAY_UNICODE_WORD_CHARS_H

#include "base/qword.h"

enum { HAY_WORD_CHARS_BLOCK = 256 };

/* A set has no code point from its limit on. Each lower one has a bit in its blocks. */
extern const uint32_t hay_word_chars_limit, hay_unspaced_chars_limit;
extern const uint8_t hay_word_chars_index[], hay_unspaced_chars_index[];
extern const uint64_t hay_word_chars_blocks[], hay_unspaced_chars_blocks[];

HAY_INLINE bool hay_char_set_has(const uint8_t *index, const uint64_t *blocks, uint32_t code) {
    return hay_bit_test(blocks, (size_t)index[code / HAY_WORD_CHARS_BLOCK] * HAY_WORD_CHARS_BLOCK +
                                    code % HAY_WORD_CHARS_BLOCK);
}

HAY_INLINE bool hay_is_word_char(uint32_t code) {
    return code < hay_word_chars_limit &&
           hay_char_set_has(hay_word_chars_index, hay_word_chars_blocks, code);
}

/* Is it a word character that only scripts without spaces between their words use? */
HAY_INLINE bool hay_is_unspaced_char(uint32_t code) {
    return code < hay_unspaced_chars_limit &&
           hay_char_set_has(hay_unspaced_chars_index, hay_unspaced_chars_blocks, code);
}

#endif
