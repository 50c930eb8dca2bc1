/* The linear bound under Unicode's case and whole words, by counting work. */
#include "suites/work_meter.h"

static const struct {
    const char *text, *needle; /* each is repeated */
    const char *short_needle;
} inputs[] = {
    {"\u212A", "k", "K"}, /* every character changes its length */
    {"k\u212A ", "kk ", "kk"},
    {"\xE2\x84k\x80", "k", "k"}, /* invalid bytes */
    {"a", "a", "a"},             /* the word test rejects every occurrence */
    {"ab ", "b a", "b a"},
    {"a ", "a ", "a"}, /* it accepts them, while the long needle stays open */
    {"Ѐ", "р", "рр"},  /* they differ in bits that the filter ignores */
    {"О ", "о ", "о"},
};

/* Each input is searched twice: the second time, the long needle ends in a byte that the text
 * lacks. */
static void search_inputs(hay_options options, size_t count) {
    static uint8_t needle[NEEDLE_LEN];
    allow_for_folding();
    for (unsigned k = 0; k < 2 * COUNT_OF(inputs); k++) {
        const bool is_flawed = k % 2;
        const size_t unit = strlen(inputs[k / 2].needle);
        const size_t len = (NEEDLE_LEN - 1) / unit * unit;
        fill_periodic(text, TEXT_LEN, inputs[k / 2].text);
        fill_periodic(needle, len, inputs[k / 2].needle);
        needle[len] = 'x';
        const hay_needle needles[] = {{needle, len + is_flawed},
                                      text_needle(inputs[k / 2].short_needle)};
        search_every_way(needles, count, k, options);
    }
}

Test(work, unicode_case) {
    search_inputs((hay_options){HAY_OVERLAPPING, HAY_CASE_FOLD_UTF8, .isa = HAY_ISA_BEST}, 1);
    search_inputs((hay_options){.letter_case = HAY_CASE_FOLD_UTF8}, 2);
    assert_path(HAY_PATH_FOLDED_SEGMENT);
    assert_path(HAY_PATH_BEYOND_SEGMENT);
    assert_path(HAY_PATH_DEFERRED);
}

Test(work, whole_words) {
    search_inputs((hay_options){.boundary = HAY_WHOLE_WORDS_ASCII}, 2);
    search_inputs(
        (hay_options){HAY_OVERLAPPING, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}, 2);
    search_inputs(
        (hay_options){HAY_LEFTMOST_LONGEST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8},
        2);
    assert_path(HAY_PATH_DEFERRED);
}

/* The word test rejects one end of each occurrence of the short needle, which is listed many
 * times. */
Test(work, unicode_case_with_ascii_words_and_duplicates) {
    enum { COUNT = 2000 };
    static hay_needle needles[COUNT];
    needles[0] = text_needle("k k");
    for (size_t i = 1; i < COUNT; i++) {
        needles[i] = text_needle("s");
    }
    fill_periodic(text, TEXT_LEN, "as sa ");
    allow_for_folding();
    set_path(HAY_PATH_AUTOMATON, HAY_PATH_FORCED);
    for (hay_mode mode = HAY_LEFTMOST_LONGEST; mode <= HAY_OVERLAPPING; mode++) {
        forget_paths();
        search_every_way(
            needles, COUNT, 0,
            (hay_options){mode, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII});
        assert_path(HAY_PATH_REJECTED);
    }
}

/* One needle is linear even where its case affects the word test. */
Test(work, unicode_case_with_ascii_words) {
    search_inputs(
        (hay_options){.letter_case = HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII}, 1);
    assert_path(HAY_PATH_REJECTED);
}

/* Each start has an occurrence of many needles, and the word test rejects them all. Only the
 * longest may need testing, though the text is folded and the needles are far longer than a
 * segment. */
Test(work, nested_needles_that_all_end_inside_a_word) {
    enum { COUNT = 200, UNIT = 3, STEP = 30 * UNIT };
    static uint8_t bytes[COUNT * STEP + 2];
    static hay_needle needles[COUNT];
    fill_periodic(text, TEXT_LEN, "\u212Ab ");
    fill_periodic(bytes, sizeof bytes, "kb ");
    allow_for_folding();
    for (hay_mode mode = 0; mode <= HAY_OVERLAPPING; mode++) {
        for (size_t i = 0; i < COUNT; i++) { /* the flaw is at the end that is walked last */
            needles[i] = (hay_needle){bytes + (mode == HAY_OVERLAPPING), i * STEP + 1};
        }
        forget_paths();
        search_every_way(needles, COUNT, 0,
                         (hay_options){mode, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8});
        assert_path(HAY_PATH_DEFERRED);
    }
}

/* Both needles start outside the segment in which they end, and the text's length changes on the
 * way there. To place the short one's matches must not cost the long one its place. */
Test(work, overlapping_matches_that_start_before_their_segment) {
    static uint8_t run[NEEDLE_LEN];
    memset(run, 'k', NEEDLE_LEN);
    fill_periodic(text, TEXT_LEN, "\u212A");
    const hay_options options = {HAY_OVERLAPPING, .letter_case = HAY_CASE_FOLD_UTF8};
    hay_searcher *searcher = compile((hay_needle[]){{run, NEEDLE_LEN}, {run, 200}}, 2, options);
    size_t matches = 0;
    blocks_per_byte = 2 * (uint64_t)BLOCKS_PER_BYTE_BY_CHARS;
    work = 0;
    hay_searcher_each(searcher, text, TEXT_LEN, count_match, &matches);
    expect_linear("each", 0, 0, options);
    cr_expect_eq(matches, 2 * (TEXT_LEN / 3 + 1) - NEEDLE_LEN - 200);
    hay_searcher_free(searcher);
}

/* A token may be endless, or every other byte may start one that passes. */
Test(work, the_filter_on_words) {
    static const char *const units[] = {"a", "a ", "д", "д-", "한 ", "a\xD0"};
    const hay_needle needles[] = {text_needle("a a b"), text_needle("д-д-x"),
                                  text_needle("한 한 x"), text_needle("-a-")};
    set_path(HAY_PATH_WORDS, HAY_PATH_FORCED);
    for (unsigned k = 0; k < COUNT_OF(units); k++) {
        fill_periodic(text, TEXT_LEN, units[k]);
        for (hay_mode mode = HAY_LEFTMOST_LONGEST; mode <= HAY_OVERLAPPING; mode++) {
            blocks_per_byte = 2 * (uint64_t)BLOCKS_PER_BYTE;
            blocks_per_chunk = 2 * (uint64_t)BLOCKS_PER_CALL;
            search_every_way(needles, COUNT_OF(needles), k,
                             (hay_options){mode, .boundary = HAY_WHOLE_WORDS_UTF8});
        }
    }
    assert_path(HAY_PATH_WORDS);
}
