/* Arrow arrays: a column's rows in a random format, sliced, with nulls that hide junk. Each buffer
 * is a heap block of its exact size, so that the sanitizers see a stray read. */
#include "conformance/harness.h"
#include "support/arrow_arrays.h"

enum { MOST_DATA_BUFFERS = 3 };

typedef struct {
    rng *random;
    const uint8_t *text;
    const int64_t *offsets;
    size_t rows;
    void *blocks[16];
    size_t block_count;
} builder;

/* Sometimes unaligned; NULL if it is empty. */
static uint8_t *new_buffer(builder *b, size_t size) {
    const size_t skew = rng_below(b->random, 4) == 0;
    uint8_t *block = b->blocks[b->block_count++] = size ? allocate(size + skew, 1) : NULL;
    if (block) {
        memset(block, (int)rng_below(b->random, 256), size + skew);
    }
    return block ? block + skew : NULL;
}

static void store(uint8_t *items, size_t i, size_t size, uint64_t value) {
    const uint8_t one = (uint8_t)value;
    const uint16_t two = (uint16_t)value;
    const uint32_t four = (uint32_t)value;
    const void *const by_size[] = {[1] = &one, [2] = &two, [4] = &four, [8] = &value};
    memcpy(items + i * size, by_size[size], size);
}

static bool is_null(const struct ArrowArray *array, size_t row) {
    const size_t bit = (size_t)array->offset + row;
    return array->buffers[0] && !(((const uint8_t *)array->buffers[0])[bit / 8] >> bit % 8 & 1);
}

/* Starts an array of `rows` with a random offset and validity, and returns its items. */
static uint8_t *start_array(builder *b, arrow_column *out, const char *format, size_t rows,
                            size_t item_size, size_t items) {
    const size_t offset = rng_below(b->random, 2) ? rng_below(b->random, 20) : 0;
    arrow_column_init(out, format, rows);
    out->array.offset = (int64_t)offset;
    if (rng_below(b->random, 2)) {
        uint8_t *validity = new_buffer(b, (offset + rows + 7) / 8);
        for (size_t i = 0; i < (offset + rows + 7) / 8; i++) {
            const uint64_t bits = rng_next(b->random);
            validity[i] = (uint8_t)(bits | bits >> 8);
        }
        out->buffers[0] = validity;
        out->array.null_count = -1;
    }
    uint8_t *all = new_buffer(b, (offset + items) * item_size);
    out->buffers[1] = all;
    return all ? all + offset * item_size : NULL;
}

static void build_offsets(builder *b, arrow_column *out) {
    static const char *const formats[] = {"u", "z", "U", "Z"};
    const size_t choice = rng_below(b->random, COUNT_OF(formats));
    const size_t size = choice < 2 ? 4 : 8;
    uint8_t *items = start_array(b, out, formats[choice], b->rows, size, b->rows + 1);
    for (size_t i = 0; i <= b->rows; i++) {
        store(items, i, size, (uint64_t)b->offsets[i]);
    }
    out->buffers[2] = b->offsets[b->rows] ? b->text : NULL;
    out->array.n_buffers = 3;
}

/* Each data buffer holds the whole text, so that rows can change buffer anywhere. Nulls and short
 * rows leave gaps; or else the long rows are packed into one buffer, forwards or backwards. */
static void build_views(builder *b, arrow_column *out) {
    enum { SCATTERED, FORWARDS, BACKWARDS };
    const size_t layout = rng_below(b->random, 3);
    const size_t len = (size_t)b->offsets[b->rows];
    const size_t count = layout == SCATTERED ? rng_between(b->random, 1, MOST_DATA_BUFFERS) : 1;
    uint8_t *items =
        start_array(b, out, rng_below(b->random, 2) ? "vu" : "vz", b->rows, 16, b->rows);
    uint8_t *packed = layout == SCATTERED ? NULL : new_buffer(b, len);
    uint8_t *sizes = new_buffer(b, 8 * count);
    for (size_t i = 0; i < count; i++) {
        out->buffers[2 + i] = packed ? packed : b->text;
        store(sizes, i, 8, len);
    }
    out->buffers[2 + count] = sizes;
    out->array.n_buffers = (int64_t)count + 3;

    for (size_t row = 0, used = 0, buffer = 0; row < b->rows; row++) {
        const hay_needle bytes = {b->text + b->offsets[row],
                                  (size_t)(b->offsets[row + 1] - b->offsets[row])};
        size_t at = (size_t)b->offsets[row];
        if (is_null(&out->array, row)) {
            store(items, 2 * row, 8, rng_next(b->random) >> rng_below(b->random, 64));
            continue;
        }
        if (packed && bytes.len > ARROW_MOST_INLINE) {
            at = layout == FORWARDS ? used : len - used - bytes.len;
            memcpy(packed + at, bytes.bytes, bytes.len);
            used += bytes.len;
        }
        buffer = rng_below(b->random, 30) ? buffer : rng_below(b->random, count);
        arrow_write_view(items + 16 * row, bytes, buffer, at);
    }
}

/* Returns the value that each row has, or SIZE_MAX for a null. */
static size_t *build_indices(builder *b, arrow_column *out, size_t rows) {
    static const char formats[][2] = {"c", "C", "s", "S", "i", "I", "l", "L"};
    const size_t choice = rng_below(b->random, COUNT_OF(formats));
    const size_t size = (size_t)1 << choice / 2;
    const uint64_t reach =
        choice < 4 ? (UINT64_C(128) << 8 * (size - 1)) << choice % 2 : UINT64_MAX;
    uint8_t *items = start_array(b, out, formats[choice], rows, size, rows);
    size_t *values = allocate(rows, sizeof *values);
    out->array.n_buffers = 2;
    for (size_t row = 0; row < rows; row++) {
        values[row] = is_null(&out->array, row)
                          ? SIZE_MAX
                          : rng_below(b->random, b->rows < reach ? b->rows : (size_t)reach);
        store(items, row, size, values[row] == SIZE_MAX ? rng_next(b->random) : values[row]);
    }
    return values;
}

/* Holds what hay_arrow_each reports against a search of each row. */
typedef struct {
    const trial *t;
    const builder *b;
    const struct ArrowArray *strings;
    const size_t *values; /* by row, for a dictionary; else NULL */
    size_t next_row;      /* the rows before it are done with */
    match_list listed;    /* in that row */
    bool agrees;
} row_check;

static hay_needle bytes_of_row(const row_check *c, size_t row) {
    const size_t value = c->values ? c->values[row] : row;
    return value == SIZE_MAX || is_null(c->strings, value)
               ? (hay_needle){NULL, 0}
               : (hay_needle){c->b->text + c->b->offsets[value],
                              (size_t)(c->b->offsets[value + 1] - c->b->offsets[value])};
}

static void check_rows_before(row_check *c, size_t end) {
    for (; c->next_row < end; c->next_row++) {
        const hay_needle row = bytes_of_row(c, c->next_row);
        match_list right = {0};
        hay_searcher_each(c->t->searcher, row.bytes, row.len, match_list_add, &right);
        c->agrees &= same_matches(&c->listed, &right);
        free(right.items);
        free(c->listed.items);
        c->listed = (match_list){0};
    }
}

static bool take_match(const hay_row *row, const hay_match *match, void *context) {
    row_check *c = context;
    check_rows_before(c, row->index);
    c->agrees &= row->index == c->next_row && match->end <= row->len;
    return match_list_add(match, &c->listed);
}

static bool take_row(const hay_row *row, void *context) {
    row_check *c = context;
    const hay_needle right = bytes_of_row(c, c->next_row);
    c->agrees &= row->index == c->next_row && !row->bytes == !right.bytes &&
                 row->len == right.len &&
                 (!row->bytes || !right.bytes || memcmp(row->bytes, right.bytes, right.len) == 0);
    check_rows_before(c, c->next_row + 1);
    return true;
}

static void try_each(row_check c, const arrow_column *column) {
    const size_t length = (size_t)column->array.length;
    const hay_on_row on_row = rng_below(c.b->random, 2) ? take_row : NULL;
    const hay_status status =
        hay_arrow_each(c.t->searcher, &column->schema, &column->array, take_match, on_row, &c);
    const bool gave_all = !on_row || c.next_row == length;
    check_rows_before(&c, length);
    expect_of(c.t, status == HAY_OK && gave_all && c.agrees, "an Arrow array's matches");
    free(c.listed.items);
}

void try_arrow(const trial *t, const int64_t *offsets, size_t rows, const uint8_t *right) {
    builder b = {&t->h->random, t->p->text, offsets, rows, .block_count = 0};
    arrow_column strings;
    arrow_column indices;
    (rng_below(b.random, 3) ? build_views : build_offsets)(&b, &strings);
    const bool encoded = rows > 0 && rng_below(b.random, 3) == 0;
    const size_t length =
        encoded ? rng_below(b.random, 1 + (2 * rows >> rng_below(b.random, 6))) : rows;
    size_t *values = encoded ? build_indices(&b, &indices, length) : NULL;
    if (encoded) {
        indices.schema.dictionary = &strings.schema;
        indices.array.dictionary = &strings.array;
    }

    const arrow_column *column = encoded ? &indices : &strings;
    const size_t scratch_len = rng_below(b.random, 2) ? rng_below(b.random, rows / 4 + 1) : 0;
    uint8_t *bitmap = new_buffer(&b, (length + 7) / 8);
    bool agrees = hay_arrow_contains_scratch(t->searcher, &column->schema, &column->array, bitmap,
                                             new_buffer(&b, scratch_len), scratch_len) == HAY_OK;
    for (size_t row = 0; agrees && row < (length + 7) / 8 * 8; row++) {
        const size_t value = row >= length ? SIZE_MAX : values ? values[row] : row;
        const bool wanted = value != SIZE_MAX && !is_null(&strings.array, value) &&
                            right[value / 8] >> value % 8 & 1;
        agrees = (bitmap[row / 8] >> row % 8 & 1) == wanted;
    }
    expect_of(t, agrees, "an Arrow array's bitmap");
    if (rng_below(b.random, 3) == 0) {
        try_each((row_check){t, &b, &strings.array, values, .agrees = true}, column);
    }
    free(values);
    while (b.block_count > 0) {
        free(b.blocks[--b.block_count]);
    }
}
