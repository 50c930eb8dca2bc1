#include "rules/rules.h"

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
    return hay_has_letter(needle, 's') || hay_has_letter(needle, 'k');
}

/* A bit for each letter, from a on, whose cases are not all in one class. */
static uint32_t confused_letters(const hay_rules *rules) {
    uint32_t letters = 0;
    for (uint32_t letter = 'a'; letter <= 'z'; letter++) {
        const bool is_word = rules->word_bytes[letter];
        const bool has_third = rules->unicode && (letter == 'k' || letter == 's');
        const bool differs = is_word != rules->word_bytes[letter ^ HAY_CASE_BIT] ||
                             (has_third && is_word != (rules->boundary >= HAY_WHOLE_WORDS_UTF8));
        letters |= (uint32_t)differs << (letter - 'a');
    }
    return letters;
}

static bool are_confused(const hay_rules *rules, const hay_needle *needles, size_t count) {
    const uint32_t letters = confused_letters(rules);
    for (const hay_needle *needle = needles; letters && needle < needles + count; needle++) {
        for (size_t at = 0; at < needle->len;) {
            const hay_char c =
                hay_rules_read(rules, (const uint8_t *)needle->bytes + at, needle->len - at);
            const uint32_t letter = hay_rules_fold(rules, c.code) - 'a';
            if (letter < 26 && letters >> letter & 1) {
                return true;
            }
            at += c.len;
        }
    }
    return false;
}

hay_status hay_rules_init(hay_rules *rules, const hay_options *options, const hay_needle *needles,
                          size_t count) {
    const bool unicode_case = options->letter_case == HAY_CASE_FOLD_UTF8;
    const bool utf8 = hay_options_need_utf8(options);
    bool ascii = true;
    bool k_or_s = false;
    for (size_t i = 0; utf8 && i < count; i++) {
        const hay_needle *needle = &needles[i];
        const size_t prefix = hay_ascii_prefix(needle->bytes, needle->len);
        if (!hay_utf8_is_valid((const uint8_t *)needle->bytes + prefix, needle->len - prefix)) {
            return HAY_ERR_ENCODING;
        }
        ascii &= prefix == needle->len;
        k_or_s = k_or_s || (unicode_case && has_k_or_s(*needle));
    }
    rules->fold = options->letter_case != HAY_CASE_EXACT;
    rules->unicode = unicode_case && (k_or_s || !ascii);
    rules->boundary = count > 0 ? options->boundary : HAY_ANYWHERE;
    rules->utf8 = utf8;
    if (rules->boundary != HAY_ANYWHERE) {
        for (uint32_t byte = 0; byte < 0x80; byte++) {
            rules->word_bytes[byte] =
                hay_is_word_char(byte) != hay_options_change_class(options, byte);
        }
        rules->confused = rules->fold && are_confused(rules, needles, count);
    }
    return HAY_OK;
}

void hay_rules_relax(hay_rules *relaxed, const hay_rules *rules, bool fold, bool words) {
    if (words) {
        *relaxed = *rules;
    }
    relaxed->fold = fold && rules->fold;
    relaxed->unicode = fold && rules->unicode;
    relaxed->utf8 |= relaxed->unicode;
    relaxed->confused &= fold;
}

bool hay_splits_word(const hay_rules *rules, const uint8_t *text, size_t len, size_t at) {
    return hay_word_ends_at(rules, text, at) && hay_word_starts_at(rules, text, len, at);
}
