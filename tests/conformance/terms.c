/* Problems whose needles have conditions: those with known answers, and generated ones. */
#include "conformance/generators.h"
#include "conformance/token_problems.h"

typedef struct {
    const char *text;
    hay_term terms[2]; /* their lengths are those of strings */
    hay_mode mode;
    bool fold;
    hay_boundary boundary;
    hay_match matches[2]; /* an end of 0 is none */
} known_answer;

static void check_answer(harness *h, const known_answer *a) {
    const size_t count = a->terms[1].bytes ? 2 : 1;
    const hay_needle needles[] = {{a->terms[0].bytes, strlen(a->terms[0].bytes)},
                                  {a->terms[count - 1].bytes, strlen(a->terms[count - 1].bytes)}};
    const problem p = {(const uint8_t *)a->text, strlen(a->text),         needles,          count,
                       .fold = a->fold,          .boundary = a->boundary, .terms = a->terms};
    const match_list occurrences = oracle_occurrences(&p, false);
    const match_list matches = oracle_matches(&p, &occurrences, a->mode);
    hay_match right[] = {a->matches[0], a->matches[1]};
    expect(h,
           same_matches(&matches, &(match_list){right, (size_t) !!right[0].end + !!right[1].end}),
           a->text);
    free(matches.items);
    free(occurrences.items);
    check_one_searcher(h, p, a->mode, HAY_AUTO);
    check_every_cut(h, p);
}

void check_known_terms(harness *h) {
    static const known_answer answers[] = {
        {"tell us, US Army",
         {{"US", .flags = HAY_TERM_MATCH_CASE}, {.bytes = "army"}},
         .fold = true,
         .boundary = HAY_WHOLE_WORDS_UTF8,
         .matches = {{9, 11, 0}, {12, 16, 1}}},
        {"Us",
         {{"US", .flags = HAY_TERM_MATCH_CASE}, {.bytes = "u"}},
         HAY_LEFTMOST_LONGEST,
         true,
         .matches = {{0, 1, 1}}},
        {"biology symbiont",
         {{"bio", .flags = HAY_TERM_NO_WORD_END}},
         .boundary = HAY_WHOLE_WORDS_ASCII,
         .matches = {{0, 3, 0}}},
        {"ababab", {{"abab", .flags = HAY_TERM_AT_END}}, .matches = {{2, 6, 0}}},
        {"ababab", {{"ab", .flags = HAY_TERM_AT_START}}, .matches = {{0, 2, 0}}},
        {"abab", {{"ab", .flags = HAY_TERM_AT_START | HAY_TERM_AT_END}}, .fold = false},
        {"xxMZMZ", {{"MZ", .max_end = 4}}, .matches = {{2, 4, 0}}},
        {"xxMZMZ", {{"MZ", .min_start = 3}}, .matches = {{4, 6, 0}}},
        {"xxMZMZ", {{"MZ", .min_start = 3, .max_end = 2}}, .fold = false},
        {"xxMZMZ",
         {{"MZ", .min_start = UINT64_MAX}, {"xM", .max_end = UINT64_MAX}},
         .matches = {{1, 3, 1}}},
        {"\x48\x8B\x07\x4C",
         {{"\x48\x8B?\x40", .mask = "\xFF\xFF\x00\xF0"}, {"?\x07", .mask = "\x00\xFF"}},
         HAY_OVERLAPPING,
         .matches = {{1, 3, 1}, {0, 4, 0}}},
        {"aA",
         {{"a", .mask = "\x1F"}, {.bytes = "z"}},
         HAY_OVERLAPPING,
         true,
         .matches = {{0, 1, 0}, {1, 2, 0}}},
        {"k=pw-blue7green",
         {{.bytes = "pw-blue7"}, {.bytes = "7green"}},
         HAY_MERGED,
         .matches = {{2, 15, 0}}},
        {"tok-4411", {{.bytes = "tok"}, {.bytes = "tok-4411"}}, HAY_MERGED, .matches = {{0, 8, 1}}},
        {"abcd", {{.bytes = "ab"}, {.bytes = "cd"}}, HAY_MERGED, .matches = {{0, 2, 0}, {2, 4, 1}}},
        {"CLASSIC ass",
         {{.bytes = "ass"}, {"classic", .flags = HAY_TERM_ALLOW}},
         HAY_LEFTMOST_LONGEST,
         true,
         .matches = {{8, 11, 0}}},
        {"ak aK Ak",
         {{"ak", .mask = "\xFF\xDF", .flags = HAY_TERM_MATCH_CASE},
          {"z", .flags = HAY_TERM_MATCH_CASE}},
         .fold = true,
         .matches = {{0, 2, 0}, {3, 5, 0}}},
    };
    h->auto_only = true;
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        check_answer(h, &answers[i]);
    }
}

static void fill_mask(rng *random, uint8_t *mask, size_t len) {
    static const uint8_t wild[] = {0, 0, 0xF0, 0x0F, 0xDF, 0xFE};
    const size_t fixed = rng_below(random, 8);
    for (size_t i = 0; i < len; i++) {
        mask[i] = rng_below(random, 8) < fixed ? 0xFF : wild[rng_below(random, COUNT_OF(wild))];
    }
}

/* Needles cut from the text seldom lie at its ends, so most that must lie there are cut from there.
 */
static hay_needle at_its_end(rng *random, const problem *p, hay_needle needle, uint32_t flags) {
    if (needle.len > p->len || is_utf8_problem(p) || rng_below(random, 4) == 0) {
        return needle;
    }
    return flags & HAY_TERM_AT_START ? (hay_needle){p->text, needle.len}
           : flags & HAY_TERM_AT_END ? (hay_needle){p->text + p->len - needle.len, needle.len}
                                     : needle;
}

/* The conditions that have no hay_term_flag get the bits above those that have. */
enum { MASKED = 2 * HAY_TERM_AT_END, MIN_START = 2 * MASKED, MAX_END = 2 * MIN_START };

/* Gives the needles a random few of the `kinds` of condition. If the only kind is to start or end
 * the text, every needle gets it. */
static void check_with(harness *h, problem p, uint32_t kinds, void (*check)(harness *, problem)) {
    rng *random = &h->random;
    const bool all_alike = kinds == HAY_TERM_AT_START || kinds == HAY_TERM_AT_END;
    hay_term *terms = allocate(p.count, sizeof *terms);
    hay_needle *needles = allocate(p.count, sizeof *needles);
    uint8_t **masks = allocate(p.count, sizeof *masks);
    for (size_t i = 0; i < p.count; i++) {
        const uint32_t some = kinds & (uint32_t)rng_below(random, 256);
        const uint32_t chosen = all_alike ? kinds
                                : i % 2   ? some & (uint32_t)rng_below(random, 256)
                                          : some;
        needles[i] = at_its_end(random, &p, p.needles[i], chosen);
        terms[i].flags = chosen % MASKED;
        terms[i].min_start = chosen & MIN_START ? any_length(h, p.len + 1) : 0;
        terms[i].max_end = chosen & MAX_END ? terms[i].min_start + any_length(h, p.len + 2) : 0;
        if (chosen & MASKED && !is_utf8_problem(&p)) {
            terms[i].mask = masks[i] = allocate(needles[i].len, 1);
            fill_mask(random, masks[i], needles[i].len);
        }
    }
    p.needles = needles;
    p.terms = terms;
    check(h, p);
    if (rng_below(random, 4) == 0) { /* only one mode takes allowed terms */
        for (size_t i = 0; i < p.count; i++) {
            terms[i] = kinds % 2 ? terms[i] : (hay_term){0};
            terms[i].flags |= rng_below(random, 3) == 0 ? HAY_TERM_ALLOW : 0;
        }
        check(h, p);
    }
    for (size_t i = 0; i < p.count; i++) {
        free(masks[i]);
    }
    free((void *)masks);
    free(needles);
    free(terms);
}

static void check_with_any(harness *h, problem p) {
    const bool every_cut = p.len < 20 && rng_below(&h->random, 50) == 0;
    const size_t choice = rng_below(&h->random, 320);
    check_with(h, p, choice < 256 ? (uint32_t)choice : (uint32_t)HAY_TERM_AT_START << choice % 2,
               every_cut ? check_every_cut : check_problem);
}

static void check_with_masks(harness *h, problem p) {
    check_with(h, p, MASKED | (uint32_t)rng_below(&h->random, 256), check_problem);
}

static void expect_term_paths(harness *h) {
    expect_path(h, HAY_PATH_BETWEEN_ZONES);
    expect_path(h, HAY_PATH_TERM_REJECTED);
    expect_path(h, HAY_PATH_TERM_WAITS);
}

static void check_tiny_shapes(harness *h, size_t rounds) {
    h->auto_only = true;
    for (dealer d = new_dealer(h, rounds); next_round(&d);) {
        const rules_shape shape = deal_tiny_shape(h, &d, KINDS_WITH_PLAIN, 5);
        check_tokens(h, &d, shape, check_with_any);
    }
}

void check_tiny_terms(harness *h) {
    check_tiny_shapes(h, 6000);
    expect_path(h, HAY_PATH_AFFIXES);
    expect_path(h, HAY_PATH_MASKS);
    expect_term_paths(h);
}

/* Long enough for several rounds, and for bounds in several groups. */
static void check_long_shapes(harness *h, size_t rounds, size_t first_rules,
                              void (*check)(harness *, problem)) {
    h->auto_only = true;
    for (dealer d = new_dealer(h, rounds); next_round(&d);) {
        rules_shape shape = {.rows = rng_between(&h->random, 2, 12)};
        shape.text_tokens = deal_length(&d, 10000);
        shape.count = any_length(h, 60);
        shape.longest = one_in(&d, 5) ? 300 : 12;
        shape.rules = first_rules + deal(&d, KINDS_WITH_PLAIN - first_rules);
        shape.rarity = one_in(&d, 2) ? 2 : 100;
        shape.period = one_in(&d, 4) ? any_length(h, 6) : 0;
        check_tokens(h, &d, shape, check);
    }
}

void check_random_terms(harness *h) {
    check_long_shapes(h, 200, 0, check_with_any);
    expect_term_paths(h);
}

void check_signatures(harness *h) {
    check_long_shapes(h, 200, RULE_KINDS, check_with_masks);
    expect_path(h, HAY_PATH_FULL_ROUND);
    expect_term_paths(h);
}

/* The automaton's answers must pass the same tests as the trie's. */
void check_terms_by_automaton(harness *h) {
    set_path(HAY_PATH_AUTOMATON, HAY_PATH_FORCED);
    check_tiny_shapes(h, 2000);
    check_long_shapes(h, 60, 0, check_with_any);
    expect_path(h, HAY_PATH_DEFERRED);
    set_path(HAY_PATH_AUTOMATON, HAY_PATH_AS_CHOSEN);
}

/* A term that is excused from the word test has no key in the filter on words. */
void check_terms_by_words(harness *h) {
    set_path(HAY_PATH_WORDS, HAY_PATH_FORCED);
    check_tiny_shapes(h, 3000);
    check_long_shapes(h, 100, 0, check_with_any);
    expect_path(h, HAY_PATH_WORDS);
    set_path(HAY_PATH_WORDS, HAY_PATH_AS_CHOSEN);
}
