/* The suite `arrow`: hay_arrow_contains on views, offsets and dictionaries. A peer goes row by row,
 * or searches the one buffer that holds all the rows: the views themselves if every row is short,
 * and else the data. It is given the rows' offsets in that, and neither reads nor checks a view,
 * which favours it. */
#include "suites/suites.h"
#include "support/arrow_arrays.h"

enum { TEXT_BYTES = 4 * MIB, DICTIONARY_VALUES = 1000 };

#define ALERTS "segfault|timed out|deadlock|Traceback|panic|refused"

static const workload workloads[] = {
    {"word/few", LOGS, "google", .planted = 1},
    {"word/all", LOGS, "google", .planted = 100},
    {"the/common", ENGLISH, .typed = "the"},
    {"6-alerts/few", LOGS, ALERTS, .planted = 1},
    {"1000-names/few", ENGLISH, .list = NAMES, .count = 1000},
};

typedef enum { VIEWS, SHUFFLED_VIEWS, OFFSETS, DICTIONARY_OF_OFFSETS } layout_kind;

typedef struct {
    const char *group, *name;
    layout_kind kind;
    size_t shortest, longest;
} shape;

/* Rows that follow one another in a text. An array may change the offsets and slices. */
typedef struct {
    bytes text;
    size_t count;
    int32_t *offsets;
    bytes *slices;
} row_list;

static bytes row_at(row_list rows, size_t i) {
    return (bytes){rows.text.data + rows.offsets[i],
                   (size_t)(rows.offsets[i + 1] - rows.offsets[i])};
}

static void shuffle(bytes *slices, size_t count) {
    rng random = {count};
    for (; count > 1; count--) {
        bytes *other = &slices[rng_below(&random, count)];
        const bytes last = slices[count - 1];
        slices[count - 1] = *other;
        *other = last;
    }
}

static void add_views(table *t, cell *c, query q, row_list rows, const shape *s) {
    uint8_t *views = allocate(rows.count, ARROW_VIEW_BYTES);
    if (s->kind == SHUFFLED_VIEWS) {
        shuffle(rows.slices, rows.count);
        q.whole_offsets = NULL; /* no peer could tell a match's row */
    }
    for (size_t i = 0; i < rows.count; i++) {
        const bytes one = rows.slices[i];
        arrow_write_view(views + i * ARROW_VIEW_BYTES, (hay_needle){one.data, one.len}, 0,
                         (size_t)(one.data - rows.text.data));
    }
    if (s->longest <= ARROW_MOST_INLINE) { /* each row lies in its view, after the length */
        q.text = (bytes){views, rows.count * ARROW_VIEW_BYTES};
        for (size_t i = 0; i < rows.count; i++) {
            rows.slices[i].data = views + i * ARROW_VIEW_BYTES + sizeof(uint32_t);
            rows.offsets[i + 1] = (int32_t)((i + 1) * ARROW_VIEW_BYTES);
        }
    }
    arrow_column column;
    arrow_column_init(&column, "vu", rows.count);
    column.buffers[1] = views;
    column.buffers[2] = rows.text.data;
    column.buffers[3] = &(int64_t){(int64_t)rows.text.len};
    column.array.n_buffers = 4;
    q.schema = &column.schema;
    q.array = &column.array;
    add_query(t, c, q);
    free(views);
}

/* For a dictionary, the first rows are its values. */
static void add_offsets(table *t, cell *c, query q, row_list rows, const shape *s) {
    const bool encoded = s->kind == DICTIONARY_OF_OFFSETS;
    arrow_column strings;
    arrow_column_init(&strings, "u", encoded ? DICTIONARY_VALUES : rows.count);
    strings.buffers[1] = rows.offsets;
    strings.buffers[2] = rows.text.data;
    strings.array.n_buffers = 3;

    int32_t *indices = allocate(rows.count, sizeof *indices);
    rng random = {1};
    for (size_t i = 0; encoded && i < rows.count; i++) {
        const size_t value = rng_below(&random, DICTIONARY_VALUES);
        indices[i] = (int32_t)value;
        rows.slices[i] = row_at(rows, value);
    }
    arrow_column dictionary;
    arrow_column_init(&dictionary, "i", rows.count);
    dictionary.buffers[1] = indices;
    dictionary.array.n_buffers = 2;
    dictionary.schema.dictionary = &strings.schema;
    dictionary.array.dictionary = &strings.array;

    q.schema = encoded ? &dictionary.schema : &strings.schema;
    q.array = encoded ? &dictionary.array : &strings.array;
    q.whole_offsets = encoded ? NULL : q.whole_offsets;
    add_query(t, c, q);
    record_speed_against(t, c, "auto-column", "offsets, against hay_column_contains32");
    const result *arrow = table_result(t, HAYRAKE);
    if (arrow && encoded) {
        table_record(t, "a dictionary, in nanoseconds a row", arrow->ns / (double)rows.count, c);
    }
    free(indices);
}

static void add_cell(table *t, cell *c, const workload *w, const shape *s) {
    loaded_workload loaded = workload_load(w, (slicing){ROWS, TEXT_BYTES, s->shortest, s->longest});
    query q = loaded.query;
    const row_list rows = {q.text, q.parts, loaded.offsets, allocate(q.parts, sizeof(bytes))};
    for (size_t i = 0; i < rows.count; i++) {
        rows.slices[i] = row_at(rows, i);
    }
    q.op = OP_CONTAINS;
    q.slices = rows.slices;
    q.offsets = NULL;
    q.whole_offsets = rows.offsets;
    c->text_name = loaded.text.name;
    if (s->kind == VIEWS || s->kind == SHUFFLED_VIEWS) {
        add_views(t, c, q, rows, s);
    } else {
        add_offsets(t, c, q, rows, s);
    }
    free(rows.slices);
    workload_free(&loaded);
}

void add_array_of_views(table *t, cell *c, const workload *w, size_t shortest, size_t longest) {
    add_cell(t, c, w, &(shape){.kind = VIEWS, .shortest = shortest, .longest = longest});
}

void run_arrow(const options *o) {
    static const shape shapes[] = {
        {"views", "short", VIEWS, 4, 12},
        {"views", "mixed", VIEWS, 4, 40},
        {"views", "64", VIEWS, 48, 80},
        {"views", "400", VIEWS, 300, 500},
        {"views", "shuffled", SHUFFLED_VIEWS, 48, 80},
        {"offsets", "64", OFFSETS, 48, 80},
        {"dictionary", "64", DICTIONARY_OF_OFFSETS, 48, 80},
    };
    table *t = open_against_peers(o, "arrow", "arrow: which rows of an array have a match",
                                  HAYRAKE ",auto-column," COLUMN_PEERS
                                          ",aho-corasick,teddy,daachorse,regex,"
                                          "aho-corasick-whole,teddy-whole",
                                  LAYOUT_NS);
    for (const shape *s = shapes; s < shapes + COUNT_OF(shapes); s++) {
        for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
            cell c = {.needle_name = w->typed, .group = s->group};
            if (table_wants(t, &c, "%s/%s/%s", s->group, s->name, w->name)) {
                add_cell(t, &c, w, s);
            }
        }
    }
    table_close(t);
}
