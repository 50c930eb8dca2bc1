/* Generated problems with sets of needles. */
#include "conformance/generators.h"

/* Over two letters, needles nest and overlap in every way. */
void check_tiny_sets(harness *h) {
    uint8_t text[24];
    uint8_t bytes[6][8];
    hay_needle needles[COUNT_OF(bytes)];
    for (dealer d = new_dealer(h, 4000); next_round(&d);) {
        const size_t count = rng_between(&h->random, 2, COUNT_OF(needles));
        for (size_t i = 0; i < count; i++) {
            needles[i] = (hay_needle){bytes[i], spell(bytes[i], 1 + any_length(h, 500))};
        }
        const size_t len = rng_below(&h->random, sizeof text + 1);
        fill_random(text, len, "ab", &h->random);
        (one_in(&d, 100) ? check_every_cut
                         : check_problem)(h, (problem){text, len, needles, .count = count});
    }
    expect_path(h, HAY_PATH_SET_SHORT);
    expect_path(h, HAY_PATH_KEYS);
}

typedef struct {
    size_t count, shortest, longest;
    size_t short_ones; /* so many of the needles have any length up to `shortest` instead */
    size_t text_len;
} set_shape;

static void check_set(harness *h, dealer *d, set_shape shape) {
    /* Most needles of a large set come from beyond the text, or every position would match. */
    const size_t source_len = shape.text_len + shape.longest * shape.count;
    uint8_t *source = allocate(source_len, 1);
    uint8_t *bytes = allocate(shape.count, shape.longest);
    hay_needle *needles = allocate(shape.count, sizeof *needles);
    fill_from(h, deal(d, ALPHABETS), source, source_len);
    h->side = deal_side(d);
    for (size_t i = 0; i < shape.count; i++) {
        const size_t len = i < shape.short_ones
                               ? any_length(h, shape.shortest)
                               : rng_between(&h->random, shape.shortest, shape.longest);
        needles[i] = cut_needle(h, bytes + i * shape.longest, len, source, source_len);
    }
    h->auto_only = shape.count * shape.longest * shape.text_len > 3000000;
    check_problem(
        h, (problem){source, shape.text_len, needles, shape.count, NULL, .fold = one_in(d, 3)});
    free(source);
    free(bytes);
    free(needles);
}

/* A cost model picks the filters, so its thresholds lie all over the plane of count and length. */
void check_random_sets(harness *h) {
    for (dealer d = new_dealer(h, 300); next_round(&d);) {
        set_shape shape = {.count = 1 + any_length(h, 200)};
        shape.shortest = 1 + deal(&d, 26);
        shape.longest = shape.shortest + any_length(h, 30) - 1;
        shape.short_ones = one_in(&d, 3) ? any_length(h, 8) : 0;
        shape.text_len = deal_length(&d, 12000);
        check_set(h, &d, shape);
    }
    expect_path(h, HAY_PATH_KEYS);
    expect_path(h, HAY_PATH_SIDE_BY_SIDE);
    expect_path(h, has_teddy(h) ? HAY_PATH_TEDDY : HAY_PATH_GRAMS);
}

void check_large_sets(harness *h) {
    static const size_t counts[] = {8, 9, 24, 25, 128, 129, 1000, 4096, 4097, 40000};
    for (dealer d = new_dealer(h, 4 * COUNT_OF(counts) - 1); next_round(&d);) {
        const size_t count = counts[deal(&d, COUNT_OF(counts))];
        const size_t shortest = rng_between(&h->random, count > 1000 ? 8 : 4, 24);
        const size_t short_ones = one_in(&d, 2) ? 3 : 0;
        check_set(h, &d,
                  (set_shape){count, shortest, shortest + 8, short_ones,
                              20000000 / thinning(h) / (count + 2000)});
    }
    expect_path(h, HAY_PATH_GRAMS);
}

/* Many short needles get a filter on grams, whose shape follows their number and length. The text
 * is mostly filler, or the scan would soon do without a filter. */
void check_word_lists(harness *h) {
    enum { MOST = 3000, LONGEST = 14, LEN = 3000, PLANTED = 60 };
    static const size_t counts[] = {200, 700, MOST};
    static const char *const alphabets[] = {"etaoinshrdluETAOINSHRDLU", "ACGT", NULL};
    uint8_t *bytes = allocate(MOST, LONGEST);
    hay_needle *needles = allocate(MOST, sizeof *needles);
    uint8_t text[LEN];
    h->auto_only = true;
    for (dealer d = new_dealer(h, 250); next_round(&d);) {
        const size_t count = counts[deal(&d, COUNT_OF(counts))];
        const size_t shortest = 2 + deal(&d, LONGEST - 2);
        fill_random(bytes, count * LONGEST, alphabets[deal(&d, COUNT_OF(alphabets))], &h->random);
        for (size_t i = 0; i < count; i++) {
            needles[i] = (hay_needle){bytes + i * LONGEST, shortest + i % 2};
        }
        memset(text, '.', LEN);
        for (size_t i = 0; i < PLANTED; i++) {
            const size_t word = rng_below(&h->random, count);
            const size_t len = shortest + word % 2;
            uint8_t *at = text + rng_below(&h->random, LEN - len + 1);
            memcpy(at, bytes + word * LONGEST, len);
            at[i % len] ^= i % 2 ? 'a' - 'A' : 0;
        }
        check_problem(h, (problem){text, LEN, needles, count, NULL, .fold = one_in(&d, 2)});
    }
    expect_path(h, HAY_PATH_GRAMS);
    free(bytes);
    free(needles);
}

/* Near misses in a repetitive text: needles that share a prefix, or a suffix, or nest. */
void check_hostile_sets(harness *h) {
    enum { COUNT = 40, LONGEST = 100, LEN = 40000 };
    static const char *const units[] = {"a", "ab", "aab"};
    uint8_t *text = allocate(LEN, 1);
    uint8_t bytes[COUNT][LONGEST];
    hay_needle needles[COUNT];
    h->auto_only = true;
    for (dealer d = new_dealer(h, 17); next_round(&d);) {
        const char *unit = units[deal(&d, COUNT_OF(units))];
        const size_t matching_len = 1 + deal(&d, 4);
        const bool flawed_ends = one_in(&d, 2);
        const size_t count = rng_between(&h->random, 2, COUNT);
        for (size_t i = 0; i < count; i++) {
            const size_t len = i == count / 2 ? matching_len : rng_between(&h->random, 5, LONGEST);
            fill_periodic(bytes[i], len, unit);
            if (len > 4) {
                bytes[i][flawed_ends ? len - 1 : rng_below(&h->random, len)] =
                    (uint8_t)('c' + i % 3);
            }
            needles[i] = (hay_needle){bytes[i], len};
        }
        fill_periodic(text, LEN, unit);
        fill_random(text + LEN / 2, LEN / 4, "wxyz", &h->random);
        for (size_t flaws = 40; flaws > 0; flaws--) {
            text[rng_below(&h->random, LEN)] = (uint8_t)('c' + flaws % 3);
        }
        check_problem(h, (problem){text, LEN, needles, .count = count});
    }
    expect_path(h, HAY_PATH_DEFERRED);

    /* Always deep in the trie. */
    forget_paths();
    fill_fibonacci(text, LEN);
    check_problem(h, (problem){text, LEN, (hay_needle[]){{text, 1500}, {text + 1, 700}, {"a", 1}},
                               .count = 3});
    expect_path(h, HAY_PATH_DEFERRED);
    free(text);
}
