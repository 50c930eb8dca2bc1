/* Pieces of text that are awkward under Unicode's case and whole words. */
#ifndef CONFORMANCE_TOKENS_H
#define CONFORMANCE_TOKENS_H

#include <stddef.h>

/* A row holds the cases of one letter, or else things that look or behave alike. The last
 * INVALID_ROWS rows are no characters, though some join up to make one. */
static const char *const tokens[][4] = {
    {" ", " ", ".", "-"},
    {"k", "K", "\u212A", "k"},
    {"a", "A", "a", "A"},
    {"s", "S", "\u017F", "s"},
    {"о", "О", "\u1C82", "о"},
    {"р", "Р", "р", "Ѐ"}, /* the last differs only in bits that a filter ignores */
    {"σ", "Σ", "ς", "σ"},
    {"ι", "Ι", "\u0345", "\u1FBE"},
    {"ά", "Ά", "ё", "Ё"},
    {"ⱥ", "Ⱥ", "ⱥ", "Ⱥ"},
    {"ß", "ẞ", "\U0001DF95", "ss"},
    {"\U00010428", "\U00010400", "\U00010429", "\U0001F600"},
    {"é", "É", "e\u0301", "×"},
    {"i", "I", "İ", "ı"},
    {"_", "7", "\u200D", "\u0663"},
    {"—", "\xC2\xA0", "\n", "’"},
    {"中", "ժ", "Ժ", "ᲐⰀ"},
    {"編", "ก", "\uFE0F", "\u20E3"},
    {"\xC3", "\x89", "\xE2\x84", "\xAA"},
    {"\xFD", "\xFE", "\xFF", "\xFD\x02"},
    {"\xC0\xAB", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE0\x81\x8B"},
};

enum { TOKEN_ROWS = sizeof tokens / sizeof *tokens, INVALID_ROWS = 3, LONGEST_TOKEN = 6 };

#endif
