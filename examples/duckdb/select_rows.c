/* Runs a DuckDB query, and prints the rows whose first column contains one of some words. DuckDB
 * hands its result over a chunk at a time, as Arrow arrays, and Hayrake searches those in place.
 *
 *   select-rows "SELECT line FROM read_csv('log.csv')" timeout refused
 *
 * Build it against DuckDB 1.4 or later: cc select_rows.c -o select-rows -lhayrake -lduckdb */
#include <duckdb.h>
#include <hayrake/arrow.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Prints the fault, if there is one. Returns true if there is none. */
static bool check(const char *fault) {
    if (fault) {
        fprintf(stderr, "select-rows: %s\n", fault);
    }
    return !fault;
}

static bool check_duckdb(duckdb_error_data error) {
    const bool fine = !error || check(duckdb_error_data_message(error));
    duckdb_destroy_error_data(&error);
    return fine;
}

static bool check_hayrake(hay_status status) {
    return check(status == HAY_OK ? NULL : hay_status_message(status));
}

static void print_rows(duckdb_data_chunk chunk, const uint8_t *selected) {
    duckdb_string_t *strings = duckdb_vector_get_data(duckdb_data_chunk_get_vector(chunk, 0));
    for (idx_t row = 0; row < duckdb_data_chunk_get_size(chunk); row++) {
        if (selected[row / 8] >> row % 8 & 1) {
            fwrite(duckdb_string_t_data(&strings[row]), 1, duckdb_string_t_length(strings[row]),
                   stdout);
            putchar('\n');
        }
    }
}

/* A chunk is exported as a struct array, with a child for each column. */
static bool search_chunk(const hay_searcher *searcher, duckdb_arrow_options options,
                         const struct ArrowSchema *schema, duckdb_data_chunk chunk) {
    struct ArrowArray array;
    if (!check_duckdb(duckdb_data_chunk_to_arrow(options, chunk, &array))) {
        return false;
    }
    uint8_t *selected = malloc((size_t)array.length / 8 + 1);
    const bool searched = check_hayrake(
        selected ? hay_arrow_contains(searcher, schema->children[0], array.children[0], selected)
                 : HAY_ERR_MEMORY);
    if (selected && searched) {
        print_rows(chunk, selected);
    }
    free(selected);
    array.release(&array); /* Hayrake has only borrowed it */
    return searched;
}

static bool search_result(const hay_searcher *searcher, duckdb_result *result) {
    if (duckdb_column_type(result, 0) != DUCKDB_TYPE_VARCHAR) {
        return check("the query's first column must be text");
    }
    duckdb_arrow_options options = duckdb_result_get_arrow_options(result);
    duckdb_logical_type type = duckdb_column_logical_type(result, 0);
    const char *name = duckdb_column_name(result, 0);
    struct ArrowSchema schema = {0};
    bool fine = check_duckdb(duckdb_to_arrow_schema(options, &type, &name, 1, &schema));
    for (duckdb_data_chunk chunk = NULL; fine && (chunk = duckdb_fetch_chunk(*result));) {
        fine = search_chunk(searcher, options, &schema, chunk);
        duckdb_destroy_data_chunk(&chunk);
    }
    if (schema.release) {
        schema.release(&schema);
    }
    duckdb_destroy_logical_type(&type);
    duckdb_destroy_arrow_options(&options);
    return fine;
}

static bool search_query(const hay_searcher *searcher, const char *query) {
    duckdb_database database = NULL;
    duckdb_connection connection = NULL;
    bool fine = (duckdb_open(NULL, &database) == DuckDBSuccess &&
                 duckdb_connect(database, &connection) == DuckDBSuccess) ||
                check("DuckDB did not start");
    if (fine) {
        duckdb_result result;
        fine = duckdb_query(connection, query, &result) == DuckDBSuccess
                   ? search_result(searcher, &result)
                   : check(duckdb_result_error(&result));
        duckdb_destroy_result(&result);
    }
    duckdb_disconnect(&connection);
    duckdb_close(&database);
    return fine;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        check("usage: select-rows QUERY WORD...");
        return 2;
    }
    const size_t count = (size_t)argc - 2;
    hay_needle *words = calloc(count, sizeof *words);
    for (size_t i = 0; words && i < count; i++) {
        words[i] = (hay_needle){argv[2 + i], strlen(argv[2 + i])};
    }
    hay_searcher *searcher = NULL;
    const bool fine = check_hayrake(words ? hay_searcher_new_set(words, count, NULL, &searcher)
                                          : HAY_ERR_MEMORY) &&
                      search_query(searcher, argv[1]) &&
                      check(fflush(stdout) == 0 ? NULL : "cannot write the rows");
    hay_searcher_free(searcher);
    free(words);
    return fine ? 0 : 2;
}
