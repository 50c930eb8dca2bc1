/* The word test: may an occurrence start, or end, at a place in the original text? */
#ifndef HAY_CONDITIONS_WORDS_H
#define HAY_CONDITIONS_WORDS_H

#include "conditions/matching.h"
#include "unicode/word_chars.h"

/* Is this code point, which must not be ASCII, a word character? */
HAY_INLINE bool hay_is_word_code(const hay_matching *words, uint32_t code) {
    return hay_is_word_char(code) &&
           !(words->boundary == HAY_UNSPLIT_WORDS && hay_is_unspaced_char(code));
}

/* Is the character that ends at `at`, or else the one that starts there, a word character? It must
 * not be ASCII. */
HAY_INLINE bool hay_is_wide_word_char(const hay_matching *words, const uint8_t *text, size_t len,
                                      size_t at, bool before) {
    const hay_char c =
        before ? hay_utf8_decode_last(text, at) : hay_utf8_decode(text + at, len - at);
    return hay_is_word_code(words, c.code);
}

/* The same for any character, or none. */
HAY_INLINE bool hay_has_word_char(const hay_matching *words, const uint8_t *text, size_t len,
                                  size_t at, bool before) {
    if (HAY_UNLIKELY(at == (before ? 0 : len))) {
        return false;
    }
    const uint8_t byte = text[at - before];
    return words->boundary >= HAY_WHOLE_WORDS_UTF8 && byte >= 0x80
               ? hay_is_wide_word_char(words, text, len, at, before)
               : words->word_bytes[byte];
}

/* May an occurrence start at `at`, or else end there? Whole words need the character outside the
 * occurrence to be no word character. For unsplit words the one inside may be that instead. */
HAY_INLINE bool hay_is_word_border(const hay_matching *words, const uint8_t *text, size_t len,
                                   size_t at, bool is_start) {
    HAY_ASSERT(at <= len);
    const bool outside = hay_has_word_char(words, text, len, at, is_start);
    return HAY_UNLIKELY(words->boundary == HAY_UNSPLIT_WORDS)
               ? !(outside & hay_has_word_char(words, text, len, at, !is_start))
               : !outside;
}

#endif
