/* Times engines on one cell: interleaved, with their answers checked, and the median taken. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "cell.h"

typedef struct {
    engine engine;
    enum { RESULT_UNABLE, RESULT_TOO_SLOW, RESULT_TIMED, RESULT_WRONG } state;
    const char *kernel;
    answer answer;
    bool checked;  /* its answer has to agree with the others' */
    double ns;     /* for a pass over all the queries */
    double spread; /* the range of the middle half of the repeats, over their median */
    build_cost build;
    size_t memory;
} result;

typedef struct {
    size_t repeats;
    double time_limit_ns; /* an engine that has had this long, and three repeats, gets no more */
    bool repeats_builds;
    bool watches_memory;
    bool skips_slow; /* leave out any but the first engine that a trial shows to need seconds */
} method;

/* Fills in results whose engines are set. False if they disagree. */
bool measure(const cell *c, method how, result *results, size_t count);

/* The result whose answer the others had to equal, or NULL. */
const result *reference_result(const result *results, size_t count);

#endif
