/* The paths of the search for one needle: each where it should be chosen, and each forced on and
 * off for every kind of needle. */
#include "conformance/generators.h"

enum { LEN = 24000, LONGEST = 300 };

static void check_cut(harness *h, const uint8_t *text, size_t len, size_t at, size_t needle_len) {
    check_needle(h, text, len, text + at, needle_len);
}

/* Afterwards, the paths that have run are those of this one search. */
static uint64_t count_in(const harness *h, const uint8_t *text, size_t len, const void *needle,
                         size_t needle_len) {
    hay_searcher *searcher =
        compile_in_mode(h, &(hay_needle){needle, needle_len}, 1, HAY_LEFTMOST_FIRST);
    forget_paths();
    const uint64_t count = hay_searcher_count(searcher, text, len);
    hay_searcher_free(searcher);
    return count;
}

/* Ordinary text must stay on the cheap paths. */
static void keep_to_cheap_paths(harness *h, uint8_t *text) {
    fill_random(text, LEN, "etaoin shrdlu", &h->random);
    fill_periodic(text + 100, 4, "Quiz");
    expect(h, count_in(h, text, 200, "Quiz", 4) == 1, "a line's count");
    expect_path(h, HAY_PATH_SCANNER);
    expect_no_path(h, HAY_PATH_BLOCKS);

    expect(h, count_in(h, text, LEN, "Quiz", 4) == 1, "a rare word's count");
    expect_path(h, HAY_PATH_PREFILTER);
    static const hay_path idle[] = {HAY_PATH_SCANNER, HAY_PATH_LEARNING, HAY_PATH_SAMPLING,
                                    HAY_PATH_COUNTING, HAY_PATH_TWO_WAY};
    for (size_t i = 0; i < COUNT_OF(idle); i++) {
        expect_no_path(h, idle[i]);
    }
    check_cut(h, text, LEN, 100, 4);
}

/* Each path is chosen for the text that it is there for. */
static void reach_each_path(harness *h, uint8_t *text) {
    fill_random(text, LEN, "ACGT", &h->random);
    forget_paths();
    check_cut(h, text, LEN, LEN / 2, 10);
    expect_path(h, HAY_PATH_LEARNING);

    forget_paths();
    check_cut(h, text, LEN, LEN / 2, LONGEST);
    expect_path(h, HAY_PATH_SAMPLING);

    forget_paths();
    check_needle(h, text, LEN, "AC", 2);
    expect_path(h, HAY_PATH_COUNTING);

    fill_runs(text, LEN, LONGEST - 1);
    uint8_t run[LONGEST];
    memset(run, 'a', LONGEST);
    expect(h, count_in(h, text, LEN, run, LONGEST) == 0, "a count in short runs");
    expect_path(h, HAY_PATH_JUMPS);
    expect_no_path(h, HAY_PATH_BLOCKS);

    /* Eight anchors cannot tell these runs from the needle. */
    fill_runs(text, LEN, 63);
    expect(h, count_in(h, text, LEN, run, 64) == 0, "a count in shorter runs");
    expect_path(h, HAY_PATH_TWO_WAY);
    check_needle(h, text, LEN, run, 64);
}

/* A mask with few bytes to choose from: a wildcard or a byte taken twice must not pass for an
 * anchor, or the search would skip the verification. The needle's repeats weigh on the choice. */
static void choose_among_wildcards(harness *h, uint8_t *text) {
    uint8_t needle[24];
    uint8_t mask[sizeof needle];
    memset(needle, 'a', sizeof needle);
    fill_random(text, LEN / 4, "ab", &h->random);
    for (size_t len = 4; len <= sizeof needle; len++) {
        for (size_t kept = 1; kept <= 3; kept++) {
            memset(mask, 0, len);
            memset(mask + len - kept, 0xFF, kept);
            check_one_searcher(
                h, (problem){text, LEN / 4, &(hay_needle){needle, len}, 1, mask, .fold = false},
                HAY_OVERLAPPING, HAY_AUTO);
        }
    }
}

/* Exact, folded and masked needles of each length at which the kernel takes another path. */
static void try_every_kind(harness *h, uint8_t *text) {
    static const size_t lens[] = {1, 2, 3, 4, 9, 40, 65, LONGEST};
    uint8_t mask[LONGEST];
    fill_random(mask, LONGEST, "\xFF\xFF\xFF\xFE", &h->random);
    for (size_t i = 0; i < COUNT_OF(lens); i++) {
        const size_t len = i % 2 ? LEN / 8 : lens[i] + 200;
        fill_any(h, text, len);
        memset(text + len / 2, 'a', len / 4);
        const hay_needle needle = {text + rng_below(&h->random, len - lens[i]), lens[i]};
        check_problem(h, (problem){text, len, &needle, 1, NULL, .fold = false});
        check_problem(h, (problem){text, len, &needle, 1, i / 2 % 2 ? mask : NULL, .fold = true});
    }
    fill_runs(text, LEN / 8, LONGEST - 1);
    text[LONGEST * 4 - 1] = 'a';
    check_cut(h, text, LEN / 8, (size_t)LONGEST * 3, LONGEST);
}

void check_needle_paths(harness *h) {
    static const hay_path optional[] = {HAY_PATH_SCANNER,  HAY_PATH_PREFILTER, HAY_PATH_LEARNING,
                                        HAY_PATH_SAMPLING, HAY_PATH_TWO_WAY,   HAY_PATH_COUNTING,
                                        HAY_PATH_JUMPS};
    uint8_t *text = allocate(LEN, 1);
    h->auto_only = true;
    keep_to_cheap_paths(h, text);
    reach_each_path(h, text);
    choose_among_wildcards(h, text);
    for (size_t i = 0; PATHS_ARE_CONTROLLED && i < COUNT_OF(optional); i++) {
        set_path(optional[i], HAY_PATH_FORCED);
        forget_paths();
        try_every_kind(h, text);
        expect_path(h, optional[i]);
        set_path(optional[i], HAY_PATH_OFF);
        forget_paths();
        try_every_kind(h, text);
        expect_no_path(h, optional[i]);
        set_path(optional[i], HAY_PATH_AS_CHOSEN);
    }
    free(text);
}
