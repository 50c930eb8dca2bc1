/* The bound for terms, by counting work. Each text has at most a few occurrences for a byte. */
#include "suites/work_meter.h"

static void search_terms(const hay_term *terms, size_t count) {
    blocks_a_byte = BLOCKS_A_BYTE_BY_CHARS;
    for (hay_mode mode = 0; mode <= HAY_OVERLAPPING; mode++) {
        const hay_options options = {mode, .letter_case = HAY_CASE_FOLD_ASCII};
        hay_searcher *searcher = NULL;
        cr_assert_eq(hay_searcher_new_terms(terms, count, &options, NULL, &searcher), HAY_OK);
        work = 0;
        const uint64_t matches = hay_searcher_count(searcher, text, TEXT_LEN);
        expect_linear("count", 0, 0, options);
        cr_expect_eq(pull_one_by_one(searcher, TEXT_LEN), matches);
        expect_linear("cursor", matches * BLOCKS_A_PULL / BLOCKS_A_CALL, 0, options);
        hay_searcher_rfind(searcher, text, TEXT_LEN, &(hay_match){0});
        expect_linear("rfind", 0, 0, options);
        hay_searcher_free(searcher);
    }
}

/* The first term never matches. It must not be sought far ahead again for each round of the second
 * term's matches. */
Test(work, a_rare_part_beside_a_dense_one) {
    memset(text, 'a', TEXT_LEN);
    search_terms((hay_term[]){{"xyz", 3, .max_end = 2 * (uint64_t)TEXT_LEN}, {"a", .len = 1}}, 2);
    assert_path(HAY_PATH_FULL_ROUND);
}

Test(work, every_occurrence_is_rejected) {
    memset(text, 'a', TEXT_LEN);
    search_terms((hay_term[]){{"aA", 2, .flags = HAY_TERM_MATCH_CASE},
                              {"a?b", 3, .mask = "\xFF\0\xFF"},
                              {"aa?\0", 4, .mask = "\xFF\xFF\0\xF0"},
                              {"aaaa", 4, .flags = HAY_TERM_AT_END},
                              {"z", .len = 1}},
                 5);
    assert_path(HAY_PATH_TERM_REJECTED);
}

/* A part's engine keeps its own bound. */
Test(work, terms_that_overlap_themselves) {
    static uint8_t first[NEEDLE_LEN];
    static uint8_t last[NEEDLE_LEN];
    memset(text, 'a', TEXT_LEN);
    memset(first, 'a', NEEDLE_LEN);
    memset(last, 'a', NEEDLE_LEN);
    first[0] = last[NEEDLE_LEN - 1] = 'b';
    search_terms((hay_term[]){{first, NEEDLE_LEN, .min_start = 1}, {last, .len = NEEDLE_LEN}}, 2);
    assert_path(HAY_PATH_AUTOMATON);
}
