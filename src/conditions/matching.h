/* The options that say what counts as an occurrence of a needle, letter case and word boundaries,
 * in the form in which a searcher keeps them. */
#ifndef HAY_CONDITIONS_MATCHING_H
#define HAY_CONDITIONS_MATCHING_H

#include "base/ascii_case.h"
#include "hayrake.h"
#include "unicode/utf8.h"

typedef struct {
    bool ascii_case;   /* is ignored */
    bool unicode_case; /* is ignored too. It is false where that would make no difference. */
    bool utf8;         /* the text is read as UTF-8; else each byte is a character */
    hay_boundary boundary;
    /* Some letter of a needle is a word character in one case, but not in another. With Unicode's
     * case and ASCII words, k is such a letter: the Kelvin sign folds to it, and is not ASCII. */
    bool case_affects_words;
    bool word_bytes[256]; /* ASCII's word characters; none if matches may lie anywhere */
} hay_matching;

HAY_INLINE bool hay_options_need_utf8(const hay_options *options) {
    return options->letter_case == HAY_CASE_FOLD_UTF8 || options->boundary >= HAY_WHOLE_WORDS_UTF8;
}

/* Has the caller changed whether this ASCII character is a word character? */
bool hay_options_change_class(const hay_options *options, uint32_t code);

/* Are the reserved words zero, but for what hay_options_set_word_char has written? */
bool hay_reserved_options_are_valid(const hay_options *options);

/* Fills a zeroed struct. HAY_ERR_ENCODING if the options need UTF-8, and a needle is not that. */
hay_status hay_matching_init(hay_matching *matching, const hay_options *options,
                             const hay_needle *needles, size_t count);

/* Is every occurrence of a needle's bytes a match, with no folding and no word test? */
HAY_INLINE bool hay_matches_bytes(const hay_matching *matching) {
    return !matching->unicode_case && matching->boundary == HAY_ANYWHERE;
}

/* How much of a stream's text so far counts as fed: not a last character that is cut short. */
HAY_INLINE size_t hay_whole_len(const hay_matching *matching, const uint8_t *text, size_t len) {
    return matching->utf8 && len > 0 ? hay_utf8_whole_len(text, len) : len;
}

#endif
