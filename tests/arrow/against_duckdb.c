/* Holds hay_arrow_contains against DuckDB's own contains, on the arrays that DuckDB exports. */
#include "support/memory.h"

#include <duckdb.h>
#include <hayrake/arrow.h>
#include <string.h>

static size_t passed, failed;

static void expect(bool holds, const char *what, const char *detail) {
    passed += holds;
    if (!holds && ++failed <= 20) {
        printf("%s: %s\n", what, detail);
    }
}

static duckdb_result run(duckdb_connection connection, const char *query) {
    duckdb_result result;
    if (duckdb_query(connection, query, &result) != DuckDBSuccess) {
        printf("%s: %s\n", query, duckdb_result_error(&result));
        exit(EXIT_FAILURE);
    }
    return result;
}

static void exit_on_error(duckdb_error_data error) {
    if (error) {
        printf("%s\n", duckdb_error_data_message(error));
        exit(EXIT_FAILURE);
    }
}

static void execute(duckdb_connection connection, const char *query) {
    duckdb_result result = run(connection, query);
    duckdb_destroy_result(&result);
}

static bool bit(const void *bitmap, size_t i) {
    return ((const uint8_t *)bitmap)[i / 8] >> i % 8 & 1;
}

/* The second column is DuckDB's answer. Returns how many rows it selects. */
static size_t check_chunk(const hay_searcher *searcher, const struct ArrowSchema *schema,
                          const struct ArrowArray *chunk, const char *query) {
    size_t selected = 0;
    for (int64_t skipped = 0; skipped < 10 && skipped < chunk->length; skipped += 5) {
        struct ArrowArray slice = *chunk->children[0];
        slice.offset += skipped;
        slice.length -= skipped;
        slice.null_count = skipped ? -1 : slice.null_count;
        uint8_t *bitmap = allocate((size_t)slice.length / 8 + 1, 1);
        bool agrees = hay_arrow_contains(searcher, schema, &slice, bitmap) == HAY_OK;
        for (size_t row = 0; row < (size_t)slice.length; row++) {
            agrees &=
                bit(bitmap, row) == bit(chunk->children[1]->buffers[1], row + (size_t)skipped);
            selected += !skipped && bit(bitmap, row);
        }
        expect(agrees, "other rows", query);
        free(bitmap);
    }
    return selected;
}

/* `format` is the schema's, and for a dictionary then a colon and that of its values. */
static void check_query(duckdb_connection connection, const hay_searcher *searcher,
                        const char *query, const char *format) {
    duckdb_result result = run(connection, query);
    duckdb_arrow_options options = duckdb_result_get_arrow_options(&result);
    duckdb_logical_type type = duckdb_column_logical_type(&result, 0);
    struct ArrowSchema schema;
    exit_on_error(duckdb_to_arrow_schema(options, &type, (const char *[]){"s"}, 1, &schema));
    const struct ArrowSchema *column = schema.children[0];
    char exported[32];
    snprintf(exported, sizeof exported, "%s%s%s", column->format, column->dictionary ? ":" : "",
             column->dictionary ? column->dictionary->format : "");
    expect(strcmp(exported, format) == 0, exported, format);

    size_t selected = 0;
    for (duckdb_data_chunk chunk = NULL; (chunk = duckdb_fetch_chunk(result));) {
        struct ArrowArray array;
        exit_on_error(duckdb_data_chunk_to_arrow(options, chunk, &array));
        selected += check_chunk(searcher, column, &array, query);
        array.release(&array);
        duckdb_destroy_data_chunk(&chunk);
    }
    expect(selected > 0, "no rows", query);
    schema.release(&schema);
    duckdb_destroy_logical_type(&type);
    duckdb_destroy_arrow_options(&options);
    duckdb_destroy_result(&result);
}

static void check_column(duckdb_connection connection, const char *column, const char *format) {
    static const struct {
        const char *condition;
        hay_needle needles[2];
        hay_options options;
    } searches[] = {
        {"contains(t, 'ab')", {{"ab", 2}}, {0}},
        {"contains(t, '0c1') OR contains(t, 'ж')", {{"0c1", 3}, {"ж", 2}}, {0}},
        {"contains(lower(t), 'жa')", {{"ЖA", 3}}, {.letter_case = HAY_CASE_FOLD_UTF8}},
        {"regexp_matches(t, '\\ba\\b')", {{"a", 1}}, {.boundary = HAY_WHOLE_WORDS_ASCII}},
    };
    for (size_t i = 0; i < COUNT_OF(searches); i++) {
        hay_searcher *searcher = NULL;
        hay_searcher_new_set(searches[i].needles, searches[i].needles[1].len ? 2 : 1,
                             &searches[i].options, &searcher);
        char query[256];
        snprintf(query, sizeof query, "SELECT s, coalesce(%s, false) FROM (%s)",
                 searches[i].condition, column);
        check_query(connection, or_exit(searcher), query, format);
        hay_searcher_free(searcher);
    }
}

int main(void) {
    static const char text[] = "SELECT v AS s, v AS t FROM strings";
    static const char blob[] = "SELECT encode(v) AS s, v AS t FROM strings";
    duckdb_database database = NULL;
    duckdb_connection connection = NULL;
    duckdb_open(NULL, &database);
    duckdb_connect(or_exit(database), &connection);
    /* Rows of 0 to 40 characters and some of hundreds, with one in seven null. */
    execute(
        connection,
        "CREATE TABLE strings AS SELECT CASE WHEN i % 7 = 3 THEN NULL ELSE translate(left("
        "repeat(md5(i::VARCHAR), 20), (CASE WHEN i % 50 = 0 THEN i % 600 ELSE i % 41 END)::INT), "
        "'def', 'Жж ') END AS v FROM range(30000) r(i);"
        "CREATE TYPE few AS ENUM (SELECT DISTINCT v FROM strings WHERE length(v) <= 6 "
        "AND regexp_matches(v, 'ab|жa|^.$') ORDER BY v);"
        "CREATE TYPE many AS ENUM (SELECT DISTINCT v FROM strings WHERE v IS NOT NULL)");
    check_column(connection, text, "u");
    check_column(connection, blob, "z");
    check_column(connection, "SELECT TRY_CAST(v AS few) AS s, s::VARCHAR AS t FROM strings", "C:u");
    check_column(connection, "SELECT v::many AS s, v AS t FROM strings", "S:u");
    execute(connection, "SET arrow_large_buffer_size = true");
    check_column(connection, text, "U");
    check_column(connection, blob, "Z");
    execute(connection, "SET arrow_large_buffer_size = false; SET arrow_output_version = '1.4';"
                        "SET produce_arrow_string_view = true");
    check_column(connection, text, "vu");
    check_column(connection, blob, "vz");
    duckdb_disconnect(&connection);
    duckdb_close(&database);
    printf("against-duckdb: %zu passed, %zu failed\n", passed, failed);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
