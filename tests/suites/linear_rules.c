/* The linear bound under Unicode's case and whole words, by counting work. */
#include "suites/work_meter.h"

static const struct {
    const char *text, *needle; /* each is repeated */
    const char *short_needle;
} inputs[] = {
    {"\u212A", "k", "K"}, /* nothing but strays */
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
    blocks_a_byte = BLOCKS_A_BYTE_BY_CHARS;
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
    assert_path(HAY_PATH_STRAYS);
    assert_path(HAY_PATH_WALK_BY_CHARS);
    assert_path(HAY_PATH_HAND_OVER);
}

Test(work, whole_words) {
    search_inputs((hay_options){.boundary = HAY_WHOLE_WORDS_ASCII}, 2);
    search_inputs(
        (hay_options){HAY_OVERLAPPING, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}, 2);
    search_inputs(
        (hay_options){HAY_LEFTMOST_LONGEST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8},
        2);
    assert_path(HAY_PATH_MARKED_WORDS);
}

/* The automaton's test rejects each occurrence of the short needle, which is listed many times and
 * lies within no other. */
Test(work, unicode_case_with_ascii_words_and_duplicates) {
    enum { COUNT = 2000 };
    static hay_needle needles[COUNT];
    needles[0] = text_needle("k k");
    for (size_t i = 1; i < COUNT; i++) {
        needles[i] = text_needle("s");
    }
    fill_periodic(text, TEXT_LEN, "as ");
    blocks_a_byte = BLOCKS_A_BYTE_BY_CHARS;
    set_path(HAY_PATH_AUTOMATON, HAY_PATH_FORCED);
    set_path(HAY_PATH_HAND_OVER, HAY_PATH_FORCED);
    for (hay_mode mode = HAY_LEFTMOST_LONGEST; mode <= HAY_OVERLAPPING; mode++) {
        forget_paths();
        search_every_way(
            needles, COUNT, 0,
            (hay_options){mode, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII});
        assert_path(HAY_PATH_TESTED_WORDS);
    }
}

/* With one needle, even the rules that have no marks are linear. */
Test(work, unicode_case_with_ascii_words) {
    search_inputs(
        (hay_options){.letter_case = HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII}, 1);
    assert_path(HAY_PATH_TESTED_WORDS);
}
