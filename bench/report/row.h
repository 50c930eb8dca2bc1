/* A row is one engine's result in one cell, with its ratios. Every output is made of rows. */
#ifndef BENCH_ROW_H
#define BENCH_ROW_H

#include "measure.h"
#include "report/outcome.h"

typedef struct {
    const char *suite;
    const cell *cell;
    const result *result;
    double gb_per_s;
    double ratio, share_of_read; /* NaN where there is nothing to compare with */
    const char *baseline;        /* what the ratio is to, or NULL */
    outcome outcome;             /* against the baseline, if there is one */
    bool no_fit_peer;            /* every peer is unfit, so the ratio is in no mean */
} row;

static inline pace pace_of(const result *r) {
    return (pace){r->ns, r->spread, r->time_lost};
}

#endif
