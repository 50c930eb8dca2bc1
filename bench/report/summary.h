/* The table that ends a run: each suite's mean ratio, its losses and ties, and its worst cell. */
#ifndef BENCH_SUMMARY_H
#define BENCH_SUMMARY_H

#include "report/row.h"

#include <stdio.h>

/* The geometric mean and the extremes of some positive values, one from each cell. */
typedef struct {
    const char *label;
    size_t count;
    double log_sum, least, most;
    char least_cell[CELL_NAME_BYTES], most_cell[CELL_NAME_BYTES];
} statistic;

void statistic_add(statistic *s, double value, const char *cell_name);
double statistic_mean(const statistic *s);

/* Counts a row's ratio, if it has one, towards its suite and its cell's group. */
void summary_add(const row *r);

/* Notes a peer that ran. Both strings must last. */
void summary_add_peer(const char *name, const char *version);

/* Prints nothing if there were no ratios. */
void summary_print(FILE *out, hay_isa isa);

#endif
