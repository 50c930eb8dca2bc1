/* Sizes beyond the oracle: offsets past 32 bits, texts past the caches, a million needles. */
#include "conformance/oracle.h"
#include "suites/helpers.h"

#include <sys/mman.h>

#if SIZE_MAX > UINT32_MAX
static const char word[] = "a needle that is long enough to be found by skipping, sixty-four";
static const uint64_t borders[] = {UINT64_C(1) << 16, UINT64_C(1) << 31, UINT64_C(1) << 32};
enum { WORD_LEN = sizeof word - 1, BEFORE = 2, AFTER = 4096 };
#define TEXT_LEN (borders[2] + AFTER)

/* Zeros, which take no memory, with the word across each border. */
static const uint8_t *huge_text(void) {
    uint8_t *text = mmap(NULL, TEXT_LEN, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    cr_assert_neq(text, MAP_FAILED);
#ifdef MADV_HUGEPAGE
    madvise(text, TEXT_LEN, MADV_HUGEPAGE);
#endif
    for (size_t i = 0; i < COUNT_OF(borders); i++) {
        memcpy(text + borders[i] - BEFORE, word, WORD_LEN);
    }
    return text;
}

static void expect_borders(match_list *found, size_t len) {
    cr_assert_eq(found->count, COUNT_OF(borders));
    for (size_t i = 0; i < COUNT_OF(borders); i++) {
        cr_assert(found->items[i].start == borders[i] - BEFORE &&
                  found->items[i].end == borders[i] - BEFORE + len);
    }
    free(found->items);
    *found = (match_list){0};
}

Test(huge, forwards_and_in_a_stream) {
    const uint8_t *text = huge_text();
    const hay_needle needles[] = {
        {word, 4}, {word, WORD_LEN}, {"another needle, which is absent", 31}};
    static const size_t sets[][2] = {{0, 1}, {1, 1}, {1, 2}}; /* first, count */
    for (hay_isa isa = next_isa(0); isa; isa = next_isa(isa)) {
        for (size_t i = 0; i < COUNT_OF(sets); i++) {
            const hay_needle *first = needles + sets[i][0];
            hay_searcher *searcher = compile(first, sets[i][1], (hay_options){.isa = isa});
            match_list found = {0};
            hay_searcher_each(searcher, text, TEXT_LEN, match_list_add, &found);
            expect_borders(&found, first->len);

            hay_stream *stream = open_stream(searcher);
            for (uint64_t at = 0; at < TEXT_LEN; at += borders[0]) {
                hay_stream_feed(stream, text + at, at < borders[2] ? borders[0] : AFTER,
                                match_list_add, &found);
            }
            hay_stream_finish(stream, match_list_add, &found);
            expect_borders(&found, first->len);
            hay_stream_free(stream);
            hay_searcher_free(searcher);
        }
    }
    cr_assert_eq(hay_find(text + borders[0], TEXT_LEN - borders[0], word, 4),
                 borders[1] - borders[0] - BEFORE);
    cr_assert_eq(hay_count(text, TEXT_LEN, "", 1), TEXT_LEN - COUNT_OF(borders) * WORD_LEN);
}

/* Backward search and columns run the forward kernels from near the border, so even the slowest
 * algorithm gets there at once. */
Test(huge, every_algorithm_at_the_borders) {
    const uint8_t *text = huge_text();
    for (hay_isa isa = next_isa(0); isa; isa = next_isa(isa)) {
        for (hay_algorithm algorithm = HAY_AUTO; algorithm <= HAY_SIMD_FIRST_BYTE; algorithm++) {
            hay_searcher *searcher = compile(&(hay_needle){word, 8}, 1,
                                             (hay_options){.algorithm = algorithm, .isa = isa});
            for (size_t i = 0; i < COUNT_OF(borders); i++) {
                hay_match match;
                cr_assert(hay_searcher_rfind(searcher, text, borders[i] + AFTER, &match));
                cr_assert_eq(match.start, borders[i] - BEFORE);
                cr_assert_eq(hay_rfind(text, borders[i] + AFTER, word, 8), match.start);

                const int64_t border = (int64_t)borders[i];
                const int64_t offsets[] = {border - 200, border - 100, border + 100, border + 200};
                uint8_t bitmap = 0;
                cr_assert_eq(hay_column_contains64(searcher, text, TEXT_LEN, offsets, 3, &bitmap),
                             HAY_OK);
                cr_assert_eq(bitmap, 1 << 1);
            }
            hay_searcher_free(searcher);
        }
    }
}
#endif

Test(large, a_text_that_is_prefetched) {
    enum { LEN = 17 << 20, PERIOD = 100003, START = 777 };
    uint8_t *text = allocate(LEN, 1);
    fill_random(text, PERIOD, "ACGT", &(rng){1});
    fill_by_repeating(text, LEN, PERIOD);
    for (hay_isa isa = next_isa(0); isa; isa = next_isa(isa)) {
        for (size_t len = 20; len < 1000; len *= 4) {
            hay_searcher *searcher =
                compile(&(hay_needle){text + START, len}, 1, (hay_options){.isa = isa});
            cr_assert_eq(hay_searcher_count(searcher, text, LEN), (LEN - START - len) / PERIOD + 1);
            hay_searcher_free(searcher);
        }
    }
    free(text);
}

/* Needle i is line i of the text, and occurs nowhere else. */
Test(large, a_million_needles) {
    enum { COUNT = 1000000, LINE = 10 };
    char *text = allocate((size_t)COUNT * LINE + 1, 1);
    hay_needle *needles = allocate(COUNT, sizeof *needles);
    for (size_t i = 0; i < COUNT; i++) {
        snprintf(text + i * LINE, LINE + 1, "<%08x>", (unsigned)i * 2654435761U);
        needles[i] = (hay_needle){text + i * LINE, LINE};
    }
    const hay_options options[] = {
        {.mode = HAY_LEFTMOST_FIRST}, {.mode = HAY_OVERLAPPING}, {.algorithm = HAY_RABIN_KARP}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        hay_searcher *searcher = compile(needles, COUNT, options[i]);
        match_list found = {0};
        hay_searcher_each(searcher, text, (size_t)COUNT * LINE, match_list_add, &found);
        size_t right = 0;
        for (size_t n = 0; n < found.count; n++) {
            right += found.items[n].needle == n && found.items[n].start == n * LINE;
        }
        cr_assert(right == COUNT && found.count == COUNT);
        free(found.items);
        hay_searcher_free(searcher);
    }
    free(needles);
    free(text);
}
