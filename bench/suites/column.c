/* The suite `column`: needles cut from the text, in a column of short rows. */
#include "suites/suites.h"

void run_column(const options *o) {
    enum { SHORTEST_ROW = 8, LONGEST_ROW = 56 };
    static const text_kind kinds[] = {ENGLISH, CODE, RUSSIAN, JSON};
    table *t = table_open(o, (table_spec){"column", "column: rows of 8 to 56 bytes",
                                          .engines = "auto," COLUMN_PEERS ",read"});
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
        for (size_t len = 4; len <= 16; len *= 2) {
            cell c = {.text_name = text.name};
            if (table_wants(t, &c, "%s/%zu", text.name, len)) {
                add_rotation(t, &c, cut_rotation(text, len, rotation(o, USUAL_ROTATION), model));
            }
        }
        free(text.data);
    }
    free(offsets);
    table_close(t);
}
