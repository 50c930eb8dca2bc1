/* Texts that fill a segment of folded text in each way that it can be filled. */
#include "conformance/generators.h"
#include "fold/segment.h"
#include "unicode/fold.h"

enum { LEN = 4 * HAY_SEGMENT_BYTES };

/* Writes a unit again and again from `at` on, for as long as it ends by `end`. Returns where the
 * last ends. */
static size_t repeat(uint8_t *text, size_t at, size_t end, const char *unit) {
    const size_t len = (end - at) / strlen(unit) * strlen(unit);
    fill_periodic(text + at, len, unit);
    return at + len;
}

/* After text that is folded with no edit come characters that shrink or grow, one or many. The
 * first of them may lie where a segment would keep its edits. One needle is too long for a segment.
 */
void check_segments(harness *h) {
    static const char *const resized[] = {"\u212A", "\u023A", "\u017F", "\u023A\u212A "};
    uint8_t *text = allocate(LEN, 1);
    h->auto_only = true;
    for (dealer d = new_dealer(h, 60); next_round(&d);) {
        const char *unit = resized[deal(&d, COUNT_OF(resized))];
        const size_t first =
            repeat(text, 0, rng_between(&h->random, 600, LEN / 2), "Дааааааааааа ");
        const size_t last = repeat(text, first, first + (one_in(&d, 2) ? 12 : LEN / 4), unit);
        const size_t len = repeat(text, last, LEN, "ДА нет ");
        const size_t before = strlen("Дааааааааааа ");
        const hay_needle needles[] = {{text + first - before, before + strlen(unit)},
                                      {"да", 4},
                                      {text + first, 2 * strlen(unit)},
                                      {text + first - 20 * before, 20 * before + strlen(unit)}};
        h->side = deal_side(&d);
        check_problem(
            h, (problem){text, len, needles, 1 + deal(&d, COUNT_OF(needles)), .unicode_case = true,
                         .boundary = one_in(&d, 3) ? HAY_WHOLE_WORDS_UTF8 : HAY_ANYWHERE});
    }
    expect_path(h, HAY_PATH_FOLDED_SEGMENT);
    expect_path(h, HAY_PATH_DEFERRED);
    free(text);
}

/* Every character that folds to another, before each ASCII character. The filter that finds them
 * has false hits, and those must not undo the folding. */
void check_variants(harness *h) {
    enum { FOLLOWERS = 128 };
    const hay_options options = {.letter_case = HAY_CASE_FOLD_UTF8, .isa = h->isa};
    for (uint32_t code = 0x7F; (code = hay_next_folding(code + 1)) < hay_fold_end;) {
        const size_t len = hay_utf8_len(code);
        uint8_t text[FOLLOWERS * (HAY_LONGEST_CHAR + 1)];
        for (size_t i = 0; i < FOLLOWERS; i++) {
            hay_store_little(text + i * (len + 1), hay_utf8_encode(code), len);
            text[i * (len + 1) + len] = (uint8_t)i;
        }
        /* The followers hold two cases of an ASCII letter. */
        const size_t right = FOLLOWERS + (hay_fold_char(code) < 0x80 ? 2 : 0);
        hay_searcher *searcher = NULL;
        hay_searcher_new(text, len, &options, &searcher);
        expect(h, hay_searcher_count(or_exit(searcher), text, FOLLOWERS * (len + 1)) == right,
               "a variant before each ASCII character");
        hay_searcher_free(searcher);
    }
    check_problem(
        h, (problem){(const uint8_t *)"ÒR", 3, &(hay_needle){"ò", 2}, 1, .unicode_case = true});
}
