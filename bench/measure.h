/* Times engines on one cell: interleaved, with their answers checked, and the median taken. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "cell.h"

typedef struct {
    engine engine;
    enum { RESULT_UNABLE, RESULT_TOO_SLOW, RESULT_TIMED, RESULT_WRONG } state;
    const char *kernel;
    answer answer;
    bool checked;    /* its answer was compared with the others', and agreed */
    answer expected; /* if it is wrong: the answer that another engine gave, and that one's name */
    const char *expected_by;
    bool lists_overlaps, unfit; /* as in `prepared` */
    double ns;                  /* for a pass over all the queries */
    double spread;              /* the range of the middle half of the repeats, over their median */
    double time_lost;           /* the share of the cell's time in which other work had the core */
    build_cost build;
    size_t memory;
} result;

/* Is it a peer that found other matches, because its rules for case or words differ? */
static inline bool did_other_job(const result *r) {
    return r->state == RESULT_TIMED && !r->checked && r->engine.role == ROLE_PEER;
}

/* Only such a result takes part in a ratio. */
static inline bool is_contender(const result *r, engine_role role) {
    return r->state == RESULT_TIMED && r->checked && r->engine.role == role;
}

typedef struct {
    size_t repeats;
    double time_limit_ns; /* an engine that has had this long, and three repeats, gets no more */
    bool repeats_builds;  /* take the median of several builds */
    bool watches_memory;  /* record a build's peak memory */
    bool skips_slow; /* leave out an engine, other than the first, that needs seconds for a pass */
} method;

/* Fills in results whose engines are set. False if they disagree. */
bool measure(const cell *c, method how, result *results, size_t count);

#endif
