/* The classic algorithms' building blocks. */
#include "conformance/generators.h"
#include "scalar/rolling_hash.h"
#include "suites/helpers.h"

Test(blocks, textbook_answers) {
    size_t table[5];
    hay_prefix_table("ABABA", 5, table);
    cr_assert_arr_eq(table, ((size_t[]){0, 0, 1, 2, 3}), sizeof table);
    cr_assert_eq(hay_period("ABABA", 5), 2);
    cr_assert_eq(hay_rabin_karp_hash("abc", 3), 6382179);
    cr_assert_eq(hay_rabin_karp_hash("needle", 6), 770982754);
    cr_assert_eq(hay_rabin_karp_hash("zuyjzpil", 8), 361389221);
    cr_assert_eq(hay_rabin_karp_hash("tdmxmlgv", 8), 361389221);

    hay_prefix_table(NULL, 0, NULL);
    cr_assert_eq(hay_period(NULL, 0), 0);
    cr_assert_eq(hay_rabin_karp_hash(NULL, 0), 0);
}

Test(blocks, only_the_unverified_search_is_fooled_by_a_collision) {
    for (hay_algorithm algorithm = HAY_AUTO; algorithm <= HAY_SIMD_FIRST_BYTE; algorithm++) {
        hay_searcher *searcher =
            compile(&(hay_needle){"zuyjzpil", 8}, 1, (hay_options){.algorithm = algorithm});
        cr_assert_eq(hay_searcher_count(searcher, "tdmxmlgv", 8),
                     algorithm == HAY_RABIN_KARP_UNVERIFIED);
        hay_searcher_free(searcher);
    }
}

static size_t longest_border(const uint8_t *bytes, size_t len) {
    size_t border = len - 1;
    while (memcmp(bytes, bytes + len - border, border) != 0) {
        border--;
    }
    return border;
}

static bool agrees_with_definition(const uint8_t *bytes, size_t len, size_t *table) {
    hay_prefix_table(bytes, len, table);
    const size_t border = longest_border(bytes, len);
    return table[len - 1] == border && hay_period(bytes, len) == len - border;
}

Test(blocks, table_and_period_of_all_short_strings) {
    uint8_t bytes[20];
    size_t table[20];
    size_t wrong = 0;
    for (size_t number = 2; number < (size_t)1 << 18; number++) {
        wrong += !agrees_with_definition(bytes, spell(bytes, number), table);
    }
    cr_assert_eq(wrong, 0);
}

Test(blocks, table_and_period_of_nested_repeats) {
    enum { LEN = 400 };
    uint8_t bytes[LEN];
    size_t table[LEN];
    rng random = {1};
    size_t wrong = 0;
    for (int round = 0; round < 30000; round++) {
        size_t unit = rng_between(&random, 1, 3);
        fill_random(bytes, unit, "ab\xFF", &random);
        for (size_t longer = 0; (longer = unit + rng_between(&random, 1, 4 * unit)) <= LEN;
             unit = longer) {
            fill_by_repeating(bytes, longer, unit);
            wrong += !agrees_with_definition(bytes, longer, table);
            fill_random(bytes + longer - 1, 1, "ab\xFF", &random);
            wrong += !agrees_with_definition(bytes, longer, table);
        }
    }
    cr_assert_eq(wrong, 0);
}

/* The extremes are beside the multiples of the prime, and all of those are tried. */
Test(blocks, reduction_equals_the_remainder) {
    const uint64_t limit = UINT64_C(1) << HAY_HASH_REDUCE_BITS;
    rng random = {1};
    size_t wrong = hay_hash_reduce(limit - 1) != (limit - 1) % HAY_HASH_PRIME;
    for (uint64_t multiple = 0; multiple + 3 < limit; multiple += HAY_HASH_PRIME) {
        for (uint64_t x = multiple ? multiple - 3 : 0; x <= multiple + 3; x++) {
            wrong += hay_hash_reduce(x) != x % HAY_HASH_PRIME;
        }
    }
    for (int i = 0; i < 1000000; i++) {
        const uint64_t x = rng_next(&random) % limit;
        wrong += hay_hash_reduce(x) != x % HAY_HASH_PRIME;
    }
    cr_assert_eq(wrong, 0);

    const uint64_t most = 2 * HAY_HASH_PRIME - 1;
    const uint32_t factor = HAY_HASH_PRIME - 1;
    cr_assert_eq(hay_hash_finish(hay_hash_roll(most, factor, 255, 255)),
                 (most * 256 + (uint64_t)factor * 255 + 255) % HAY_HASH_PRIME);
}
