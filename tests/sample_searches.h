/* Searchers of every kind and a text that drives each through all its strategies, for the tests
 * that watch how searches run rather than what they find. */
#ifndef TESTS_SAMPLE_SEARCHES_H
#define TESTS_SAMPLE_SEARCHES_H

#include "support/arrow_arrays.h"
#include "support/words.h"

#ifndef SAMPLE_KIB
#define SAMPLE_KIB 160
#endif

enum { SAMPLE_LEN = SAMPLE_KIB * 1024, SAMPLE_PART = SAMPLE_LEN / 4 };

/* The text has this once, with a longer case of each of its first two letters. */
#define SAMPLE_PHRASE " \xE1\xB2\x82\xE2\x84\xAA \xD0\x9E\xD0\xB4 bab ab "

/* And it has a run of one word, which a needle of such words nearly matches everywhere. */
enum { SAMPLE_RUN = SAMPLE_LEN - SAMPLE_PART / 4, SAMPLE_RUN_LEN = 1000 };

static inline void sample_text(uint8_t text[SAMPLE_LEN]) {
    rng random = {1};
    fill_random(text, SAMPLE_PART, "ACGT", &random);
    fill_random(text + SAMPLE_PART, SAMPLE_PART, "ab", &random);
    fill_periodic(text + (size_t)2 * SAMPLE_PART, SAMPLE_PART, "ab");
    fill_random(text + (size_t)3 * SAMPLE_PART, SAMPLE_PART, NULL, &random);
    fill_periodic(text + SAMPLE_LEN - SAMPLE_PART / 2, sizeof SAMPLE_PHRASE - 1, SAMPLE_PHRASE);
    fill_periodic(text + SAMPLE_RUN, SAMPLE_RUN_LEN, "k ");
    text[SAMPLE_RUN + SAMPLE_RUN_LEN] = 'x';
}

typedef enum {
    LONG_NEEDLE,
    SHORT_NEEDLE,
    PIECE_OF_DNA,
    TWO_BASES,
    MASKED_NEEDLE,
    MANY_NEEDLES,
    PIECES_OF_DNA,
    SINGLE_BYTES,
    WITH_A_RARE_BYTE,
    FEW_NEEDLES,
    SELF_OVERLAPPING,
    DENSE_NEEDLES,
    WORD, /* under Unicode's case, a k or an s may or may not be an ASCII word character */
    WORDS,
    WORD_WITH_A_K,
    WORDS_WITH_A_K,
    REPEATED_WORD,
    MANY_WORDS,
    TERMS, /* these get conditions */
    PREFIX,
    SIGNATURES
} sample_needles;

static const struct {
    sample_needles needles;
    hay_options options;
    bool is_loose;
} samples[] = {
    {LONG_NEEDLE, .options = {.mode = HAY_OVERLAPPING}},
    {PIECE_OF_DNA, .options = {.letter_case = HAY_CASE_FOLD_ASCII}},
    {TWO_BASES, .options = {.mode = HAY_LEFTMOST_FIRST}},
    {MASKED_NEEDLE, .options = {.mode = HAY_LEFTMOST_LONGEST}},
    {SHORT_NEEDLE, .options = {.algorithm = HAY_NAIVE}},
    {SHORT_NEEDLE, .options = {HAY_OVERLAPPING, .algorithm = HAY_KMP}},
    {SHORT_NEEDLE, .options = {.algorithm = HAY_RABIN_KARP}},
    {SHORT_NEEDLE, .options = {.algorithm = HAY_RABIN_KARP_UNVERIFIED}},
    {SHORT_NEEDLE, .options = {HAY_OVERLAPPING, .algorithm = HAY_SIMD_NAIVE}},
    {SHORT_NEEDLE, .options = {.algorithm = HAY_SIMD_FIRST_BYTE}},
    {MANY_NEEDLES, .options = {.mode = HAY_LEFTMOST_FIRST}},
    {MANY_NEEDLES, .options = {.mode = HAY_LEFTMOST_LONGEST}},
    {MANY_NEEDLES, .options = {.mode = HAY_OVERLAPPING}},
    {PIECES_OF_DNA,
     .options = {.algorithm = HAY_RABIN_KARP}}, /* it is slow to resume with long needles */
    {PIECES_OF_DNA, .options = {HAY_OVERLAPPING, .algorithm = HAY_RABIN_KARP}},
    {PIECES_OF_DNA, .options = {.mode = HAY_LEFTMOST_FIRST}},
    {SINGLE_BYTES, .options = {.mode = HAY_OVERLAPPING}},
    {WITH_A_RARE_BYTE, .options = {.mode = HAY_LEFTMOST_FIRST}},
    {FEW_NEEDLES, .options = {.mode = HAY_OVERLAPPING}},
    {SELF_OVERLAPPING, .options = {.mode = HAY_LEFTMOST_LONGEST}},
    {SELF_OVERLAPPING, .options = {.mode = HAY_OVERLAPPING}},
    {DENSE_NEEDLES, .options = {.mode = HAY_LEFTMOST_FIRST}},
    {DENSE_NEEDLES, .options = {.mode = HAY_OVERLAPPING}},
    {WORD_WITH_A_K, .options = {.letter_case = HAY_CASE_FOLD_UTF8}},
    {WORDS_WITH_A_K,
     .options = {HAY_LEFTMOST_LONGEST, HAY_CASE_FOLD_UTF8, .boundary = HAY_ANYWHERE}},
    {WORD_WITH_A_K,
     .options = {HAY_OVERLAPPING, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII}},
    {WORDS_WITH_A_K,
     .options = {HAY_LEFTMOST_FIRST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII}},
    {WORDS, .options = {HAY_LEFTMOST_FIRST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII}},
    {WORDS, .options = {HAY_OVERLAPPING, HAY_CASE_EXACT, .boundary = HAY_WHOLE_WORDS_ASCII}},
    {WORD, .options = {.boundary = HAY_WHOLE_WORDS_UTF8}},
    {PIECE_OF_DNA, .options = {.boundary = HAY_WHOLE_WORDS_ASCII}},
    {WORD, .options = {HAY_LEFTMOST_FIRST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}},
    {WORDS,
     .options = {HAY_LEFTMOST_LONGEST, HAY_CASE_FOLD_ASCII, .boundary = HAY_WHOLE_WORDS_UTF8}},
    {WORDS_WITH_A_K,
     .options = {HAY_OVERLAPPING, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}},
    {REPEATED_WORD,
     .options = {HAY_LEFTMOST_FIRST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_ASCII}},
    {REPEATED_WORD,
     .options = {HAY_LEFTMOST_FIRST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}},
    {MANY_WORDS,
     .options = {HAY_LEFTMOST_FIRST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}},
    {MANY_WORDS, .options = {HAY_OVERLAPPING, .boundary = HAY_WHOLE_WORDS_ASCII}},
    {TERMS, .options = {HAY_LEFTMOST_FIRST, HAY_CASE_FOLD_UTF8, .boundary = HAY_UNSPLIT_WORDS}},
    {TERMS, .options = {HAY_OVERLAPPING, HAY_CASE_FOLD_UTF8, .boundary = HAY_ANYWHERE}},
    {PREFIX, .options = {.letter_case = HAY_CASE_FOLD_UTF8}},
    {SIGNATURES, .options = {.mode = HAY_LEFTMOST_LONGEST}},
    {SIGNATURES, .options = {.mode = HAY_MERGED}},
    {MANY_WORDS, .options = {HAY_MERGED, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}},
    {TERMS, .options = {HAY_MERGED, HAY_CASE_FOLD_UTF8, .boundary = HAY_UNSPLIT_WORDS}},
    {MANY_WORDS, {HAY_MERGED, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}, true},
    {WORD, {.letter_case = HAY_CASE_FOLD_UTF8}, true},
    {MANY_WORDS, {HAY_LEFTMOST_FIRST, HAY_CASE_FOLD_UTF8, .boundary = HAY_WHOLE_WORDS_UTF8}, true},
    {TERMS, {HAY_OVERLAPPING, .letter_case = HAY_CASE_FOLD_UTF8}, true},
    {WORDS, {.mode = HAY_LEFTMOST_LONGEST}, true},
};

enum { SAMPLE_KINDS = sizeof samples / sizeof *samples, MOST_SAMPLE_NEEDLES = 300 };

/* Returns how many needles it has written. */
static inline size_t list_sample(sample_needles kind, const uint8_t *text, hay_needle *out) {
    const uint8_t *periodic = text + (size_t)2 * SAMPLE_PART;
    const hay_needle lists[][5] = {
        [LONG_NEEDLE] = {{periodic, 2000}},
        [SHORT_NEEDLE] = {{periodic, 9}},
        [PIECE_OF_DNA] = {{text + SAMPLE_PART / 2, 32}},
        [TWO_BASES] = {{"AC", 2}},
        [MASKED_NEEDLE] = {{periodic, 5}},
        [SINGLE_BYTES] = {{"A", 1}, {"\n", 1}},
        [WITH_A_RARE_BYTE] = {{"\1ab", 3}, {"\1", 1}, {"\1CGT", 4}},
        [FEW_NEEDLES] = {{"GATT", 4}, {"abba", 4}},
        [SELF_OVERLAPPING] = {{periodic + SAMPLE_PART - 600, 601},
                              {periodic - 19, 600},
                              {"bab", 3}},
        [DENSE_NEEDLES] = {{"a", 1}, {"bb", 2}, {"b\0", 2}},
        [WORD] = {{"\xD0\xBE\xD0\xB4", 4}},
        [WORDS] = {{"\xD0\xBE\xD0\xB4", 4}, {periodic, 200}, {"bab", 3}, {"b ab", 4}},
        [WORD_WITH_A_K] = {{"\xD0\xBEk", 3}},
        [WORDS_WITH_A_K] = {{"\xD0\xBEk", 3}, {periodic, 200}, {"bab", 3}, {"s", 1}},
        [REPEATED_WORD] = {{text + SAMPLE_RUN + SAMPLE_RUN_LEN - 500, 501}},
        [MANY_WORDS] = {{"\xD0\xBEk", 3}, {"\xD0\xBE\xD0\xB4", 4}, {"bab", 3}, {" ab", 3}},
        [TERMS] = {{text, 5}, {"ab", 2}, {"bab", 3}, {"\xD0\xBEk", 3}},
        [PREFIX] = {{text, 5}},
        [SIGNATURES] = {{text, 5}, {text + SAMPLE_LEN - 5, 5}, {periodic, 5}, {"ababa", 5}},
    };
    size_t count = 0;
    for (; lists[kind][count].len > 0; count++) {
        out[count] = lists[kind][count];
    }
    /* A few short ones, duplicates, and long nested ones. */
    for (; kind == MANY_NEEDLES && count < MOST_SAMPLE_NEEDLES; count++) {
        const size_t at = SAMPLE_PART + count / 2 * (SAMPLE_LEN / MOST_SAMPLE_NEEDLES + 1);
        out[count] = (hay_needle){text + at, count < 6 ? 2 : 20 + count / 2 % 2 * 300};
    }
    for (; (kind == PIECES_OF_DNA || kind == MANY_WORDS) && count < MOST_SAMPLE_NEEDLES; count++) {
        out[count] = (hay_needle){text + count * (SAMPLE_PART / MOST_SAMPLE_NEEDLES),
                                  kind == MANY_WORDS ? 5 : 24};
    }
    return count;
}

static inline hay_status compile_sample_terms(const hay_needle *needles, size_t count,
                                              const void *mask, const hay_options *options,
                                              const hay_allocator *allocator, hay_searcher **out) {
    hay_term terms[] = {{.flags = HAY_TERM_AT_START},
                        {.flags = HAY_TERM_AT_END},
                        {.min_start = SAMPLE_PART + 2000},
                        {.flags = HAY_TERM_MATCH_CASE, .max_end = SAMPLE_PART + 999}};
    for (size_t i = 0; i < count; i++) {
        terms[i].bytes = needles[i].bytes;
        terms[i].len = needles[i].len;
        terms[i].mask = mask;
    }
    return hay_searcher_new_terms(terms, count, options, allocator, out);
}

static inline hay_status sample_searcher(size_t kind, hay_isa isa, const uint8_t *text,
                                         const hay_allocator *allocator, hay_searcher **out) {
    hay_needle needles[MOST_SAMPLE_NEEDLES] = {{0}};
    const size_t count = list_sample(samples[kind].needles, text, needles);
    hay_options options = samples[kind].options;
    const char *mask = "\xFF\x00\xFF\x0F\xFF";
    options.isa = isa;
    if (samples[kind].is_loose) {
        static const hay_translation fillers[] = {{'_', HAY_TO_NOTHING}, {0x4E00, 'a'}};
        hay_options_set_loose(&options,
                              &(hay_loose){true, true, true, fillers, .translate_count = 2});
    }
    if (samples[kind].needles >= TERMS) {
        return compile_sample_terms(needles, count,
                                    samples[kind].needles == SIGNATURES ? mask : NULL, &options,
                                    allocator, out);
    }
    return samples[kind].needles == MASKED_NEEDLE
               ? hay_searcher_new_masked_with(needles->bytes, mask, needles->len, &options,
                                              allocator, out)
               : hay_searcher_new_set_with(needles, count, &options, allocator, out);
}

static inline bool add_to_sum(const hay_match *match, void *sum) {
    *(uint64_t *)sum += match->start + match->needle;
    return true;
}

/* One match at a time goes through the cursor's buffer, and many go straight to the array. It
 * takes only the part where the text turns periodic, as Rabin-Karp's cursors are slow. */
static inline uint64_t run_cursor(const hay_searcher *searcher, const uint8_t *text) {
    enum { MANY = 32 };
    hay_cursor cursor;
    hay_match matches[MANY];
    uint64_t sum = 0;
    hay_cursor_init(&cursor, searcher, text + SAMPLE_LEN / 2 - SAMPLE_PART / 4, SAMPLE_PART / 2);
    for (size_t capacity = 1; capacity <= MANY; capacity *= MANY) {
        for (size_t count = 0; (count = hay_cursor_next(&cursor, matches, capacity)) > 0;) {
            add_to_sum(&matches[count - 1], &sum);
        }
        hay_cursor_seek(&cursor, 0);
    }
    return sum;
}

static inline bool add_row_match(const hay_row *row, const hay_match *match, void *sum) {
    *(uint64_t *)sum += row->index;
    return add_to_sum(match, sum);
}

/* With fewer rows than this, only their own values are searched. */
enum { MANY_SAMPLE_ROWS = 16 };

/* A dictionary of views, long and short, takes the deepest calls. The last long one is too late
 * for a run. */
static inline uint64_t run_dictionary(const hay_searcher *searcher, const uint8_t *text, size_t gap,
                                      size_t count) {
    static const uint8_t indices[MANY_SAMPLE_ROWS] = {0, 9, 16, 22, 40, 64};
    enum { VALUES = 66, LONG = SAMPLE_LEN / VALUES * 2 };
    /* On the stack, these would count as the library's in the test of its limit. */
    static _Thread_local uint8_t views[VALUES][ARROW_VIEW_BYTES];
    for (size_t i = 0; i < VALUES; i++) {
        arrow_write_view(views[i], (hay_needle){text + i / 2 * LONG, i % 2 ? 9 : LONG - gap}, 0,
                         i / 2 * LONG);
    }
    arrow_column values;
    arrow_column_init(&values, "vz", VALUES);
    values.buffers[1] = views;
    values.buffers[2] = text;
    values.buffers[3] = &(int64_t){SAMPLE_LEN};
    values.array.n_buffers = 4;
    arrow_column rows;
    arrow_column_init(&rows, "C", count);
    rows.buffers[1] = indices;
    rows.array.n_buffers = 2;
    rows.schema.dictionary = &values.schema;
    rows.array.dictionary = &values.array;
    uint8_t bitmap[MANY_SAMPLE_ROWS / 8];
    uint64_t sum = 0;
    hay_arrow_each(searcher, &values.schema, &values.array, add_row_match, NULL, &sum);
    return hay_arrow_contains(searcher, &rows.schema, &rows.array, bitmap) == HAY_OK
               ? sum + bitmap[0]
               : UINT64_MAX;
}

/* With whole words, views that have gaps between them make no run. */
static inline uint64_t run_arrow(const hay_searcher *searcher, const uint8_t *text) {
    return run_dictionary(searcher, text, 0, MANY_SAMPLE_ROWS) +
           run_dictionary(searcher, text, 1, MANY_SAMPLE_ROWS) +
           run_dictionary(searcher, text, 0, 6);
}

/* Runs every operation, and sums up the answers. */
static inline uint64_t run_every_operation(const hay_searcher *searcher, hay_stream *stream,
                                           const uint8_t *text) {
    uint64_t sum = hay_searcher_count(searcher, text, SAMPLE_LEN);
    hay_match match = {0};
    sum += hay_searcher_find(searcher, text, SAMPLE_LEN, &match) ? match.end : 0;
    sum += hay_searcher_rfind(searcher, text, SAMPLE_LEN, &match) ? match.end : 0;
    hay_searcher_each(searcher, text, SAMPLE_LEN, add_to_sum, &sum);
    sum += hay_searcher_count(searcher, text + SAMPLE_PART - 50, 100); /* short texts */
    sum += hay_searcher_count(searcher, text + SAMPLE_PART - 5, 10);
    sum += hay_searcher_count(searcher, text + SAMPLE_PART - 500, 1000);
    hay_stream_feed(stream, text, SAMPLE_LEN / 3, add_to_sum, &sum);
    hay_stream_feed(stream, text + SAMPLE_LEN / 3, SAMPLE_LEN / 2, add_to_sum, &sum);
    for (size_t at = 0; at < 60; at += 3) { /* tiny chunks, and then a short one */
        hay_stream_feed(stream, text + at, 3, add_to_sum, &sum);
    }
    hay_stream_feed(stream, " bab", 4, add_to_sum, &sum); /* a word that waits for its end */
    hay_stream_feed(stream, text + 60, 100, add_to_sum, &sum);
    for (size_t i = 0; i < 40; i++) { /* with loose matching, a long unit */
        hay_stream_feed(stream, "        ", 8, add_to_sum, &sum);
    }
    sum += hay_stream_settled(stream);
    hay_stream_finish(stream, add_to_sum, &sum);

    size_t replaced = 0;
    hay_searcher_replace(searcher, text, SAMPLE_LEN, &(hay_needle){"", 0}, 1, NULL, 0, &replaced);

    const int32_t offsets[] = {0, SAMPLE_PART + 9, 2 * SAMPLE_PART + 5, SAMPLE_LEN};
    uint8_t bitmap = 0;
    hay_column_contains32(searcher, text, SAMPLE_LEN, offsets, 3, &bitmap);
    return sum + replaced + bitmap + run_cursor(searcher, text) + run_arrow(searcher, text);
}

static inline uint64_t run_one_shot_calls(const uint8_t *text) {
    const uint8_t *needle = text + SAMPLE_PART - 100;
    return hay_rfind(text, SAMPLE_LEN, needle, 100) + hay_find(text, SAMPLE_LEN, needle, 100) +
           hay_count(text, SAMPLE_LEN, needle, 100);
}

#endif
