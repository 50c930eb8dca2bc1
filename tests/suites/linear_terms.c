/* The bound for terms, by counting work. They are allowed what a plain set is, and a little for
 * each occurrence that has to be tested. */
#include "suites/work_meter.h"

enum { BLOCKS_PER_TEST = 60 };

/* For each chunk, a stream goes over the last positions again to tell what is under way. */
enum { BLOCKS_PER_TERMS_CHUNK = 750 };

/* In every mode and operation. The text has about so many occurrences to test at each byte. */
static void search_terms(const hay_term *terms, size_t count, size_t tests_per_byte) {
    blocks_per_byte = BLOCKS_PER_BYTE + BLOCKS_PER_TEST * tests_per_byte;
    blocks_per_chunk = BLOCKS_PER_TERMS_CHUNK;
    for (hay_mode mode = 0; mode <= HAY_OVERLAPPING; mode++) {
        const hay_options options = {mode, .letter_case = HAY_CASE_FOLD_ASCII};
        hay_searcher *searcher = NULL;
        cr_assert_eq(hay_searcher_new_terms(terms, count, &options, NULL, &searcher), HAY_OK);
        meter_every_operation(searcher, 0, options);
        hay_searcher_free(searcher);
    }
}

/* The first term never matches. It must not be sought far ahead again for each batch of the second
 * term's matches. */
Test(work, a_rare_term_beside_a_dense_one) {
    memset(text, 'a', TEXT_LEN);
    search_terms((hay_term[]){{"xyz", 3, .max_end = TEXT_LEN / 2}, {"a", .len = 1}}, 2, 0);
    search_terms((hay_term[]){{"x?z", 3, .mask = "\xFF\0\xFF"}, {"a", .len = 1}}, 2, 0);
    assert_path(HAY_PATH_BETWEEN_ZONES);
    assert_path(HAY_PATH_MASKS);
}

Test(work, a_dense_masked_term_beside_a_rare_one) {
    memset(text, 'a', TEXT_LEN);
    search_terms((hay_term[]){{"a?a", 3, .mask = "\xFF\0\xFF"}, {"xyz", .len = 3}}, 2, 3);
    assert_path(HAY_PATH_FULL_ROUND);
}

Test(work, every_occurrence_is_rejected) {
    memset(text, 'a', TEXT_LEN);
    search_terms((hay_term[]){{"aA", 2, .flags = HAY_TERM_MATCH_CASE},
                              {"a?b", 3, .mask = "\xFF\0\xFF"},
                              {"aa?\0", 4, .mask = "\xFF\xFF\0\xF0"},
                              {"aaaa", 4, .flags = HAY_TERM_AT_END},
                              {"z", .len = 1}},
                 5, 3);
    assert_path(HAY_PATH_TERM_REJECTED);
}

/* A stream may go over a term's length again for each chunk, so these are short. */
Test(work, terms_that_overlap_themselves) {
    enum { LEN = 40 };
    uint8_t first[LEN];
    uint8_t last[LEN];
    memset(text, 'a', TEXT_LEN);
    memset(first, 'a', LEN);
    memset(last, 'a', LEN);
    first[0] = last[LEN - 1] = 'b';
    set_path(HAY_PATH_UNFILTERED, HAY_PATH_FORCED); /* or a filter would look for the flaws */
    search_terms((hay_term[]){{first, LEN, .min_start = 1}, {last, .len = LEN}}, 2, 1);
    assert_path(HAY_PATH_DEFERRED);
}

/* Long ones keep the bound in a single call. */
Test(work, long_terms_that_overlap_themselves) {
    static uint8_t first[NEEDLE_LEN];
    static uint8_t last[NEEDLE_LEN];
    memset(text, 'a', TEXT_LEN);
    memset(first, 'a', NEEDLE_LEN);
    memset(last, 'a', NEEDLE_LEN);
    first[0] = last[NEEDLE_LEN - 1] = 'b';
    const hay_term terms[] = {{first, NEEDLE_LEN, .min_start = 1}, {last, .len = NEEDLE_LEN}};
    set_path(HAY_PATH_UNFILTERED, HAY_PATH_FORCED);
    blocks_per_byte = 2 * (uint64_t)BLOCKS_PER_BYTE; /* the blocks of an rfind overlap by half */
    for (hay_options options = {0}; options.mode <= HAY_OVERLAPPING; options.mode++) {
        hay_searcher *searcher = NULL;
        cr_assert_eq(hay_searcher_new_terms(terms, 2, &options, NULL, &searcher), HAY_OK);
        work = 0;
        cr_expect_eq(hay_searcher_count(searcher, text, TEXT_LEN), 0);
        expect_linear("count", 0, 0, options);
        cr_expect_eq(pull_one_by_one(searcher, TEXT_LEN), 0);
        expect_linear("cursor", 0, 0, options);
        cr_expect_not(hay_searcher_rfind(searcher, text, TEXT_LEN, NULL));
        expect_linear("rfind", 0, 0, options);
        hay_searcher_free(searcher);
    }
    assert_path(HAY_PATH_DEFERRED);
}
