#include "conformance/token_problems.h"

#include "conformance/generators.h"
#include "conformance/tokens.h"

/* Under Unicode's case, ASCII words are found in another way if a needle has a k or an s. */
enum { WORDS_WITH_A_K = 1, ROW_OF_K = 1 };

static size_t write_tokens(harness *h, uint8_t *out, const uint8_t *rows, size_t count,
                           size_t rarity) {
    size_t len = 0;
    for (size_t i = 0; i < count; i++) {
        const char *token =
            tokens[rows[i]][rng_below(&h->random, rarity) ? 0 : rng_below(&h->random, 4)];
        for (; *token; token++) {
            out[len++] = (uint8_t)*token;
        }
    }
    return len;
}

static problem rules_of(size_t choice) {
    static const problem kinds[KINDS_WITH_PLAIN] = {
        {.unicode_case = true},
        [WORDS_WITH_A_K] = {.unicode_case = true, .boundary = HAY_WHOLE_WORDS_ASCII},
        {.unicode_case = true},
        {.unicode_case = true, .boundary = HAY_WHOLE_WORDS_ASCII},
        {.unicode_case = true, .boundary = HAY_WHOLE_WORDS_UTF8},
        {.unicode_case = true, .boundary = HAY_UNSPLIT_WORDS},
        {.fold = true, .boundary = HAY_WHOLE_WORDS_ASCII},
        {.fold = true, .boundary = HAY_WHOLE_WORDS_UTF8},
        {.boundary = HAY_WHOLE_WORDS_ASCII},
        {.boundary = HAY_WHOLE_WORDS_UTF8},
        {.boundary = HAY_UNSPLIT_WORDS},
        {.boundary = HAY_WHOLE_WORDS_UTF8, .word_chars = "-", .non_word_chars = "_1"},
        {.fold = true, .boundary = HAY_WHOLE_WORDS_ASCII, .word_chars = " ", .non_word_chars = "A"},
        {.unicode_case = true, .boundary = HAY_UNSPLIT_WORDS, .non_word_chars = "akK"},
        [RULE_KINDS] = {.fold = true},
        {.fold = false},
    };
    return kinds[choice];
}

rules_shape deal_tiny_shape(harness *h, dealer *d, size_t rule_kinds, size_t longest) {
    rules_shape shape = {.count = any_length(h, 6), .longest = longest};
    shape.rules = deal(d, rule_kinds);
    shape.text_tokens = deal(d, 14);
    shape.rows = 1 + deal(d, 4);
    shape.rarity = 1 + deal(d, 3);
    return shape;
}

void check_tokens(harness *h, dealer *d, rules_shape shape, void (*check)(harness *, problem)) {
    rng *random = &h->random;
    problem p = rules_of(shape.rules);
    uint8_t used[TOKEN_ROWS];
    for (size_t i = 0; i < shape.rows; i++) {
        used[i] = (uint8_t)(i < 2 && rng_below(random, 2) ? i : rng_below(random, TOKEN_ROWS));
    }
    const size_t row_count = shape.text_tokens + shape.longest;
    uint8_t *rows = allocate(row_count, 1);
    for (size_t i = 0; i < row_count; i++) {
        const bool repeats = shape.period && i >= shape.period && rng_below(random, 500);
        rows[i] = repeats ? rows[i - shape.period] : used[rng_below(random, shape.rows)];
    }
    const size_t first_run = rng_below(random, shape.text_tokens + 1);
    rows[first_run] = shape.rules == WORDS_WITH_A_K ? ROW_OF_K : rows[first_run];
    uint8_t *text = allocate(shape.text_tokens, LONGEST_TOKEN);
    p.len = write_tokens(h, text, rows, shape.text_tokens, shape.rarity);

    for (size_t i = 0; is_utf8_problem(&p) && i < row_count; i++) {
        rows[i] = rows[i] < TOKEN_ROWS - INVALID_ROWS ? rows[i] : 0;
    }
    uint8_t *bytes = allocate(shape.count * shape.longest, LONGEST_TOKEN);
    hay_needle *needles = allocate(shape.count, sizeof *needles);
    for (size_t i = 0; i < shape.count; i++) {
        uint8_t *out = bytes + i * shape.longest * LONGEST_TOKEN;
        const uint8_t *run = rows + (i ? rng_below(random, shape.text_tokens + 1) : first_run);
        needles[i] = (hay_needle){
            out, write_tokens(h, out, run, any_length(h, shape.longest), 3 * shape.rarity)};
    }
    p.text = text;
    p.needles = needles;
    p.count = shape.count;
    h->side = deal_side(d);
    check(h, p);
    free(needles);
    free(bytes);
    free(text);
    free(rows);
}
