/* A table of the suite `terms`: what one odd member costs a list, against the same list without it.
 * The odd one is a term with a condition, or a repetitive phrase. Padded signatures are raced in
 * HAY_OVERLAPPING against a leftmost mode. */
#include "suites/suites.h"
#include "support/words.h"

#include <string.h>

/* Adds a cell whose query has the clean one's needles, and one absent term more. */
static void add_odd_term(table *t, const char *name, query clean) {
    static const struct {
        const char *name;
        hay_term term;
    } kinds[] = {
        {"case", {.flags = HAY_TERM_MATCH_CASE}},
        {"no-word-start", {.flags = HAY_TERM_NO_WORD_START}},
        {"at-start", {.flags = HAY_TERM_AT_START}},
        {"at-end", {.flags = HAY_TERM_AT_END}},
        {"window", {.min_start = 10, .max_end = 100}},
        {"mask", {.mask = "\xFF\xFF\xFF\0\xFF\xFF\xFF\xFF"}},
    };
    const size_t count = clean.needle_count + 1;
    hay_needle *needles = allocate(count, sizeof *needles);
    hay_term *terms = allocate(count, sizeof *terms);
    memcpy(needles + 1, clean.needles, clean.needle_count * sizeof *needles);
    needles[0] = (hay_needle){"Zorblatt", 8};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        terms[0] = kinds[kind].term;
        for (size_t i = 0; i < count; i++) {
            terms[i].bytes = needles[i].bytes;
            terms[i].len = needles[i].len;
        }
        /* These two conditions mean nothing without the options that they undo. */
        clean.fold = terms->flags == HAY_TERM_MATCH_CASE;
        clean.boundary =
            terms->flags == HAY_TERM_NO_WORD_START ? HAY_WHOLE_WORDS_ASCII : HAY_ANYWHERE;
        query q = clean;
        q.needles = needles;
        q.needle_count = count;
        q.terms = terms;
        q.clean = &clean;
        cell c = {.group = "odd terms", .text_name = name};
        if (table_wants(t, &c, "odd/%s/%s/%s", name, mode_name(q.mode), kinds[kind].name)) {
            add_query(t, &c, q);
        }
    }
    free(terms);
    free(needles);
}

static void add_odd_terms(table *t) {
    enum { MOST_SPACES = 100, RUN_BYTES = 16 * KIB };
    const workload all_words = {.text = ENGLISH, .list = DICTIONARY};
    const workload ten_words = {.text = ENGLISH, .list = WORDS, .count = 10, .planted = 1};
    loaded_workload prose =
        workload_load(&all_words, (slicing){WHOLE, .text_len = GRID_TEXT_BYTES});
    loaded_workload lines = workload_load(&ten_words, usual_lines(MIB));
    const corpus run = corpus_new("spaces", RUN_BYTES);
    memset(run.data, ' ', run.len);
    hay_needle spaces[MOST_SPACES];
    for (size_t i = 0; i < MOST_SPACES; i++) {
        spaces[i] = (hay_needle){run.data, i + 1};
    }
    for (hay_mode mode = HAY_LEFTMOST_FIRST; mode <= HAY_OVERLAPPING; mode++) {
        prose.query.mode = lines.query.mode = mode;
        add_odd_term(t, "dictionary", prose.query);
        add_odd_term(t, "spaces",
                     (query){OP_EACH, {run.data, run.len}, spaces, MOST_SPACES, .mode = mode});
        add_odd_term(t, "lines", lines.query);
    }
    free(run.data);
    workload_free(&lines);
    workload_free(&prose);
}

/* Phrases that are cut from other prose than is searched, and `odd` rules of = with a word. */
static void add_repetitive_phrases(table *t, size_t odd, hay_mode mode) {
    enum { COUNT = 200000, RULE = 200, WORD = 8 };
    cell c = {.group = "repetitive phrases"};
    if (!table_wants(t, &c, "odd/phrases/%s/%zu-repetitive", mode_name(mode), odd)) {
        return;
    }
    const corpus text = corpus_load(ENGLISH, (size_t)4 * MIB);
    const corpus rest = {text.name, text.data + GRID_TEXT_BYTES, text.len - GRID_TEXT_BYTES};
    hay_needle *needles = allocate(COUNT + odd, sizeof *needles);
    uint8_t(*rules)[RULE + WORD] = allocate(odd, sizeof *rules);
    rng random = {odd};
    for (size_t i = 0; i < COUNT; i++) {
        needles[i] = corpus_cut(rest, rng_between(&random, 20, 60), &random);
    }
    for (size_t i = 0; i < odd; i++) {
        memset(rules[i], '=', RULE);
        memcpy(rules[i] + RULE, corpus_cut(text, WORD, &random).bytes, WORD);
        needles[COUNT + i] = (hay_needle){rules[i], sizeof *rules};
    }
    const query clean = {OP_EACH, {text.data, GRID_TEXT_BYTES}, needles, COUNT, .mode = mode};
    query q = clean;
    q.needle_count += odd;
    q.clean = &clean;
    c.text_name = text.name;
    add_query(t, &c, q);
    record_build_costs(t, &c);
    free(rules);
    free(needles);
    free(text.data);
}

/* Twenty signatures of random bytes, with so many zeros before and after those. */
static void add_padded(table *t, size_t before, size_t after) {
    enum { COUNT = 20, OWN = 8, LONGEST = 64 };
    cell c = {.group = "padding"};
    if (!table_wants(t, &c, "odd/padded/%zu-before/%zu-after", before, after)) {
        return;
    }
    const corpus code = corpus_load(BINARY, (size_t)4 * MIB);
    uint8_t signatures[COUNT][LONGEST] = {{0}};
    hay_needle needles[COUNT];
    rng random = {before};
    for (size_t i = 0; i < COUNT; i++) {
        fill_random(signatures[i] + before, OWN, NULL, &random);
        needles[i] = (hay_needle){signatures[i], before + OWN + after};
    }
    const query clean = {OP_EACH, {code.data, code.len}, needles, .needle_count = COUNT};
    query q = clean;
    q.mode = HAY_OVERLAPPING;
    q.clean = &clean;
    c.text_name = code.name;
    add_query(t, &c, q);
    free(code.data);
}

void run_odd_members(const options *o) {
    table *t = table_open(
        o, (table_spec){"terms", "terms: a list with an odd member, against the clean list",
                        HAYRAKE ",auto-clean", .baseline = "auto-clean",
                        .method = {.time_limit_ns = 5e7, .repeats_builds = true}});
    add_odd_terms(t);
    for (hay_mode mode = HAY_LEFTMOST_LONGEST; mode <= HAY_OVERLAPPING; mode++) {
        add_repetitive_phrases(t, 1, mode);
        add_repetitive_phrases(t, 2000, mode);
    }
    add_padded(t, 24, 0);
    add_padded(t, 0, 24);
    add_padded(t, 12, 12);
    add_padded(t, 6, 0);
    add_padded(t, 0, 6);
    add_padded(t, 48, 3);
    add_unmasked_signatures(t);
    table_close(t);
}
