/* The shapes of cell that several suites use. */
#include "parse.h"
#include "suites/suites.h"

#include <string.h>

/* Most suites have many cells, so an engine gets little time in each. */
#define SHORT_TIME_LIMIT_NS 3e7

table *open_against_peers(const options *o, const char *suite_name, const char *title,
                          const char *engines, layout how) {
    return table_open(o, (table_spec){suite_name, title, engines, HAYRAKE_LISTING, .layout = how,
                                      .method.time_limit_ns = SHORT_TIME_LIMIT_NS});
}

table *open_against_engine(const options *o, const char *suite_name, const char *title,
                           const char *other) {
    char engines[64];
    snprintf(engines, sizeof engines, HAYRAKE ",%s", other);
    return table_open(o, (table_spec){suite_name, title, engines, .baseline = other,
                                      .method.time_limit_ns = SHORT_TIME_LIMIT_NS});
}

void record_speed_against(table *t, const cell *c, const char *other, const char *label) {
    const result *ours = table_result(t, HAYRAKE);
    const result *theirs = table_result(t, other);
    if (ours && theirs) {
        table_record(t, label, theirs->ns / ours->ns, c);
    }
}

const char *mode_name(hay_mode mode) {
    static const char *const names[] = {"first", "longest", "overlap"};
    return names[mode];
}

void add_queries(table *t, cell *c, const query *queries, size_t count) {
    c->queries = queries;
    c->query_count = count;
    table_add(t, c);
    c->queries = NULL;
}

void add_query(table *t, cell *c, query q) {
    add_queries(t, c, &q, 1);
}

void add_loaded(table *t, cell *c, loaded_workload *loaded) {
    c->text_name = loaded->text.name;
    add_query(t, c, loaded->query);
    workload_free(loaded);
}

/* Needles that are sought alone each get a query for the text, or for each of its windows. */
void add_workload(table *t, cell *c, const workload *w, slicing how, operation op) {
    loaded_workload loaded = workload_load(w, how);
    const size_t period = w->alone ? loaded.needles.count : 1;
    const size_t count = period * (how.kind == WINDOWS ? loaded.slices.count : 1);
    query *queries = allocate(count, sizeof *queries);
    for (size_t i = 0; i < count; i++) {
        queries[i] = loaded.query;
        queries[i].op = loaded.query.op == OP_EACH ? op : loaded.query.op;
        queries[i].text =
            how.kind == WINDOWS ? loaded.slices.slices[i / period] : loaded.query.text;
        queries[i].needles += i % period;
        queries[i].needle_count /= period;
    }
    char *name =
        w->typed ? printable((bytes){(const uint8_t *)w->typed, strlen(w->typed)}, KIB) : NULL;
    c->text_name = loaded.text.name;
    c->needle_name = name;
    c->needle_period = period;
    if (count > 0) {
        add_queries(t, c, queries, count);
    }
    free(name);
    free(queries);
    workload_free(&loaded);
}

static void fill_in(char name[CELL_NAME_BYTES], const char *field, const char *value) {
    char *at = strstr(name, field);
    if (at) {
        char filled[CELL_NAME_BYTES];
        snprintf(filled, sizeof filled, "%.*s%s%s", (int)(at - name), name, value,
                 at + strlen(field));
        memcpy(name, filled, sizeof filled);
    }
}

static void fill_in_number(char name[CELL_NAME_BYTES], const char *field, size_t number) {
    char digits[24];
    snprintf(digits, sizeof digits, "%zu", number);
    fill_in(name, field, digits);
}

static void add_cell(table *t, const series *s, const workload *w, size_t size) {
    char name[CELL_NAME_BYTES];
    snprintf(name, sizeof name, "%s", s->name);
    fill_in(name, "{name}", w->name);
    fill_in(name, "{text}", kind_name(w->text));
    fill_in(name, "{corpus}", corpus_name(w->text));
    fill_in(name, "{mode}", mode_name(w->mode));
    fill_in_number(name, "{count}", w->count);
    fill_in_number(name, "{cut}", w->cut);
    fill_in_number(name, "{size}", size);
    fill_in_number(name, "{kib}", size / KIB);
    slicing how = s->how;
    how.shortest = size ? size - size * s->spread / 100 : how.shortest;
    how.longest = size ? size + size * s->spread / 100 : how.longest;
    cell c = {.group = s->group};
    const size_t cells = t->cells;
    if (table_wants(t, &c, "%s", name)) {
        add_workload(t, &c, w, how, s->op);
    }
    if (t->cells > cells && s->after) {
        s->after(t, &c);
    }
}

/* The cells of one workload in one text. */
static void add_variations(table *t, const series *s, workload w) {
    const size_t *numbers = s->cuts ? s->cuts : s->counts;
    size_t *varied = s->cuts ? &w.cut : &w.count;
    do {
        *varied = numbers ? *numbers : *varied;
        const size_t *size = s->sizes;
        do {
            const hay_mode *mode = s->modes;
            do {
                w.mode = mode ? *mode : w.mode;
                add_cell(t, s, &w, size ? *size : 0);
            } while (mode && *++mode != NO_MODE);
        } while (size && *++size);
    } while (numbers && *++numbers);
}

void add_series(table *t, series s, const workload *workloads, size_t count) {
    for (size_t i = 0; i < count; i++) {
        workload w = workloads[i];
        w.alone |= s.how.kind == WINDOWS;
        const text_kind *text = s.texts;
        do {
            w.text = text ? *text : w.text;
            add_variations(t, &s, w);
        } while (text && *++text != TEXT_KINDS);
    }
}

void record_build_costs(table *t, const cell *c) {
    const result *ours = table_result(t, HAYRAKE);
    const result *theirs = table_result(t, t->spec.baseline);
    if (ours && theirs) {
        table_record(t, "memory, over the baseline's",
                     (double)ours->memory / (double)theirs->memory, c);
        table_record(t, "build time, over the baseline's", ours->build.ns / theirs->build.ns, c);
    }
}
