#include "conditions/options.h"

#include "unicode/word_chars.h"

_Static_assert(sizeof(hay_options) == 64 && _Alignof(hay_options) == _Alignof(uint32_t),
               "the options' size and alignment are part of the ABI, on every target");

/* The reserved words. Each group starts with a tag, without which options that were never cleared
 * would pass for valid. The first group has a bit for each ASCII character whose class the caller
 * has changed. The second has three flags below its tag, and the translation. The third
 * has the flags below its tag. */
enum {
    AT_WORD_CHARS_TAG,
    AT_WORD_CHARS,
    AT_LOOSE_TAG = AT_WORD_CHARS + 128 / 32,
    AT_TRANSLATE_COUNT,
    AT_TRANSLATE,
    AT_FLAGS_TAG = AT_TRANSLATE + 2,
    AT_UNUSED
};
enum { WORD_CHARS_TAG = 0x57524443, LOOSE_TAG = 0x4C4F5300, FLAGS_TAG = 0x414E4300 };
enum { LIST_FLAGS = HAY_TERM_AT_START | HAY_TERM_AT_END };
enum { NORMALIZE = 1, IGNORE_ACCENTS = 2, IGNORE_SPACING = 4, LOOSE_FLAGS = 7 };

hay_status hay_options_set_word_char(hay_options *options, char ascii, bool is_word) {
    const uint8_t code = (uint8_t)ascii;
    if (!options || code >= 0x80) {
        return HAY_ERR_ARGUMENT;
    }
    uint32_t *changes = &options->reserved[AT_WORD_CHARS + code / 32];
    const uint32_t bit = UINT32_C(1) << code % 32;
    *changes = is_word == hay_is_word_char(code) ? *changes & ~bit : *changes | bit;
    options->reserved[AT_WORD_CHARS_TAG] = WORD_CHARS_TAG;
    return HAY_OK;
}

bool hay_options_change_class(const hay_options *options, uint32_t code) {
    return options->reserved[AT_WORD_CHARS + code / 32] >> code % 32 & 1;
}

hay_status hay_options_set_loose(hay_options *options, const hay_loose *loose) {
    if (!options || !loose || (!loose->translate && loose->translate_count > 0) ||
        loose->translate_count > UINT32_MAX || loose->reserved[0] || loose->reserved[1]) {
        return HAY_ERR_ARGUMENT;
    }
    options->reserved[AT_LOOSE_TAG] = LOOSE_TAG | (loose->normalize ? NORMALIZE : 0U) |
                                      (loose->ignore_accents ? IGNORE_ACCENTS : 0U) |
                                      (loose->ignore_spacing ? IGNORE_SPACING : 0U);
    options->reserved[AT_TRANSLATE_COUNT] = (uint32_t)loose->translate_count;
    memcpy(&options->reserved[AT_TRANSLATE], &loose->translate, sizeof(void *));
    return HAY_OK;
}

hay_loose hay_options_get_loose(const hay_options *options) {
    const uint32_t flags = options->reserved[AT_LOOSE_TAG];
    hay_loose loose = {flags & NORMALIZE, flags & IGNORE_ACCENTS, flags & IGNORE_SPACING,
                       .translate_count = options->reserved[AT_TRANSLATE_COUNT]};
    memcpy(&loose.translate, &options->reserved[AT_TRANSLATE], sizeof(void *));
    return loose;
}

hay_status hay_options_set_term_flags(hay_options *options, uint32_t flags) {
    if (!options || flags & ~(uint32_t)LIST_FLAGS) {
        return HAY_ERR_ARGUMENT;
    }
    options->reserved[AT_FLAGS_TAG] = flags ? FLAGS_TAG | flags : 0;
    return HAY_OK;
}

uint32_t hay_options_get_term_flags(const hay_options *options) {
    return options->reserved[AT_FLAGS_TAG] & LIST_FLAGS;
}

bool hay_options_are_valid(const hay_options *options) {
    const uint32_t *reserved = options->reserved;
    const bool has_word_chars = reserved[AT_WORD_CHARS_TAG] == WORD_CHARS_TAG;
    const bool has_loose = (reserved[AT_LOOSE_TAG] & ~(uint32_t)LOOSE_FLAGS) == LOOSE_TAG;
    const bool has_flags = (reserved[AT_FLAGS_TAG] & ~(uint32_t)LIST_FLAGS) == FLAGS_TAG;
    for (size_t i = 0; i < sizeof options->reserved / sizeof *reserved; i++) {
        const bool is_set = i < AT_LOOSE_TAG   ? has_word_chars
                            : i < AT_FLAGS_TAG ? has_loose
                                               : has_flags && i < AT_UNUSED;
        if (reserved[i] && !is_set) {
            return false;
        }
    }
    return (unsigned)options->mode <= HAY_MERGED &&
           (unsigned)options->letter_case <= HAY_CASE_FOLD_UTF8 &&
           (unsigned)options->boundary <= HAY_UNSPLIT_WORDS &&
           (unsigned)options->algorithm <= HAY_SIMD_FIRST_BYTE &&
           (unsigned)options->isa <= HAY_ISA_NEON;
}
