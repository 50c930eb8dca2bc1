/* A table of cells: picks the engines, measures each cell, prints it, and sums up. */
#ifndef BENCH_TABLE_H
#define BENCH_TABLE_H

#include "measure.h"
#include "options.h"

typedef enum {
    LAYOUT_BY_ENGINE, /* a line for each engine */
    LAYOUT_GB_PER_S,  /* a line for each cell, and the first engine's ratio */
    LAYOUT_NS,        /* the same in nanoseconds a call */
    LAYOUT_NS_RATIOS  /* the same, with a ratio for every engine */
} layout;

typedef struct {
    const char *suite;
    const char *title;
    const char *engines; /* with commas between; the first is the subject */
    const char *rivals;  /* ratios are to the fastest of these */
    double rival_cap;    /* in GB/s: no rival counts as faster. 0 for none. */
    layout layout;
    method method;
} table_spec;

typedef struct table table;

table *table_open(const options *o, table_spec spec);

/* Names the cell. False if --cell leaves it out, and then it need not be made. */
bool table_wants(const table *t, cell *c, const char *name_format, ...)
    __attribute__((format(printf, 3, 4)));

void table_add(table *t, const cell *c);

/* An engine's result in the last cell, or NULL if it was not timed. NULL names the first
 * that was. */
const result *table_result(const table *t, const char *engine_name);

/* Adds a value to a geometric mean, which is printed with its extremes when the table closes. */
void table_tally(table *t, const char *label, double value, const cell *c);

/* Prints a conclusion below the table, or to standard error beside CSV and JSON. */
void table_note(const options *o, const char *note_format, ...)
    __attribute__((format(printf, 2, 3)));

void table_close(table *t);

/* Ends the output, and gives the program's exit status. */
int tables_finish(const options *o);

#endif
