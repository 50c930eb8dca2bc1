/* The suites. docs/benchmark.md describes their workloads. */
#ifndef BENCH_SUITES_H
#define BENCH_SUITES_H

#include "corpus.h"
#include "support/memory.h"
#include "table.h"

/* The peers that search for one exact needle. */
#define PEERS "memmem,strstr,stringzilla,memchr,hyperscan"

typedef void suite(const options *o);

suite run_file, run_tour, run_classic;
suite run_grid, run_each, run_absent, run_backward, run_byte, run_caseless, run_memory;
suite run_short, run_hostile, run_sets, run_hostile_sets, run_stream, run_column, run_masked;

/* How many needles a cell has, unless --rotation says otherwise. */
static inline size_t rotation(const options *o, size_t usual) {
    return o->rotation ? o->rotation : usual;
}

enum { USUAL_ROTATION = 32, GRID_TEXT_BYTES = 512 * KIB };

/* A cell's queries: the model, with needles cut from the text at seeded places. */
typedef struct {
    query *queries;
    hay_needle *needles;
    size_t count;
} needle_rotation;

static inline needle_rotation cut_rotation(corpus text, size_t len, size_t count, query model) {
    const needle_rotation cut = {allocate(count, sizeof(query)),
                                 allocate(count, sizeof(hay_needle)), count};
    rng random = {len};
    for (size_t i = 0; i < count; i++) {
        cut.needles[i] = corpus_cut(text, len, &random);
        cut.queries[i] = model;
        cut.queries[i].needles = &cut.needles[i];
    }
    return cut;
}

/* Measures the rotation as the cell, and frees it. */
static inline void add_rotation(table *t, cell *c, needle_rotation cut) {
    c->queries = cut.queries;
    c->query_count = cut.count;
    table_add(t, c);
    free(cut.queries);
    free(cut.needles);
}

/* Measures one query as the cell. */
static inline void add_query(table *t, cell *c, query q) {
    c->queries = &q;
    c->query_count = 1;
    table_add(t, c);
    c->queries = NULL;
}

#endif
