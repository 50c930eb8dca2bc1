/* Searches that would be linear whatever they did, but that should not do much more work than a
 * like search does. */
#include "suites/work_meter.h"

static uint64_t work_of_count(const hay_needle *needles, size_t count, hay_options options) {
    hay_searcher *searcher = compile(needles, count, options);
    work = 0;
    forget_paths();
    hay_searcher_count(searcher, text, TEXT_LEN);
    const uint64_t done = work;
    hay_searcher_free(searcher);
    return done;
}

static void expect_within(uint64_t done, double times, uint64_t other) {
    cr_expect_leq((double)done, times * (double)other, "%llu blocks against %llu",
                  (unsigned long long)done, (unsigned long long)other);
}

/* They are too few to teach the scan an anchor. A find must not start afresh after each. */
Test(work, a_find_passes_sparse_false_candidates_as_a_count_does) {
    const hay_needle needle = text_needle("Connection reset");
    for (size_t gap = 600; gap < 5000; gap *= 2) {
        memset(text, '.', TEXT_LEN);
        for (size_t at = 0; at + gap < TEXT_LEN; at += gap) {
            fill_periodic(text + at, needle.len, "Connection resEt");
        }
        for (hay_isa isa = next_isa(0); isa; isa = next_isa(isa)) {
            const uint64_t counted = work_of_count(&needle, 1, (hay_options){.isa = isa});
            hay_searcher *searcher = compile(&needle, 1, (hay_options){.isa = isa});
            work = 0;
            cr_assert_not(hay_searcher_find(searcher, text, TEXT_LEN, NULL));
            expect_within(work, 1.5, counted);
            hay_searcher_free(searcher);
        }
    }
}

/* The filter must look where the needles differ, from whichever end the mode has them walked. */
Test(work, urls_among_their_siblings_cost_the_same_in_every_mode) {
    enum { COUNT = 6, URL_BYTES = 64 };
    static const char *const endings[] = {".json", "/index.html", "?page=1"};
    static const unsigned numbers[COUNT] = {10611, 4943, 12937, 1582, 2373, 17559};
    char urls[COUNT][URL_BYTES];
    hay_needle needles[COUNT];
    for (size_t e = 0; e < COUNT_OF(endings); e++) {
        for (size_t i = 0; i < COUNT; i++) {
            snprintf(urls[i], URL_BYTES, "https://example.com/users/%u%s", numbers[i], endings[e]);
            needles[i] = text_needle(urls[i]);
        }
        memset(text, '\n', TEXT_LEN);
        for (size_t at = 0; at + URL_BYTES <= TEXT_LEN; at += URL_BYTES) {
            snprintf((char *)text + at, URL_BYTES, "https://example.com/users/%zu%s", at / 7,
                     endings[e]);
        }
        expect_within(work_of_count(needles, COUNT, (hay_options){.mode = HAY_OVERLAPPING}), 2,
                      work_of_count(needles, COUNT, (hay_options){0}));
    }
}

/* However many the words are, their alphabet alone rules out such a text. */
Test(work, many_words_in_binary_data_are_not_hashed) {
    enum { COUNT = 3000, LEN = 8 };
    static uint8_t words[COUNT][LEN];
    static hay_needle needles[COUNT];
    rng random = {1};
    for (size_t i = 0; i < COUNT; i++) {
        fill_random(words[i], LEN, "abcdefghijklmnopqrstuvwxyz", &random);
        needles[i] = (hay_needle){words[i], 5 + i % 4};
    }
    fill_random(text, TEXT_LEN, NULL, &random);
    for (hay_isa isa = next_isa(HAY_ISA_SSE2); isa; isa = next_isa(isa)) { /* those with Teddy */
        work_of_count(needles, COUNT, (hay_options){.isa = isa});
        assert_path(HAY_PATH_QUICK_KEYS);
        cr_expect(path_was_idle(HAY_PATH_GRAMS));
    }
}

/* The Kelvin sign folds to k, and a dash shares its first byte. Each of a cursor's batches may
 * fold the text only a little beyond its own matches, however much text is left. */
Test(work, a_cursor_folds_in_one_pass) {
    enum { SHORT = 1024 };
    const hay_needle needle = text_needle("k");
    fill_periodic(text, TEXT_LEN, "kkkkkkkkkkkkkkkkkkkkkkkkkkkkk\u2014");
    for (hay_isa isa = next_isa(0); isa; isa = next_isa(isa)) {
        hay_searcher *searcher =
            compile(&needle, 1, (hay_options){.letter_case = HAY_CASE_FOLD_UTF8, .isa = isa});
        work = 0;
        pull_one_by_one(searcher, SHORT);
        const uint64_t in_short_text = work;
        work = 0;
        cr_assert_eq(pull_one_by_one(searcher, TEXT_LEN), (uint64_t)TEXT_LEN / 32 * 29);
        expect_within(work, 1.5, in_short_text * (TEXT_LEN / SHORT));
        hay_searcher_free(searcher);
    }
}

/* Whether the text needs folding is asked only of the bytes that a walk can reach. */
Test(work, a_prefix_or_a_suffix_is_sought_only_at_its_end) {
    fill_periodic(text, TEXT_LEN, "asks");
    for (uint32_t flags = HAY_TERM_AT_START; flags <= HAY_TERM_AT_END; flags *= 2) {
        const hay_options options = {.letter_case = HAY_CASE_FOLD_UTF8};
        hay_searcher *searcher = NULL;
        hay_searcher_new_terms(&(hay_term){"ASKS", 4, .flags = flags}, 1, &options, NULL,
                               &searcher);
        work = 0;
        cr_expect(hay_searcher_find(searcher, text, TEXT_LEN, NULL));
        cr_expect(hay_searcher_find(searcher, text, TEXT_LEN, &(hay_match){0}));
        cr_expect_lt(work, TEXT_LEN / 100);
        hay_searcher_free(searcher);
    }
}
