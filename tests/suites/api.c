/* The edges of the API: empty input, bad arguments, limits and descriptions. */
#include "suites/helpers.h"

Test(api, empty_needle_in_one_shot_calls) {
    const char *text = "abc";
    cr_assert_eq(hay_find(text, 3, NULL, 0), 0);
    cr_assert_eq(hay_rfind(text, 3, NULL, 0), 3);
    cr_assert_eq(hay_count(text, 3, NULL, 0), 4);
    cr_assert_eq(hay_memmem(text, 3, NULL, 0), text);
}

Test(api, null_text_is_empty) {
    cr_assert_eq(hay_find(NULL, 0, NULL, 0), 0);
    cr_assert_eq(hay_rfind(NULL, 0, NULL, 0), 0);
    cr_assert_eq(hay_count(NULL, 0, NULL, 0), 1);
    cr_assert_null(hay_memmem(NULL, 0, NULL, 0));
    cr_assert_eq(hay_find(NULL, 0, "a", 1), HAY_NOT_FOUND);
    cr_assert_eq(hay_rfind(NULL, 0, "a", 1), HAY_NOT_FOUND);
    cr_assert_eq(hay_count(NULL, 0, "a", 1), 0);
}

static hay_status refusal(const hay_needle *needles, size_t count, hay_options options) {
    hay_searcher *searcher = (hay_searcher *)&options;
    const hay_status status = hay_searcher_new_set(needles, count, &options, &searcher);
    cr_assert_null(searcher);
    return status;
}

Test(api, bad_needles) {
    const hay_options defaults = {0};
    hay_searcher *searcher = NULL;
    cr_assert_eq(hay_searcher_new("", 0, NULL, &searcher), HAY_ERR_EMPTY_NEEDLE);
    cr_assert_eq(hay_searcher_new(NULL, 0, NULL, &searcher), HAY_ERR_EMPTY_NEEDLE);
    cr_assert_eq(hay_searcher_new(NULL, 1, NULL, &searcher), HAY_ERR_ARGUMENT);
    cr_assert_eq(hay_searcher_new("a", 1, NULL, NULL), HAY_ERR_ARGUMENT);
    cr_assert_eq(hay_searcher_new_masked("a", NULL, 1, NULL, &searcher), HAY_ERR_ARGUMENT);
    cr_assert_eq(hay_searcher_new_masked(NULL, "a", 1, NULL, &searcher), HAY_ERR_ARGUMENT);
    cr_assert_eq(hay_searcher_new_masked("", "", 0, NULL, &searcher), HAY_ERR_EMPTY_NEEDLE);
    cr_assert_eq(refusal(NULL, 1, defaults), HAY_ERR_ARGUMENT);
    cr_assert_eq(refusal((hay_needle[]){{"a", 1}, {"", 0}}, 2, defaults), HAY_ERR_EMPTY_NEEDLE);
    cr_assert_eq(refusal((hay_needle[]){{"a", 1}, {NULL, 1}}, 2, defaults), HAY_ERR_ARGUMENT);
}

Test(api, bad_options) {
    const hay_options bad[] = {{.mode = 4},        {.mode = (hay_mode)-1}, {.letter_case = 3},
                               {.boundary = 4},    {.algorithm = 7},       {.isa = 6},
                               {.reserved[0] = 1}, {.reserved[10] = 1}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        cr_assert_eq(refusal(&(hay_needle){"a", 1}, 1, bad[i]), HAY_ERR_ARGUMENT, "options %zu", i);
    }
}

Test(api, an_isa_that_cannot_run_is_refused) {
    const hay_isa foreign = hay_isa_supported(HAY_ISA_NEON) ? HAY_ISA_AVX2 : HAY_ISA_NEON;
    cr_assert_eq(refusal(&(hay_needle){"a", 1}, 1, (hay_options){.isa = foreign}),
                 HAY_ERR_UNSUPPORTED);
    cr_assert(hay_isa_supported(HAY_ISA_BEST) && hay_isa_supported(HAY_ISA_PORTABLE));
    cr_assert_not(hay_isa_supported((hay_isa)99) || hay_isa_supported((hay_isa)-1));
}

/* The needles are far shorter than their lengths say, so reading one would fault. */
Test(api, limits_are_checked_before_any_needle_is_read) {
    const hay_options defaults = {0};
    const size_t half = HAY_MAX_NEEDLE_BYTES / 2;
    cr_assert_eq(refusal(&(hay_needle){"a", 1}, HAY_MAX_NEEDLES + 1, defaults), HAY_ERR_LIMIT);
    cr_assert_eq(refusal(&(hay_needle){"a", HAY_MAX_NEEDLE_BYTES + 1}, 1, defaults), HAY_ERR_LIMIT);
    cr_assert_eq(refusal((hay_needle[]){{"a", half}, {"a", half + 1}}, 2, defaults), HAY_ERR_LIMIT);
    cr_assert_eq(refusal((hay_needle[]){{"a", 2}, {"a", SIZE_MAX}}, 2, defaults), HAY_ERR_LIMIT);
}

Test(api, rabin_karp_limits_the_distinct_lengths) {
    const size_t most = HAY_MAX_RABIN_KARP_LENGTHS;
    const hay_options options = {.algorithm = HAY_RABIN_KARP, .mode = HAY_OVERLAPPING};
    uint8_t *zeros = allocate(most + 1, 1);
    hay_needle *needles = allocate(most + 1, sizeof *needles);
    for (size_t i = 0; i <= most; i++) {
        needles[i] = (hay_needle){zeros, i + 1};
    }
    cr_assert_eq(refusal(needles, most + 1, options), HAY_ERR_LIMIT);
    hay_searcher *searcher = compile(needles, most, options);
    cr_assert_eq(hay_searcher_count(searcher, zeros, 100), 100 * 101 / 2);
    hay_searcher_free(searcher);
    free(needles);
    free(zeros);
}

Test(api, the_match_is_optional_and_untouched_on_failure) {
    const hay_needle needles[] = {{"ab", 2}, {"cd", 2}};
    for (size_t count = 1; count <= 2; count++) {
        hay_searcher *searcher = compile(needles, count, (hay_options){0});
        hay_match match = {7, 8, 9};
        cr_assert(hay_searcher_find(searcher, "xab", 3, NULL));
        cr_assert(hay_searcher_rfind(searcher, "xab", 3, NULL));
        cr_assert_not(hay_searcher_rfind(searcher, "xba", 3, NULL));
        cr_assert_not(hay_searcher_find(searcher, "xba", 3, &match));
        cr_assert_not(hay_searcher_rfind(searcher, "xba", 3, &match));
        cr_assert(match.start == 7 && match.end == 8 && match.needle == 9);
        hay_searcher_free(searcher);
    }
}

Test(api, a_set_of_one_uses_the_single_needle_kernel) {
    hay_searcher *searcher =
        compile(&(hay_needle){"ab", 2}, 1, (hay_options){.isa = HAY_ISA_PORTABLE});
    cr_assert_str_eq(hay_searcher_describe(searcher), "hay_anchored_portable");
    hay_searcher_free(searcher);
}

Test(api, short_needles_take_under_a_kibibyte) {
    const char *needle = "Thirty-two bytes of needle here.";
    for (size_t len = 1; len <= 32; len++) {
        hay_searcher *searcher =
            compile(&(hay_needle){needle, len}, 1, (hay_options){.letter_case = len % 2 == 0});
        cr_assert(hay_searcher_memory(searcher) > len && hay_searcher_memory(searcher) < 1024);
        hay_searcher_free(searcher);
    }
}

Test(api, messages_and_version) {
    for (hay_status a = HAY_OK; a <= HAY_ERR_ALIGNMENT + 1; a++) {
        for (hay_status b = HAY_OK; b < a; b++) {
            cr_assert_str_neq(hay_status_message(a), hay_status_message(b));
        }
    }
    cr_assert_str_eq(hay_version(), PROJECT_VERSION);
}

Test(api, bad_stream_arguments) {
    hay_searcher *searcher = compile(NULL, 0, (hay_options){0});
    hay_stream *stream = (hay_stream *)&searcher;
    cr_assert_eq(hay_stream_new(searcher, NULL), HAY_ERR_ARGUMENT);
    cr_assert_eq(hay_stream_new(NULL, &stream), HAY_ERR_ARGUMENT);
    cr_assert_null(stream);
    hay_stream_free(NULL);
    hay_searcher_free(searcher);
    hay_searcher_free(NULL);
}
