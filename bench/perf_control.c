/* Switches perf on and off around the loop that is profiled. */
#include "perf_control.h"

#include "fail.h"
#include "meter.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PROFILE_NS 2e9

static FILE *open_in(const char *folder, const char *name, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, mode);
    if (!file) {
        fail("cannot open '%s': %s", path, strerror(errno));
    }
    return file;
}

static void tell_perf(FILE *control, FILE *ack, const char *command) {
    char reply[16];
    if (fputs(command, control) < 0 || fflush(control) != 0 || !fgets(reply, sizeof reply, ack)) {
        fail("perf does not answer");
    }
}

void profile(const char *folder, const engine *e, const cell *c) {
    runner r = runner_prepare(e, c);
    if (!r.compiled) {
        fail("%s does not serve this search", e->name);
    }
    FILE *control = open_in(folder, "control", "w");
    FILE *ack = open_in(folder, "ack", "r");
    const double warm_up = now_ns();
    runner_pass(&r);
    /* The clock is read once a millisecond, so that it stays out of the profile. */
    const size_t batch = 1 + (size_t)(1e6 / (1 + now_ns() - warm_up));

    tell_perf(control, ack, "enable\n");
    const double start = now_ns();
    double passes = 0;
    while (now_ns() - start < PROFILE_NS) {
        for (size_t i = 0; i < batch; i++) {
            runner_pass(&r);
        }
        passes += (double)batch;
    }
    const double elapsed = now_ns() - start;
    tell_perf(control, ack, "disable\n");

    const double searched = passes * cell_bytes(c);
    FILE *report = open_in(folder, "bytes", "w");
    fprintf(report, "%.0f\n", searched);
    fclose(report);
    printf("%s (%s) on %s: %.3g GB/s\n", e->name, r.compiled[0].kernel, c->name,
           searched / elapsed);
    runner_release(&r);
    exit(EXIT_SUCCESS);
}
