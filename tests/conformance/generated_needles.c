/* Generated problems with one needle. */
#include "conformance/generators.h"

void check_page_edges(harness *h) {
    enum { LONGEST = 300, PAST_A_VECTOR = 66 };
    uint8_t text[LONGEST];
    uint8_t mask[LONGEST];
    memset(mask, 0xEF, sizeof mask);
    for (size_t len = 1; len <= LONGEST;
         len += h->effort < 100 && len > PAST_A_VECTOR ? 6 + thinning(h) : 1) {
        for (h->side = GUARD_AFTER; h->side <= GUARD_BEFORE; h->side++) {
            fill_random(text, LONGEST, "abcd", &h->random);
            const bool fold = rng_below(&h->random, 4) == 0;
            const size_t part = any_length(h, len);
            const hay_needle ends[] = {{text + len - part, part}, {text, part}, {"z", 1}};
            for (size_t i = 0; i < COUNT_OF(ends); i++) {
                check_problem(h, (problem){text, len, &ends[i], 1, NULL, .fold = fold});
            }
            check_needle(h, text, len, text, len);
            check_needle(h, text, len - 1, text, len);
            check_needle(h, text, LONGEST, text + LONGEST - len, len);
            check_problem(h, (problem){text, len, ends, 1, mask, .fold = false});
            check_problem(h, (problem){text, len, ends, .count = 2});
        }
    }
}

void check_two_letters(harness *h) {
    const size_t longest_text = h->effort < 100 ? 5 : 8;
    uint8_t text[16];
    uint8_t needle[16];
    for (size_t t = 1; t < (size_t)2 << longest_text; t++) {
        for (size_t n = 2; n < (size_t)2 << longest_text / 2; n++) {
            check_needle(h, text, spell(text, t), needle, spell(needle, n));
        }
    }
}

/* The last of the needles ignores case. */
static void check_cut_needles(harness *h, const uint8_t *text, size_t len, size_t longest) {
    enum { CUT_NEEDLES = 3 };
    uint8_t *needle = allocate(longest, 1);
    for (size_t i = 0; i < CUT_NEEDLES; i++) {
        const hay_needle cut =
            cut_needle(h, needle, any_length(h, longest < len ? longest : len), text, len);
        h->auto_only = len * cut.len > 200000;
        check_problem(h, (problem){text, len, &cut, 1, NULL, .fold = i + 1 == CUT_NEEDLES});
    }
    free(needle);
}

void check_random_needles(harness *h) {
    enum { LONGEST_TEXT = 60000 };
    uint8_t *text = allocate(LONGEST_TEXT, 1);
    for (dealer d = new_dealer(h, 150); next_round(&d);) {
        const size_t len = deal_length(&d, LONGEST_TEXT);
        fill_from(h, deal(&d, ALPHABETS), text, len);
        h->side = deal_side(&d);
        check_cut_needles(h, text, len, 200);
    }
    free(text);
}

typedef enum { THUE_MORSE, FIBONACCI, RUNS, PERIODIC, RANDOM, TEXT_KINDS } text_kind;

static void fill_text(harness *h, text_kind kind, uint8_t *text, size_t len) {
    const size_t period = any_length(h, len < 200 ? len : 200);
    switch (kind) {
    case THUE_MORSE:
        fill_thue_morse(text, len);
        break;
    case FIBONACCI:
        fill_fibonacci(text, len);
        break;
    case RUNS:
        fill_runs(text, len, period);
        break;
    case PERIODIC:
        fill_any(h, text, period);
        fill_by_repeating(text, len, period);
        break;
    default:
        fill_any(h, text, len);
        return;
    }
    for (size_t flaws = rng_below(&h->random, 2) * any_length(h, len / 50 + 1); flaws > 0;
         flaws--) {
        uint8_t *byte = &text[rng_below(&h->random, len)];
        *byte = other_letter(*byte);
    }
}

/* These overrun the budget, so that Two-Way takes over. */
void check_repetitive_texts(harness *h) {
    enum { LONGEST_TEXT = 20000 };
    uint8_t *text = allocate(LONGEST_TEXT, 1);
    uint8_t run[300];
    memset(run, 'a', sizeof run);
    for (dealer d = new_dealer(h, 64); next_round(&d);) {
        const size_t len = rng_between(&h->random, 1000, LONGEST_TEXT);
        fill_text(h, (text_kind)deal(&d, RANDOM), text, len);
        h->side = deal_side(&d);
        check_cut_needles(h, text, len, 1000);

        const size_t run_len = any_length(h, sizeof run);
        fill_runs(text, len, run_len - 1 + deal(&d, 3) * any_length(h, 200));
        memset(text + rng_below(&h->random, len - run_len), 'a', run_len);
        h->auto_only = true;
        const bool fold = one_in(&d, 2);
        for (size_t i = 0; fold && i < len; i++) {
            text[i] = rng_below(&h->random, 2) ? text[i] : (uint8_t)(text[i] - 'a' + 'A');
        }
        check_problem(h, (problem){text, len, &(hay_needle){run, run_len}, 1, NULL, .fold = fold});
    }
    expect_path(h, HAY_PATH_TWO_WAY);
    free(text);
}

/* Long enough for every strategy to hand over to every other, and back. */
void check_changing_texts(harness *h) {
    enum { LEN = 400000, LONGEST_PART = 90000 };
    _Static_assert((TEXT_KINDS - 1) * LONGEST_PART < LEN, "each text has a part of every kind");
    uint8_t *text = allocate(LEN + LONGEST_PART, 1);
    for (size_t round = scaled(h, 8); round > 0; round--) {
        dealer d = new_dealer(h, 0);
        for (size_t at = 0, part = 0; at < LEN; at += part) {
            next_round(&d);
            part = rng_between(&h->random, 1000, LONGEST_PART);
            fill_text(h, (text_kind)deal(&d, TEXT_KINDS), text + at, part);
        }
        check_cut_needles(h, text, LEN, 500);
    }
    expect_path(h, HAY_PATH_PREFILTER);
    expect_path(h, HAY_PATH_LEARNING);
    free(text);
}

void check_masks(harness *h) {
    enum { LONGEST_TEXT = 20000, LONGEST = 150 };
    static const char *const kinds[] = {"\xFF\xFF\xFF", "\xFF\xF0\x0F", "\xFF", NULL};
    uint8_t *text = allocate(LONGEST_TEXT, 1);
    uint8_t needle[LONGEST];
    uint8_t mask[LONGEST];
    for (dealer d = new_dealer(h, 250); next_round(&d);) {
        const size_t text_len = LONGEST + deal_length(&d, LONGEST_TEXT - LONGEST);
        const size_t kind = deal(&d, (size_t)2 * TEXT_KINDS); /* most are random */
        fill_text(h, kind < RANDOM ? (text_kind)kind : RANDOM, text, text_len);
        h->side = deal_side(&d);
        const hay_needle cut = cut_needle(h, needle, deal_length(&d, LONGEST), text, text_len);
        fill_random(mask, cut.len, kinds[deal(&d, COUNT_OF(kinds))], &h->random);
        for (size_t wild = rng_below(&h->random, cut.len); wild > 0; wild--) {
            mask[rng_below(&h->random, cut.len)] = 0;
        }
        /* Some open with wildcards, and some are nothing else. */
        const size_t opening = deal(&d, 7);
        memset(mask, 0, opening == 0 ? cut.len : opening % 2 * rng_below(&h->random, cut.len));
        h->auto_only = text_len * cut.len > 200000;
        check_problem(h, (problem){text, text_len, &cut, 1, mask, .fold = one_in(&d, 5)});
    }
    free(text);
}
