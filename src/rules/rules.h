/* The rules are the options that bytes alone cannot settle: Unicode's case, and whole words. This
 * reads a text's characters under them. Without a UTF-8 option, each byte is a character. */
#ifndef HAY_RULES_RULES_H
#define HAY_RULES_RULES_H

#include "base/folding.h"
#include "hayrake.h"
#include "unicode/fold.h"
#include "unicode/utf8.h"
#include "unicode/word_chars.h"

typedef struct {
    bool fold;    /* ASCII's letters */
    bool unicode; /* and the others. It is false where that would make no difference. */
    hay_boundary boundary;
    bool utf8;
    /* Some letter of a needle is a word character in one case, but not in another. With Unicode's
     * case and ASCII words, k is such a letter: the Kelvin sign folds to it, and is not ASCII. */
    bool confused;
    bool word_bytes[256]; /* ASCII's word characters; none if matches may lie anywhere */
} hay_rules;

HAY_INLINE bool hay_options_need_rules(const hay_options *options) {
    return options->letter_case == HAY_CASE_FOLD_UTF8 || options->boundary != HAY_ANYWHERE;
}

HAY_INLINE bool hay_options_need_utf8(const hay_options *options) {
    return options->letter_case == HAY_CASE_FOLD_UTF8 || options->boundary >= HAY_WHOLE_WORDS_UTF8;
}

/* Has the caller changed the class of this ASCII character? */
bool hay_options_change_class(const hay_options *options, uint32_t code);

/* Are the reserved words zero, but for what hay_options_set_word_char has written? */
bool hay_reserved_options_are_valid(const hay_options *options);

HAY_INLINE bool hay_rules_apply(const hay_rules *rules) {
    return rules->unicode || rules->boundary != HAY_ANYWHERE;
}

/* The most bytes that an occurrence of so long a needle may have. */
HAY_INLINE size_t hay_longest_match(const hay_rules *rules, size_t len) {
    return len * (rules->unicode ? HAY_MOST_GROWTH : 1);
}

/* Has the needle this small ASCII letter, or its capital? */
static inline bool hay_has_letter(hay_needle needle, char letter) {
    return memchr(needle.bytes, letter, needle.len) ||
           memchr(needle.bytes, letter ^ HAY_CASE_BIT, needle.len);
}

/* Fills zeroed rules. HAY_ERR_ENCODING if the options need UTF-8, and a needle is not that. */
hay_status hay_rules_init(hay_rules *rules, const hay_options *options, const hay_needle *needles,
                          size_t count);

/* Fills zeroed rules from others. It keeps their case only if `fold`, and their word test only if
 * `words`. */
void hay_rules_relax(hay_rules *relaxed, const hay_rules *rules, bool fold, bool words);

/* How much of a stream's text so far counts as fed: not a last character that is cut short. */
HAY_INLINE size_t hay_whole_len(const hay_rules *rules, const uint8_t *text, size_t len) {
    return rules->utf8 && len > 0 ? hay_utf8_whole_len(text, len) : len;
}

/* May the byte at `at` be part of a character, beyond ASCII, that folds to another? In a script of
 * two-byte letters this takes no branch on the text. */
HAY_INLINE bool hay_may_fold_at(const uint8_t *text, size_t len, size_t at) {
    size_t lead = at - (hay_is_continuation(text[at]) & (at > 0));
    if (HAY_LIKELY((lead + 1 < len) & (text[lead] < 0xE0) & !hay_is_continuation(text[lead]))) {
        const uint32_t code = (text[lead] & 0x1FU) << 6 | (text[lead + 1] & 0x3FU);
        return (text[lead] >= 0xC2) & (hay_fold_char(code) != code);
    }
    lead = hay_utf8_lead(text, at);
    const uint32_t code = hay_utf8_decode(text + lead, len - lead).code;
    return code >= 0x80 && hay_fold_char(code) != code;
}

/* The first character, where `available` is not 0. */
HAY_INLINE hay_char hay_rules_read(const hay_rules *rules, const uint8_t *bytes, size_t available) {
    return rules->utf8 ? hay_utf8_decode(bytes, available) : (hay_char){bytes[0], 1};
}

/* Characters are equal if this makes them so. */
HAY_INLINE uint32_t hay_rules_fold(const hay_rules *rules, uint32_t code) {
    return code < 0x80      ? hay_fold((uint8_t)code, rules->fold)
           : rules->unicode ? hay_fold_char(code)
                            : code;
}

HAY_INLINE bool hay_rules_is_word(const hay_rules *rules, uint32_t code) {
    return code < 0x80 ? rules->word_bytes[code]
                       : rules->boundary >= HAY_WHOLE_WORDS_UTF8 && hay_is_word_char(code) &&
                             !(rules->boundary == HAY_UNSPLIT_WORDS && hay_is_unspaced_char(code));
}

/* Does a word character end at `at`? */
HAY_INLINE bool hay_word_ends_at(const hay_rules *rules, const uint8_t *text, size_t at) {
    if (HAY_UNLIKELY(at == 0)) {
        return false;
    }
    return rules->boundary >= HAY_WHOLE_WORDS_UTF8 && text[at - 1] >= 0x80
               ? hay_rules_is_word(rules, hay_utf8_decode_last(text, at).code)
               : rules->word_bytes[text[at - 1]];
}

/* Does one start there? */
HAY_INLINE bool hay_word_starts_at(const hay_rules *rules, const uint8_t *text, size_t len,
                                   size_t at) {
    if (HAY_UNLIKELY(at == len)) {
        return false;
    }
    return rules->boundary >= HAY_WHOLE_WORDS_UTF8 && text[at] >= 0x80
               ? hay_rules_is_word(rules, hay_utf8_decode(text + at, len - at).code)
               : rules->word_bytes[text[at]];
}

/* Does `at` lie between two word characters? */
bool hay_splits_word(const hay_rules *rules, const uint8_t *text, size_t len, size_t at);

/* The opposite, with no call and no branch on ASCII. */
HAY_INLINE bool hay_is_unsplit(const hay_rules *rules, const uint8_t *text, size_t len, size_t at) {
    return HAY_LIKELY(at > 0 && at < len && (text[at - 1] | text[at]) < 0x80)
               ? !(rules->word_bytes[text[at - 1]] & rules->word_bytes[text[at]])
               : !hay_splits_word(rules, text, len, at);
}

/* The word tests: may an occurrence start at `at`, and may one end there? */
HAY_INLINE bool hay_may_start_at(const hay_rules *rules, const uint8_t *text, size_t len,
                                 size_t at) {
    return HAY_UNLIKELY(rules->boundary == HAY_UNSPLIT_WORDS) ? hay_is_unsplit(rules, text, len, at)
                                                              : !hay_word_ends_at(rules, text, at);
}

HAY_INLINE bool hay_may_end_at(const hay_rules *rules, const uint8_t *text, size_t len, size_t at) {
    return HAY_UNLIKELY(rules->boundary == HAY_UNSPLIT_WORDS)
               ? hay_is_unsplit(rules, text, len, at)
               : !hay_word_starts_at(rules, text, len, at);
}

#endif
