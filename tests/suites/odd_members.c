/* No member of a list may slow the rest. Each test counts the work of a list with an odd member,
 * and holds it against that of the clean list. */
#include "suites/work_meter.h"

enum { MOST_TERMS = 20200, LINE = 128, CHUNK = 1500 };

static hay_term terms[MOST_TERMS];
static uint8_t bytes[MOST_TERMS][40];

typedef enum { BUILD, MEMORY, WHOLE_TEXT, LINES, STREAM, COLUMN, MEASURES } measure;

typedef struct {
    uint64_t of[MEASURES];
} costs;

static uint64_t take_work(void) {
    const uint64_t done = work;
    work = 0;
    return done;
}

/* Of the terms from `first` up to `end`, in the text's first `len` bytes. */
static costs costs_of(size_t first, size_t end, hay_options options, size_t len) {
    static int32_t offsets[TEXT_LEN / LINE + 1];
    static uint8_t bitmap[TEXT_LEN / LINE / 8];
    hay_searcher *searcher = NULL;
    size_t matches = 0;
    work = 0;
    cr_assert_eq(hay_searcher_new_terms(terms + first, end - first, &options, NULL, &searcher),
                 HAY_OK);
    costs c = {{[BUILD] = take_work(), [MEMORY] = hay_searcher_memory(searcher)}};
    hay_searcher_each(searcher, text, len, count_match, &matches);
    c.of[WHOLE_TEXT] = take_work();
    for (size_t row = 0; row < len / LINE; row++) {
        hay_searcher_each(searcher, text + row * LINE, LINE, count_match, &matches);
        offsets[row + 1] = (int32_t)((row + 1) * LINE);
    }
    c.of[LINES] = take_work();
    hay_stream *stream = open_stream(searcher);
    for (size_t at = 0; at + CHUNK <= len; at += CHUNK) {
        hay_stream_feed(stream, text + at, CHUNK, count_match, &matches);
    }
    c.of[STREAM] = take_work();
    hay_column_contains32(searcher, text, len, offsets, len / LINE, bitmap);
    c.of[COLUMN] = take_work();
    hay_stream_free(stream);
    hay_searcher_free(searcher);
    return c;
}

static void expect_within(costs odd, double times, costs clean, measure first, measure last,
                          unsigned input, hay_mode mode) {
    for (measure m = first; m <= last; m++) {
        cr_expect_leq((double)odd.of[m], times * (double)clean.of[m],
                      "measure %d of input %u, mode %d: %.2f times the clean list's", m, input,
                      mode, (double)odd.of[m] / (double)clean.of[m]);
    }
}

/* The clean list is terms[1] up to terms[end]. Each kind of absent term is put before it. A masked
 * one has a search of its own, for which it is allowed `masked_times`. */
static void try_absent_terms(size_t end, size_t len, double masked_times) {
    static const hay_term kinds[] = {{.flags = HAY_TERM_MATCH_CASE},
                                     {.flags = HAY_TERM_NO_WORD_START},
                                     {.flags = HAY_TERM_NO_WORD_END},
                                     {.flags = HAY_TERM_AT_START},
                                     {.flags = HAY_TERM_AT_END},
                                     {.min_start = 10, .max_end = 100},
                                     {.mask = "\xFF\xFF\xFF\0\xFF\xFF\xFF\xFF"}};
    for (unsigned kind = 0; kind < COUNT_OF(kinds); kind++) {
        terms[0] = kinds[kind];
        terms[0].bytes = "Zurblyxq";
        terms[0].len = 8;
        const bool words = terms->flags & (HAY_TERM_NO_WORD_START | HAY_TERM_NO_WORD_END);
        for (hay_mode mode = 0; mode <= HAY_OVERLAPPING; mode++) {
            const hay_options options = {mode, HAY_CASE_FOLD_ASCII,
                                         .boundary = words ? HAY_WHOLE_WORDS_ASCII : HAY_ANYWHERE};
            const costs odd = costs_of(0, end, options, len);
            const costs clean = costs_of(1, end, options, len);
            const double times = terms->mask ? masked_times : 1.6;
            expect_within(odd, times, clean, WHOLE_TEXT, LINES, kind, mode);
            /* A stream asks at each chunk's end what is under way. With a placed term or a word
             * test, a row that has a match is searched twice. With a masked one, rows have no bound
             * of this kind. */
            expect_within(odd, 2 * times, clean, STREAM, STREAM, kind, mode);
            if (!terms->mask) {
                expect_within(odd, terms->flags == HAY_TERM_MATCH_CASE ? times : 2 * times, clean,
                              COLUMN, COLUMN, kind, mode);
            }
        }
    }
}

static size_t list_words(size_t count, size_t shortest, rng *random) {
    for (size_t i = 1; i <= count; i++) {
        terms[i] = (hay_term){bytes[i], .len = rng_between(random, shortest, 8)};
        fill_random(bytes[i], terms[i].len, "etaoinshr", random);
    }
    fill_random(text, TEXT_LEN, "etaoinshr  ", random);
    return count + 1;
}

Test(work, an_absent_term_beside_a_dense_dictionary) {
    try_absent_terms(list_words(5000, 2, &(rng){1}), TEXT_LEN / 8, 1.6);
}

Test(work, an_absent_term_beside_ten_words) {
    try_absent_terms(list_words(10, 5, &(rng){1}), TEXT_LEN, 3);
}

Test(work, an_absent_term_beside_nested_runs) {
    enum { RUNS = 100 };
    memset(text, ' ', TEXT_LEN);
    for (size_t i = 1; i <= RUNS; i++) { /* longest first, or HAY_LEFTMOST_FIRST keeps only one */
        terms[i] = (hay_term){text, .len = RUNS + 1 - i};
    }
    try_absent_terms(RUNS + 1, TEXT_LEN / 64, 1.6);
}

/* The repetitive phrases may cost their own share, which is that of a list of them alone. */
Test(work, repetitive_phrases_pay_only_for_themselves) {
    enum { CLEAN = 20000, RULE = 200, WORD = 8 };
    static uint8_t rules[MOST_TERMS - CLEAN][RULE + WORD];
    rng random = {1};
    fill_random(text, TEXT_LEN, "etaoinshr  ", &random);
    for (size_t i = 0; i < CLEAN; i++) {
        terms[i] = (hay_term){text + rng_below(&random, TEXT_LEN - 60), .len = 20 + i % 40};
    }
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        memset(rules[i], '=', RULE);
        fill_random(rules[i] + RULE, WORD, "etaoinshr", &random);
        terms[CLEAN + i] = (hay_term){rules[i], .len = RULE + WORD};
    }
    for (hay_options options = {0}; options.mode <= HAY_OVERLAPPING; options.mode++) {
        for (size_t end = CLEAN + 1; end <= MOST_TERMS; end += MOST_TERMS - CLEAN - 1) {
            const costs own = costs_of(CLEAN, end, options, TEXT_LEN);
            costs allowed = costs_of(0, CLEAN, options, TEXT_LEN);
            allowed.of[BUILD] += own.of[BUILD];
            allowed.of[MEMORY] += own.of[MEMORY];
            expect_within(costs_of(0, end, options, TEXT_LEN), 1.5, allowed, BUILD, WHOLE_TEXT,
                          (unsigned)(end - CLEAN), options.mode);
        }
    }
}

/* The filter must look where the signatures differ, from whichever end the mode has them walked. */
Test(work, padded_signatures_cost_the_same_in_every_mode) {
    enum { COUNT = 20, OWN = 8 };
    static const size_t paddings[][2] = {{24, 0}, {0, 24}, {12, 12}, {6, 0}, {0, 6}, {27, 3}};
    rng random = {1};
    fill_random(text, TEXT_LEN, NULL, &random);
    for (size_t at = 0; at + 100 < TEXT_LEN; at += 100) {
        memset(text + at, 0, rng_below(&random, 80));
    }
    for (unsigned p = 0; p < COUNT_OF(paddings); p++) {
        for (size_t i = 0; i < COUNT; i++) {
            memset(bytes[i], 0, sizeof bytes[i]);
            fill_random(bytes[i] + paddings[p][0], OWN, NULL, &random);
            terms[i] = (hay_term){bytes[i], .len = paddings[p][0] + OWN + paddings[p][1]};
        }
        for (hay_isa isa = next_isa(HAY_ISA_PORTABLE); isa; isa = next_isa(isa)) {
            const costs leftmost = costs_of(0, COUNT, (hay_options){.isa = isa}, TEXT_LEN);
            const costs overlapping =
                costs_of(0, COUNT, (hay_options){HAY_OVERLAPPING, .isa = isa}, TEXT_LEN);
            expect_within(overlapping, 1.5, leftmost, WHOLE_TEXT, WHOLE_TEXT, 10 * p + isa,
                          HAY_OVERLAPPING);
            expect_within(leftmost, 1.5, overlapping, WHOLE_TEXT, WHOLE_TEXT, 10 * p + isa,
                          HAY_LEFTMOST_FIRST);
        }
    }
}
