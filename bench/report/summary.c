/* Gathers the ratios of the whole run, with a line for each suite and for each group within one. */
#include "report/summary.h"

#include "support/memory.h"

#include <math.h>
#include <string.h>

void statistic_add(statistic *s, double value, const char *cell_name) {
    if (s->count == 0 || value < s->least) {
        s->least = value;
        snprintf(s->least_cell, sizeof s->least_cell, "%s", cell_name);
    }
    if (value > s->most) {
        s->most = value;
        snprintf(s->most_cell, sizeof s->most_cell, "%s", cell_name);
    }
    s->log_sum += log(value);
    s->count++;
}

double statistic_mean(const statistic *s) {
    return exp(s->log_sum / (double)s->count);
}

typedef struct {
    const char *suite, *group; /* the group is "" for the whole suite */
    statistic ratios;
    size_t lost;
    const char *worst_against;
} summary_line;

static summary_line *lines;
static size_t line_count;

static void add_to_line(const row *r, const char *group) {
    size_t i = 0;
    while (i < line_count &&
           (strcmp(lines[i].suite, r->suite) != 0 || strcmp(lines[i].group, group) != 0)) {
        i++;
    }
    if (i == line_count) {
        lines = with_room(lines, line_count++, sizeof *lines);
        lines[i] = (summary_line){r->suite, .group = group};
    }
    summary_line *line = &lines[i];
    statistic_add(&line->ratios, r->ratio, r->cell->name);
    line->lost += r->ratio < 1;
    line->worst_against = r->ratio <= line->ratios.least ? r->baseline : line->worst_against;
}

void summary_add(const row *r) {
    if (r->ratio > 0 && isfinite(r->ratio)) {
        add_to_line(r, "");
        if (r->cell->group) {
            add_to_line(r, r->cell->group);
        }
    }
}

void summary_print(FILE *out, hay_isa isa) {
    if (line_count == 0) {
        return;
    }
    fprintf(out, "\nSummary: Hayrake's ratios, on %s with %s\n", cpu_name(), isa_name(isa));
    fprintf(out, "%-26s %14s %11s %6s  %-36s %s\n", "suite", "geometric mean", "cells lost",
            "worst", "in the cell", "against");
    for (const summary_line *line = lines; line < lines + line_count; line++) {
        const int indent = *line->group ? 2 : 0;
        fprintf(out, "%*s%-*s %14.2f %4zu of %3zu %6.2f  %-36s %s\n", indent, "", 26 - indent,
                indent ? line->group : line->suite, statistic_mean(&line->ratios), line->lost,
                line->ratios.count, line->ratios.least, line->ratios.least_cell,
                line->worst_against);
    }
}
