/* What a searcher holds: the bound for every list, and the figure for ordinary ones.
 *
 * The bound has these parts, on a list with both a trie and an automaton:
 * - For a needle byte, a cell of 12 bytes in the one and 20 in the other, and an output of 12. For
 *   whole words it takes up to four cells in the automaton, but the trie has it in a chain.
 * - For a needle, about 70 bytes of records and outputs, and 100 in the filters' tables.
 * - A node with several children, of which there are fewer than needles, may leave a vacant cell in
 *   both for each byte value between them. */
#include "suites/helpers.h"

enum { PER_BYTE = 96, PER_NEEDLE = 192, PER_NEEDLE_AND_VALUE = 32, CONSTANT = 64 * 1024 };
enum { TERMS_CONSTANT = 256 * 1024 };
enum { MOST_NEEDLES = 100100, MOST_BYTES = 8 * 1024 * 1024 };

static hay_needle needles[MOST_NEEDLES];
static uint8_t bytes[MOST_BYTES];
static size_t count, total;
static bool valid_utf8 = true;
static rng random_state = {1};

/* Returns the new needle's bytes, to be filled in. */
static uint8_t *add_needle(size_t len) {
    uint8_t *start =
        or_exit(count < MOST_NEEDLES && total + len <= MOST_BYTES ? bytes + total : NULL);
    needles[count++] = (hay_needle){start, len};
    total += len;
    return start;
}

static void add_single_bytes(const char *singles) {
    for (; *singles; singles++) {
        *add_needle(1) = (uint8_t)*singles;
    }
}

static size_t memory_with(hay_options options, bool with_automaton) {
    forget_paths();
    hay_searcher *searcher = compile(needles, count, options);
    const size_t held = hay_searcher_memory(searcher);
    const bool has_no_trie = total == count || count == 1;
    cr_expect(has_no_trie || (with_automaton ? path_ran : path_was_idle)(HAY_PATH_AUTOMATON),
              "mode %d", options.mode);
    hay_searcher_free(searcher);
    return held;
}

/* In each mode, with each of the first `rules` pairs of a case and a boundary. The first two need
 * no UTF-8. */
static void expect_at_most(size_t most, bool with_automaton, size_t rules) {
    static const hay_options pairs[] = {
        {.letter_case = HAY_CASE_EXACT},
        {.letter_case = HAY_CASE_FOLD_ASCII, .boundary = HAY_WHOLE_WORDS_ASCII},
        {.letter_case = HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8},
        {.letter_case = HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII},
        {.letter_case = HAY_CASE_FOLD_UTF8},
        {.boundary = HAY_WHOLE_WORDS_UTF8},
        {.boundary = HAY_WHOLE_WORDS_ASCII},
        {.letter_case = HAY_CASE_FOLD_ASCII},
        {.letter_case = HAY_CASE_FOLD_UTF8, .boundary = HAY_UNSPLIT_WORDS},
    };
    for (size_t i = 0; i < 3 * (rules < COUNT_OF(pairs) ? rules : COUNT_OF(pairs)); i++) {
        hay_options options = pairs[i / 3];
        options.mode = (hay_mode)(i % 3);
        const size_t held = memory_with(options, with_automaton);
        cr_expect_leq(held, most, "rules %zu, mode %d: %zu bytes for %zu in %zu needles", i / 3,
                      options.mode, held, total, count);
    }
}

/* The needles take turns at the conditions that put them in different parts. */
static void expect_of_terms(size_t most) {
    static hay_term terms[MOST_NEEDLES];
    static uint8_t mask[MOST_BYTES];
    memset(mask + 1, 0xFF, total);
    for (size_t i = 0; i < count; i++) {
        terms[i] = (hay_term){needles[i].bytes, needles[i].len,
                              .mask = i % 3 == 1 && needles[i].len > 1 ? mask : NULL,
                              .flags = i % 8 < 2 ? HAY_TERM_AT_START << i % 8 : 0,
                              .max_end = i % 8 > 3 ? UINT64_C(1) << i / 8 % 64 : 0};
    }
    hay_searcher *searcher = NULL;
    cr_assert_eq(hay_searcher_new_terms(terms, count, NULL, NULL, &searcher), HAY_OK);
    cr_expect_leq(hay_searcher_memory(searcher), 2 * most + TERMS_CONSTANT);
    hay_searcher_free(searcher);
}

static void expect_within_bound(void) {
    set_path(HAY_PATH_AUTOMATON, HAY_PATH_FORCED); /* the bound is for a list that has one */
    bool seen[256] = {0};
    size_t values = 0;
    for (size_t i = 0; i < total; i++) {
        values += !seen[bytes[i]];
        seen[bytes[i]] = true;
    }
    const size_t most =
        PER_BYTE * total + (PER_NEEDLE + PER_NEEDLE_AND_VALUE * values) * count + CONSTANT;
    expect_at_most(most, true, valid_utf8 ? SIZE_MAX : 2);
    expect_of_terms(most);
}

Test(memory, the_smallest_lists) {
    expect_within_bound();
    for (size_t len = 1; len <= 40; len += 13) {
        memset(add_needle(len), (int)('A' + len), len); /* none may hide another */
        expect_within_bound();
    }
}

/* The longest come first, or leftmost-first would drop all but one. */
Test(memory, nested_needles) {
    for (size_t len = 1500; len > 0; len--) {
        memset(add_needle(len), 'a', len);
    }
    expect_within_bound();
}

/* Where a long needle fails, each of its bytes is a match. Just past a power of two is worst. */
Test(memory, long_needles_beside_single_bytes) {
    enum { LEN = (1 << 16) + 2 };
    memset(add_needle(LEN), 'a', LEN);
    for (size_t i = 0; i < 8; i++) {
        fill_random(add_needle(LEN), LEN, "ab", &random_state);
    }
    add_single_bytes("ab");
    expect_within_bound();
}

/* For whole words a byte that is no word character is spelt as three symbols, or from 0xFD on as
 * four. And folding makes some letters longer. */
Test(memory, long_needles_of_the_longest_spellings) {
    static const char *const units[] = {"-", "-k", "Ⱥ", "\xFF"};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        enum { LEN = 65540 };
        count = total = 0;
        valid_utf8 = i + 1 < COUNT_OF(units);
        for (size_t copy = 0; copy < 3; copy++) {
            uint8_t *needle = add_needle(copy + LEN + 1);
            memset(needle, '0' + (int)copy, copy);
            fill_periodic(needle + copy, LEN, units[i]);
            needle[copy + LEN] = 'x';
            if (copy == 0) {
                fill_periodic(add_needle(strlen(units[i])), strlen(units[i]), units[i]);
            }
            expect_within_bound();
        }
    }
}

/* Each needle parts from the others with a long list of matches behind it, and needs a copy. */
Test(memory, needles_that_part_late) {
    for (size_t len = 1100; len > 500; len--) {
        uint8_t *needle = memset(add_needle(len), 'a', len);
        needle[len - 3] = 'b';
    }
    add_single_bytes("ab");
    expect_within_bound();
}

/* Children that lie far apart leave the most vacant cells. The first needle calls for the
 * automaton. */
Test(memory, wide_fan_out) {
    enum { LEN = 3, MOST = 40000 };
    valid_utf8 = false;
    for (size_t fan = 4; fan <= 256; fan *= 2) {
        count = total = 0;
        memset(add_needle(200), 'a', 200);
        for (size_t family = 0; family < MOST / fan; family++) {
            for (size_t child = 0; child < fan; child++) {
                uint8_t *needle = add_needle(LEN);
                needle[0] = (uint8_t)(family / 256);
                needle[1] = (uint8_t)family;
                needle[2] = (uint8_t)rng_next(&random_state);
            }
        }
        expect_within_bound();
    }
}

/* Case and whole words add next to nothing. It also holds with some single bytes, among them one
 * that the needles hold. */
static void expect_four_bytes_a_byte(void) {
    const size_t exact = memory_with((hay_options){0}, false);
    expect_at_most(exact + exact / 4, false, 3);
    cr_expect_leq(exact + exact / 4, 4 * total);
    add_single_bytes("\n,;7");
    expect_at_most(4 * total, false, 1);
}

static void add_hashes(size_t len) {
    while (count < 100000) {
        fill_random(add_needle(len), len, "0123456789abcdef", &random_state);
    }
}

Test(memory, short_hashes) {
    add_hashes(32);
    expect_four_bytes_a_byte();
}

Test(memory, long_hashes) {
    add_hashes(64);
    expect_four_bytes_a_byte();
}

Test(memory, urls) {
    static const char *const starts[] = {"https://www.", "https://", "http://cdn."};
    static const char *const middles[] = {".com/", ".org/wiki/", ".net/index.php?id="};
    while (count < 100000) {
        uint8_t host[16] = {0};
        uint8_t path[24] = {0};
        char url[80];
        fill_random(host, rng_between(&random_state, 4, sizeof host - 1), "etaoinshrdlucmfw",
                    &random_state);
        fill_random(path, rng_below(&random_state, sizeof path), "etaoinshrdlu0123456789/-",
                    &random_state);
        const size_t len =
            (size_t)snprintf(url, sizeof url, "%s%s%s%s", starts[count % 3], (const char *)host,
                             middles[count / 3 % 3], (const char *)path);
        memcpy(add_needle(len), url, len);
    }
    expect_four_bytes_a_byte();
}
