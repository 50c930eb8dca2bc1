/* Terms, word characters and what a stream has settled: the statuses, and what the conformance
 * checks cannot state as a problem. */
#include "suites/helpers.h"

#include <sys/mman.h>

static hay_searcher *compile_terms(const hay_term *terms, size_t count, hay_options options) {
    hay_searcher *searcher = NULL;
    cr_assert_eq(hay_searcher_new_terms(terms, count, &options, NULL, &searcher), HAY_OK);
    return searcher;
}

/* Of a list whose second term it is. */
static hay_status status_for(hay_term term, hay_options options) {
    hay_searcher *searcher = NULL;
    const hay_status status =
        hay_searcher_new_terms((hay_term[]){{"ok", .len = 2}, term}, 2, &options, NULL, &searcher);
    cr_assert_eq(searcher != NULL, status == HAY_OK);
    hay_searcher_free(searcher);
    return status;
}

Test(terms, bad_terms_get_their_status) {
    const hay_options none = {0};
    for (uint32_t flag = 2 * HAY_TERM_ALLOW; flag; flag *= 2) {
        cr_expect_eq(status_for((hay_term){"a", 1, .flags = flag}, none), HAY_ERR_ARGUMENT);
    }
    cr_expect_eq(status_for((hay_term){"a", 1, .reserved = {0, 1}}, none), HAY_ERR_ARGUMENT);
    cr_expect_eq(status_for((hay_term){NULL, .len = 1}, none), HAY_ERR_ARGUMENT);
    cr_expect_eq(status_for((hay_term){"a", .len = 0}, none), HAY_ERR_EMPTY_NEEDLE);
    cr_expect_eq(status_for((hay_term){"a", .len = HAY_MAX_NEEDLE_BYTES}, none), HAY_ERR_LIMIT);

    const hay_options utf8[] = {{.letter_case = HAY_CASE_FOLD_UTF8},
                                {.boundary = HAY_WHOLE_WORDS_UTF8},
                                {.boundary = HAY_UNSPLIT_WORDS}};
    for (size_t i = 0; i < COUNT_OF(utf8); i++) {
        cr_expect_eq(status_for((hay_term){"a", 1, .mask = "\xFF"}, utf8[i]), HAY_ERR_UNSUPPORTED);
        cr_expect_eq(status_for((hay_term){"\xC3", 1, .max_end = 9}, utf8[i]), HAY_ERR_ENCODING);
    }
    const hay_options hashing = {.algorithm = HAY_RABIN_KARP};
    cr_expect_eq(status_for((hay_term){"a", 1, .max_end = 9}, hashing), HAY_ERR_UNSUPPORTED);
    cr_expect_eq(status_for((hay_term){"a", 1, .flags = HAY_TERM_MATCH_CASE}, hashing), HAY_OK);
    for (hay_isa isa = HAY_ISA_PORTABLE; isa <= HAY_ISA_NEON; isa++) {
        cr_expect_eq(
            status_for((hay_term){"a", 1, .flags = HAY_TERM_AT_END}, (hay_options){.isa = isa}),
            hay_isa_supported(isa) ? HAY_OK : HAY_ERR_UNSUPPORTED);
    }
}

Test(terms, only_leftmost_longest_takes_allowed_terms) {
    const hay_term allowed = {"a", 1, .flags = HAY_TERM_ALLOW};
    for (hay_options options = {0}; options.mode <= HAY_MERGED; options.mode++) {
        cr_expect_eq(status_for(allowed, options),
                     options.mode == HAY_LEFTMOST_LONGEST ? HAY_OK : HAY_ERR_UNSUPPORTED);
    }
    cr_expect_eq(
        status_for(allowed, (hay_options){HAY_LEFTMOST_LONGEST, .algorithm = HAY_RABIN_KARP}),
        HAY_ERR_UNSUPPORTED);
}

Test(terms, term_flags_for_a_whole_list) {
    hay_options options = {.boundary = HAY_WHOLE_WORDS_ASCII};
    cr_expect_eq(hay_options_set_term_flags(NULL, 0), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_options_set_term_flags(&options, HAY_TERM_ALLOW), HAY_ERR_ARGUMENT);
    cr_assert_eq(hay_options_set_word_char(&options, '-', true), HAY_OK);
    cr_assert_eq(hay_options_set_term_flags(&options, HAY_TERM_AT_END), HAY_OK);
    cr_expect_eq(hay_options_get_term_flags(&options), HAY_TERM_AT_END);
    hay_searcher *searcher = compile(&(hay_needle){"ads.example", 11}, 1, options);
    cr_expect_eq(hay_searcher_count(searcher, "x.ads.example", 13), 1);
    cr_expect_eq(hay_searcher_count(searcher, "no-ads.example", 14), 0);
    cr_expect_eq(hay_searcher_count(searcher, "ads.example.org", 15), 0);
    hay_searcher_free(searcher);

    cr_assert_eq(hay_searcher_new_masked("a?", "\xFF\0", 2, &options, &searcher), HAY_OK);
    cr_expect_eq(hay_searcher_count(searcher, "ab ac", 5), 1);
    hay_searcher_free(searcher);
    cr_assert_eq(hay_options_set_term_flags(&options, 0), HAY_OK);
    cr_expect_eq(hay_options_get_term_flags(&options), 0);
}

Test(terms, bad_arguments) {
    const hay_term term = {"a", .len = 1};
    hay_searcher *searcher = NULL;
    cr_expect_eq(hay_searcher_new_terms(&term, 1, NULL, NULL, NULL), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_searcher_new_terms(NULL, 1, NULL, NULL, &searcher), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_searcher_new_terms(&term, 1, NULL, &(hay_allocator){0}, &searcher),
                 HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_searcher_new_terms(&term, HAY_MAX_NEEDLES + 1, NULL, NULL, &searcher),
                 HAY_ERR_LIMIT);
    cr_assert_eq(hay_searcher_new_terms(NULL, 0, NULL, NULL, &searcher), HAY_OK);
    cr_expect_eq(hay_searcher_which(searcher, "a", 1, NULL), 0);
    hay_searcher_free(searcher);
}

/* Each counts as 256 needles, whichever bounds it has. */
Test(terms, wildcards_alone_count_towards_the_limit) {
    enum { COUNT = HAY_MAX_NEEDLES / 256 + 1 };
    hay_term *terms = allocate(COUNT, sizeof *terms);
    for (size_t i = 0; i < COUNT; i++) {
        terms[i] = (hay_term){"?", 1, "", .max_end = i % 2 * 100};
    }
    hay_searcher *searcher = NULL;
    cr_expect_eq(hay_searcher_new_terms(terms, COUNT, NULL, NULL, &searcher), HAY_ERR_LIMIT);
    free(terms);
}

Test(terms, without_conditions_they_are_an_ordinary_set) {
    const hay_term terms[] = {{"abc", 3, .mask = "\xFF\xFF\xFF"},
                              {"12", 2, .flags = HAY_TERM_MATCH_CASE | HAY_TERM_NO_WORD_END}};
    const hay_options options = {.letter_case = HAY_CASE_FOLD_ASCII};
    hay_searcher *of_terms = compile_terms(terms, 2, options);
    hay_searcher *plain = compile((hay_needle[]){{"abc", 3}, {"12", 2}}, 2, options);
    cr_expect_eq(hay_searcher_memory(of_terms), hay_searcher_memory(plain));
    hay_searcher_free(of_terms);
    hay_searcher_free(plain);
}

/* All of the text is unreadable but its first and last pages, and one in the middle. */
Test(terms, no_text_is_read_outside_the_places_of_terms) {
    enum { PAGE = 64 * 1024, MIDDLE = 20 * PAGE, LEN = 64 * PAGE };
    uint8_t *text = mmap(NULL, LEN, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const size_t pages[] = {0, MIDDLE, LEN - PAGE};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        cr_assert_eq(mprotect(text + pages[i], PAGE, PROT_READ | PROT_WRITE), 0);
        fill_periodic(text + pages[i], PAGE, "ab");
    }
    const hay_term terms[] = {
        {"abab", 4, .flags = HAY_TERM_AT_START},
        {"bab", 3, .flags = HAY_TERM_AT_END},
        {"?ab", 3, "\0\xFF\xFF", .flags = HAY_TERM_AT_END},
        {"ba", 2, .min_start = 100, .max_end = 103},
        {"aba", 3, .min_start = MIDDLE + 1000, .max_end = MIDDLE + 1003},
    };
    for (hay_options options = {0}; (options.isa = next_isa(options.isa));) {
        for (options.mode = 0; options.mode <= HAY_OVERLAPPING; options.mode++) {
            hay_searcher *searcher = compile_terms(terms, COUNT_OF(terms), options);
            hay_stream *stream = open_stream(searcher);
            const size_t right = options.mode == HAY_OVERLAPPING ? 5 : 4;
            cr_expect_eq(hay_searcher_count(searcher, text, LEN), right);
            hay_match last;
            cr_expect(hay_searcher_rfind(searcher, text, LEN - PAGE + 101, &last) &&
                      last.start == MIDDLE + 1000);
            size_t fed = 0;
            hay_stream_feed(stream, text, LEN, count_match, &fed);
            hay_stream_finish(stream, count_match, &fed);
            cr_expect_eq(fed, right);
            hay_stream_free(stream);
            hay_searcher_free(searcher);
        }
    }
    munmap(text, LEN);
}

Test(terms, bounds_past_four_gibibytes_in_a_stream) {
    enum { CHUNK = 1 << 20 };
    const uint64_t far = (UINT64_C(1) << 32) + CHUNK;
    static uint8_t chunk[CHUNK];
    memset(chunk, 'a', CHUNK);
    hay_searcher *searcher = compile_terms(
        &(hay_term){"aa", 2, .min_start = far - 1, .max_end = far + 1}, 1, (hay_options){0});
    hay_stream *stream = open_stream(searcher);
    size_t count = 0;
    for (uint64_t fed = 0; fed <= far; fed += CHUNK) {
        cr_assert_eq(count, 0);
        cr_assert_eq(hay_stream_settled(stream), fed - (fed == far));
        hay_stream_feed(stream, chunk, CHUNK, count_match, &count);
    }
    cr_expect_eq(count, 1);
    hay_stream_free(stream);
    hay_searcher_free(searcher);
}

Test(terms, only_ascii_can_change_its_class) {
    hay_options options = {.boundary = HAY_WHOLE_WORDS_ASCII};
    const hay_options before = options;
    cr_expect_eq(hay_options_set_word_char(&options, (char)0xE9, true), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_options_set_word_char(NULL, '-', true), HAY_ERR_ARGUMENT);
    cr_expect_eq(memcmp(&options, &before, sizeof options), 0);
    for (int is_word = 1; is_word >= 0; is_word--) { /* the last call counts */
        cr_assert_eq(hay_options_set_word_char(&options, '\0', is_word), HAY_OK);
        hay_searcher *searcher = compile(&(hay_needle){"a", 1}, 1, options);
        cr_expect_eq(hay_searcher_count(searcher, "a\0", 2), !is_word);
        hay_searcher_free(searcher);
    }
    options.reserved[COUNT_OF(options.reserved) - 1] = 1;
    cr_expect_eq(status_for((hay_term){"a", .len = 1}, options), HAY_ERR_ARGUMENT);
}

static uint64_t settled_after(const hay_searcher *searcher, const void *text, size_t len) {
    hay_stream *stream = open_stream(searcher);
    size_t count = 0;
    hay_stream_feed(stream, text, len, count_match, &count);
    const uint64_t settled = hay_stream_settled(stream);
    hay_stream_free(stream);
    return settled;
}

/* It has no copy of its needles, but knows that none has a space. */
Test(terms, a_large_overlapping_set_settles_at_a_byte_that_it_lacks) {
    enum { COUNT = 5000, LEN = 20 };
    static uint8_t bytes[COUNT][LEN];
    static hay_needle needles[COUNT];
    rng random = {1};
    for (size_t i = 0; i < COUNT; i++) {
        fill_random(bytes[i], LEN, "abcd", &random);
        needles[i] = (hay_needle){bytes[i], LEN};
    }
    hay_searcher *searcher = compile(needles, COUNT, (hay_options){.mode = HAY_OVERLAPPING});
    cr_assert(path_was_idle(HAY_PATH_PREFIX_INDEX));
    cr_expect_eq(settled_after(searcher, "abcd abc", 8), 5);
    hay_searcher_free(searcher);
}

/* Every position of the text nearly starts the needle, and fails only at the text's end. */
Test(terms, settling_gives_up_where_it_would_be_quadratic) {
    enum { LEN = 100000 };
    uint8_t *needle = memset(allocate(LEN, 1), 'a', LEN);
    uint8_t *text = memset(allocate(LEN, 1), 'a', LEN);
    text[LEN - 1] = 'b';
    hay_searcher *searcher = compile_terms(&(hay_term){needle, LEN, .min_start = 1}, 1,
                                           (hay_options){.mode = HAY_OVERLAPPING});
    cr_expect_lt(settled_after(searcher, text, LEN), LEN);
    assert_path(HAY_PATH_OPEN_UNTRIED);
    hay_searcher_free(searcher);
    free(needle);
    free(text);
}
