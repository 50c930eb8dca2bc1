/* Gathers the ratios of the whole run, with a line for each suite and for each group within one. */
#include "report/summary.h"

#include "meter.h"
#include "options.h"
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
    size_t outcomes[OUTCOMES];
    const char *worst_against;
} summary_line;

static summary_line *lines;
static size_t line_count;

typedef struct {
    const char *name, *version;
} peer_version;

static peer_version *peers; /* those that ran */
static size_t peer_count;

/* The group of the cells whose peers are all unfit. They count in no other line. */
static const char no_fit_peer[] = "no fit peer";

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
    line->outcomes[r->outcome]++;
    line->worst_against = r->ratio <= line->ratios.least ? r->baseline : line->worst_against;
}

void summary_add(const row *r) {
    if (!(r->ratio > 0 && isfinite(r->ratio))) {
        return;
    }
    if (r->no_fit_peer) {
        add_to_line(r, no_fit_peer);
        return;
    }
    add_to_line(r, "");
    if (r->cell->group) {
        add_to_line(r, r->cell->group);
    }
}

void summary_add_peer(const char *name, const char *version) {
    for (size_t i = 0; i < peer_count; i++) {
        if (strcmp(peers[i].name, name) == 0) {
            return;
        }
    }
    peers = with_room(peers, peer_count, sizeof *peers);
    peers[peer_count++] = (peer_version){name, version};
}

static void print_line(FILE *out, const summary_line *line, bool indented) {
    char label[2 * CELL_NAME_BYTES];
    snprintf(label, sizeof label, "%s%s%s", indented ? "" : line->suite,
             indented ? "  " : (*line->group ? ", " : ""), line->group);
    fprintf(out, "%-28s %14.2f %4zu of %3zu %4zu %4zu %6.2f  %-36s %s\n", label,
            statistic_mean(&line->ratios), line->outcomes[OUTCOME_SLOWER], line->ratios.count,
            line->outcomes[OUTCOME_TIE], line->outcomes[OUTCOME_BUSY], line->ratios.least,
            line->ratios.least_cell, line->worst_against);
}

void summary_print(FILE *out, hay_isa isa) {
    if (line_count == 0) {
        return;
    }
    fprintf(out, "\nSummary: Hayrake's ratios, on %s with %s\n", cpu_name(), isa_name(isa));
    for (size_t i = 0; i < peer_count; i++) {
        fprintf(out, "%s %s (%s)%s", i ? "" : "Peers:", peers[i].name, peers[i].version,
                i + 1 < peer_count ? "" : "\n");
    }
    size_t busy = 0;
    for (const summary_line *line = lines; line < lines + line_count; line++) {
        busy += !*line->group || line->group == no_fit_peer ? line->outcomes[OUTCOME_BUSY] : 0;
    }
    if (busy) {
        fprintf(out,
                "The machine was too busy to tell in %zu of the cells, which the means include. "
                "Run them again when it is idle.\n",
                busy);
    }
    fprintf(out, "%-28s %14s %11s %4s %4s %6s  %-36s %s\n", "suite", "geometric mean", "cells lost",
            "tied", "busy", "worst", "in the cell", "against");
    for (const summary_line *line = lines; line < lines + line_count; line++) {
        if (line->group != no_fit_peer) {
            print_line(out, line, *line->group);
        }
    }
    for (const summary_line *line = lines; line < lines + line_count; line++) {
        if (line->group == no_fit_peer) {
            print_line(out, line, false);
        }
    }
}
