/* Loose matching: known answers, and texts that spell the needles in many ways. */
#include "base/qword.h"
#include "conformance/generators.h"
#include "conformance/loose_tokens.h"

enum { NORMALIZE = 1, ACCENTS = 2, SPACING = 4, CASE = 8, WORDS = 16 };

void check_known_loose(harness *h) {
    static const struct {
        size_t options;
        const char *needle, *text;
        hay_match match; /* all zeros for none */
        uint32_t deleted;
    } answers[] = {
        {NORMALIZE, "Zoë", "Zoe\u0308", .match = {0, 5, 0}},
        {NORMALIZE, "Zoe", .text = "Zoe\u0308"},
        {NORMALIZE, "q\u0307\u0323", "q\u0323\u0307", .match = {0, 5, 0}},
        {NORMALIZE, "한", "\u1112\u1161\u11AB", .match = {0, 9, 0}},
        {NORMALIZE, "하", .text = "한"},
        {NORMALIZE, "ガス", "ｶﾞｽ", .match = {0, 9, 0}},
        {NORMALIZE, "office",
         "oﬃ\xC2\xAD"
         "ce",
         .match = {0, 8, 0}},
        {NORMALIZE, "102", "10²", .match = {0, 4, 0}},
        {NORMALIZE | WORDS, "10", "10²", .match = {0, 2, 0}},
        {NORMALIZE | CASE, "strasse", "STRAẞE", .match = {0, 8, 0}},
        {NORMALIZE | CASE, "s", .text = "ß"},
        {NORMALIZE | CASE, "vip", "ＶＩＰ", .match = {0, 9, 0}},
        {ACCENTS | CASE, "lodz", "Łódź", .match = {0, 7, 0}},
        {ACCENTS | CASE, "isik", "IŞIK", .match = {0, 5, 0}},
        {ACCENTS | CASE, "ежик", "Ёжик", .match = {0, 8, 0}},
        {ACCENTS, "o'neil", "o’neil", .match = {0, 8, 0}},
        {ACCENTS, "мои", .text = "мой"},
        {ACCENTS, "か", .text = "が"},
        {ACCENTS, "कल", .text = "कुल"},
        {ACCENTS, "=", .text = "≠"},
        {ACCENTS, "كتب", "كـتَبـ", .match = {0, 10, 0}},
        {SPACING, "new york", "new\r\n  york", .match = {0, 11, 0}},
        {SPACING, "new york", "new\xC2\xA0york", .match = {0, 9, 0}},
        {SPACING, "new york", .text = "newyork"},
        {SPACING, " a ", "b \t a\n\nb", .match = {1, 7, 0}},
        {SPACING | WORDS, "red fox", .text = "red\nfoxes"},
        {0, "spam", "_s_p__am_", {1, 8, 0}, '_'},
        {0, "GATTACA", "CGAT\nTACAT", {1, 9, 0}, '\n'},
        {0, "é", "\xC3_\xA9", .deleted = '_'},
        {NORMALIZE, "é", "e_\u0301_", {0, 4, 0}, '_'},
    };
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        const size_t options = answers[i].options;
        const problem p = {(const uint8_t *)answers[i].text,
                           strlen(answers[i].text),
                           &(hay_needle){answers[i].needle, strlen(answers[i].needle)},
                           1,
                           .unicode_case = options & CASE,
                           .boundary = options & WORDS ? HAY_WHOLE_WORDS_UTF8 : HAY_ANYWHERE,
                           .loose = {options & NORMALIZE, options & ACCENTS, options & SPACING,
                                     &(hay_translation){answers[i].deleted, HAY_TO_NOTHING},
                                     .translate_count = answers[i].deleted != 0}};
        const match_list found = oracle_occurrences(&p, false);
        expect(h,
               found.count == (answers[i].match.end > 0) &&
                   (found.count == 0 || same_match(found.items, &answers[i].match)),
               answers[i].text);
        free(found.items);
        check_every_cut(h, p);
    }
}

typedef struct {
    size_t text_tokens, needle_tokens, needles;
    size_t rarity;      /* of the spellings other than a row's first */
    size_t longest_run; /* of one filler */
    size_t period;      /* 0 if the text does not repeat itself */
} loose_shape;

typedef struct {
    uint8_t *bytes;
    size_t len;
} spelt;

static spelt spell_rows(harness *h, const uint8_t *rows, size_t count, loose_shape shape) {
    rng *random = &h->random;
    spelt out = {allocate(count + 4 * shape.longest_run, LONGEST_LOOSE_TOKEN), 0};
    for (size_t i = 0, spare = 4 * shape.longest_run; i < count; i++) {
        const bool is_run = spare > 0 && rows[i] < FILLER_ROWS && rng_below(random, count) < 16;
        const size_t more = is_run ? hay_min(any_length(h, shape.longest_run), spare) : 0;
        const char *token =
            loose_tokens[rows[i]][rng_below(random, shape.rarity) ? 0 : rng_below(random, 4)];
        for (size_t k = 0; k <= more; k++) {
            memcpy(out.bytes + out.len, token, strlen(token));
            out.len += strlen(token);
            if (more > 0 && rng_below(random, 24) == 0) {
                token = loose_tokens[rng_below(random, FILLER_ROWS)][rng_below(random, 4)];
            }
        }
        spare -= more;
    }
    return out;
}

static hay_term any_conditions(rng *random, size_t text_len) {
    hay_term term = {.flags = (uint32_t)rng_below(random, 32)};
    term.flags &= (uint32_t)rng_below(random, 32); /* so that a flag is set one time in four */
    term.flags &= rng_below(random, 3) ? ~(uint32_t)(HAY_TERM_AT_START | HAY_TERM_AT_END) : ~0U;
    term.min_start = rng_below(random, 4) ? 0 : rng_below(random, text_len + 1);
    term.max_end = rng_below(random, 4) ? 0 : rng_below(random, text_len + 1);
    return term;
}

static uint8_t *pick_rows(rng *random, size_t count, size_t period) {
    uint8_t used[8];
    const size_t kinds = rng_between(random, 2, COUNT_OF(used));
    for (size_t i = 0; i < kinds; i++) {
        used[i] = (uint8_t)rng_below(random, i == 1 ? FILLER_ROWS : LOOSE_ROWS);
    }
    uint8_t *rows = allocate(count, 1);
    for (size_t i = 0; i < count; i++) {
        const bool repeats = period && i >= period && rng_below(random, 500);
        rows[i] = repeats ? rows[i - period] : used[rng_below(random, kinds)];
    }
    return rows;
}

/* Deals the options, and leaves out the needles that the oracle cannot take. */
static void check_shape(harness *h, dealer *d, loose_shape shape) {
    rng *random = &h->random;
    problem p = {.loose = loose_options(deal(d, LOOSE_KINDS))};
    const size_t letter_case = deal(d, 4);
    p.fold = letter_case == 1;
    p.unicode_case = letter_case > 1;
    p.boundary = (hay_boundary)hay_sub_sat(deal(d, 7), 3);
    p.word_chars = rng_below(random, 8) ? NULL : " ";
    const bool has_terms = one_in(d, 4);
    uint8_t *rows = pick_rows(random, shape.text_tokens + shape.needle_tokens, shape.period);
    const spelt text = spell_rows(h, rows, shape.text_tokens, shape);
    p.text = text.bytes;
    p.len = text.len;

    shape.longest_run = 0;
    for (size_t i = 0; i < shape.text_tokens + shape.needle_tokens; i++) {
        rows[i] = rows[i] < LOOSE_ROWS - 1 ? rows[i] : FILLER_ROWS;
    }
    hay_needle *needles = allocate(shape.needles, sizeof *needles);
    hay_term *terms = allocate(shape.needles, sizeof *terms);
    spelt *all = allocate(shape.needles, sizeof *all);
    for (size_t i = 0; i < shape.needles; i++) {
        const size_t count = i == 0 ? shape.needle_tokens : any_length(h, shape.needle_tokens);
        all[i] = spell_rows(h, rows + rng_below(random, shape.text_tokens + 1), count, shape);
        needles[p.count] = (hay_needle){all[i].bytes, all[i].len};
        terms[p.count] = any_conditions(random, p.len);
        p.count += oracle_takes_needle(&p, needles[p.count]);
    }
    p.needles = needles;
    p.terms = has_terms ? terms : NULL;
    h->side = any_side(h);
    h->auto_only = true;
    if (oracle_takes_text(&p)) {
        (p.len < 24 && rng_below(random, 8) == 0 ? check_every_cut : check_problem)(h, p);
    }
    for (size_t i = 0; i < shape.needles; i++) {
        free(all[i].bytes);
    }
    free(all);
    free(terms);
    free(needles);
    free(text.bytes);
    free(rows);
}

void check_tiny_loose(harness *h) {
    for (dealer d = new_dealer(h, 1500); next_round(&d);) {
        loose_shape shape = {deal(&d, 14), any_length(h, 6), .needles = any_length(h, 6)};
        shape.rarity = 1 + deal(&d, 3);
        check_shape(h, &d, shape);
    }
    expect_path(h, HAY_PATH_UNIT);
}

/* Several segments long, with other spellings that are common, rare or absent. */
void check_random_loose(harness *h) {
    static const size_t rarities[] = {1, 4, 100, 3000};
    static const size_t counts[] = {1, 1, 3, 20, 200};
    for (dealer d = new_dealer(h, 80); next_round(&d);) {
        loose_shape shape = {deal_length(&d, 12000 / thinning(h)),
                             .needle_tokens = 2 + any_length(h, 12)};
        shape.needles = counts[deal(&d, COUNT_OF(counts))];
        shape.text_tokens = hay_min(shape.text_tokens, 150000 / shape.needles);
        shape.rarity = rarities[deal(&d, COUNT_OF(rarities))];
        set_path(HAY_PATH_WORDS, one_in(&d, 2) ? HAY_PATH_FORCED : HAY_PATH_AS_CHOSEN);
        set_path(HAY_PATH_AUTOMATON, one_in(&d, 5) ? HAY_PATH_FORCED : HAY_PATH_AS_CHOSEN);
        check_shape(h, &d, shape);
    }
    set_path(HAY_PATH_WORDS, HAY_PATH_AS_CHOSEN);
    set_path(HAY_PATH_AUTOMATON, HAY_PATH_AS_CHOSEN);
}

/* Runs of spaces, marks and characters that fold to nothing, some longer than any segment. */
void check_long_units(harness *h) {
    static const size_t runs[] = {40, 150, 1000, 12000};
    for (dealer d = new_dealer(h, 120); next_round(&d);) {
        loose_shape shape = {any_length(h, 60), any_length(h, 6), any_length(h, 6), .rarity = 2};
        shape.longest_run = runs[deal(&d, COUNT_OF(runs))];
        check_shape(h, &d, shape);
    }
    expect_path(h, HAY_PATH_CUT_UNITS);
}

/* Needles that need the large segment, up to the limit and with two edits for each byte. */
void check_long_loose_needles(harness *h) {
    for (dealer d = new_dealer(h, 24); next_round(&d);) {
        loose_shape shape = {2500 / thinning(h), rng_between(&h->random, 30, 120), any_length(h, 4),
                             .rarity = 3};
        shape.period = one_in(&d, 2) ? any_length(h, 6) : 0;
        check_shape(h, &d, shape);
    }
    static const size_t lens[] = {66, 128, HAY_MAX_LOOSE_NEEDLE_BYTES};
    for (size_t i = 0; i < COUNT_OF(lens); i++) {
        uint8_t needle[HAY_MAX_LOOSE_NEEDLE_BYTES];
        const size_t letters = lens[i] + 1500 / thinning(h);
        uint8_t *text = allocate(letters, 3);
        fill_random(needle, lens[i], "ae", &h->random);
        for (size_t k = 0; k < letters; k++) {
            static const uint8_t accented[2][3] = {"à_", "è_"};
            memcpy(text + 3 * k, accented[needle[k % lens[i]] == 'e'], sizeof *accented);
        }
        check_problem(
            h, (problem){text, 3 * letters, &(hay_needle){needle, lens[i]}, 1,
                         .loose = {false, true, false, loose_translation, .translate_count = 1}});
        free(text);
    }
    expect_path(h, HAY_PATH_LARGE_SEGMENT);
}
