/* The suite `rules-cost`: what Unicode case and whole words cost, against Hayrake without them. */
#include "suites/suites.h"

static void add_build_cell(table *t, workload w, size_t count) {
    cell c = {.group = "long lists"};
    if (!table_wants(t, &c, "build/%s/%zu", w.name, count)) {
        return;
    }
    w.count = count;
    w.unicode_case = w.lookalikes = true;
    w.boundary = HAY_WHOLE_WORDS_UTF8;
    add_set(t, &c, &w, MIB, OP_EACH, HAY_LEFTMOST_FIRST);
    const result *ours = table_result(t, HAYRAKE);
    const result *exact = table_result(t, "auto-exact");
    if (ours && exact) {
        table_record(t, "memory, over the exact set's",
                     (double)ours->memory / (double)exact->memory, &c);
        table_record(t, "build time, over the exact set's", ours->build.ns / exact->build.ns, &c);
    }
}

static void run_builds(const options *o) {
    static const workload workloads[] = {
        {"names", ENGLISH, .generate = random_full_name},
        {"urls", LOGS, .generate = random_url},
        {"hashes", LOGS, .generate = random_hash},
    };
    table *t = table_open(o, (table_spec){"rules-cost", "rules-cost: case and words, in long lists",
                                          HAYRAKE ",auto-exact", .baseline = "auto-exact",
                                          .method.repeats = 3, .method.repeats_builds = true});
    for (size_t i = 0; i < COUNT_OF(workloads); i++) {
        add_build_cell(t, workloads[i], 100000);
        add_build_cell(t, workloads[i], 1000000);
    }
    table_close(t);
}

static void run_ascii_texts(const options *o) {
    static const workload workloads[] = {
        {"ascii/1", LOGS, .typed = "timeout"},
        {"ascii/1-with-s", LOGS, .typed = "password"},
        {"ascii/10", LOGS, .list = WORDS, .count = 10},
        {"ascii/1000", LOGS, .list = WORDS, .count = 1000},
        {"ascii/30000", LOGS, .list = WORDS, .count = 30000},
    };
    table *t = open_against_engine(o, "rules-cost", "rules-cost: Unicode case, in ASCII text",
                                   "auto-ascii");
    for (size_t i = 0; i < COUNT_OF(workloads); i++) {
        workload w = workloads[i];
        w.unicode_case = true;
        add_whole_and_lines(t, (cell){.group = "ASCII text"}, &w, (size_t)2 * MIB, OP_EACH);
    }
    table_close(t);
}

void run_rules_cost(const options *o) {
    run_ascii_texts(o);
    run_builds(o);
}
