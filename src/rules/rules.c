#include "rules/rules.h"

/* Of the ASCII letters, only these have a third case: the Kelvin sign and the long s. */
static bool has_k_or_s(hay_needle needle) {
    return hay_has_letter(needle, 's') || hay_has_letter(needle, 'k');
}

hay_status hay_rules_init(hay_rules *rules, const hay_options *options, const hay_needle *needles,
                          size_t count) {
    const bool unicode_case = options->letter_case == HAY_CASE_FOLD_UTF8;
    const bool utf8 = unicode_case || options->boundary == HAY_WHOLE_WORDS_UTF8;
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
    *rules = (hay_rules){.fold = options->letter_case != HAY_CASE_EXACT,
                         .unicode = unicode_case && (k_or_s || !ascii),
                         .boundary = count > 0 ? options->boundary : HAY_ANYWHERE,
                         .utf8 = utf8};
    for (uint32_t byte = 0; rules->boundary != HAY_ANYWHERE && byte < 0x80; byte++) {
        rules->word_bytes[byte] = hay_is_word_char(byte);
    }
    return HAY_OK;
}

bool hay_rules_confuse_words(const hay_rules *rules, const hay_needle *needles, size_t count) {
    for (size_t i = 0; rules->unicode && rules->boundary == HAY_WHOLE_WORDS_ASCII && i < count;
         i++) {
        if (has_k_or_s(needles[i])) {
            return true;
        }
    }
    return false;
}
