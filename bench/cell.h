/* A cell is one line of a table: the queries that are timed together. A runner is an engine that is
 * ready to answer them. */
#ifndef BENCH_CELL_H
#define BENCH_CELL_H

#include "engines.h"

enum { CELL_NAME_BYTES = 96 };

/* The queries run in rotation, so that a branch predictor cannot learn any one of them. */
typedef struct {
    char name[CELL_NAME_BYTES];
    const char *text_name;
    const char *needle_name; /* may be NULL */
    const query *queries;
    size_t query_count;
    size_t needle_period; /* if not 0, the needles repeat after this many queries */
    const char *group;    /* cells of a group get a line of their own in the summary; or NULL */
} cell;

/* The bytes searched, and the calls made, in one pass over the queries. */
double cell_bytes(const cell *c);
double cell_calls(const cell *c);

typedef struct {
    const engine *engine;
    const adapter *adapter;
    query *queries; /* the cell's, as the engine rewrote them */
    size_t query_count;
    prepared *compiled; /* NULL if the engine cannot serve the cell */
    size_t compiled_count;
} runner;

runner runner_prepare(const engine *e, const cell *c);
answer runner_pass(const runner *r);
void runner_release(runner *r);

#endif
