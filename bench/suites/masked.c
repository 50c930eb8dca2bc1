/* The suite `masked`: signatures with wildcards, cut from machine code. */
#include "suites/suites.h"

#include <string.h>

void run_masked(const options *o) {
    enum { LEN = 16, WILDCARDS = 4 };
    table *t = table_open(
        o, (table_spec){"masked", "masked: 16-byte signatures with 4 wildcards, in machine code",
                        .engines = "auto,hyperscan,read"});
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
