/* Results as CSV or JSON, a row for each engine in each cell. docs/benchmark.md has the fields. */
#ifndef BENCH_CSV_JSON_H
#define BENCH_CSV_JSON_H

#include "options.h"
#include "report/row.h"

void rows_print(format f, const row *r);

/* Closes the output, even if it has no rows. */
void rows_finish(format f);

#endif
