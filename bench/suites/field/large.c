/* The suite `large`: block lists and gazetteers of 100,000 needles and more. Besides the speed, it
 * reports each searcher's build time, the memory that it holds, and the peak while building. */
#include "suites/suites.h"

#include <string.h>

static const workload workloads[] = {
    {"hashes", LOGS, .generate = random_hash, .lookalikes = true},
    {"domains", LOGS, .generate = random_domain, .lookalikes = true},
    {"urls", LOGS, .generate = random_url, .lookalikes = true},
    {"phrases", ENGLISH, .generate = random_phrase, .lookalikes = true},
    {"urls+bytes", LOGS, .generate = random_url, .lookalikes = true,
     .single_bytes = "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`"
                     "abcdefghijklmnopqrstuvwxyz{|}~"},
};

static const workload dictionary = {"dictionary", ENGLISH, .list = DICTIONARY};

static const struct {
    const char *name;
    size_t count;
} sizes[] = {{"100K", 100000}, {"1M", 1000000}, {"5M", 5000000}};

static void add_cell(table *t, workload w, const char *size, hay_mode mode) {
    cell c = {0};
    if (!table_wants(t, &c, "%s/%s/%s", w.name, size, mode_name(mode))) {
        return;
    }
    w.mode = mode;
    add_workload(t, &c, &w, whole(4), OP_EACH);
    const result *ours = table_result(t, HAYRAKE);
    const result *hyperscan = table_result(t, "hyperscan");
    if (ours && hyperscan) {
        table_record(t, "build speed against Hyperscan", hyperscan->build.ns / ours->build.ns, &c);
    }
}

/* A peer takes minutes to build a million needles, so the default is a few cells of the smallest
 * size. The others run only if --cell names their size. */
static bool is_asked_for(const options *o, const workload *w, size_t size, hay_mode mode) {
    if (o->cell && strstr(o->cell, sizes[size].name)) {
        return true;
    }
    return size == 0 && (mode == HAY_LEFTMOST_FIRST || w->single_bytes);
}

void run_large(const options *o) {
    table *t = table_open(
        o, (table_spec){"large", "large: long lists, with every match located",
                        HAYRAKE_LISTING ",hyperscan,aho-corasick,daachorse,read", HAYRAKE_LISTING,
                        .method = {.time_limit_ns = 1e8, .watches_memory = true}});
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        for (size_t kind = 0; kind < COUNT_OF(workloads); kind++) {
            workload w = workloads[kind];
            w.count = sizes[size].count;
            for (hay_mode mode = HAY_LEFTMOST_FIRST; mode <= HAY_OVERLAPPING; mode++) {
                if (is_asked_for(o, &w, size, mode)) {
                    add_cell(t, w, sizes[size].name, mode);
                }
            }
        }
    }
    add_cell(t, dictionary, "all", HAY_LEFTMOST_LONGEST);
    table_close(t);
}
