/* Arrow arrays: the known traps, and each error. The conformance checks cover the formats. */
#include "suites/helpers.h"
#include "support/arrow_arrays.h"

enum { REFUSED = 0x100 };

/* The first byte of the bitmap, or REFUSED plus the status. */
static int search(const arrow_column *column, hay_needle needle) {
    hay_searcher *searcher = compile(&needle, 1, (hay_options){0});
    uint8_t bitmap[8] = {0xFF};
    const hay_status status = hay_arrow_contains(searcher, &column->schema, &column->array, bitmap);
    hay_searcher_free(searcher);
    return status == HAY_OK ? bitmap[0] : REFUSED + (int)status;
}

static int search_ab(const arrow_column *column) {
    return search(column, text_needle("ab"));
}

static void make_strings(arrow_column *c, const int32_t *offsets, size_t rows, const char *data) {
    arrow_column_init(c, "u", rows);
    c->buffers[1] = offsets;
    c->buffers[2] = data;
    c->array.n_buffers = 3;
}

static void make_null(arrow_column *c, const uint8_t *validity, int64_t null_count) {
    c->buffers[0] = validity;
    c->array.null_count = null_count;
}

/* x, null, ab, null, cab; the nulls cover ab. */
static void make_sample(arrow_column *c) {
    static const int32_t offsets[] = {0, 1, 3, 5, 7, 10};
    static const uint8_t validity = 0x15;
    make_strings(c, offsets, 5, "xabababcab");
    make_null(c, &validity, 2);
}

Test(arrow, a_slice_with_nulls) {
    arrow_column c;
    make_sample(&c);
    cr_expect_eq(search_ab(&c), 0x14);
    c.array.offset = 1;
    c.array.length = 4;
    cr_expect_eq(search_ab(&c), 0x0A);
    c.array.null_count = -1;
    cr_expect_eq(search_ab(&c), 0x0A);
}

Test(arrow, the_null_buffers_that_are_allowed) {
    arrow_column c;
    make_strings(&c, (int32_t[]){0, 0, 0}, 2, NULL);
    cr_expect_eq(search_ab(&c), 0);
    c.array.null_count = -1;
    cr_expect_eq(search_ab(&c), 0);

    hay_searcher *searcher = compile(&(hay_needle){"a", 1}, 1, (hay_options){0});
    make_strings(&c, NULL, 0, NULL);
    cr_expect_eq(hay_arrow_contains(searcher, &c.schema, &c.array, NULL), HAY_OK);
    c.schema.format = "vu";
    cr_expect_eq(hay_arrow_contains(searcher, &c.schema, &c.array, NULL), HAY_OK);
    hay_searcher_free(searcher);
}

typedef struct {
    arrow_column column;
    uint8_t views[40][ARROW_VIEW_BYTES];
} view_array;

static const char first_data[] = "0123456789_ab.0123456789abc";

static void make_views(view_array *v, size_t rows) {
    static const int64_t sizes[] = {sizeof first_data - 1, 13};
    arrow_column_init(&v->column, "vz", rows);
    v->column.buffers[1] = v->views;
    v->column.buffers[2] = first_data;
    v->column.buffers[3] = "ab23456789012";
    v->column.buffers[4] = sizes;
    v->column.array.n_buffers = 5;
    for (size_t i = 0; i < rows; i++) {
        arrow_write_view(v->views[i], (hay_needle){first_data + 14, 13}, 0, 14);
    }
}

Test(arrow, views) {
    view_array v;
    make_views(&v, 6);
    arrow_write_view(v.views[1], text_needle("0123456789ab"), 0, 0);
    arrow_write_view(v.views[2], (hay_needle){first_data, 13}, 0, 0);
    arrow_write_view(v.views[3], (hay_needle){first_data + 12, 13}, 0, 12); /* b to a */
    arrow_write_view(v.views[4], text_needle("ab23456789012"), 1, 0);
    arrow_write_view(v.views[5], text_needle("a"), 0, 0);
    cr_expect_eq(search_ab(&v.column), 0x17);
    cr_expect_eq(search(&v.column, (hay_needle){"", 1}), 0, "padding and lengths are no text");
    assert_path(HAY_PATH_VIEWS_IN_PLACE);
}

/* Views that follow one another are checked all at once, as a run. */
Test(arrow, a_run_of_views_must_lie_in_its_buffer) {
    enum { ROW = ARROW_MOST_INLINE + 1, ROWS = 16, LEN = ROW * ROWS };
    uint8_t data[LEN];
    view_array v;
    fill_periodic(data, LEN, "0123456789.ab");
    make_views(&v, ROWS);
    for (size_t i = 0; i < ROWS; i++) {
        arrow_write_view(v.views[i], (hay_needle){data + i * ROW, ROW}, 0, i * ROW);
    }
    int64_t sizes[] = {LEN, 13};
    v.column.buffers[2] = data;
    v.column.buffers[4] = sizes;
    cr_expect_eq(search_ab(&v.column), 0xFF);
    assert_path(HAY_PATH_VIEW_RUN);
    sizes[0]--;
    cr_expect_eq(search_ab(&v.column), REFUSED + HAY_ERR_ARGUMENT);
}

Test(arrow, a_bad_view_is_refused_unless_it_is_null) {
    static const int32_t bad[][4] = {
        {14, 0, 0, 14}, {13, 0, 0, 15}, {13, 0, 2, 0},        {13, 0, -1, 0},
        {13, 0, 0, -1}, {-1, 0, 0, 0},  {INT32_MIN, 0, 0, 0}, {INT32_MAX, 0, 0, INT32_MAX},
        {14, 0, 1, 0}};
    static const uint8_t validity[] = {0xFD, 0xFF, 0xFF, 0xFF, 0xFF};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        view_array v;
        make_views(&v, COUNT_OF(v.views));
        memcpy(v.views[1], bad[i], ARROW_VIEW_BYTES);
        cr_expect_eq(search_ab(&v.column), REFUSED + HAY_ERR_ARGUMENT, "view %zu", i);
        make_null(&v.column, validity, 1);
        cr_expect_eq(search_ab(&v.column), 0xFD, "view %zu", i);
    }
    assert_path(HAY_PATH_VIEWS_ALONE);
}

static void make_dictionary(arrow_column *c, const int8_t *indices, size_t rows,
                            arrow_column *values) {
    make_sample(values);
    arrow_column_init(c, "c", rows);
    c->buffers[1] = indices;
    c->array.n_buffers = 2;
    c->schema.dictionary = &values->schema;
    c->array.dictionary = &values->array;
}

Test(arrow, a_dictionary) {
    arrow_column c;
    arrow_column values;
    make_dictionary(&c, (int8_t[]){0, 2, 1, 2, -100}, 5, &values); /* cab is unused */
    make_null(&c, &(uint8_t){0x07}, 2);
    cr_expect_eq(search_ab(&c), 0x02);
    for (int8_t index = -1; index <= 5; index += 6) {
        make_dictionary(&c, &index, 1, &values);
        cr_expect_eq(search_ab(&c), REFUSED + HAY_ERR_ARGUMENT);
    }
    make_dictionary(&c, &(int8_t){0}, 1, &values);
    values.array.length = 0;
    cr_expect_eq(search_ab(&c), REFUSED + HAY_ERR_ARGUMENT);
    make_null(&c, &(uint8_t){0}, 1);
    cr_expect_eq(search_ab(&c), 0);
}

/* It takes the stack's bitmap in several parts, the caller's in one, and a few rows one by one. */
Test(arrow, a_large_dictionary) {
    enum { VALUES = 3 * HAY_ARROW_STACK_VALUES + 5 };
    static int32_t offsets[VALUES + 1];
    static int32_t indices[VALUES];
    static char data[VALUES];
    static uint8_t scratch[VALUES / 8 + 1];
    static uint8_t bitmap[VALUES / 8 + 1];
    for (int32_t i = 0; i < VALUES; i++) {
        offsets[i + 1] = i + 1;
        data[i] = i % 3 ? 'a' : 'b';
        indices[i] = VALUES - 1 - i;
    }
    hay_searcher *searcher = compile(&(hay_needle){"b", 1}, 1, (hay_options){0});
    for (size_t round = 0; round < 3; round++) {
        arrow_column c;
        arrow_column values;
        const size_t rows = round == 2 ? 100 : VALUES;
        make_dictionary(&c, (const int8_t *)indices, rows, &values);
        make_strings(&values, offsets, VALUES, data);
        c.schema.format = "i";
        forget_paths();
        cr_assert_eq(hay_arrow_contains_scratch(searcher, &c.schema, &c.array, bitmap, scratch,
                                                round == 1 ? sizeof scratch : 0),
                     HAY_OK);
        const size_t parts = (size_t[]){4, 1, 0}[round];
        cr_assert(path_ran_between(HAY_PATH_DICTIONARY_PART, parts, parts));
        for (size_t row = 0; row < rows; row++) {
            cr_assert_eq(bitmap[row / 8] >> row % 8 & 1, indices[row] % 3 == 0);
        }
    }
    hay_searcher_free(searcher);
}

Test(arrow, a_negative_index_reaches_no_value_of_a_large_dictionary) {
    enum { VALUES = 256 };
    int32_t offsets[VALUES + 1] = {[VALUES] = 2};
    arrow_column values;
    arrow_column c;
    make_dictionary(&c, &(int8_t){-1}, 1, &values);
    make_strings(&values, offsets, VALUES, "ab");
    c.schema.format = "c";
    cr_expect_eq(search_ab(&c), REFUSED + HAY_ERR_ARGUMENT);
    c.schema.format = "C";
    cr_expect_eq(search_ab(&c), 1);
}

Test(arrow, other_formats) {
    static const char *const formats[] = {"", "i", "g", "uu", "v", "vU", "w:4", "+s", "+l", "n"};
    arrow_column c;
    arrow_column values;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        make_sample(&c);
        c.schema.format = formats[i];
        cr_expect_eq(search_ab(&c), REFUSED + HAY_ERR_UNSUPPORTED, "%s", formats[i]);
        make_dictionary(&c, &(int8_t){0}, 1, &values);
        values.schema.format = formats[i];
        cr_expect_eq(search_ab(&c), REFUSED + HAY_ERR_UNSUPPORTED, "a dictionary of %s",
                     formats[i]);
    }
}

/* Each way of breaking a good array of strings must be refused, in a dictionary too. */
#define EXPECT_REFUSED(damage)                      \
    do {                                            \
        make_dictionary(&encoded, &index, 1, &c);   \
        (damage);                                   \
        expect_both_refused(&c, &encoded, #damage); \
    } while (0)

static void expect_both_refused(const arrow_column *strings, const arrow_column *encoded,
                                const char *damage) {
    cr_expect_eq(search_ab(strings), REFUSED + HAY_ERR_ARGUMENT, "%s", damage);
    cr_expect_eq(search_ab(encoded), REFUSED + HAY_ERR_ARGUMENT, "%s, in a dictionary", damage);
}

Test(arrow, bad_structs) {
    static const int32_t falling[] = {0, 3, 1, 5, 7, 10};
    static const int32_t negative[] = {-1, 1, 3, 5, 7, 10};
    const int8_t index = 0;
    arrow_column c;
    arrow_column encoded;
    EXPECT_REFUSED(c.array.length = -1);
    EXPECT_REFUSED(c.array.length = INT64_MAX);
    EXPECT_REFUSED(c.array.offset = -1);
    EXPECT_REFUSED(c.array.offset = INT64_MAX);
    EXPECT_REFUSED(c.array.n_buffers = 2);
    EXPECT_REFUSED(c.array.n_buffers = 4);
    EXPECT_REFUSED(c.array.release = NULL);
    EXPECT_REFUSED(c.schema.release = NULL);
    EXPECT_REFUSED(c.schema.format = NULL);
    EXPECT_REFUSED(c.array.buffers = NULL);
    EXPECT_REFUSED(c.array.dictionary = &c.array);
    EXPECT_REFUSED(c.buffers[1] = falling);
    EXPECT_REFUSED(c.buffers[1] = negative);
    EXPECT_REFUSED(c.buffers[0] = NULL);
    EXPECT_REFUSED(c.buffers[1] = NULL);
    EXPECT_REFUSED(c.buffers[2] = NULL);

    make_dictionary(&encoded, &index, 1, &c);
    encoded.array.dictionary = NULL;
    cr_expect_eq(search_ab(&encoded), REFUSED + HAY_ERR_ARGUMENT);

    hay_searcher *searcher = compile(&(hay_needle){"a", 1}, 1, (hay_options){0});
    uint8_t bitmap = 0;
    cr_expect_eq(hay_arrow_contains(NULL, &c.schema, &c.array, &bitmap), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_arrow_contains(searcher, NULL, &c.array, &bitmap), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_arrow_contains(searcher, &c.schema, NULL, &bitmap), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_arrow_contains(searcher, &c.schema, &c.array, NULL), HAY_ERR_ARGUMENT);
    cr_expect_eq(hay_arrow_contains_scratch(searcher, &c.schema, &c.array, &bitmap, NULL, 1),
                 HAY_ERR_ARGUMENT);
    hay_searcher_free(searcher);
}
