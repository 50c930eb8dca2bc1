/* Peak memory is the kernel's high-water mark of resident pages, which works alike for C, C++ and
 * Rust, whatever allocator they use. */
#include "meter.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

const char *cpu_name(void) {
    static char name[128];
    if (!*name) {
        FILE *info = fopen("/proc/cpuinfo", "r");
        char line[256];
        while (info && !*name && fgets(line, sizeof line, info)) {
            (void)sscanf(line, "model name : %127[ -~]", name);
        }
        if (info) {
            fclose(info);
        }
    }
    return *name ? name : "an unknown CPU";
}

static double read_ns(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

double now_ns(void) {
    return read_ns(CLOCK_MONOTONIC);
}

static size_t high_water_mark(void) {
    static const char label[] = "VmHWM:";
    FILE *status = fopen("/proc/self/status", "r");
    if (!status) {
        return 0;
    }
    size_t kib = 0;
    for (char line[256]; fgets(line, sizeof line, status);) {
        if (strncmp(line, label, strlen(label)) == 0) {
            kib = strtoul(line + strlen(label), NULL, 10);
        }
    }
    fclose(status);
    return 1024 * kib;
}

static bool reset_high_water_mark(void) {
#ifdef __GLIBC__
    malloc_trim(0); /* or the build could reuse freed pages, unseen */
#endif
    FILE *control = fopen("/proc/self/clear_refs", "w");
    if (!control) {
        return false;
    }
    fputs("5", control); /* 5 resets the peak: see proc(5) */
    return fclose(control) == 0;
}

meter meter_start(bool watch_memory) {
    const size_t resident = watch_memory && reset_high_water_mark() ? high_water_mark() : 0;
    return (meter){now_ns(), resident};
}

build_cost meter_read(meter started) {
    const double ns = now_ns() - started.start_ns;
    const size_t peak = started.resident_bytes ? high_water_mark() : 0;
    const size_t growth = peak > started.resident_bytes ? peak - started.resident_bytes : 0;
    return (build_cost){ns, .peak_bytes = growth};
}

core_use core_use_now(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    const double own_ns = read_ns(CLOCK_PROCESS_CPUTIME_ID);
    return (core_use){now_ns(), own_ns, usage.ru_nivcsw};
}

/* Some systems count CPU time in coarse ticks, so a gap is believed only after a preemption. */
double time_lost_since(core_use then) {
    const core_use now = core_use_now();
    return now.preemptions > then.preemptions
               ? 1 - (now.own_ns - then.own_ns) / (now.wall_ns - then.wall_ns)
               : 0;
}
