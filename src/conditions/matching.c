#include "conditions/words.h"
#include "unicode/fold.h"

/* The options' reserved words hold this tag, and then a bit for each ASCII character whose class
 * the caller has changed. Without the tag, options that were never cleared would pass for valid. */
enum { WORD_CHARS_TAG = 0x57524443, FIRST_CHANGES = 1, WORD_CHARS_END = FIRST_CHANGES + 128 / 32 };

hay_status hay_options_set_word_char(hay_options *options, char ascii, bool is_word) {
    const uint8_t code = (uint8_t)ascii;
    if (!options || code >= 0x80) {
        return HAY_ERR_ARGUMENT;
    }
    uint32_t *changes = &options->reserved[FIRST_CHANGES + code / 32];
    const uint32_t bit = UINT32_C(1) << code % 32;
    *changes = is_word == hay_is_word_char(code) ? *changes & ~bit : *changes | bit;
    options->reserved[0] = WORD_CHARS_TAG;
    return HAY_OK;
}

bool hay_options_change_class(const hay_options *options, uint32_t code) {
    return options->reserved[FIRST_CHANGES + code / 32] >> code % 32 & 1;
}

bool hay_reserved_options_are_valid(const hay_options *options) {
    const size_t count = sizeof options->reserved / sizeof *options->reserved;
    for (size_t i = options->reserved[0] == WORD_CHARS_TAG ? WORD_CHARS_END : 0; i < count; i++) {
        if (options->reserved[i]) {
            return false;
        }
    }
    return true;
}

/* Of the ASCII letters, only these have a third case: the Kelvin sign and the long s. */
static bool has_k_or_s(hay_needle needle) {
    return hay_has_letter(needle.bytes, needle.len, 's') ||
           hay_has_letter(needle.bytes, needle.len, 'k');
}

/* A bit for each letter, from a on, that is a word character in only some of its cases. */
static uint32_t letters_in_two_classes(const hay_matching *matching) {
    uint32_t letters = 0;
    for (uint32_t letter = 'a'; letter <= 'z'; letter++) {
        const bool is_word = matching->word_bytes[letter];
        const bool has_third = matching->unicode_case && (letter == 'k' || letter == 's');
        const bool differs = is_word != matching->word_bytes[letter ^ HAY_CASE_BIT] ||
                             (has_third && is_word != (matching->boundary >= HAY_WHOLE_WORDS_UTF8));
        letters |= (uint32_t)differs << (letter - 'a');
    }
    return letters;
}

static bool case_affects_words(const hay_matching *matching, const hay_needle *needles,
                               size_t count) {
    const uint32_t letters = letters_in_two_classes(matching);
    for (const hay_needle *needle = needles; letters && needle < needles + count; needle++) {
        for (size_t at = 0; at < needle->len; at++) {
            const hay_char c =
                hay_utf8_decode((const uint8_t *)needle->bytes + at, needle->len - at);
            const uint32_t letter = hay_fold_char(c.code) - 'a';
            if (letter < 26 && letters >> letter & 1) {
                return true;
            }
        }
    }
    return false;
}

hay_status hay_matching_init(hay_matching *matching, const hay_options *options,
                             const hay_needle *needles, size_t count) {
    const bool unicode_case = options->letter_case == HAY_CASE_FOLD_UTF8;
    matching->utf8 = hay_options_need_utf8(options);
    for (size_t i = 0; matching->utf8 && i < count; i++) {
        const hay_needle *needle = &needles[i];
        const size_t ascii = hay_ascii_prefix(needle->bytes, needle->len);
        if (!hay_utf8_is_valid((const uint8_t *)needle->bytes + ascii, needle->len - ascii)) {
            return HAY_ERR_ENCODING;
        }
        matching->unicode_case = matching->unicode_case ||
                                 (unicode_case && (ascii < needle->len || has_k_or_s(*needle)));
    }
    matching->ascii_case = options->letter_case != HAY_CASE_EXACT;
    matching->boundary = count > 0 ? options->boundary : HAY_ANYWHERE;
    if (matching->boundary != HAY_ANYWHERE) {
        for (uint32_t byte = 0; byte < 0x80; byte++) {
            matching->word_bytes[byte] =
                hay_is_word_char(byte) != hay_options_change_class(options, byte);
        }
        matching->case_affects_words =
            matching->ascii_case && case_affects_words(matching, needles, count);
    }
    return HAY_OK;
}
