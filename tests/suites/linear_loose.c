/* The linear bound with loose matching, by counting work. */
#include "suites/work_meter.h"

/* Each character of these texts goes through the whole definition of folding, and a long unit is
 * read again a few times while a segment grows to hold it. To read it again for each segment, or
 * for each chunk, would take tens of times as much. */
enum { BLOCKS_PER_LOOSE_BYTE = 1200 };

/* A stream folds again what it keeps: a needle's length, and a unit that has been cut short. In a
 * run of marks that is some 600 bytes, at about 70 blocks each. A stream that did not cut the run
 * would take five times as much over so many chunks. */
enum { BLOCKS_PER_LOOSE_CHUNK = 50000, MOST_LOOSE_CHUNKS = 8192 };

static void search_runs(hay_mode mode, size_t period) {
    static const char *const fillers[] = {" ",      "\r\n",    "_", "\u0301", "\u0E38\u0E48",
                                          "\u200D", "\u0640 _"};
    const hay_needle needles[] = {text_needle("a b"), text_needle("ab"), text_needle("aaaaaaaax")};
    hay_options options = {mode, .letter_case = HAY_CASE_FOLD_UTF8};
    hay_options_set_loose(&options,
                          &(hay_loose){false, true, true, &(hay_translation){'_', HAY_TO_NOTHING},
                                       .translate_count = 1});
    blocks_per_byte = BLOCKS_PER_LOOSE_BYTE;
    blocks_per_chunk = BLOCKS_PER_LOOSE_CHUNK;
    most_chunks = MOST_LOOSE_CHUNKS;
    hay_searcher *searcher = compile(needles, COUNT_OF(needles), options);
    for (unsigned k = 0; k < COUNT_OF(fillers); k++) {
        for (size_t at = 0; at < TEXT_LEN; at += period) {
            fill_periodic(text + at, period, fillers[k]);
            memset(text + at + period - 8, 'a', 8);
            memset(text + at, 'a', 6);
        }
        meter_every_operation(searcher, k, options);
    }
    hay_searcher_free(searcher);
}

Test(work, a_run_of_fillers) {
    search_runs(HAY_LEFTMOST_LONGEST, TEXT_LEN);
    assert_path(HAY_PATH_CUT_UNITS);
}

Test(work, many_runs_of_fillers) {
    search_runs(HAY_OVERLAPPING, (size_t)32 * 1024);
}

/* The longest needle that there can be, which nearly matches everywhere. */
Test(work, a_long_loose_needle) {
    static uint8_t needle[HAY_MAX_LOOSE_NEEDLE_BYTES];
    memset(needle, 'e', sizeof needle);
    needle[sizeof needle / 2] = 'x';
    fill_periodic(text, TEXT_LEN, "éeè");
    blocks_per_byte = BLOCKS_PER_BYTE_BY_CHARS;
    for (hay_mode mode = HAY_LEFTMOST_LONGEST; mode <= HAY_OVERLAPPING; mode++) {
        hay_options options = {.mode = mode};
        hay_options_set_loose(&options, &(hay_loose){.ignore_accents = true});
        hay_searcher *searcher =
            compile((hay_needle[]){{needle, sizeof needle}, {"ee", 2}}, 2, options);
        work = 0;
        const uint64_t count = hay_searcher_count(searcher, text, TEXT_LEN);
        expect_linear("count", 0, 0, options);
        cr_expect_eq(pull_one_by_one(searcher, TEXT_LEN), count);
        expect_linear("cursor", count * HAY_MAX_LOOSE_NEEDLE_BYTES / 1024, 0, options);
        hay_searcher_rfind(searcher, text, TEXT_LEN, NULL);
        expect_linear("rfind", 0, 0, options);
        hay_searcher_free(searcher);
    }
    assert_path(HAY_PATH_LARGE_SEGMENT);
}
