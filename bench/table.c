#include "table.h"

#include "engines.h"
#include "fail.h"
#include "profile.h"
#include "rows.h"
#include "support/memory.h"

#include <fnmatch.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { MAX_ENGINES = 64, MAX_TALLIES = 12, DEFAULT_REPEATS = 9, CELL_WIDTH = 26 };

typedef struct {
    const char *label;
    size_t count;
    double log_sum, least, most;
    cell least_cell, most_cell;
} tally;

struct table {
    const options *options;
    table_spec spec;
    result results[MAX_ENGINES];
    size_t count;
    const char *kernels[MAX_ENGINES]; /* the last that each engine ran */
    char missing[256];
    tally tallies[MAX_TALLIES];
    size_t cells;
};

static bool disagreed;
static size_t timed_engines;

static void add_engine(table *t, const char *name) {
    const options *o = t->options;
    for (size_t i = 0; i < o->isa_count; i++) {
        const engine e = engine_named(name, o->isas[i]);
        if (!e.adapter) {
            const size_t used = strlen(t->missing);
            snprintf(t->missing + used, sizeof t->missing - used, " %s", name);
            return;
        }
        t->results[t->count++].engine = e;
        /* The one-shot calls have one ISA a process. */
        if (e.isa_use == ISA_IGNORED || e.adapter == &one_shot_adapter) {
            return;
        }
    }
}

table *table_open(const options *o, table_spec spec) {
    table *t = allocate(1, sizeof *t);
    t->options = o;
    t->spec = spec;
    t->spec.method.repeats = o->repeats ? o->repeats : spec.method.repeats;
    t->spec.method.repeats += t->spec.method.repeats ? 0 : DEFAULT_REPEATS;
    char *names = or_exit(strdup(spec.engines));
    for (char *rest = names, *name = NULL; (name = strsep(&rest, ","));) {
        if (!o->engines || is_listed(o->engines, name)) {
            add_engine(t, name);
        }
    }
    free(names);
    return t;
}

bool table_wants(const table *t, cell *c, const char *name_format, ...) {
    va_list arguments;
    va_start(arguments, name_format);
    vsnprintf(c->name, sizeof c->name, name_format, arguments);
    va_end(arguments);
    return t->count > 0 && (!t->options->cell || fnmatch(t->options->cell, c->name, 0) == 0);
}

const result *table_result(const table *t, const char *engine_name) {
    for (const result *r = t->results; r < t->results + t->count; r++) {
        if (r->state == RESULT_TIMED &&
            (!engine_name || strcmp(r->engine.name, engine_name) == 0)) {
            return r;
        }
    }
    return NULL;
}

void table_tally(table *t, const char *label, double value, const cell *c) {
    tally *sum = t->tallies;
    while (sum + 1 < t->tallies + MAX_TALLIES && sum->label && strcmp(sum->label, label) != 0) {
        sum++;
    }
    if (!(value > 0 && isfinite(value))) {
        return;
    }
    if (sum->count == 0 || value < sum->least) {
        sum->least = value;
        sum->least_cell = *c;
    }
    if (value > sum->most) {
        sum->most = value;
        sum->most_cell = *c;
    }
    sum->label = label;
    sum->log_sum += log(value);
    sum->count++;
}

void table_note(const options *o, const char *note_format, ...) {
    FILE *out = o->format == FORMAT_TABLE ? stdout : stderr;
    va_list arguments;
    va_start(arguments, note_format);
    vfprintf(out, note_format, arguments);
    va_end(arguments);
    fputc('\n', out);
}

static row row_of(const table *t, const cell *c, const result *r) {
    const result *rival = NULL;
    for (const result *other = t->results; other < t->results + t->count; other++) {
        if (other->state == RESULT_TIMED && is_listed(t->spec.rivals, other->engine.name)) {
            rival = !rival || other->ns < rival->ns ? other : rival;
        }
    }
    const result *read = table_result(t, "read");
    const double capped_ns = t->spec.rival_cap > 0 ? cell_bytes(c) / t->spec.rival_cap : 0;
    return (row){t->spec.suite,
                 c,
                 r,
                 cell_bytes(c) / r->ns,
                 rival ? fmax(rival->ns, capped_ns) / r->ns : NAN,
                 read ? read->ns / r->ns : NAN,
                 rival ? rival->engine.name : NULL};
}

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
    puts(t->spec.layout == LAYOUT_NS_RATIOS ? "  spread" : "   ratio of read  spread");
}

static void print_by_engine(const table *t, const cell *c) {
    printf("%s%s: %.0f bytes; %s \"%s\"\n", t->cells ? "\n" : "", c->text_name, cell_bytes(c),
           c->queries->needle_count > 1 ? "needles from" : "needle", c->needle_name);
    printf("%-22s %10s %9s %8s  spread  kernel\n", "engine", "matches", "GB/s", "ratio");
    for (const result *r = t->results; r < t->results + t->count; r++) {
        if (r->state == RESULT_TIMED) {
            const row line = row_of(t, c, r);
            printf("%-22s %10llu", r->engine.name, (unsigned long long)r->answer);
            print_number(9, line.gb_per_s, "");
            print_number(8, line.ratio, "x");
            print_number(7, 100 * r->spread, "%");
            printf("  %s\n", r->kernel);
        }
    }
}

static void print_line(const table *t, const cell *c) {
    printf("%-*s", CELL_WIDTH, c->name);
    for (const result *r = t->results; r < t->results + t->count; r++) {
        static const char *const excuses[] = {
            [RESULT_UNABLE] = "-", [RESULT_TOO_SLOW] = "slow", [RESULT_WRONG] = "WRONG"};
        const int width = column_width(t, r);
        if (r->state != RESULT_TIMED) {
            printf(" %*s", width, excuses[r->state]);
        } else if (t->spec.layout == LAYOUT_NS_RATIOS) {
            print_number(width - 8, r->ns / cell_calls(c), "");
            print_number(7, row_of(t, c, r).ratio, "x");
        } else {
            print_number(
                width, t->spec.layout == LAYOUT_NS ? r->ns / cell_calls(c) : cell_bytes(c) / r->ns,
                "");
        }
    }
    if (t->results->state == RESULT_TIMED) {
        const row subject = row_of(t, c, t->results);
        if (t->spec.layout != LAYOUT_NS_RATIOS) {
            print_number(7, subject.ratio, "x");
            print_number(7, 100 * subject.share_of_read, "%");
        }
        print_number(7, 100 * t->results->spread, "%");
    }
    putchar('\n');
}

static void print_cell(const table *t, const cell *c) {
    if (t->options->format != FORMAT_TABLE) {
        for (const result *r = t->results; r < t->results + t->count; r++) {
            if (r->state == RESULT_TIMED) {
                const row line = row_of(t, c, r);
                rows_print(t->options->format, &line);
            }
        }
        return;
    }
    if (t->cells == 0) {
        print_heading(t);
    }
    (t->spec.layout == LAYOUT_BY_ENGINE ? print_by_engine : print_line)(t, c);
    fflush(stdout);
}

/* A table by engine has no place for one that was asked for and could not run. */
static void warn_of_idle_engines(const table *t) {
    char *names = or_exit(strdup(t->options->engines));
    for (char *rest = names, *name = NULL; (name = strsep(&rest, ","));) {
        bool idle = engine_named(name, HAY_ISA_BEST).adapter != NULL;
        for (const result *r = t->results; r < t->results + t->count; r++) {
            idle = idle && (r->state == RESULT_UNABLE || strcmp(r->engine.name, name) != 0);
        }
        if (idle) {
            warn("%s does not serve this search", name);
        }
    }
    free(names);
}

void table_add(table *t, const cell *c) {
    if (t->options->perf_folder) {
        profile(t->options->perf_folder, &t->results->engine, c);
    }
    if (t->options->format != FORMAT_TABLE && t->options->suite_count) {
        fprintf(stderr, "%s %s\n", t->spec.suite, c->name); /* a table shows its own progress */
    }
    disagreed |= !measure(c, t->spec.method, t->results, t->count);
    const result *first = table_result(t, NULL);
    if (!first) {
        return;
    }
    if (t->spec.layout == LAYOUT_BY_ENGINE && t->options->engines && t->cells == 0) {
        warn_of_idle_engines(t);
    }
    print_cell(t, c);
    t->cells++;
    for (size_t i = 0; i < t->count; i++) {
        const result *r = &t->results[i];
        if (r->state == RESULT_WRONG) {
            warn("engines disagree on %s: %s gives %llu, and %s gives %llu", c->name,
                 first->engine.name, (unsigned long long)first->answer, r->engine.name,
                 (unsigned long long)r->answer);
        }
        t->kernels[i] = r->state == RESULT_TIMED ? r->kernel : t->kernels[i];
        timed_engines += r->state == RESULT_TIMED;
    }
    if (first == t->results && (t->spec.layout == LAYOUT_GB_PER_S || t->spec.layout == LAYOUT_NS)) {
        table_tally(t, "ratio", row_of(t, c, first).ratio, c);
        if (c->group) {
            table_tally(t, c->group, row_of(t, c, first).ratio, c);
        }
    }
}

void table_close(table *t) {
    const options *o = t->options;
    for (const tally *sum = t->tallies; sum < t->tallies + MAX_TALLIES && sum->label; sum++) {
        table_note(o, "%s: geometric mean %.2f of %zu, from %.2f (%s) to %.2f (%s)", sum->label,
                   exp(sum->log_sum / (double)sum->count), sum->count, sum->least,
                   sum->least_cell.name, sum->most, sum->most_cell.name);
    }
    if (t->cells && o->format == FORMAT_TABLE && t->spec.layout != LAYOUT_BY_ENGINE) {
        printf("Ratios are of speed, to %s%s. Ran:",
               strchr(t->spec.rivals, ',') ? "the fastest of " : "", t->spec.rivals);
        for (size_t i = 0; i < t->count; i++) {
            if (t->kernels[i]) {
                printf(" %s (%s)", t->results[i].engine.name, t->kernels[i]);
            }
        }
        putchar('\n');
    }
    if (*t->missing && (t->cells || o->engines)) {
        table_note(o, "Missing peers:%s. `bench/compare fetch` gets them.", t->missing);
    }
    free(t);
}

int tables_finish(const options *o) {
    if (timed_engines == 0) {
        fail("nothing to run: %s", o->cell ? "no cell matches --cell, or no chosen engine serves it"
                                           : "no chosen engine serves this search");
    }
    rows_finish(o->format);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fail("cannot write the results");
    }
    return disagreed ? 1 : 0;
}
