/* Holds every code point against the Unicode data: first in the tables, and then in searches.
 * usage: code-points CASE_FOLDING WORD_CHARS UNSPACED_CHARS, the files that scripts/unicode/fetch
 * makes */
#include "reader/utf8.h"
#include "support/memory.h"
#include "unicode/fold.h"
#include "unicode/word_chars.h"

#include <hayrake.h>

enum { CODE_POINTS = 0x110000 };

static uint32_t folds[CODE_POINTS];
static bool cased[CODE_POINTS];
static bool words[CODE_POINTS];
static bool unspaced[CODE_POINTS];
static size_t passed, failed;

static void expect(bool holds, const char *what, uint32_t code) {
    passed += holds;
    if (!holds && ++failed <= 20) {
        printf("U+%04X: %s\n", (unsigned)code, what);
    }
}

/* False at the end of the file. */
static bool read_line(FILE *file, uint32_t *first, uint32_t *second) {
    char line[32];
    char *rest = NULL;
    if (!fgets(line, sizeof line, file)) {
        return false;
    }
    *first = (uint32_t)strtoul(line, &rest, 16) % CODE_POINTS;
    *second = (uint32_t)strtoul(rest, NULL, 16) % CODE_POINTS;
    return true;
}

static void read_data(FILE *case_folding, FILE *word_chars, FILE *unspaced_chars) {
    uint32_t code = 0;
    uint32_t folded = 0;
    for (code = 0; code < CODE_POINTS; code++) {
        folds[code] = code;
    }
    while (read_line(case_folding, &code, &folded)) {
        folds[code] = folded;
        cased[code] = cased[folded] = true;
    }
    while (read_line(word_chars, &code, &folded)) {
        words[code] = code != 0xFE0E && code != 0xFE0F && code != 0x20E3;
    }
    while (read_line(unspaced_chars, &code, &folded)) {
        unspaced[code] = words[code];
    }
}

static void check_tables(void) {
    for (uint32_t code = 0; code < CODE_POINTS; code++) {
        expect(hay_fold_char(code) == folds[code], "its folding", code);
        expect(hay_is_word_char(code) == words[code], "whether it is a word character", code);
        expect(hay_is_unspaced_char(code) == unspaced[code], "whether its script has spaces", code);
        /* Folding and the word test rely on these. */
        expect(folds[folds[code]] == folds[code], "it folds twice", code);
        expect(words[folds[code]] == words[code], "folding changes whether it is a word character",
               code);
        expect(!cased[code] || !unspaced[code], "it has cases, in a script without spaces", code);
        expect(!cased[code] || code < hay_fold_end, "it has cases beyond the table", code);
        expect(code < 0x80 || folds[code] >= 0x80 || folds[code] == 'k' || folds[code] == 's',
               "it folds to ASCII other than k and s", code);
    }
}

static hay_searcher *compile(const hay_needle *needles, size_t count, hay_options options) {
    hay_searcher *searcher = NULL;
    hay_searcher_new_set(needles, count, &options, &searcher);
    return or_exit(searcher);
}

static void check_word_test(hay_boundary boundary) {
    hay_searcher *searcher =
        compile(&(hay_needle){"ab", 2}, 1, (hay_options){.boundary = boundary});
    for (uint32_t code = 0; code < CODE_POINTS; code++) {
        uint8_t text[8] = "ab";
        const size_t len = is_scalar_value(code) ? utf8_encode(code, text + 2) : 0;
        const bool joins = words[code] && !(boundary == HAY_UNSPLIT_WORDS && unspaced[code]);
        text[2 + len] = 'a';
        text[3 + len] = 'b';
        expect(hay_searcher_count(searcher, text, len + 4) == (joins || len == 0 ? 0 : 2),
               "as a boundary", code);
    }
    hay_searcher_free(searcher);
}

/* In a text of every code point that has cases, a letter finds its own and no others: alone, and in
 * a set, whose prefilter differs. */
static void check_folded_search(void) {
    uint8_t *text = allocate(CODE_POINTS, 1);
    size_t len = 0;
    uint32_t *cases = allocate(CODE_POINTS, sizeof *cases);
    for (uint32_t code = 0; code < CODE_POINTS; code++) {
        len += cased[code] ? utf8_encode(code, text + len) : 0;
        cases[folds[code]]++;
    }
    for (uint32_t code = 0; code < CODE_POINTS; code++) {
        uint8_t letter[4];
        const hay_needle needles[] = {{letter, utf8_encode(code, letter)}, {"0", 1}};
        for (size_t count = 1; cased[code] && count <= 2; count++) {
            hay_searcher *searcher =
                compile(needles, count, (hay_options){.letter_case = HAY_CASE_FOLD_UTF8});
            hay_cursor cursor;
            hay_match match;
            size_t found = 0;
            hay_cursor_init(&cursor, searcher, text, len);
            for (uint32_t other = 0; hay_cursor_next(&cursor, &match, 1); found++) {
                const size_t other_len = utf8_decode(text + match.start, len - match.start, &other);
                expect(other_len == match.end - match.start && folds[other] == folds[code],
                       "a false match", code);
            }
            expect(found == cases[folds[code]], "a missed case", code);
            hay_searcher_free(searcher);
        }
    }
    free(cases);
    free(text);
}

int main(int argc, char **argv) {
    FILE *case_folding = argc == 4 ? fopen(argv[1], "r") : NULL;
    FILE *word_chars = case_folding ? fopen(argv[2], "r") : NULL;
    FILE *unspaced_chars = word_chars ? fopen(argv[3], "r") : NULL;
    if (!unspaced_chars) {
        fputs("usage: code-points CASE_FOLDING WORD_CHARS UNSPACED_CHARS\n", stderr);
        return EXIT_FAILURE;
    }
    read_data(case_folding, word_chars, unspaced_chars);
    fclose(case_folding);
    fclose(word_chars);
    fclose(unspaced_chars);
    check_tables();
    check_word_test(HAY_WHOLE_WORDS_UTF8);
    check_word_test(HAY_UNSPLIT_WORDS);
    check_folded_search();
    printf("code-points: %zu passed, %zu failed\n", passed, failed);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
