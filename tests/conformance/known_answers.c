/* Inputs with known answers: from the textbooks, and faults that other libraries have shipped. Each
 * answer is held against the oracle, and the library against that. */
#include "conformance/checks.h"
#include "support/memory.h"
#include "support/words.h"

typedef struct {
    const char *text;
    const char *needles[3];
    hay_mode mode;
    bool fold;
    const char *answer; /* "start-end" for each match, with ":needle" in a set */
} known;

static void check_known(harness *h, const known *cases, size_t count) {
    for (const known *c = cases; c < cases + count; c++) {
        hay_needle needles[COUNT_OF(c->needles)];
        problem p = {(const uint8_t *)c->text, strlen(c->text), needles, .fold = c->fold};
        for (; p.count < COUNT_OF(needles) && c->needles[p.count]; p.count++) {
            needles[p.count] = (hay_needle){c->needles[p.count], strlen(c->needles[p.count])};
        }
        const match_list occurrences = oracle_occurrences(&p, false);
        const match_list matches = oracle_matches(&p, &occurrences, c->mode);
        char answer[128] = "";
        for (size_t i = 0; i < matches.count; i++) {
            const hay_match m = matches.items[i];
            const size_t used = strlen(answer);
            snprintf(answer + used, sizeof answer - used, p.count > 1 ? " %d-%d:%d" : " %d-%d",
                     (int)m.start, (int)m.end, (int)m.needle);
        }
        expect(h, strcmp(answer + (matches.count > 0), c->answer) == 0, c->text);
        check_every_cut(h, p);
        free(occurrences.items);
        free(matches.items);
    }
}

void check_textbook(harness *h) {
    static const known cases[] = {
        {"ABBAABADABABBAA", {"ABBA"}, .answer = "0-4 10-14"},
        {"ABAABABCAA", {"ABABC"}, .answer = "3-8"},
        {"ABABDABACDABABCABAB", {"ABABCABAB"}, .answer = "10-19"},
        {"acbac", {"ba"}, .answer = "2-4"},
        {"cocacola", {"co"}, .answer = "0-2 4-6"},
        {"It's like looking for a needle in a haystack", {"needle"}, .answer = "24-30"},
        {"It's like looking for a needle in a haystack", {"nettle"}, .answer = ""},
        {"AAAA", {"AA"}, .answer = "0-2 2-4"},
        {"AAAA", {"AA"}, HAY_OVERLAPPING, .answer = "0-2 1-3 2-4"},
        /* These two words have the same hash. */
        {"a tdmxmlgv zuyjzpil", {"zuyjzpil"}, .answer = "11-19"},
        {"a tdmxmlgv zuyjzpil", {"zuyjzpil", "tdmxmlgv"}, .answer = "2-10:1 11-19:0"},
    };
    check_known(h, cases, COUNT_OF(cases));
}

void check_known_faults(harness *h) {
    static const known cases[] = {
        {"xyxxxyxxxz", {"xyxxxz"}, .answer = "4-10"},
        {"7-40", {"-"}, .answer = "1-2"},
        {"`{\xE0", {"@"}, .fold = true, .answer = ""},
        {"`{\xE0", {"["}, .fold = true, .answer = ""},
        {"`{\xE0", {"\xC0"}, .fold = true, .answer = ""},
        {"a@ A` a[ A{ a\xC0", {"a`", "a{", "a\xE0"}, .fold = true, .answer = "3-5:0 9-11:1"},
    };
    check_known(h, cases, COUNT_OF(cases));

    check_needle(h, "BBBBBBB", 7, "\0\0", 2);
    check_needle(h, "BBBBBBB", 7, "\0\0\0\0", 4);
    check_needle(h, "ab", 2, "\0ab", 3);       /* the text has the needle's hash */
    static const char pepper[] = "red pepper"; /* not a guarded copy: its end must be readable */
    expect(h, hay_find(pepper, 9, "pepper", 6) == HAY_NOT_FOUND, "a match past the end");
    check_needle(h, pepper, 9, "pepper", 6);

    enum { MEGABYTE = 1 << 20 };
    uint8_t *text = allocate(MEGABYTE, 1);
    static const char needle[] = "ддддддддддддддддддддю";
    fill_periodic(text, MEGABYTE, "д");
    h->auto_only = true;
    check_needle(h, text, MEGABYTE, needle, sizeof needle - 1);
    free(text);
}

void check_known_set_faults(harness *h) {
    static const known cases[] = {
        {"SunSet", {"sun", "set", "sunset"}, HAY_OVERLAPPING, true, "0-3:0 0-6:2 3-6:1"},
        {"strand", {"and", "strand", "stranded"}, HAY_OVERLAPPING, .answer = "0-6:1 3-6:0"},
        {"team", {"e", "tea", "team"}, HAY_LEFTMOST_FIRST, .answer = "0-3:1"},
        {"team", {"e", "tea", "team"}, HAY_LEFTMOST_LONGEST, .answer = "0-4:2"},
        {"abab",
         {"ab", "b", "ab"},
         HAY_OVERLAPPING,
         .answer = "0-2:0 0-2:2 1-2:1 2-4:0 2-4:2 3-4:1"},
        {"anything", {NULL}, .answer = ""},
    };
    check_known(h, cases, COUNT_OF(cases));
}

/* This catches sign extension, and the folding of bytes that are no letters. */
void check_every_byte(harness *h) {
    uint8_t text[512];
    for (size_t i = 0; i < sizeof text; i++) {
        text[i] = (uint8_t)(i < 256 ? i : i ^ 0x20);
    }
    for (size_t byte = 0; byte < 256; byte += thinning(h)) {
        const hay_needle needles[] = {{text + byte, 1}, {text + byte, 3}};
        for (int fold = 0; fold <= 1; fold++) {
            check_problem(h, (problem){text, sizeof text, needles, 1, NULL, .fold = fold});
            check_problem(h, (problem){text, sizeof text, needles + byte % 2, 2 - byte % 2, NULL,
                                       .fold = fold});
        }
    }
    hay_needle all[256];
    for (size_t byte = 0; byte < 256; byte++) {
        all[byte] = (hay_needle){text + byte, 1 + byte % 2};
    }
    check_problem(h, (problem){text, sizeof text, all, .count = COUNT_OF(all)});
}

/* This catches tables whose entries are too narrow. The text has a near match at each end, and
 * every other text has a match between them. */
void check_long_needles(harness *h) {
    static const size_t lens[] = {255, 256, 257, 511, 2200, 65537};
    for (size_t i = 0; i < 2 * COUNT_OF(lens); i++) {
        const size_t len = lens[i / 2];
        uint8_t *needle = allocate(len, 1);
        uint8_t *text = allocate(len, 3);
        fill_random(needle, len, NULL, &h->random);
        memcpy(text, needle, len);
        fill_by_repeating(text, 3 * len, len);
        text[len - 1] ^= 1;
        text[len + len / 2] ^= (uint8_t)(i % 2);
        text[2 * len] ^= 1;
        h->auto_only = len > 10000; /* the oracle hashes each window anew */
        check_needle(h, text, 3 * len, needle, len);
        check_problem(
            h, (problem){text, 3 * len, (hay_needle[]){{needle, len}, {needle, 2}}, .count = 2});
        for (hay_algorithm algorithm = HAY_NAIVE; algorithm <= HAY_SIMD_FIRST_BYTE; algorithm++) {
            const hay_options options = {.algorithm = algorithm, .isa = h->isa};
            hay_searcher *searcher = NULL;
            hay_match first = {0};
            hay_match last = {0};
            const bool found = hay_searcher_new(needle, len, &options, &searcher) == HAY_OK &&
                               hay_searcher_find(searcher, text, 3 * len, &first) &&
                               hay_searcher_rfind(searcher, text, 3 * len, &last);
            expect(h, i % 2 ? !found : first.start == len && last.start == len, "a long needle");
            hay_searcher_free(searcher);
        }
        free(needle);
        free(text);
    }
}
