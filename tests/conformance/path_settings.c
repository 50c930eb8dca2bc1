/* No setting of a path may change an answer. Forcing one also gives it inputs that it would seldom
 * get by choice. */
#include "conformance/generators.h"

enum { PART = 600, LEN = 3 * PART, LONG = 70 };

/* Words, then a text that repeats, and then one with no match. */
static void fill_parts(harness *h, uint8_t *text) {
    fill_random(text, PART, "aabk K", &h->random);
    memcpy(text + PART / 2, (uint8_t[]){0xE2, 0x84, 0xAA}, 3); /* the Kelvin sign */
    fill_periodic(text + PART, PART, "ab");
    fill_random(text + (size_t)2 * PART, PART, "0123", &h->random);
}

static void check_each_kind(harness *h) {
    uint8_t text[LEN];
    fill_parts(h, text);
    const hay_needle needles[] = {{text + PART, LONG}, {"ab a", 4}, {"kab", 3}, {"b", 1}, {"k", 1}};
    const hay_term terms[] = {
        {.min_start = 1}, {.mask = "\xFF\0\xF0\xFF"}, {.flags = HAY_TERM_MATCH_CASE}};
    const problem problems[] = {
        {text, LEN, needles, .count = 1},
        {text, LEN, needles + 2, 1, .fold = true},
        {text, LEN, needles + 3, .count = 1},
        {text, LEN, needles + 1, 1, .mask = (const uint8_t *)"\xFF\0\xF0\xFF"},
        {text, LEN, needles, .count = 4},
        {text, LEN, needles + 1, 2, .fold = true},
        {text, LEN, needles + 3, .count = 2},
        {text, LEN, needles + 1, 4, .unicode_case = true, .boundary = HAY_WHOLE_WORDS_UTF8},
        {text, LEN, needles + 2, 1, .unicode_case = true},
        {text, LEN, needles, 3, .fold = true, .terms = terms},
    };
    for (size_t i = 0; i < COUNT_OF(problems); i++) {
        const hay_mode mode = (hay_mode)rng_below(&h->random, 2);
        problem p = problems[i];
        h->side = any_side(h);
        check_one_searcher(h, p, mode, HAY_AUTO);
        check_one_searcher(h, p, HAY_OVERLAPPING, HAY_AUTO);
        p.len = rng_below(&h->random, 200);
        check_one_searcher(h, p, mode, HAY_AUTO);
    }
}

/* Must the path stay idle when it is switched off? needle_paths.c has those for one needle. */
static bool is_optional(hay_path path) {
    static const hay_path optional[] = {
        HAY_PATH_BYTE_SET,       HAY_PATH_SET_SHORT,         HAY_PATH_SET_SHORT_IN_PLACE,
        HAY_PATH_RARE_BYTES,     HAY_PATH_QUICK_KEYS,        HAY_PATH_KEYS,
        HAY_PATH_UNFILTERED,     HAY_PATH_SIDE_BY_SIDE,      HAY_PATH_AUTOMATON,
        HAY_PATH_FOLD_PREFILTER, HAY_PATH_ONLY_NEEDLE,       HAY_PATH_NEAR,
        HAY_PATH_LOOK_AHEAD,     HAY_PATH_TINY_CHUNK,        HAY_PATH_GUESS_ROWS,
        HAY_PATH_SKIP_ROW,       HAY_PATH_ROWS_ALONE,        HAY_PATH_VIEW_RUN,
        HAY_PATH_VIEWS_IN_PLACE, HAY_PATH_DICTIONARY_BY_ROW, HAY_PATH_PREFIX_INDEX,
        HAY_PATH_ROWS_UNMARKED};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(optional); i++) {
        found |= optional[i] == path;
    }
    return found;
}

/* Must the path run on the problems above when it is forced? */
static bool is_forced_here(hay_path path) {
    return path == HAY_PATH_UNFILTERED || path == HAY_PATH_SIDE_BY_SIDE ||
           path == HAY_PATH_AUTOMATON || path == HAY_PATH_NEAR || path == HAY_PATH_ROWS_ALONE;
}

static void check_setting(harness *h, hay_path path, hay_path_setting setting) {
    const size_t failures = h->failures;
    set_path(path, setting);
    check_one_searcher(h, (problem){(const uint8_t *)"no needles", 10, .count = 0},
                       HAY_LEFTMOST_FIRST, HAY_AUTO);
    forget_paths();
    check_each_kind(h);
    set_path(path, HAY_PATH_AS_CHOSEN);
    if (setting == HAY_PATH_OFF && is_optional(path)) {
        expect_no_path(h, path);
    } else if (setting == HAY_PATH_FORCED && is_forced_here(path)) {
        expect_path(h, path);
    }
    if (h->failures > failures) {
        fprintf(stderr, "  with the path %s %s\n", path_name(path),
                setting == HAY_PATH_OFF ? "off" : "forced");
    }
}

void check_path_settings(harness *h) {
    const size_t paths = PATHS_ARE_CONTROLLED ? HAY_PATH_COUNT : 1;
    for (size_t round = scaled(h, 3); round > 0; round--) {
        for (size_t path = 0; path < paths; path++) {
            check_setting(h, (hay_path)path, HAY_PATH_FORCED);
            check_setting(h, (hay_path)path, HAY_PATH_OFF);
        }
    }
}
