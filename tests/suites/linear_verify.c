/* The linear bound of verification and its tests, on lists that are not repetitive, by counting
 * work. The filter can tell none of their needles apart, so each candidate has them all to rule
 * out. */
#include "suites/work_meter.h"

enum { COUNT = 20000, UNIT_LEN = 4096 };

static hay_needle needles[COUNT];

static void search_in_every_mode(size_t count, hay_options options) {
    for (options.mode = 0; options.mode <= HAY_OVERLAPPING; options.mode++) {
        forget_paths();
        search_every_way(needles, count, 0, options);
        cr_assert(path_was_idle(HAY_PATH_AUTOMATON), "mode %d", options.mode);
        cr_assert(path_ran(HAY_PATH_ONE_BY_ONE), "mode %d", options.mode);
    }
}

/* They differ only in the middle, which lies beyond any key, and the text repeats a sibling. */
Test(work, needles_that_all_have_one_key) {
    enum { SHARED = 260, OWN = 4, LEN = 2 * SHARED + OWN };
    static uint8_t bytes[COUNT][LEN];
    rng random = {1};
    fill_random(text, LEN, "abcdefghijklmnopqrstuvwxyz", &random);
    fill_by_repeating(text, TEXT_LEN, LEN);
    for (size_t i = 0; i < COUNT; i++) {
        memcpy(bytes[i], text, LEN);
        fill_random(bytes[i] + SHARED, OWN, "0123456789ABCDEF", &random);
        needles[i] = (hay_needle){bytes[i], LEN};
    }
    search_in_every_mode(COUNT, (hay_options){0});
}

/* The word test rejects one end of each occurrence in turn. */
Test(work, duplicates_are_rejected_all_at_once) {
    fill_periodic(text, TEXT_LEN, "abc cab ");
    for (size_t i = 0; i < COUNT; i++) {
        needles[i] = text_needle(i == 0 ? "xyz" : "ab");
    }
    blocks_per_byte = 2 * (uint64_t)BLOCKS_PER_BYTE;
    search_in_every_mode(COUNT, (hay_options){.boundary = HAY_WHOLE_WORDS_ASCII});
    assert_path(HAY_PATH_REJECTED);
}

/* Every start and every ending of one long word is a needle. The text has a long s for each s,
 * so that each rejected needle's end has to be mapped to it. The longer ones are deferred. */
Test(work, nested_needles_are_rejected_in_one_pass) {
    static uint8_t word[UNIT_LEN];
    size_t len = 0;
    fill_random(word, UNIT_LEN, "abcdefghijklmnopqrstuvwxyz", &(rng){1});
    for (size_t i = 0; i < UNIT_LEN; i++) {
        const char *spelling = word[i] == 's' ? "ſ" : (char[]){(char)word[i], 0};
        len += (size_t)snprintf((char *)text + len, 3, "%s", spelling);
    }
    text[len++] = ' ';
    fill_by_repeating(text, TEXT_LEN, len);
    allow_for_folding();
    for (hay_mode mode = HAY_LEFTMOST_LONGEST; mode <= HAY_OVERLAPPING; mode++) {
        for (size_t i = 1; i < UNIT_LEN; i++) {
            needles[i - 1] = (hay_needle){word + (mode == HAY_OVERLAPPING ? UNIT_LEN - i : 0), i};
        }
        forget_paths();
        search_every_way(needles, UNIT_LEN - 1, 0,
                         (hay_options){mode, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8});
        assert_path(HAY_PATH_REJECTED);
        assert_path(HAY_PATH_FOLDED_SEGMENT);
    }
}
