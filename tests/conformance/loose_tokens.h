/* Pieces of text that are awkward under loose matching. */
#ifndef CONFORMANCE_LOOSE_TOKENS_H
#define CONFORMANCE_LOOSE_TOKENS_H

#include <hayrake.h>

/* A row holds spellings that some options make equal. The first FILLER_ROWS rows may fold to a
 * space or to nothing, and the last holds no characters, though some join up to make one. */
static const char *const loose_tokens[][4] = {
    {" ", "\n", "\xC2\xA0", "\r\n "},
    {"_", "\xC2\xAD", "\u200D", "\U000E0101"},
    {"\u0316", "\u0640", "\u00B4", "\u3000"},
    {"e", "é", "E\u0301", "ệ"},
    {"s", "ß", "ſ", "ẞ"},
    {"a", "Æ", "ª", "\u212B"},
    {"i", "1", "İ", "ı"},
    {"f", "ﬃ", "Ｆ", "\U0001D41F"},
    {"и", "й", "И\u0306", "ѝ"},
    {"하", "한", "\u1112\u1161", "ㅎㅏ\u11AB"},
    {"か", "が", "か\u3099", "ｶﾞ"},
    {"q\u0307\u0323", "q\u0323\u0307", "q\u034F\u0323", "q"},
    {"ι", "ᾳ", "α\u0345\uFF9E", "ͺ\u0301"},
    {"=", "≠", "=\u0338", "’"},
    {"2", "²", "½", "…"},
    {"कु", "क़", "क\u094D", "กุ"},
    {"o", "Ø", "ǿ", "о"},
    {"ა", "Ა", "\uFDFA", "㈜"},
    {"\xC3", "\xA9", "\xE2\x80", "\xF0\x9D"},
};

enum { LOOSE_ROWS = sizeof loose_tokens / sizeof *loose_tokens, FILLER_ROWS = 3 };
enum { LONGEST_LOOSE_TOKEN = 9 };

/* A problem takes some of these, from the first on. The later ones swap, grow and make marks. */
static const hay_translation loose_translation[] = {{'_', HAY_TO_NOTHING},
                                                    {'1', 'i'},
                                                    {'\n', HAY_TO_NOTHING},
                                                    {'o', 0x43E},
                                                    {0x43E, 'o'},
                                                    {0xE9, HAY_TO_NOTHING},
                                                    {'=', ' '},
                                                    {'2', 0x316},
                                                    {0x316, 'a'},
                                                    {0x1D41F, 0x1D41E},
                                                    {' ', 's'}};

/* The options for a number below LOOSE_KINDS. */
enum { LOOSE_KINDS = 23 };

static inline hay_loose loose_options(size_t kind) {
    static const size_t translated[] = {0, 2, 6,
                                        sizeof loose_translation / sizeof *loose_translation};
    const size_t choice = kind + 1;
    return (hay_loose){choice % 3 == 1, choice % 3 == 2, choice / 3 % 2, loose_translation,
                       .translate_count = translated[choice / 6]};
}

#endif
