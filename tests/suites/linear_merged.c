/* The linear bound of HAY_MERGED, by counting work. In these texts the occurrences outnumber the
 * bytes many times. */
#include "suites/work_meter.h"

/* Each byte starts a match of the inner engine, and each has its answer from the automaton. */
enum { BLOCKS_PER_MERGED_BYTE = 250 };

Test(work, merged_runs_of_nested_needles) {
    enum { COUNT = 200, STEP = 5 };
    static const size_t periods[] = {TEXT_LEN, 1500, 40};
    static uint8_t run[COUNT * STEP];
    hay_needle needles[COUNT];
    memset(run, 'a', sizeof run);
    for (size_t i = 0; i < COUNT; i++) {
        needles[i] = (hay_needle){run, sizeof run - i * STEP};
    }
    blocks_per_byte = BLOCKS_PER_MERGED_BYTE;
    blocks_per_chunk = (uint64_t)4 * BLOCKS_PER_CALL;
    for (unsigned k = 0; k < COUNT_OF(periods); k++) {
        for (size_t at = 0; at < TEXT_LEN; at++) {
            text[at] = at % periods[k] == periods[k] - 1 ? 'b' : 'a';
        }
        search_every_way(needles, COUNT, k, (hay_options){.mode = HAY_MERGED});
        search_every_way(needles, 1, k, (hay_options){.mode = HAY_MERGED});
    }
}

/* The next match is a whole text away. */
Test(work, a_merged_find_ends_soon_after_its_match) {
    memset(text, 'x', TEXT_LEN);
    text[0] = 'a';
    set_path(HAY_PATH_UNFILTERED, HAY_PATH_FORCED);
    hay_searcher *searcher =
        compile((hay_needle[]){{"a", 1}, {"ab", 2}}, 2, (hay_options){.mode = HAY_MERGED});
    work = 0;
    cr_expect_eq(hay_searcher_count(searcher, text, TEXT_LEN), 1);
    const uint64_t whole_text = work;
    work = 0;
    cr_expect(hay_searcher_find(searcher, text, TEXT_LEN, NULL));
    cr_expect_lt(work, whole_text / 4);
    hay_searcher_free(searcher);
}
