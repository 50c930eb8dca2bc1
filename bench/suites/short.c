/* The suites `short` and `short-searcher` measure the cost of a call: on short texts, and with an
 * early match in a long one. */
#include "suites/suites.h"

/* For each needle. A cell then has too many calls for a branch predictor to learn. */
enum { SLICES = 1024 };

/* In place of a typical length: each slice is long, and has a match in its first bytes. */
enum { EARLY_MATCH = 0 };

static void run_cell(table *t, cell *c, corpus text, size_t typical_len, size_t count) {
    const bool early = typical_len == EARLY_MATCH;
    hay_needle *needles = allocate(count, sizeof *needles);
    query *queries = allocate(count, sizeof *queries);
    bytes *slices = allocate(count * SLICES, sizeof *slices);
    rng random = {typical_len};
    for (size_t i = 0; i < count; i++) {
        needles[i] = corpus_cut(
            text, rng_between(&random, 2, early || typical_len > 32 ? 16 : typical_len / 2),
            &random);
        const size_t place = (size_t)((const uint8_t *)needles[i].bytes - text.data);
        queries[i] = (query){OP_FIRST, .needles = &needles[i], 1, .slices = slices + i * SLICES,
                             .parts = SLICES};
        for (bytes *slice = slices + i * SLICES; slice < slices + (i + 1) * SLICES; slice++) {
            if (early) {
                const size_t start = place - rng_below(&random, 1 + (place < 32 ? place : 32));
                *slice = (bytes){text.data + start, text.len - start};
            } else {
                const size_t len = rng_between(&random, typical_len * 3 / 4, typical_len * 5 / 4);
                *slice = (bytes){corpus_cut(text, len, &random).bytes, len};
            }
        }
    }
    add_queries(t, c, queries, count);
    free(queries);
    free(needles);
    free(slices);
}

static void run(const options *o, table_spec spec) {
    table *t = table_open(o, spec);
    const corpus text = corpus_load(ENGLISH, (size_t)128 * KIB);
    cell c = {.text_name = text.name};
    for (size_t len = 8; len <= 1024; len *= 2) {
        if (table_wants(t, &c, "%s/%zu", text.name, len)) {
            run_cell(t, &c, text, len, rotation(o, USUAL_ROTATION));
        }
    }
    if (table_wants(t, &c, "%s/early", text.name)) {
        run_cell(t, &c, text, EARLY_MATCH, rotation(o, USUAL_ROTATION));
    }
    free(text.data);
    table_close(t);
}

#define ONE_SHOT_ENGINES "one-shot,memmem,stringzilla,memchr-one-shot,memchr-new-one-shot"

void run_short(const options *o) {
    /* StringZilla's AVX2 path is slow on short texts, so there the compiled peers race too. */
    run(o, (table_spec){"short", "short: one-shot calls, by the text's length",
                        o->isas[0] == HAY_ISA_AVX2 ? ONE_SHOT_ENGINES ",memchr,memchr-new"
                                                   : ONE_SHOT_ENGINES,
                        .layout = LAYOUT_NS});
    run(o, (table_spec){"short-compiled", "short: with the needle compiled",
                        "auto,memmem,stringzilla,memchr,memchr-new", .layout = LAYOUT_NS});
}

void run_short_searcher(const options *o) {
    static const workload workloads[] = {
        {"3-bytes/none", LOGS, .typed = "OOM"},
        {"3-bytes/one", LOGS, "OOM", .planted = 100},
        {"8-bytes/none", ENGLISH, .typed = "Sherlock"},
        {"8-bytes/one", ENGLISH, "Sherlock", .planted = 100},
    };
    table *t = open_against_peers(o, "short-searcher",
                                  "short-searcher: texts of 10 to 60 bytes, with no match or one",
                                  HAYRAKE "," SHORT_TEXT_PEERS, LAYOUT_NS);
    series s = {"listed/{name}/{size}",
                "listed",
                {PACKETS, .text_len = (size_t)2 * MIB},
                OP_EACH,
                .sizes = NUMBERS(11, 16, 28, 40, 55),
                .spread = 10};
    add_series(t, s, EACH_OF(workloads));
    add_series(
        t,
        (series){"counted/{name}/{size}", "counted", s.how, OP_COUNT, .sizes = s.sizes, s.spread},
        EACH_OF(workloads));
    table_close(t);
}
