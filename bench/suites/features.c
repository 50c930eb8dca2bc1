/* Streams, columns and masked needles. */
#include "suites/suites.h"

#include <string.h>

static const size_t needle_lens[] = {4, 8, 16, 32};

static void run_chunks(const options *o, table_spec spec, size_t chunk) {
    static const text_kind kinds[] = {ENGLISH, CODE, BINARY};
    table *t = table_open(o, spec);
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        const corpus text = corpus_load(kinds[k], (size_t)4 * MIB);
        if (!text.data) {
            continue;
        }
        query model = corpus_query(text, NULL);
        model.op = OP_STREAM;
        model.chunk = chunk;
        cell c = {.text_name = text.name};
        for (size_t i = 0; i < COUNT_OF(needle_lens); i++) {
            if (table_wants(t, &c, "%s/%zu", text.name, needle_lens[i])) {
                add_rotation(
                    t, &c, cut_rotation(text, needle_lens[i], rotation(o, USUAL_ROTATION), model));
            }
        }
        if (kinds[k] == ENGLISH && table_wants(t, &c, "%s/1000-words", text.name)) {
            model.needles = corpus_words();
            model.needle_count = 1000;
            model.mode = HAY_OVERLAPPING;
            add_query(t, &c, model);
        }
        free(text.data);
    }
    table_close(t);
}

void run_stream(const options *o) {
    run_chunks(o,
               (table_spec){"stream", "stream: chunks of 64 KiB, against one call on the whole",
                            "auto,auto-whole,hyperscan,read", "auto-whole",
                            .layout = LAYOUT_GB_PER_S},
               (size_t)64 * KIB);
    run_chunks(o,
               (table_spec){"stream-packets", "stream: chunks of 1,500 bytes",
                            "auto,auto-whole,hyperscan,read", "hyperscan",
                            .layout = LAYOUT_GB_PER_S},
               1500);
}

void run_column(const options *o) {
    enum { SHORTEST_ROW = 8, LONGEST_ROW = 56 };
    static const text_kind kinds[] = {ENGLISH, CODE, RUSSIAN, JSON};
    table *t = table_open(o, (table_spec){"column",
                                          "column: rows of 8 to 56 bytes; the peers go row by row",
                                          "auto,memmem,stringzilla,memchr,read",
                                          "memmem,stringzilla,memchr", .layout = LAYOUT_GB_PER_S});
    int32_t *offsets = allocate(GRID_TEXT_BYTES / SHORTEST_ROW + 1, sizeof *offsets);
    size_t rows = 0;
    for (rng random = {1}; offsets[rows] + LONGEST_ROW <= GRID_TEXT_BYTES; rows++) {
        offsets[rows + 1] =
            offsets[rows] + (int32_t)rng_between(&random, SHORTEST_ROW, LONGEST_ROW);
    }
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        const corpus text = corpus_load(kinds[k], (size_t)offsets[rows]);
        const query model = {
            OP_COLUMN, {text.data, text.len}, .needle_count = 1, .offsets = offsets, .parts = rows};
        for (size_t i = 0; text.data && needle_lens[i] <= 16; i++) {
            cell c = {.text_name = text.name};
            if (table_wants(t, &c, "%s/%zu", text.name, needle_lens[i])) {
                add_rotation(
                    t, &c, cut_rotation(text, needle_lens[i], rotation(o, USUAL_ROTATION), model));
            }
        }
        free(text.data);
    }
    free(offsets);
    table_close(t);
}

void run_masked(const options *o) {
    enum { LEN = 16, WILDCARDS = 4 };
    table *t = table_open(
        o, (table_spec){"masked", "masked: 16-byte signatures with 4 wildcards, in machine code",
                        "auto,hyperscan,read", "hyperscan", .layout = LAYOUT_GB_PER_S});
    const corpus text = corpus_load(BINARY, GRID_TEXT_BYTES);
    const size_t count = rotation(o, USUAL_ROTATION);
    uint8_t *masks = allocate(count, LEN);
    for (int together = 0; together <= 1; together++) {
        cell c = {.text_name = text.name};
        if (!table_wants(t, &c, "%s/%s", text.name, together ? "together" : "scattered")) {
            continue;
        }
        const needle_rotation cut = cut_rotation(text, LEN, count, corpus_query(text, NULL));
        rng random = {1};
        for (size_t i = 0; i < count; i++) {
            uint8_t *mask = memset(masks + i * LEN, 0xFF, LEN);
            const size_t first = rng_below(&random, LEN - WILDCARDS + 1);
            for (size_t wild = 0; wild < WILDCARDS;) {
                uint8_t *byte = &mask[together ? first + wild : rng_below(&random, LEN)];
                wild += *byte != 0;
                *byte = 0;
            }
            cut.queries[i].mask = mask;
        }
        add_rotation(t, &c, cut);
    }
    free(masks);
    free(text.data);
    table_close(t);
}
