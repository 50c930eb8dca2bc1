/* The suites `unicode`, `unicode-lines`, `rules-cost` and `replace`: ignoring case in any script,
 * and whole words, in a whole text and line by line; and replacing. Each text has one needle that
 * is rare or common, ten typed words, and a thousand of its own words. */
#include "suites/suites.h"

#define UNICODE_ENGINES HAYRAKE_LISTING "," CASE_PEERS ",pcre2-b,auto-exact"

static const workload workloads[] = {
    {"1-rare", ENGLISH, "Sherlock|horse|London|government|New York", .alone = true},
    {"1-common", ENGLISH, "the|and|which|is", .alone = true},
    {"10", ENGLISH, .typed = "Milton|Shakespeare|water|horse|king|church|law|New York|body|light"},
    {"1000", ENGLISH, .count = 1000, .own_words = 1},
    {"1-rare", RUSSIAN, "Москва|Пушкин|счастье|деньги|потому что", .alone = true},
    {"1-common", RUSSIAN, "не|что|как|человек", .alone = true},
    {"10", RUSSIAN,
     .typed = "Россия|Пушкин|любовь|жизнь|время|ещё|деньги|правда|на самом деле|друг"},
    {"1000", RUSSIAN, .count = 1000, .own_words = 1},
    {"1-rare", GREEK, "Αθήνα|πυρήνας|δίσκος|χρήστης|κωδικό πρόσβασης", .alone = true},
    {"1-common", GREEK, "και|το|για|σύστημα", .alone = true},
    {"10", GREEK,
     .typed = "Ελλάδα|δίκτυο|αρχείο|πακέτα|μνήμη|οθόνη|γλώσσα|όνομα|σκληρό δίσκο|χρόνο"},
    {"1000", GREEK, .count = 1000, .own_words = 1},
};

static void record_against_exact(table *t, const cell *c) {
    record_speed_against(t, c, "auto-exact", c->group);
}

static void run_kinds(table *t, slicing how) {
    static const struct {
        const char *name, *group;
        bool unicode_case;
        hay_boundary boundary;
    } kinds[] = {
        {"case/{text}/{name}", "case", true, HAY_ANYWHERE},
        {"words/{text}/{name}", "words", false, HAY_WHOLE_WORDS_UTF8},
        {"ascii-words/{text}/{name}", "ascii-words", false, HAY_WHOLE_WORDS_ASCII},
        {"both/{text}/{name}", "both", true, HAY_WHOLE_WORDS_UTF8},
    };
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        for (size_t i = 0; i < COUNT_OF(workloads); i++) {
            workload w = workloads[i];
            w.valid_utf8 = true;
            w.unicode_case = kinds[k].unicode_case;
            w.boundary = kinds[k].boundary;
            add_series(t,
                       (series){kinds[k].name, kinds[k].group, how, OP_EACH,
                                .after = record_against_exact},
                       &w, w.boundary != HAY_WHOLE_WORDS_ASCII || w.text == ENGLISH);
        }
    }
    table_close(t);
}

void run_unicode(const options *o) {
    run_kinds(open_against_peers(o, "unicode", "unicode: ignoring case, and whole words",
                                 UNICODE_ENGINES, LAYOUT_GB_PER_S),
              (slicing){WHOLE, .text_len = GRID_TEXT_BYTES});
}

void run_unicode_lines(const options *o) {
    run_kinds(open_against_peers(o, "unicode-lines",
                                 "unicode-lines: the same, a call for each line", UNICODE_ENGINES,
                                 LAYOUT_NS),
              usual_lines(GRID_TEXT_BYTES));
}

void run_replace(const options *o) {
    table *t = open_against_peers(
        o, "replace", "replace: each match, into a buffer that is reused",
        HAYRAKE ",memchr,memchr-new,aho-corasick,teddy,daachorse,daachorse-chars,regex",
        LAYOUT_GB_PER_S);
    for (size_t i = 0; i < COUNT_OF(workloads); i++) {
        workload w = workloads[i];
        w.valid_utf8 = true;
        add_series(
            t,
            (series){"{text}/{name}", NULL, {WHOLE, .text_len = GRID_TEXT_BYTES}, .op = OP_REPLACE},
            &w, 1);
    }
    table_close(t);
}

#define CASE_AND_WORDS .lookalikes = true, .unicode_case = true, .boundary = HAY_WHOLE_WORDS_UTF8

void run_rules_cost(const options *o) {
    static const workload in_ascii[] = {
        {"1", LOGS, "timeout", .unicode_case = true},
        {"1-with-s", LOGS, "password", .unicode_case = true},
        {"10", LOGS, .list = WORDS, .count = 10, .unicode_case = true},
        {"1000", LOGS, .list = WORDS, .count = 1000, .unicode_case = true},
        {"30000", LOGS, .list = WORDS, .count = 30000, .unicode_case = true},
    };
    static const workload long_lists[] = {
        {"names", ENGLISH, .generate = random_full_name, CASE_AND_WORDS},
        {"urls", LOGS, .generate = random_url, CASE_AND_WORDS},
        {"hashes", LOGS, .generate = random_hash, CASE_AND_WORDS},
    };
    table *t = open_against_engine(o, "rules-cost", "rules-cost: Unicode case, in ASCII text",
                                   "auto-ascii");
    add_series(t,
               (series){"ascii/{name}/whole",
                        "ASCII text",
                        {WHOLE, .text_len = GRID_TEXT_BYTES},
                        .op = OP_EACH},
               EACH_OF(in_ascii));
    add_series(
        t,
        (series){"ascii/{name}/lines", "ASCII text", usual_lines((size_t)2 * MIB), .op = OP_EACH},
        EACH_OF(in_ascii));
    table_close(t);

    t = table_open(o, (table_spec){"rules-cost", "rules-cost: case and words, in long lists",
                                   HAYRAKE ",auto-exact", .baseline = "auto-exact",
                                   .method.repeats = 3, .method.repeats_builds = true});
    add_series(t,
               (series){"build/{name}/{count}", "long lists", whole(1), OP_EACH,
                        .counts = NUMBERS(100000, 1000000), .after = record_build_costs},
               EACH_OF(long_lists));
    table_close(t);
}

/* No peer is made for so many whole words, so they are held against the same needles anywhere. */
void run_whole_words(const options *o) {
    static const workload lists[] = {
        {"1000/words/sayings", SAYINGS, .list = WORDS, .count = 1000},
        {"1000/words/logs", LOGS, .list = WORDS, .count = 1000},
        {"single/30000/english", ENGLISH, .list = WORDS, .count = 30000},
        {"single/30000/logs", LOGS, .list = WORDS, .count = 30000},
        {"single/30000/caseless", SAYINGS, .list = WORDS, .count = 30000, .unicode_case = true},
        {"single/30000/overlap", SAYINGS, .list = WORDS, .count = 30000, .mode = HAY_OVERLAPPING},
        {"single/1M/sayings", SAYINGS, .generate = random_user_name, .count = 1000000,
         .lookalikes = true},
        {"single/1M/logs", LOGS, .generate = random_user_name, .count = 1000000,
         .lookalikes = true},
        {"other/phrases", ENGLISH, .count = 20000, .own_words = 2},
        {"other/names", SAYINGS, .generate = random_full_name, .count = 20000, .lookalikes = true,
         .fold = true},
        {"other/domains", LOGS, .generate = random_domain, .count = 20000, .lookalikes = true},
        {"other/ipv4", LOGS, .generate = random_ipv4, .count = 20000, .lookalikes = true},
        {"other/russian", RUSSIAN, .count = 20000, .own_words = 1},
        {"other/greek", GREEK, .count = 2000, .own_words = 1},
    };
    table *t = open_against_engine(
        o, "whole-words", "lists: whole words, against the same needles anywhere", "auto-exact");
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        workload w = lists[i];
        w.boundary = HAY_WHOLE_WORDS_UTF8;
        add_series(t, (series){"words/{name}/whole", "one call", whole(4), .op = OP_EACH}, &w, 1);
        add_series(
            t, (series){"words/{name}/lines", "lines", usual_lines((size_t)2 * MIB), .op = OP_EACH},
            &w, 1);
        add_series(
            t, (series){"words/{name}/column", "column", .how = {ROWS, (size_t)2 * MIB, 20, 100}},
            &w, 1);
    }
    table_close(t);
}
