/* The linear bound of searches for bytes, by counting work. */
#include "suites/work_meter.h"

typedef enum {
    ALL_A,
    B_FIRST,
    B_INSIDE,
    B_LAST,
    ABAB,
    RUNS,
    SLIPPING_RUNS,
    THUE_MORSE,
    FIBONACCI,
    KINDS
} kind;

static uint8_t needle[NEEDLE_LEN];

static void make_input(kind k) {
    fill_periodic(text, TEXT_LEN, k == ABAB ? "ab" : "a");
    if (k == THUE_MORSE || k == FIBONACCI) {
        (k == FIBONACCI ? fill_fibonacci : fill_thue_morse)(text, TEXT_LEN);
    }
    memcpy(needle, text, NEEDLE_LEN);
    if (k == RUNS || k == SLIPPING_RUNS) {
        fill_runs(text, TEXT_LEN, k == RUNS ? NEEDLE_LEN - 1 : NEEDLE_LEN * 3 / 4);
    } else if (k != ALL_A) {
        const size_t at = k == B_FIRST ? 0 : (k == B_LAST ? NEEDLE_LEN - 1 : NEEDLE_LEN * 2 / 3);
        needle[at] = other_letter(needle[at]);
    }
}

Test(work, one_needle) {
    for (kind k = 0; k < KINDS; k++) {
        make_input(k);
        for (hay_isa isa = next_isa(0); isa; isa = next_isa(isa)) {
            search_every_way(&(hay_needle){needle, NEEDLE_LEN}, 1, k, (hay_options){.isa = isa});
            search_every_way(&(hay_needle){needle, NEEDLE_LEN}, 1, k,
                             (hay_options){HAY_OVERLAPPING, HAY_CASE_FOLD_ASCII, .isa = isa});
        }
        search_every_way(&(hay_needle){needle, NEEDLE_LEN}, 1, k,
                         (hay_options){HAY_OVERLAPPING, .algorithm = HAY_KMP});
    }
    assert_path(HAY_PATH_LEARNING);
    assert_path(HAY_PATH_TWO_WAY);
}

Test(work, one_shot_calls_and_the_period) {
    const hay_options none = {0};
    for (kind k = 0; k < KINDS; k++) {
        make_input(k);
        work = 0;
        hay_find(text, TEXT_LEN, needle, NEEDLE_LEN);
        expect_linear("hay_find", 0, k, none);
        hay_rfind(text, TEXT_LEN, needle, NEEDLE_LEN);
        expect_linear("hay_rfind", 0, k, none);
        hay_count(text, TEXT_LEN, needle, NEEDLE_LEN);
        expect_linear("hay_count", 0, k, none);
        text[TEXT_LEN - 1] = 'c';
        hay_period(text, TEXT_LEN);
        expect_linear("hay_period", 0, k, none);
    }
    assert_path(HAY_PATH_TWO_WAY);
}

/* The long needle stays open over the short one's matches, and then fails. */
Test(work, a_short_needle_beside_a_long_near_miss) {
    blocks_per_byte = BLOCKS_PER_DEFERRED_BYTE;
    for (kind k = 0; k < KINDS; k++) {
        make_input(k);
        const hay_needle needles[] = {{needle, NEEDLE_LEN}, {"a", 1}};
        for (hay_mode mode = 0; mode <= HAY_OVERLAPPING; mode++) {
            search_every_way(needles, 2, k, (hay_options){.mode = mode});
        }
    }
    assert_path(HAY_PATH_DEFERRED);
}

/* Every position is a candidate, and each walk is deferred. */
Test(work, the_automaton_answers_for_every_position) {
    blocks_per_byte = BLOCKS_PER_DEFERRED_BYTE;
    enum { LONG = 4000 };
    static const kind kinds[] = {ALL_A, ABAB, SLIPPING_RUNS};
    set_path(HAY_PATH_UNFILTERED, HAY_PATH_FORCED); /* or a filter would look for the flaws */
    for (const kind *k = kinds; k < kinds + COUNT_OF(kinds); k++) {
        make_input(*k);
        needle[0] = needle[NEEDLE_LEN - 1] = 'c';
        memcpy(needle + 1, text, LONG);
        memcpy(needle + NEEDLE_LEN - 1 - LONG, text, LONG);
        const hay_needle needles[] = {{needle, LONG + 1},
                                      {needle + NEEDLE_LEN - 1 - LONG, LONG + 1}};
        for (hay_mode mode = HAY_LEFTMOST_LONGEST; mode <= HAY_OVERLAPPING; mode++) {
            forget_paths();
            search_every_way(needles, 2, *k, (hay_options){.mode = mode});
            assert_path(HAY_PATH_DEFERRED);
        }
    }
}

/* Pulls every overlapping match in `len` bytes of the run, at a bounded cost for each. */
static void expect_cheap_pulls(const hay_needle *needles, size_t count, size_t len,
                               uint64_t matches) {
    for (hay_isa isa = next_isa(0); isa; isa = next_isa(isa)) {
        hay_searcher *searcher =
            compile(needles, count, (hay_options){HAY_OVERLAPPING, .isa = isa});
        work = 0;
        cr_expect_eq(pull_one_by_one(searcher, len), matches);
        cr_expect_leq(work, matches * BLOCKS_PER_PULL, "%zu needles, ISA %d: %.0f blocks a match",
                      count, isa, (double)work / (double)matches);
        hay_searcher_free(searcher);
    }
}

/* A cursor that stops among the matches that end at one byte must not list them again to go on.
 * Nested needles get the automaton, and duplicates the trie alone. */
Test(work, a_cursor_resumes_among_matches_that_end_together) {
    enum { COUNT = 20000, LENGTHS = 100, LEN = 160 };
    static hay_needle needles[COUNT];
    make_input(ALL_A);
    for (size_t growth = 0; growth <= 1; growth++) {
        uint64_t matches = 0;
        for (size_t i = 0; i < COUNT; i++) {
            needles[i] = (hay_needle){text, 2 + i % LENGTHS * growth};
            matches += LEN - needles[i].len + 1;
        }
        forget_paths();
        expect_cheap_pulls(needles, COUNT, LEN, matches);
        cr_assert((growth ? path_ran : path_was_idle)(HAY_PATH_DEFERRED));
    }
}

/* With an even number of matches at each byte, every batch stops among them. The automaton must
 * keep its place all the same, or each byte costs a walk along the near miss. */
Test(work, a_cursor_that_always_stops_midway_keeps_the_automatons_place) {
    enum { LONG = NEEDLE_LEN / 4, LEN = NEEDLE_LEN };
    make_input(B_FIRST);
    const hay_needle needles[] = {{needle, LONG}, {"a", 1}, {"a", 1}, {"a", 1}, {"a", 1}};
    expect_cheap_pulls(needles, 3, LEN, (uint64_t)2 * LEN);
    assert_path(HAY_PATH_DEFERRED);
    forget_paths();
    expect_cheap_pulls(needles, 5, LEN, (uint64_t)4 * LEN);
    assert_path(HAY_PATH_DEFERRED);
}

/* The meter itself: it must catch a search that is quadratic. */
Test(work, naive_search_is_caught) {
    make_input(B_LAST);
    hay_searcher *searcher = compile(&(hay_needle){needle, NEEDLE_LEN}, 1,
                                     (hay_options){.algorithm = HAY_SIMD_FIRST_BYTE});
    work = 0;
    hay_searcher_count(searcher, text, NEEDLE_LEN + TEXT_LEN / 10);
    cr_assert_gt(work, (uint64_t)BLOCKS_PER_BYTE * TEXT_LEN);
    hay_searcher_free(searcher);
}

Test(work, a_column_is_not_slowed_by_nested_needles) {
    enum { COUNT = 2000, ROWS = TEXT_LEN / 4 };
    static hay_needle needles[COUNT];
    static int32_t offsets[ROWS + 1];
    static uint8_t bitmap[ROWS / 8];
    make_input(ALL_A);
    for (size_t i = 0; i < COUNT; i++) {
        needles[i] = (hay_needle){text, i + 5};
    }
    for (int32_t row_len = 4; row_len <= 256; row_len *= 64) { /* no row matches; then all do */
        const int32_t rows = TEXT_LEN / row_len;
        for (int32_t row = 0; row <= rows; row++) {
            offsets[row] = row * row_len;
        }
        const hay_options options = {.mode = HAY_OVERLAPPING};
        hay_searcher *searcher = compile(needles, COUNT, options);
        work = 0;
        forget_paths();
        hay_column_contains32(searcher, text, TEXT_LEN, offsets, (size_t)rows, bitmap);
        expect_linear("column", (uint64_t)rows, ALL_A, options);
        assert_path(HAY_PATH_ROWS_ALONE);
        cr_assert_eq(bitmap[0], row_len == 4 ? 0 : 0xFF);
        hay_searcher_free(searcher);
    }
}

Test(work, backward_search_starts_at_the_end) {
    make_input(ALL_A);
    text[TEXT_LEN - 1] = 'b';
    for (hay_algorithm algorithm = HAY_AUTO; algorithm <= HAY_SIMD_FIRST_BYTE; algorithm++) {
        hay_searcher *searcher =
            compile(&(hay_needle){"ab", 2}, 1, (hay_options){.algorithm = algorithm});
        work = 0;
        cr_assert(hay_searcher_rfind(searcher, text, TEXT_LEN, NULL));
        cr_assert_lt(work, TEXT_LEN / 100);
        hay_searcher_free(searcher);
    }
}

/* Some of these windows share the duplicates' bucket, and none may cost much more than the rest. */
Test(work, rabin_karp_is_not_slowed_by_duplicates) {
    enum { COUNT = 2000, WINDOWS = 200000 };
    static hay_needle needles[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        needles[i] = (hay_needle){"same", 4};
    }
    hay_searcher *searcher = compile(needles, COUNT, (hay_options){.algorithm = HAY_RABIN_KARP});
    uint64_t most = 0;
    for (uint32_t window = 0; window < WINDOWS; window++) {
        work = 0;
        hay_searcher_count(searcher, &window, sizeof window);
        most = work > most ? work : most;
    }
    cr_assert(most > 0 && most < BLOCKS_PER_CALL);
    hay_searcher_free(searcher);
}
