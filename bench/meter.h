/* What the machine can tell: its CPU, the time, a build's peak memory, and how busy it is. */
#ifndef BENCH_METER_H
#define BENCH_METER_H

#include "engines.h"

const char *cpu_name(void);

double now_ns(void);

typedef struct {
    double start_ns;
    size_t resident_bytes; /* 0 if memory is not being watched */
} meter;

/* Watching memory needs Linux, and costs some system calls, which are not timed. */
meter meter_start(bool watch_memory);
build_cost meter_read(meter started);

typedef struct {
    double wall_ns, own_ns;
    long preemptions;
} core_use;

core_use core_use_now(void);

/* The share of the time since then in which other work had the core. */
double time_lost_since(core_use then);

#endif
