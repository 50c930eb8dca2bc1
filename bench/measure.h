/* Times engines on one cell: interleaved, with their answers checked, and the median taken. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "query.h"

/* A cell's queries run in rotation, so that no engine can learn one by heart. */
typedef struct {
    char name[96];
    const char *text_name;
    const char *needle_name; /* may be NULL */
    const query *queries;
    size_t query_count;
    const char *group; /* a subset of the cells that gets a summary of its own, or NULL */
} cell;

typedef struct {
    engine engine;
    enum { RESULT_UNABLE, RESULT_TOO_SLOW, RESULT_TIMED, RESULT_WRONG } state;
    const char *kernel;
    uint64_t answer;
    double ns;     /* for a pass over all the queries */
    double spread; /* the range of the middle half of the repeats, over their median */
    double build_ns;
    size_t memory;
} result;

typedef struct {
    size_t repeats;
    bool times_builds;
    bool drops_the_slow; /* leave out any but the first engine that a trial shows to need seconds */
} method;

/* Fills in results whose engines are set. False if they disagree. */
bool measure(const cell *c, method how, result *results, size_t count);

/* What one pass over the queries searches. */
double cell_bytes(const cell *c);
double cell_calls(const cell *c);

/* An engine that is ready to run a cell. */
typedef struct {
    const adapter *adapter;
    prepared *queries; /* NULL if it is unable */
    size_t count;
} runner;

runner runner_prepare(const engine *e, const cell *c);
uint64_t runner_pass(const runner *r, const cell *c);
void runner_release(runner *r);

double now_ns(void);

#endif
