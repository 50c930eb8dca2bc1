/* Lays a table out with a line for each cell, or with a line for each engine. */
#include "report/text_table.h"

#include "meter.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CELL_WIDTH = 36 };

/* Right-aligned, with three significant digits and no exponent. */
static void print_number(int width, double value, const char *unit) {
    const int decimals = value > 0 ? 2 - (int)floor(log10(value)) : 0;
    if (isfinite(value)) {
        printf(" %*.*f%s", width - (int)strlen(unit), *unit == '%' || decimals < 0 ? 0 : decimals,
               value, unit);
    } else {
        printf(" %*s", width, "-");
    }
}

static int column_width(const table *t, const result *r) {
    const int least = t->spec.layout == LAYOUT_NS_RATIOS ? 16 : 7;
    const int name = (int)strlen(r->engine.name);
    return name > least ? name : least;
}

static void print_heading(const table *t) {
    static bool introduced;
    if (!introduced) {
        printf("Hayrake %s, built by %s, on %s with %s\n", hay_version(), BENCH_COMPILER,
               cpu_name(), isa_name(t->options->isas[0]));
    }
    introduced = true;
    printf("\n%s\n", t->spec.title);
    if (t->spec.layout == LAYOUT_BY_ENGINE) {
        return;
    }
    printf("%-*s", CELL_WIDTH, t->spec.layout == LAYOUT_GB_PER_S ? "GB/s" : "ns a call");
    for (const result *r = t->results; r < t->results + t->count; r++) {
        printf(" %*s", column_width(t, r), r->engine.name);
    }
    puts(t->spec.layout == LAYOUT_NS_RATIOS ? "  spread" : "   ratio of read  spread  to");
}

static void print_by_engine(const table *t, const cell *c) {
    printf("%s%s: %.0f bytes; %s \"%s\"\n", t->cells ? "\n" : "", c->text_name, cell_bytes(c),
           c->queries->needle_count > 1 ? "needles from" : "needle", c->needle_name);
    printf("%-22s %10s %9s %8s  spread  kernel\n", "engine", "matches", "GB/s", "ratio");
    bool busy = false;
    for (const result *r = t->results; r < t->results + t->count; r++) {
        if (r->state == RESULT_TIMED) {
            const row line = table_row(t, c, r);
            printf("%-22s %10llu", r->engine.name, (unsigned long long)r->answer.matches);
            print_number(9, line.gb_per_s, "");
            print_number(8, line.ratio, "x");
            print_number(7, 100 * r->spread, "%");
            printf("  %s%s%s\n", r->kernel, r->lists_overlaps ? ", overlaps too" : "",
                   did_other_job(r) ? ", by other rules: not in the ratios" : "");
            busy |= is_disturbed(pace_of(r));
        }
    }
    if (busy) {
        puts("The machine was busy, so do not trust these speeds.");
    }
}

/* The columns after the engines', which are about the table's subject. */
static void print_subject(row subject, bool with_ratio) {
    if (with_ratio) {
        print_number(7, subject.ratio, "x");
        print_number(7, 100 * subject.share_of_read, "%");
    }
    print_number(7, 100 * subject.result->spread, "%");
    const bool names_baseline = with_ratio && subject.baseline;
    if (names_baseline) {
        printf("  %s%s", subject.baseline, subject.no_fit_peer ? ", which is unfit" : "");
    }
    if (is_disturbed(pace_of(subject.result)) || subject.outcome == OUTCOME_BUSY) {
        printf(" (too busy to tell)");
    } else if (names_baseline && subject.outcome == OUTCOME_TIE) {
        printf(" (a tie)");
    }
}

static void print_line(const table *t, const cell *c) {
    printf("%-*s", CELL_WIDTH, c->name);
    for (const result *r = t->results; r < t->results + t->count; r++) {
        static const char *const untimed[] = {
            [RESULT_UNABLE] = "-", [RESULT_TOO_SLOW] = "slow", [RESULT_WRONG] = "WRONG"};
        const int width = column_width(t, r);
        if (r->state != RESULT_TIMED) {
            printf(" %*s", width, untimed[r->state]);
        } else if (t->spec.layout == LAYOUT_NS_RATIOS) {
            print_number(width - 8, r->ns / cell_calls(c), "");
            print_number(7, table_row(t, c, r).ratio, "x");
        } else {
            print_number(
                width, t->spec.layout == LAYOUT_NS ? r->ns / cell_calls(c) : cell_bytes(c) / r->ns,
                did_other_job(r) ? "*" : "");
        }
    }
    if (table_subject(t)) {
        print_subject(table_row(t, c, table_subject(t)), t->spec.layout != LAYOUT_NS_RATIOS);
    }
    putchar('\n');
}

void print_cell(const table *t, const cell *c) {
    if (t->cells == 0) {
        print_heading(t);
    }
    (t->spec.layout == LAYOUT_BY_ENGINE ? print_by_engine : print_line)(t, c);
    fflush(stdout);
}

void print_build_costs(const table *t, const cell *c) {
    const double needle_bytes = (double)total_needle_bytes(c->queries);
    for (const result *r = t->results; r < t->results + t->count; r++) {
        if (r->state == RESULT_TIMED && r->memory) {
            printf("    %-13s built in", r->engine.name);
            print_number(10, r->build.ns / 1e6, " ms");
            printf("; for each needle byte, holds");
            print_number(6, (double)r->memory / needle_bytes, "");
            if (r->build.peak_bytes) {
                printf(", and at its peak");
                print_number(6, (double)r->build.peak_bytes / needle_bytes, "");
            }
            puts(r->build.cached ? " (built in an earlier run)" : "");
        }
    }
}

void print_legend(const table *t) {
    printf("Ratios are of speed, to %s. Ran:",
           t->spec.baseline ? t->spec.baseline : "the fastest peer");
    for (size_t i = 0; i < t->count; i++) {
        if (t->kernels[i]) {
            printf(" %s (%s)", t->results[i].engine.name, t->kernels[i]);
        }
    }
    putchar('\n');
    if (t->has_other_job) {
        puts("* It found other matches, by its own rules for case or words, and is in no ratio.");
    }
}
