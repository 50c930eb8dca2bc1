/* Problems with Unicode's case and whole words: those with known answers, and generated ones. */
#include "conformance/generators.h"
#include "conformance/token_problems.h"

#include <stdio.h>

typedef struct {
    const char *text;
    const char *needles[2];
    bool unicode_case;
    hay_boundary boundary;
    hay_match match; /* the only one, in either leftmost mode; none if its end is 0 */
    const char *word_chars, *non_word_chars;
} known_answer;

/* The text spells the needle's letters in a case with more bytes. Digits come first, so that a
 * filter sees none of those letters. */
static void check_late_growth(harness *h, const char *letter, const char *longer) {
    enum { PLAIN = 140, LETTERS = 400, AROUND = 700 };
    uint8_t needle[PLAIN + 2 * LETTERS];
    uint8_t text[2 * AROUND + PLAIN + 3 * LETTERS];
    memset(needle, '1', sizeof needle);
    memset(text, '-', sizeof text);
    memset(text + AROUND, '1', PLAIN);
    size_t needle_len = PLAIN;
    size_t end = AROUND + PLAIN;
    for (size_t i = 0; i < LETTERS; i++) {
        for (const char *byte = letter; *byte; byte++) {
            needle[needle_len++] = (uint8_t)*byte;
        }
        for (const char *byte = longer; *byte; byte++) {
            text[end++] = (uint8_t)*byte;
        }
    }
    for (size_t after = 0; after <= AROUND; after += AROUND / 10) {
        check_problem(h, (problem){text, end + after, &(hay_needle){needle, needle_len}, 1,
                                   .unicode_case = true});
    }
}

void check_known_rules(harness *h) {
    static const known_answer answers[] = {
        {"\u212A", {"k"}, true, .match = {0, 3, 0}},
        {"K", {"\u212A"}, true, .match = {0, 1, 0}},
        {"ſ", {"S"}, true, .match = {0, 2, 0}},
        {"ς", {"Σ"}, true, .match = {0, 2, 0}},
        {"σ", {"ς"}, true, .match = {0, 2, 0}},
        {"ẞ", {"ß"}, true, .match = {0, 3, 0}},
        {"\U00010400", {"\U00010428"}, true, .match = {0, 4, 0}},
        {"ss", {"ß"}, .unicode_case = true},
        {"ß", {"ss"}, .unicode_case = true},
        {"İı", {"i"}, .unicode_case = true},
        {"iI", {"İ", "ı"}, .unicode_case = true},
        {"O\u212A", {"ok"}, true, .match = {0, 4, 0}},
        {"ⱥB", {"Ⱥb"}, true, .match = {0, 4, 0}},
        {"İ BAY", {"bay"}, true, .match = {3, 6, 0}},
        {"\xC3\xC3\x89\xFF", {"é"}, true, .match = {1, 3, 0}},
        {"жук", {"ЖУК"}, true, .match = {0, 6, 0}},
        {"red foxes", {"red fox", "red"}, false, HAY_WHOLE_WORDS_ASCII, .match = {0, 3, 1}},
        {"reds", {"red", "reds"}, false, HAY_WHOLE_WORDS_UTF8, .match = {0, 4, 1}},
        {"ba a a", {"a a"}, false, HAY_WHOLE_WORDS_ASCII, .match = {3, 6, 0}},
        {"über", {"ber"}, .boundary = HAY_WHOLE_WORDS_UTF8},
        {"über", {"ber"}, false, HAY_WHOLE_WORDS_ASCII, .match = {2, 5, 0}},
        {"-\xC3\xE2\x80", {"-é", "-"}, false, HAY_WHOLE_WORDS_UTF8, .match = {0, 1, 1}},
        {"cats", {"cat"}, .boundary = HAY_WHOLE_WORDS_ASCII},
        {"a-b -b", {"-b"}, false, HAY_WHOLE_WORDS_ASCII, .match = {4, 6, 0}},
        {"\xFF"
         "cat\xC3",
         {"cat"},
         false,
         HAY_WHOLE_WORDS_UTF8,
         .match = {1, 4, 0}},
        {"\u212Aa ka", {"a", "sa"}, true, HAY_WHOLE_WORDS_ASCII, .match = {3, 4, 0}},
        {"o\u212A", {"ok"}, true, HAY_WHOLE_WORDS_ASCII, .match = {0, 4, 0}},
        {"\u2764\uFE0FInes", {"Ines"}, false, HAY_WHOLE_WORDS_UTF8, .match = {6, 10, 0}},
        {"1\uFE0F\u20E3Ines", {"Ines"}, false, HAY_WHOLE_WORDS_UTF8, .match = {7, 11, 0}},
        {"e\u0301Ines", {"Ines"}, .boundary = HAY_WHOLE_WORDS_UTF8},
        {"java编程", {"java"}, .boundary = HAY_WHOLE_WORDS_UTF8},
        {"java编程", {"java"}, false, HAY_UNSPLIT_WORDS, .match = {0, 4, 0}},
        {"java编程", {"编程"}, false, HAY_UNSPLIT_WORDS, .match = {4, 10, 0}},
        {"javascript", {"java", "script"}, .boundary = HAY_UNSPLIT_WORDS},
        {"C++20", {"C++"}, false, HAY_UNSPLIT_WORDS, .match = {0, 3, 0}},
        {"C++20", {"C", "C++"}, false, HAY_WHOLE_WORDS_UTF8, .match = {0, 1, 0}},
        {"well-known", {"known"}, false, HAY_WHOLE_WORDS_UTF8, .word_chars = "-"},
        {"well-known", {"known"}, false, HAY_UNSPLIT_WORDS, .word_chars = "-"},
        {"a_b", {"b"}, false, HAY_WHOLE_WORDS_ASCII, {2, 3, 0}, .non_word_chars = "_"},
    };
    for (const known_answer *a = answers; a < answers + COUNT_OF(answers); a++) {
        const size_t count = a->needles[1] ? 2 : 1;
        const hay_needle needles[] = {{a->needles[0], strlen(a->needles[0])},
                                      {a->needles[count - 1], strlen(a->needles[count - 1])}};
        const problem p = {(const uint8_t *)a->text,
                           strlen(a->text),
                           needles,
                           count,
                           .unicode_case = a->unicode_case,
                           .boundary = a->boundary,
                           .word_chars = a->word_chars,
                           .non_word_chars = a->non_word_chars};
        const match_list occurrences = oracle_occurrences(&p, false);
        expect(h,
               occurrences.count == (a->match.end > 0) &&
                   (!a->match.end || same_match(occurrences.items, &a->match)),
               a->text);
        free(occurrences.items);
        check_every_cut(h, p);
    }
    check_late_growth(h, "k", "\u212A");
    check_late_growth(h, "s", "ſ");
    check_late_growth(h, "å", "\u212B");
}

static void expect_rules_paths(harness *h) {
    expect_path(h, HAY_PATH_REJECTED);
    expect_path(h, HAY_PATH_FOLDED_SEGMENT);
    expect_path(h, HAY_PATH_UNFOLDED_SEGMENT);
    expect_path(h, HAY_PATH_FOLD_PREFILTER);
    expect_path(h, HAY_PATH_ONLY_NEEDLE);
}

static void check_tiny_shapes(harness *h, size_t rounds) {
    h->auto_only = true;
    for (dealer d = new_dealer(h, rounds); next_round(&d);) {
        const rules_shape shape = deal_tiny_shape(h, &d, RULE_KINDS, 6);
        check_tokens(h, &d, shape, one_in(&d, 100) ? check_every_cut : check_problem);
    }
}

/* Long enough for several blocks and batches, with other cases that are common, rare or absent. */
static void check_long_shapes(harness *h, size_t rounds) {
    static const size_t rarities[] = {1, 4, 100, 3000};
    h->auto_only = true;
    for (dealer d = new_dealer(h, rounds); next_round(&d);) {
        rules_shape shape = {.rows = rng_between(&h->random, 2, 12)};
        shape.text_tokens = deal_length(&d, 30000 / thinning(h));
        shape.count = one_in(&d, 3) ? 1 : any_length(h, 100);
        shape.longest = one_in(&d, 5) ? 200 : 12;
        const size_t kind = deal(&d, RULE_KINDS * COUNT_OF(rarities));
        shape.rules = kind % RULE_KINDS;
        shape.rarity = rarities[kind / RULE_KINDS];
        shape.period = one_in(&d, 4) ? any_length(h, 6) : 0;
        check_tokens(h, &d, shape, check_problem);
    }
}

void check_tiny_rules(harness *h) {
    check_tiny_shapes(h, 6000);
    expect_path(h, HAY_PATH_SET_SHORT);
    expect_rules_paths(h);
}

void check_random_rules(harness *h) {
    check_long_shapes(h, 400);
    expect_path(h, HAY_PATH_SIDE_BY_SIDE);
    expect_rules_paths(h);
}

/* Few needles are left to the automaton, so here all are. */
void check_rules_by_automaton(harness *h) {
    set_path(HAY_PATH_AUTOMATON, HAY_PATH_FORCED);
    check_tiny_shapes(h, 4000);
    check_long_shapes(h, 80);
    expect_path(h, HAY_PATH_DEFERRED);
    expect_path(h, HAY_PATH_BEYOND_SEGMENT);
    set_path(HAY_PATH_AUTOMATON, HAY_PATH_AS_CHOSEN);
}

/* Every position is a candidate, whatever bytes a filter would have kept from the walks. */
void check_rules_unfiltered(harness *h) {
    set_path(HAY_PATH_UNFILTERED, HAY_PATH_FORCED);
    set_path(HAY_PATH_SET_SHORT, HAY_PATH_OFF);
    set_path(HAY_PATH_SIDE_BY_SIDE, HAY_PATH_FORCED);
    check_tiny_shapes(h, 2000);
    check_long_shapes(h, 40);
    expect_path(h, HAY_PATH_UNFILTERED);
    expect_path(h, HAY_PATH_SIDE_BY_SIDE);
    expect_path(h, HAY_PATH_FOLDED_SEGMENT);
    set_path(HAY_PATH_UNFILTERED, HAY_PATH_AS_CHOSEN);
    set_path(HAY_PATH_SET_SHORT, HAY_PATH_AS_CHOSEN);
    set_path(HAY_PATH_SIDE_BY_SIDE, HAY_PATH_AS_CHOSEN);
}

/* Only long lists are filtered by the text's words, so here all are. */
void check_rules_by_words(harness *h) {
    set_path(HAY_PATH_WORDS, HAY_PATH_FORCED);
    check_tiny_shapes(h, 6000);
    check_long_shapes(h, 200);
    expect_path(h, HAY_PATH_WORDS);
    set_path(HAY_PATH_WORDS, HAY_PATH_AS_CHOSEN);
}

/* Appends `words` random words, each with a separator after it. Returns the length without the
 * last of those. */
static size_t write_words(rng *random, const char *const letters[4], size_t words, uint8_t *out) {
    static const char *const separators[] = {" ", " ", ".", ", ", "-", "\u2014", "\u00A0"};
    size_t len = 0;
    size_t end = 0;
    for (; words > 0; words--) {
        for (size_t left = rng_between(random, 1, rng_below(random, 20) ? 5 : 25); left > 0;
             left--) {
            len += (size_t)sprintf((char *)out + len, "%s", letters[rng_below(random, 4)]);
        }
        end = len;
        len += (size_t)sprintf((char *)out + len, "%s",
                               separators[rng_below(random, COUNT_OF(separators))]);
    }
    return end;
}

/* Lists that are long enough for the filter on words to be chosen: of words or of phrases, in
 * scripts of one, two and three bytes a letter. */
void check_whole_word_lists(harness *h) {
    enum { COUNT = 400, MOST_QWORDS = 5, TEXT_WORDS = 3000, WORD_ROOM = 80 };
    static const char *const alphabets[][4] = {{"a", "b", "K", "k"},
                                               {"1", "2", "3", "A"},
                                               {"д", "Д", "я", "o"},
                                               {"α", "π", "é", "Ω"},
                                               {"क", "ख", "한", "b"}};
    static uint8_t bytes[COUNT][MOST_QWORDS * WORD_ROOM];
    static uint8_t text[TEXT_WORDS * WORD_ROOM];
    h->auto_only = true;
    for (dealer d = new_dealer(h, 60); next_round(&d);) {
        const char *const *letters = alphabets[deal(&d, COUNT_OF(alphabets))];
        const size_t fewest = 1 + deal(&d, 3);
        const size_t most = fewest + deal(&d, 3);
        hay_needle needles[COUNT];
        size_t len = 0;
        for (size_t i = 0; i < COUNT; i++) {
            const size_t words = rng_between(&h->random, fewest, most);
            needles[i] = (hay_needle){bytes[i], write_words(&h->random, letters, words, bytes[i])};
        }
        for (size_t left = 1 + deal_length(&d, TEXT_WORDS / (MOST_QWORDS + 3)); left > 0; left--) {
            const hay_needle planted = needles[rng_below(&h->random, COUNT)];
            len += write_words(&h->random, letters, 2, text + len);
            text[len] = ' ';
            len += rng_below(&h->random, 4) > 0;
            memcpy(text + len, planted.bytes, planted.len);
            text[len += planted.len] = '/';
            len += rng_below(&h->random, 4) > 0;
        }
        check_problem(h, (problem){text, len, needles, COUNT, .unicode_case = one_in(&d, 2),
                                   .boundary = (hay_boundary)(HAY_WHOLE_WORDS_ASCII + deal(&d, 3)),
                                   .word_chars = one_in(&d, 4) ? "-" : NULL});
    }
    expect_path(h, HAY_PATH_WORDS);
}
