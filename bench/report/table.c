/* Takes each cell from measurement to output, and works out its ratios. */
#include "report/table.h"

#include "fail.h"
#include "other_build.h"
#include "perf_control.h"
#include "report/csv_json.h"
#include "report/text_table.h"
#include "support/memory.h"

#include <fnmatch.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

/* Patterns such as @(a|b) are an extension of glibc's. */
#ifndef FNM_EXTMATCH
#define FNM_EXTMATCH 0
#endif

enum { DEFAULT_REPEATS = 9 };
#define DEFAULT_TIME_LIMIT_NS 4e8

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
        /* The one-shot calls pick their ISA once for the whole process. */
        if (!e.obeys_isa || e.adapter == &one_shot_adapter) {
            return;
        }
    }
}

/* The first engine again, from the other build. */
static void add_twin(table *t) {
    const engine twin = other_build_twin(t->results->engine);
    if (twin.adapter) {
        t->results[t->count++].engine = twin;
        t->spec.baseline = twin.name;
        t->spec.subjects = NULL; /* the twin races the first engine alone */
    }
}

table *table_open(const options *o, table_spec spec) {
    method *how = &spec.method;
    how->repeats = how->repeats ? how->repeats : DEFAULT_REPEATS;
    if (o->repeats) { /* --repeats also lifts a suite's short time limit */
        how->repeats = o->repeats;
        how->time_limit_ns = 0;
    }
    how->time_limit_ns = how->time_limit_ns > 0 ? how->time_limit_ns : DEFAULT_TIME_LIMIT_NS;

    table *t = allocate(1, sizeof *t);
    t->options = o;
    t->spec = spec;
    char *names = or_exit(strdup(spec.engines));
    for (char *rest = names, *name = NULL; (name = strsep(&rest, ","));) {
        const bool by_default = !o->against || name == names; /* --against takes only the first */
        if (o->engines ? engine_is_listed(o->engines, name) : by_default) {
            add_engine(t, name);
        }
    }
    free(names);
    if (o->against && t->count > 0) {
        add_twin(t);
    }
    return t;
}

bool table_wants(const table *t, cell *c, const char *name_format, ...) {
    va_list arguments;
    va_start(arguments, name_format);
    vsnprintf(c->name, sizeof c->name, name_format, arguments);
    va_end(arguments);
    char with_suite[2 * CELL_NAME_BYTES];
    snprintf(with_suite, sizeof with_suite, "%s:%s", t->spec.suite, c->name);
    const char *pattern = t->options->cell;
    return t->count > 0 &&
           (!pattern ||
            fnmatch(pattern, strchr(pattern, ':') ? with_suite : c->name, FNM_EXTMATCH) == 0);
}

static const result *faster(const result *best, const result *other) {
    return other->state == RESULT_TIMED && (!best || other->ns < best->ns) ? other : best;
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

const result *table_subject(const table *t) {
    const result *best = NULL;
    for (const result *r = t->results; r < t->results + t->count; r++) {
        if (t->spec.subjects ? is_listed(t->spec.subjects, r->engine.name) : r == t->results) {
            best = faster(best, r);
        }
    }
    return best;
}

const result *table_fastest(const table *t, engine_role role) {
    const result *best = NULL;
    for (const result *r = t->results; r < t->results + t->count; r++) {
        if (is_contender(r, role)) {
            best = faster(best, r);
        }
    }
    return best;
}

static bool has_fit_peer(const table *t) {
    bool found = false;
    for (const result *r = t->results; r < t->results + t->count; r++) {
        found |= is_contender(r, ROLE_PEER) && !r->unfit;
    }
    return found;
}

row table_row(const table *t, const cell *c, const result *r) {
    const result *baseline =
        t->spec.baseline ? table_result(t, t->spec.baseline) : table_fastest(t, ROLE_PEER);
    const result *read = table_result(t, "read");
    return (row){.suite = t->spec.suite,
                 .cell = c,
                 .result = r,
                 .gb_per_s = cell_bytes(c) / r->ns,
                 .ratio = baseline ? baseline->ns / r->ns : NAN,
                 .share_of_read = read ? read->ns / r->ns : NAN,
                 .baseline = baseline ? baseline->engine.name : NULL,
                 .outcome = baseline ? outcome_of(pace_of(r), pace_of(baseline)) : OUTCOME_TIE,
                 .no_fit_peer = baseline && baseline->unfit && !has_fit_peer(t)};
}

void table_record(table *t, const char *label, double value, const cell *c) {
    statistic *s = t->statistics;
    while (s + 1 < t->statistics + MAX_STATISTICS && s->label && strcmp(s->label, label) != 0) {
        s++;
    }
    if (value > 0 && isfinite(value)) {
        s->label = label;
        statistic_add(s, value, c->name);
    }
}

static FILE *notes_stream(const options *o) {
    return o->format == FORMAT_TABLE ? stdout : stderr;
}

void table_note(const options *o, const char *note_format, ...) {
    va_list arguments;
    va_start(arguments, note_format);
    vfprintf(notes_stream(o), note_format, arguments);
    va_end(arguments);
    fputc('\n', notes_stream(o));
}

static void report_cell(const table *t, const cell *c) {
    if (t->options->format == FORMAT_TABLE) {
        print_cell(t, c);
        if (t->spec.method.repeats_builds || t->spec.method.watches_memory) {
            print_build_costs(t, c);
        }
        return;
    }
    for (const result *r = t->results; r < t->results + t->count; r++) {
        if (r->state == RESULT_TIMED) {
            const row line = table_row(t, c, r);
            rows_print(t->options->format, &line);
        }
    }
}

/* LAYOUT_BY_ENGINE prints no line for an engine that --engine named and that could not run. */
static void warn_of_idle_engines(const table *t) {
    char *names = or_exit(strdup(t->options->engines));
    for (char *rest = names, *name = NULL; (name = strsep(&rest, ","));) {
        const engine asked = engine_named(name, HAY_ISA_BEST);
        bool idle = asked.adapter != NULL;
        for (const result *r = t->results; r < t->results + t->count; r++) {
            idle = idle && (r->state == RESULT_UNABLE || strcmp(r->engine.name, asked.name) != 0);
        }
        if (idle) {
            warn("%s does not serve this search", name);
        }
    }
    free(names);
}

static void warn_of_wrong_answer(const cell *c, const result *wrong) {
    if (wrong->expected.matches == wrong->answer.matches) {
        warn("engines disagree on %s: %s and %s give as many matches, but at different places",
             c->name, wrong->expected_by, wrong->engine.name);
    } else {
        warn("engines disagree on %s: %s gives %llu, and %s gives %llu", c->name,
             wrong->expected_by, (unsigned long long)wrong->expected.matches, wrong->engine.name,
             (unsigned long long)wrong->answer.matches);
    }
}

void table_add(table *t, const cell *c) {
    if (t->options->perf_folder) {
        profile(t->options->perf_folder, &t->results->engine, c);
    }
    if (t->options->format != FORMAT_TABLE && t->options->suite_count) {
        fprintf(stderr, "%s %s\n", t->spec.suite, c->name); /* a table shows its own progress */
    }
    disagreed |= !measure(c, t->spec.method, t->results, t->count);
    if (!table_result(t, NULL)) {
        return;
    }
    if (t->spec.layout == LAYOUT_BY_ENGINE && t->options->engines && t->cells == 0) {
        warn_of_idle_engines(t);
    }
    report_cell(t, c);
    t->cells++;
    for (size_t i = 0; i < t->count; i++) {
        const result *r = &t->results[i];
        if (r->state == RESULT_WRONG) {
            warn_of_wrong_answer(c, r);
        }
        if (is_contender(r, ROLE_PEER)) {
            summary_add_peer(r->engine.name, r->kernel);
        }
        t->has_other_job |= did_other_job(r);
        t->kernels[i] = r->state == RESULT_TIMED ? r->kernel : t->kernels[i];
        timed_engines += r->state == RESULT_TIMED;
    }
    const result *subject = table_subject(t);
    if (subject && subject->engine.role == ROLE_HAYRAKE &&
        (t->spec.layout == LAYOUT_GB_PER_S || t->spec.layout == LAYOUT_NS)) {
        const row line = table_row(t, c, subject);
        summary_add(&line);
    }
}

void table_close(table *t) {
    const options *o = t->options;
    for (const statistic *s = t->statistics; s < t->statistics + MAX_STATISTICS && s->label; s++) {
        table_note(o, "%s: geometric mean %.2f of %zu, from %.2f (%s) to %.2f (%s)", s->label,
                   statistic_mean(s), s->count, s->least, s->least_cell, s->most, s->most_cell);
    }
    if (t->cells && o->format == FORMAT_TABLE && t->spec.layout != LAYOUT_BY_ENGINE) {
        print_legend(t);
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
    if (fflush(stdout) == 0) {
        summary_print(notes_stream(o), o->isas[0]);
        other_build_print_runs(notes_stream(o));
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fail("cannot write the results");
    }
    return disagreed ? 1 : 0;
}
