/* Columns: the text cut into random rows, some empty, with unused bytes at both ends. */
#include "conformance/harness.h"
#include "support/memory.h"

#include <string.h>

static size_t cut_rows(const trial *t, int64_t **offsets) {
    rng *random = &t->h->random;
    const size_t len = t->p->len;
    const size_t longest[] = {3, t->p->count ? 3 * t->p->needles[0].len : 1, 60, 3000};
    const size_t most = longest[rng_below(random, COUNT_OF(longest))];
    size_t count = 0;
    size_t at = rng_below(random, len / 8 + 1);
    do {
        *offsets = with_room(*offsets, count, sizeof **offsets);
        (*offsets)[count++] = (int64_t)at;
        at += rng_below(random, (most < len ? most : len + 1) + 1);
    } while (at <= len);
    return count - 1;
}

static void mark_occurrences(const trial *t, const int64_t *offsets, size_t rows, uint8_t *right) {
    for (size_t i = 0, row = 0; i < t->occurrences->count; i++) {
        const hay_match match = t->occurrences->items[i];
        while (row < rows && (uint64_t)offsets[row + 1] <= match.start) {
            row++;
        }
        if (row < rows && match.start >= (uint64_t)offsets[row] &&
            match.end <= (uint64_t)offsets[row + 1]) {
            right[row / 8] |= (uint8_t)(1U << row % 8);
        }
    }
}

/* A row's ends are boundaries, so the whole text's occurrences will not do. */
static void mark_row_by_row(const trial *t, const int64_t *offsets, size_t rows, uint8_t *right) {
    for (size_t row = 0; row < rows; row++) {
        const size_t len = (size_t)(offsets[row + 1] - offsets[row]);
        const match_list found = oracle_char_occurrences(t->chars, t->p->text + offsets[row], len);
        const match_list matches = oracle_matches(t->p, &found, t->options.mode);
        right[row / 8] |= (uint8_t)((matches.count > 0) << row % 8);
        free(matches.items);
        free(found.items);
    }
}

void try_column(const trial *t) {
    int64_t *wide = NULL;
    const size_t rows = cut_rows(t, &wide);
    const size_t bytes = (rows + 7) / 8;
    int32_t *narrow = allocate(rows + 1, sizeof *narrow);
    uint8_t *right = allocate(bytes, 1);
    uint8_t *bitmap = allocate(bytes, 1);

    for (size_t i = 0; i <= rows; i++) {
        narrow[i] = (int32_t)wide[i];
    }
    (has_rules(t->p) ? mark_row_by_row : mark_occurrences)(t, wide, rows, right);

    memset(bitmap, 0xFF, bytes);
    const hay_status status =
        rng_below(&t->h->random, 2)
            ? hay_column_contains32(t->searcher, t->p->text, t->p->len, narrow, rows, bitmap)
            : hay_column_contains64(t->searcher, t->p->text, t->p->len, wide, rows, bitmap);
    expect_of(t, status == HAY_OK && memcmp(bitmap, right, bytes) == 0, "a column's bitmap");
    if (rng_below(&t->h->random, 2)) {
        try_arrow(t, wide, rows, right);
    }
    free(wide);
    free(narrow);
    free(right);
    free(bitmap);
}
