/* The suites whose cells form a grid of texts by needle lengths. Each cell takes needles that are
 * cut from its text, one at a time. */
#include "suites/suites.h"

#include <string.h>

typedef struct {
    table_spec table;
    operation op;
    bool fold, absent;
    const text_kind *kinds;    /* ends with TEXT_KINDS; NULL for the usual */
    const size_t *lens;        /* ends with 0; NULL for the usual */
    size_t text_len, rotation; /* 0 for the usual */
} grid;

static const text_kind usual_kinds[] = {ENGLISH, CODE,   RUSSIAN, CHINESE,   DNA,
                                        PROTEIN, BINARY, JSON,    TEXT_KINDS};
static const size_t usual_lens[] = {2, 4, 8, 16, 32, 64, 256, 1024, 0};

/* Changes bytes of a copy until it is nowhere in the text: the first tries take bytes from
 * the text, so that it stays a near miss. False if that fails, as it does for one byte in a text
 * that has all 256. */
static bool make_absent(hay_needle *needle, uint8_t *copy, corpus text, rng *random) {
    enum { NEAR_TRIES = 64, TRIES = 4096 };
    needle->bytes = memcpy(copy, needle->bytes, needle->len);
    for (size_t i = 0; i < TRIES; i++) {
        copy[rng_below(random, needle->len)] = i < NEAR_TRIES
                                                   ? text.data[rng_below(random, text.len)]
                                                   : (uint8_t)rng_between(random, 1, 255);
        if (!memmem(text.data, text.len, copy, needle->len)) {
            return true;
        }
    }
    return false;
}

static void run_cell(table *t, cell *c, const grid *g, corpus text, size_t len, size_t count) {
    query model = corpus_query(text, NULL);
    model.op = g->op;
    model.fold = g->fold;
    const needle_rotation cut = cut_rotation(text, len, count, model);
    uint8_t *copies = allocate(count, len);
    rng random = {len + 1};
    bool possible = true;
    for (size_t i = 0; g->absent && possible && i < count; i++) {
        possible = make_absent(&cut.needles[i], copies + i * len, text, &random);
    }
    if (possible) {
        add_rotation(t, c, cut);
        record_speed_against(t, c, "auto-exact", "against exact search");
    } else {
        free(cut.queries);
        free(cut.needles);
    }
    free(copies);
}

static void run(const options *o, grid g) {
    table *t = table_open(o, g.table);
    for (const text_kind *kind = g.kinds ? g.kinds : usual_kinds; *kind != TEXT_KINDS; kind++) {
        corpus text = {.name = corpus_name(*kind)};
        for (const size_t *len = g.lens ? g.lens : usual_lens; *len; len++) {
            const bool everyday = !g.lens && *len >= 8 && *len <= 64 && *kind != DNA;
            cell c = {.text_name = text.name, .group = everyday ? "everyday cells" : NULL};
            if (!table_wants(t, &c, "%s/%zu", text.name, *len)) {
                continue;
            }
            if (!text.data) {
                text = corpus_load(*kind, g.text_len ? g.text_len : GRID_TEXT_BYTES);
            }
            run_cell(t, &c, &g, text, *len, rotation(o, g.rotation ? g.rotation : USUAL_ROTATION));
        }
        free(text.data);
    }
    table_close(t);
}

/* The portable kernels run where the peers have no vectors, so their ratios are to memmem. */
static table_spec against_peers(const options *o, const char *name, const char *title) {
    return (table_spec){name,
                        title,
                        HAYRAKE "," PEERS ",read",
                        HAYRAKE,
                        .baseline = o->isas[0] == HAY_ISA_PORTABLE ? "memmem" : NULL,
                        .method.time_limit_ns = 1e8};
}

static table_spec listing_against_peers(const options *o, const char *name, const char *title) {
    table_spec spec = against_peers(o, name, title);
    spec.engines = HAYRAKE_LISTING "," PEERS ",read";
    spec.subjects = HAYRAKE_LISTING;
    return spec;
}

void run_grid(const options *o) {
    run(o, (grid){against_peers(o, "grid", "grid: counting, by text and needle length"),
                  .op = OP_COUNT});
}

void run_each(const options *o) {
    run(o, (grid){listing_against_peers(o, "each", "each: listing every match"), .op = OP_EACH});
}

void run_cuts(const options *o) {
    run(o,
        (grid){listing_against_peers(o, "cuts", "cuts: listing needles of 9 to 60 bytes"), OP_EACH,
               .kinds = (const text_kind[]){ENGLISH, CODE, MARKUP, BINARY, HEX, TEXT_KINDS},
               .lens = (const size_t[]){9, 12, 16, 24, 33, 45, 60, 0}});
    run(o, (grid){listing_against_peers(
                      o, "cuts-small-alphabet",
                      "cuts: listing needles of 27 to 200 bytes, in a small alphabet"),
                  OP_EACH, .kinds = (const text_kind[]){DNA, HEX, TEXT_KINDS},
                  .lens = (const size_t[]){27, 32, 40, 64, 100, 128, 200, 0}});
}

void run_absent(const options *o) {
    run(o, (grid){against_peers(o, "absent", "absent: finding a near miss"), OP_FORWARD,
                  .absent = true});
    run(o, (grid){against_peers(o, "absent-count", "absent: counting a near miss"), OP_COUNT,
                  .absent = true});
}

void run_backward(const options *o) {
    table_spec spec = {"backward", "backward: every match from the end, an rfind each",
                       .engines = "auto,stringzilla,memchr,memchr-new,read"};
    run(o, (grid){spec, .op = OP_BACKWARD});
    spec.suite = "backward-absent";
    spec.title = "backward: an rfind of a near miss";
    run(o, (grid){spec, OP_BACKWARD, .absent = true});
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
        run(o, (grid){{tables[i].suite, tables[i].title,
                       .engines = "one-shot,auto," BYTE_PEERS ",read"},
                      tables[i].op,
                      .absent = tables[i].absent,
                      .lens = (const size_t[]){1, 0}});
    }
}

void run_caseless(const options *o) {
    run(o, (grid){{"caseless", "caseless: counting, ignoring ASCII case",
                   .engines = "auto,auto-exact,hyperscan,strstr,read"},
                  OP_COUNT,
                  .fold = true});
}

/* No branch predictor can learn so large a text, so a quarter of the needles will do. */
void run_memory(const options *o) {
    grid g = {against_peers(o, "memory", "memory: counting in 256 MiB"), OP_COUNT,
              .text_len = (size_t)256 * MIB, .rotation = USUAL_ROTATION / 4};
    g.table.method = (method){.repeats = 3};
    run(o, g);
}
