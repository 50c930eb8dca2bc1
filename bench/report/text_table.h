/* Results as aligned text, for a terminal. */
#ifndef BENCH_TEXT_TABLE_H
#define BENCH_TEXT_TABLE_H

#include "report/table.h"

/* Prints the cell that was measured last, after a heading if it is the table's first. */
void print_cell(const table *t, const cell *c);

/* Prints a line for each engine on what it took to compile the cell's needles. */
void print_build_costs(const table *t, const cell *c);

/* Says what the ratios were to, and which kernels and versions ran. */
void print_legend(const table *t);

#endif
