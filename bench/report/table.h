/* A table of cells: picks the engines, measures each cell, prints it, and sums up. */
#ifndef BENCH_TABLE_H
#define BENCH_TABLE_H

#include "options.h"
#include "report/summary.h"

typedef enum {
    LAYOUT_GB_PER_S,  /* a line for each cell, and Hayrake's ratio */
    LAYOUT_NS,        /* the same in nanoseconds a call */
    LAYOUT_NS_RATIOS, /* the same, with a ratio for every engine */
    LAYOUT_BY_ENGINE  /* a line for each engine */
} layout;

typedef struct {
    const char *suite;
    const char *title;
    const char *engines;  /* with commas between; only table_open reads it */
    const char *subjects; /* the fastest of these counts; NULL for the first engine */
    const char *baseline; /* ratios are to this engine; NULL for the fastest peer */
    layout layout;
    method method; /* what is 0 gets a default */
} table_spec;

enum { MAX_ENGINES = 64, MAX_STATISTICS = 12 };

typedef struct {
    const options *options;
    table_spec spec;
    result results[MAX_ENGINES]; /* of the last cell */
    size_t count;
    const char *kernels[MAX_ENGINES]; /* the last that each engine ran */
    char missing[512];                /* the peers that were not fetched, each after a space */
    statistic statistics[MAX_STATISTICS];
    size_t cells;
    bool has_other_job; /* did_other_job was true of some result */
} table;

table *table_open(const options *o, table_spec spec);

/* Names the cell. False if --cell leaves it out, and then it need not be made. */
bool table_wants(const table *t, cell *c, const char *name_format, ...)
    __attribute__((format(printf, 3, 4)));

/* Measures the cell, prints it, and adds its ratio to the summary. */
void table_add(table *t, const cell *c);

/* These give a result of the last cell, or NULL if there is none that was timed. A NULL name gives
 * the first. The subject is the fastest of the table's `subjects`. */
const result *table_result(const table *t, const char *engine_name);
const result *table_subject(const table *t);
const result *table_fastest(const table *t, engine_role role);

row table_row(const table *t, const cell *c, const result *r);

/* Adds a value to a geometric mean, which is printed with its extremes when the table closes. */
void table_record(table *t, const char *label, double value, const cell *c);

/* Prints a conclusion below the table, or to standard error beside CSV and JSON. */
void table_note(const options *o, const char *note_format, ...)
    __attribute__((format(printf, 2, 3)));

void table_close(table *t);

/* Ends the output with the summary, and gives the program's exit status. */
int tables_finish(const options *o);

#endif
