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

needle_rotation cut_rotation(corpus text, size_t len, size_t count, query model) {
    const needle_rotation cut = {allocate(count, sizeof(query)),
                                 allocate(count, sizeof(hay_needle)), count};
    rng random = {len};
    for (size_t i = 0; i < count; i++) {
        cut.needles[i] = corpus_cut(text, len, &random);
        cut.queries[i] = model;
        cut.queries[i].needles = &cut.needles[i];
    }
    return cut;
}

void add_queries(table *t, cell *c, const query *queries, size_t count) {
    c->queries = queries;
    c->query_count = count;
    table_add(t, c);
    c->queries = NULL;
}

void add_rotation(table *t, cell *c, needle_rotation cut) {
    add_queries(t, c, cut.queries, cut.count);
    free(cut.queries);
    free(cut.needles);
}

void add_query(table *t, cell *c, query q) {
    add_queries(t, c, &q, 1);
}

void add_loaded(table *t, cell *c, loaded_workload *loaded) {
    c->text_name = loaded->text.name;
    add_query(t, c, loaded->query);
    workload_free(loaded);
}

void add_set(table *t, cell *c, const workload *w, size_t len, operation op, hay_mode mode) {
    loaded_workload loaded = workload_load(w, len);
    loaded.query.op = op;
    loaded.query.mode = mode;
    add_loaded(t, c, &loaded);
}

void add_windows(table *t, cell *c, const workload *w, size_t window, operation op) {
    enum { TEXT_BYTES = 4 * MIB, LINE_BYTES = 70 };
    loaded_workload loaded = workload_load(w, TEXT_BYTES);
    rng random = {1};
    for (size_t at = 0; w->planted && at + LINE_BYTES <= TEXT_BYTES; at += LINE_BYTES) {
        plant_needle(&loaded, loaded.text.data + at, LINE_BYTES, &random);
    }
    const needle_list needles = loaded.needles;
    const sliced_text windows = slice_into_windows(loaded.query.text, window, window);
    const size_t count = windows.count * needles.count;
    query *queries = allocate(count, sizeof *queries);
    for (size_t i = 0; i < count; i++) {
        queries[i] = loaded.query;
        queries[i].op = op;
        queries[i].text = windows.slices[i / needles.count];
        queries[i].needles = &needles.needles[i % needles.count];
        queries[i].needle_count = 1;
    }
    char *name =
        w->typed ? printable((bytes){(const uint8_t *)w->typed, strlen(w->typed)}, KIB) : NULL;
    c->text_name = loaded.text.name;
    c->needle_name = name;
    c->needle_period = needles.count;
    add_queries(t, c, queries, count);
    free(name);
    free(queries);
    free_slices(windows);
    workload_free(&loaded);
}

void add_slices(table *t, cell *c, const workload *w, slicing how, operation op) {
    loaded_workload loaded = workload_load_slices(w, how);
    loaded.query.op = op;
    c->needle_name = w->typed;
    add_loaded(t, c, &loaded);
}

void add_whole_and_lines(table *t, cell c, const workload *w, size_t lines_bytes,
                         operation lines_op) {
    if (table_wants(t, &c, "%s/whole", w->name)) {
        add_set(t, &c, w, GRID_TEXT_BYTES, OP_EACH, w->mode);
    }
    if (table_wants(t, &c, "%s/lines", w->name)) {
        add_slices(t, &c, w, (slicing){SLICE_LINES, 10, 300, lines_bytes}, lines_op);
    }
}
