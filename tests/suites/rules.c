/* Unicode's case, whole words and replacing: the statuses, and what the conformance checks cannot
 * state as a problem. */
#include "suites/helpers.h"

static hay_status status_for(const char *needle, hay_options options) {
    hay_searcher *searcher = NULL;
    const hay_needle needles[] = {text_needle("fine"), text_needle(needle)};
    const hay_status status = hay_searcher_new_set(needles, 2, &options, &searcher);
    cr_assert_eq(searcher != NULL, status == HAY_OK);
    hay_searcher_free(searcher);
    cr_assert_eq(hay_searcher_new(needle, strlen(needle), &options, &searcher), status);
    hay_searcher_free(searcher);
    return status;
}

Test(rules, needles_must_be_utf8_only_for_the_utf8_options) {
    static const char *const invalid[] = {"\x80",
                                          "a\xC3",
                                          "\xC3(",
                                          "\xC0\xAF",
                                          "\xE0\x9F\xBF",
                                          "\xED\xA0\x80",
                                          "\xF0\x8F\xBF\xBF",
                                          "\xF4\x90\x80\x80",
                                          "\xF0\x9F\x98",
                                          "\xFF"};
    for (size_t i = 0; i < COUNT_OF(invalid); i++) {
        cr_expect_eq(status_for(invalid[i], (hay_options){.letter_case = HAY_CASE_FOLD_UTF8}),
                     HAY_ERR_ENCODING);
        cr_expect_eq(status_for(invalid[i], (hay_options){.boundary = HAY_WHOLE_WORDS_UTF8}),
                     HAY_ERR_ENCODING);
        cr_expect_eq(status_for(invalid[i], (hay_options){.boundary = HAY_WHOLE_WORDS_ASCII}),
                     HAY_OK);
    }
    cr_expect_eq(status_for("\xED\x9F\xBF\xF4\x8F\xBF\xBF",
                            (hay_options){.letter_case = HAY_CASE_FOLD_UTF8}),
                 HAY_OK);
}

Test(rules, a_mask_is_refused) {
    const hay_options options[] = {{.letter_case = HAY_CASE_FOLD_UTF8},
                                   {.boundary = HAY_WHOLE_WORDS_ASCII}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        hay_searcher *searcher = NULL;
        cr_expect_eq(hay_searcher_new_masked("ab", "\xFF\x0F", 2, &options[i], &searcher),
                     HAY_ERR_UNSUPPORTED);
    }
}

Test(rules, a_row_ends_a_word_and_a_seek_does_not) {
    hay_searcher *searcher =
        compile(&(hay_needle){"cat", 3}, 1, (hay_options){.boundary = HAY_WHOLE_WORDS_UTF8});
    uint8_t bitmap = 0;
    cr_assert_eq(hay_column_contains32(searcher, "cats", 4, (int32_t[]){0, 3, 4}, 2, &bitmap),
                 HAY_OK);
    cr_expect_eq(bitmap, 1);

    hay_cursor cursor;
    hay_match match;
    hay_cursor_init(&cursor, searcher, "bobcat cat", 10);
    hay_cursor_seek(&cursor, 3);
    cr_expect(hay_cursor_next(&cursor, &match, 1) == 1 && match.start == 7);
    hay_searcher_free(searcher);
}

/* Each of these letters has four cases, so its variants would be 4^n. */
Test(rules, memory_is_linear_in_a_needle_that_folds_everywhere) {
    enum { LETTERS = 100000, LEN = 2 * LETTERS };
    uint8_t *needle = allocate(LEN, 1);
    fill_periodic(needle, LEN, "ιθт");
    hay_searcher *searcher =
        compile(&(hay_needle){needle, LEN}, 1, (hay_options){.letter_case = HAY_CASE_FOLD_UTF8});
    cr_expect_lt(hay_searcher_memory(searcher), (size_t)30 * LEN);
    cr_expect_eq(hay_searcher_count(searcher, needle, LEN), 1);
    hay_searcher_free(searcher);
    free(needle);
}

static const hay_needle a_and_b[] = {{"a", 1}, {"b", 1}};

Test(replace, replacements_are_not_searched_again) {
    hay_searcher *searcher = compile(a_and_b, 2, (hay_options){0});
    char out[5] = "";
    size_t len = 0;
    cr_assert_eq(hay_searcher_replace(searcher, "abba", 4, (hay_needle[]){{"b", 1}, {"a", 1}}, 2,
                                      out, 4, &len),
                 HAY_OK);
    cr_expect(len == 4 && strcmp(out, "baab") == 0);
    cr_expect(hay_searcher_replace(searcher, "abba", 4, &(hay_needle){NULL, 0}, 1, NULL, 0, &len) ==
                  HAY_OK &&
              len == 0);
    cr_expect(hay_searcher_replace(searcher, NULL, 0, a_and_b, 2, NULL, 0, &len) == HAY_OK &&
              len == 0);
    hay_searcher_free(searcher);
}

static void expect_refusal(hay_status status, const hay_searcher *searcher, const char *text,
                           const hay_needle *replacements, size_t count, char *out) {
    size_t len = 7;
    cr_expect_eq(hay_searcher_replace(searcher, text, 2, replacements, count, out, 2, &len),
                 status);
    cr_expect_eq(len, 0);
}

Test(replace, bad_arguments) {
    hay_searcher *searcher = compile(a_and_b, 2, (hay_options){0});
    hay_searcher *overlapping = compile(a_and_b, 2, (hay_options){.mode = HAY_OVERLAPPING});
    char buffer[] = "ababab";
    expect_refusal(HAY_ERR_UNSUPPORTED, overlapping, "ab", a_and_b, 2, buffer);
    expect_refusal(HAY_ERR_ARGUMENT, searcher, "ab", a_and_b, 0, buffer);
    expect_refusal(HAY_ERR_ARGUMENT, searcher, "ab", a_and_b, 3, buffer);
    expect_refusal(HAY_ERR_ARGUMENT, NULL, "ab", a_and_b, 2, buffer);
    expect_refusal(HAY_ERR_ARGUMENT, searcher, NULL, a_and_b, 2, buffer);
    expect_refusal(HAY_ERR_ARGUMENT, searcher, "ab", NULL, 2, buffer);
    expect_refusal(HAY_ERR_ARGUMENT, searcher, "ab", a_and_b, 2, NULL);
    expect_refusal(HAY_ERR_ARGUMENT, searcher, "ab", &(hay_needle){NULL, 1}, 1, buffer);
    cr_expect_eq(hay_searcher_replace(searcher, "ab", 2, a_and_b, 2, buffer, 2, NULL),
                 HAY_ERR_ARGUMENT);
    for (size_t at = 0; at <= 4; at++) { /* the text is at 2 and 3 */
        size_t len = 0;
        cr_expect_eq(
            hay_searcher_replace(searcher, buffer + 2, 2, a_and_b, 2, buffer + at, 2, &len),
            at % 4 ? HAY_ERR_ARGUMENT : HAY_OK);
    }
    hay_searcher_free(searcher);
    hay_searcher_free(overlapping);
}

/* The replacement is far shorter than its length says. Measuring does not read it. */
Test(replace, a_length_that_overflows) {
    hay_searcher *searcher = compile(a_and_b, 1, (hay_options){0});
    const hay_needle half = {"", SIZE_MAX / 2};
    size_t len = 0;
    cr_expect(hay_searcher_replace(searcher, "aax", 3, &half, 1, NULL, 0, &len) == HAY_ERR_SPACE &&
              len == SIZE_MAX);
    cr_expect(hay_searcher_replace(searcher, "aaxx", 4, &half, 1, NULL, 0, &len) == HAY_ERR_LIMIT &&
              len == 0);
    cr_expect_eq(hay_searcher_replace(searcher, "aaa", 3, &half, 1, NULL, 0, &len), HAY_ERR_LIMIT);
    hay_searcher_free(searcher);
}
