/* The suites whose cells form a grid of texts by needle lengths. Each cell takes needles that are
 * cut from its text, one at a time. */
#include "suites/suites.h"

#include <string.h>

#define USUAL_TEXTS ENGLISH, CODE, RUSSIAN, CHINESE, PROTEIN, BINARY, JSON

static void record_against_exact(table *t, const cell *c) {
    record_speed_against(t, c, "auto-exact", "against exact search");
}

/* What is 0 in the series or the workload gets the usual value. */
static void run(const options *o, table_spec spec, series s, workload w) {
    table *t = table_open(o, spec);
    s.name = "{corpus}/{cut}";
    s.how.text_len = s.how.text_len ? s.how.text_len : GRID_TEXT_BYTES;
    s.after = record_against_exact;
    w.count = rotation(o, w.count ? w.count : USUAL_ROTATION);
    w.alone = true;
    if (s.cuts) {
        add_series(t, s, &w, 1);
    } else {
        s.texts = TEXTS(USUAL_TEXTS);
        series others = s;
        s.group = "everyday cells";
        s.cuts = NUMBERS(8, 16, 32, 64);
        add_series(t, s, &w, 1);
        others.cuts = NUMBERS(2, 4, 256, 1024);
        add_series(t, others, &w, 1);
        others.texts = TEXTS(DNA);
        others.cuts = NUMBERS(2, 4, 8, 16, 32, 64, 256, 1024);
        add_series(t, others, &w, 1);
    }
    table_close(t);
}

/* The portable kernels run where the peers have no vectors, so their ratios are to memmem. */
static table_spec against_peers(const options *o, const char *name, const char *title, bool lists) {
    return (table_spec){name,
                        title,
                        lists ? HAYRAKE_LISTING "," PEERS ",read" : HAYRAKE "," PEERS ",read",
                        HAYRAKE_LISTING,
                        .baseline = o->isas[0] == HAY_ISA_PORTABLE ? "memmem" : NULL,
                        .method.time_limit_ns = 1e8};
}

static const workload present = {0};
static const workload absent = {.absent = true};

void run_grid(const options *o) {
    run(o, against_peers(o, "grid", "grid: counting, by text and needle length", false),
        (series){.op = OP_COUNT}, present);
}

void run_each(const options *o) {
    run(o, against_peers(o, "each", "each: listing every match", true), (series){.op = OP_EACH},
        present);
}

void run_cuts(const options *o) {
    run(o, against_peers(o, "cuts", "cuts: listing needles of 9 to 60 bytes", true),
        (series){.op = OP_EACH,
                 TEXTS(ENGLISH, CODE, MARKUP, BINARY, HEX),
                 .cuts = NUMBERS(9, 12, 16, 24, 33, 45, 60)},
        present);
    run(o,
        against_peers(o, "cuts-small-alphabet",
                      "cuts: listing needles of 27 to 200 bytes, in a small alphabet", true),
        (series){.op = OP_EACH, TEXTS(DNA, HEX), .cuts = NUMBERS(27, 32, 40, 64, 100, 128, 200)},
        present);
}

void run_absent(const options *o) {
    run(o, against_peers(o, "absent", "absent: finding a near miss", false),
        (series){.op = OP_FORWARD}, absent);
    run(o, against_peers(o, "absent-count", "absent: counting a near miss", false),
        (series){.op = OP_COUNT}, absent);
}

void run_backward(const options *o) {
    static const char engines[] = "auto,stringzilla,memchr,memchr-new,read";
    run(o,
        (table_spec){"backward", "backward: every match from the end, an rfind each",
                     .engines = engines},
        (series){.op = OP_BACKWARD}, present);
    run(o, (table_spec){"backward-absent", "backward: an rfind of a near miss", .engines = engines},
        (series){.op = OP_BACKWARD}, absent);
}

void run_byte(const options *o) {
    static const struct {
        const char *suite, *title;
        operation op;
        bool absent;
    } tables[] = {
        {"byte-count", "one byte: counting", OP_COUNT, false},
        {"byte-find", "one byte: every match, a find each", OP_FORWARD, false},
        {"byte-rfind", "one byte: every match, an rfind each", OP_BACKWARD, false},
        {"byte-absent", "one byte: a find that fails", OP_FORWARD, true},
        {"byte-absent-rfind", "one byte: an rfind that fails", OP_BACKWARD, true},
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        run(o,
            (table_spec){tables[i].suite, tables[i].title,
                         .engines = "one-shot,auto," BYTE_PEERS ",read"},
            (series){.op = tables[i].op, TEXTS(USUAL_TEXTS, DNA), .cuts = NUMBERS(1)},
            tables[i].absent ? absent : present);
    }
}

void run_caseless(const options *o) {
    run(o,
        (table_spec){"caseless", "caseless: counting, ignoring ASCII case",
                     .engines = "auto,auto-exact,hyperscan,strstr,read"},
        (series){.op = OP_COUNT}, (workload){.fold = true});
}

/* No branch predictor can learn so large a text, so a quarter of the needles will do. */
void run_memory(const options *o) {
    table_spec spec = against_peers(o, "memory", "memory: counting in 256 MiB", false);
    spec.method = (method){.repeats = 3};
    run(o, spec, (series){.how = whole(256), OP_COUNT}, (workload){.count = USUAL_ROTATION / 4});
}

void run_column(const options *o) {
    run(o,
        (table_spec){"column", "column: rows of 8 to 56 bytes",
                     .engines = "auto," COLUMN_PEERS ",read"},
        (series){.how = {ROWS, 0, 8, 56},
                 .texts = TEXTS(ENGLISH, CODE, RUSSIAN, JSON),
                 .cuts = NUMBERS(4, 8, 16)},
        present);
}

void run_stream(const options *o) {
    static const char engines[] = "auto,auto-whole,hyperscan,aho-corasick,daachorse,read";
    series s = {.how = {CHUNKS, (size_t)4 * MIB, 0, (size_t)64 * KIB},
                .texts = TEXTS(ENGLISH, CODE, BINARY),
                .cuts = NUMBERS(4, 8, 16, 32)};
    run(o,
        (table_spec){"stream", "stream: chunks of 64 KiB, against one call on the whole", engines,
                     .baseline = "auto-whole"},
        s, present);
    s.how.longest = 1500;
    run(o, (table_spec){"stream-packets", "stream: chunks of 1,500 bytes", .engines = engines}, s,
        present);
}

static void add_masked(table *t, cell *c, size_t count, bool together) {
    enum { LEN = 16, WILDCARDS = 4 };
    loaded_workload loaded =
        workload_load(&(workload){.text = BINARY, .count = count, .cut = LEN, .alone = true},
                      (slicing){WHOLE, .text_len = GRID_TEXT_BYTES});
    uint8_t *masks = memset(allocate(count, LEN), 0xFF, count * LEN);
    query *queries = allocate(count, sizeof *queries);
    rng random = {1};
    for (size_t i = 0; i < count; i++) {
        const size_t first = rng_below(&random, LEN - WILDCARDS + 1);
        for (size_t wild = 0; wild < WILDCARDS;) {
            uint8_t *byte = &masks[i * LEN + (together ? first + wild : rng_below(&random, LEN))];
            wild += *byte != 0;
            *byte = 0;
        }
        queries[i] = corpus_query(loaded.text, &loaded.needles.needles[i]);
        queries[i].mask = masks + i * LEN;
    }
    c->text_name = loaded.text.name;
    add_queries(t, c, queries, count);
    free(queries);
    free(masks);
    workload_free(&loaded);
}

void run_masked(const options *o) {
    table *t = table_open(
        o, (table_spec){"masked", "masked: 16-byte signatures with 4 wildcards, in machine code",
                        .engines = "auto,hyperscan,read"});
    for (int together = 0; together <= 1; together++) {
        cell c = {0};
        if (table_wants(t, &c, "%s/%s", corpus_name(BINARY), together ? "together" : "scattered")) {
            add_masked(t, &c, rotation(o, USUAL_ROTATION), together);
        }
    }
    table_close(t);
}
