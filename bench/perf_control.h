/* The benchmark's side of `compare profile`. */
#ifndef BENCH_PERF_CONTROL_H
#define BENCH_PERF_CONTROL_H

#include "cell.h"

/* Runs one engine on one cell for a while, with perf's events enabled for just that long, and
 * exits. The folder holds perf's two FIFOs, `control` and `ack`, and gets a file `bytes` with how
 * many were searched. */
_Noreturn void profile(const char *folder, const engine *e, const cell *c);

#endif
