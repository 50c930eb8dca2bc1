#include "functions.h"

#include "cache.h"

#include <stdlib.h>

typedef enum { TEXT, NEEDLES, REPLACEMENT, MOST_ARGUMENTS = 4 } argument;

/* One call of a function, on one batch. */
typedef struct {
    column arguments[MOST_ARGUMENTS];
    size_t argument_count;
    duckdb_vector output;
    const list *needles; /* of the current run of rows */
    fault failure;
    /* For hay_extract: how many elements all the rows' lists have, and have room for. */
    size_t extracted, reserved;
    /* For hay_replace: where a row is put together. */
    char *buffer;
    size_t capacity;
} call;

/* Answers the rows [row, end), which share all their arguments but the text. None is NULL. */
typedef bool answer(call *c, size_t row, size_t end);

static bool has_text(const call *c, size_t row) {
    return !column_is_null(&c->arguments[TEXT], row);
}

static bool contains_rows(call *c, size_t row, size_t end) {
    bool *results = duckdb.vector_get_data(c->output);
    for (; row < end; row++) {
        if (has_text(c, row)) {
            const hay_needle text = column_string(&c->arguments[TEXT], row);
            results[row] = hay_searcher_find(c->needles->searcher, text.bytes, text.len, NULL);
        }
    }
    return true;
}

static bool count_rows(call *c, size_t row, size_t end) {
    int64_t *results = duckdb.vector_get_data(c->output);
    for (; row < end; row++) {
        if (has_text(c, row)) {
            const hay_needle text = column_string(&c->arguments[TEXT], row);
            results[row] = (int64_t)hay_searcher_count(c->needles->searcher, text.bytes, text.len);
        }
    }
    return true;
}

static bool extract_match(const hay_match *match, void *context) {
    call *c = context;
    if (c->extracted == c->reserved) {
        c->reserved = 2 * c->reserved + 1024;
        if (duckdb.list_vector_reserve(c->output, c->reserved) != DuckDBSuccess) {
            return succeeded(HAY_ERR_MEMORY, &c->failure);
        }
    }
    const hay_needle needle = c->needles->needles[match->needle];
    duckdb.vector_assign_string_element_len(duckdb.list_vector_get_child(c->output), c->extracted++,
                                            needle.bytes, needle.len);
    /* DuckDB keeps only the elements that it knows of when it makes more room. */
    return duckdb.list_vector_set_size(c->output, c->extracted) == DuckDBSuccess ||
           succeeded(HAY_ERR_MEMORY, &c->failure);
}

static bool extract_rows(call *c, size_t row, size_t end) {
    for (; row < end; row++) {
        const size_t first = c->extracted;
        if (has_text(c, row)) {
            const hay_needle text = column_string(&c->arguments[TEXT], row);
            if (!hay_searcher_each(c->needles->searcher, text.bytes, text.len, extract_match, c)) {
                return false;
            }
        }
        duckdb_list_entry *results = duckdb.vector_get_data(c->output);
        results[row] = (duckdb_list_entry){first, c->extracted - first};
    }
    return true;
}

static bool replace_row(call *c, size_t row, const hay_needle *with, size_t count) {
    const hay_needle text = column_string(&c->arguments[TEXT], row);
    size_t len = 0;
    hay_status status = HAY_OK;
    while ((status = hay_searcher_replace(c->needles->searcher, text.bytes, text.len, with, count,
                                          c->buffer, c->capacity, &len)) == HAY_ERR_SPACE) {
        if (len > UINT32_MAX) {
            return fail(&c->failure, "a result is longer than a string can be");
        }
        free(c->buffer);
        c->capacity = len + len / 2;
        c->buffer = malloc(c->capacity);
        if (!c->buffer) {
            return succeeded(HAY_ERR_MEMORY, &c->failure);
        }
    }
    if (status == HAY_ERR_UNSUPPORTED) {
        return fail(&c->failure, "matches that overlap cannot be replaced; try mode: 'merged'");
    }
    if (status == HAY_OK) {
        duckdb.vector_assign_string_element_len(c->output, row, len ? c->buffer : "", len);
    }
    return succeeded(status, &c->failure);
}

static bool replace_rows(call *c, size_t row, size_t end) {
    column strings = c->arguments[REPLACEMENT];
    duckdb_list_entry rows = {row, 1};
    if (strings.type == DUCKDB_TYPE_LIST) {
        rows = column_list(&strings, row);
        strings = column_elements(&strings);
        if (rows.length != c->needles->count) {
            return fail(&c->failure, "there are %zu needles, but %zu replacements",
                        c->needles->count, (size_t)rows.length);
        }
    }
    hay_needle *with = calloc(rows.length + 1, sizeof *with);
    if (!with) {
        return succeeded(HAY_ERR_MEMORY, &c->failure);
    }
    bool fine = true;
    for (size_t i = 0; fine && i < rows.length; i++) {
        if (column_is_null(&strings, rows.offset + i)) {
            fine = fail(&c->failure, "replacement %zu is NULL", i + 1);
        } else if (strings.type != DUCKDB_TYPE_VARCHAR) {
            fine = fail(&c->failure, "the replacement must be a string, or a list of strings");
        } else {
            with[i] = column_string(&strings, rows.offset + i);
        }
    }
    for (; fine && row < end; row++) {
        fine = !has_text(c, row) || replace_row(c, row, with, rows.length);
    }
    free(with);
    return fine;
}

/* The result is NULL wherever an argument is. */
static void copy_nulls(const call *c, size_t rows) {
    for (const column *a = c->arguments; a < c->arguments + c->argument_count; a++) {
        uint64_t *validity = NULL;
        for (size_t row = 0; a->validity && row < rows; row++) {
            if (column_is_null(a, row)) {
                if (!validity) {
                    duckdb.vector_ensure_validity_writable(c->output);
                    validity = duckdb.vector_get_validity(c->output);
                }
                duckdb.validity_set_row_invalid(validity, row);
            }
        }
    }
}

static bool answer_run(call *c, cache *lists, const column *options, answer *answer_rows,
                       size_t row, size_t end, bool is_constant) {
    request r;
    c->needles = request_read(&c->arguments[NEEDLES], options, row, &r, &c->failure)
                     ? cache_borrow(lists, &r, is_constant, &c->failure)
                     : NULL;
    request_free(&r);
    if (!c->needles) {
        return false;
    }
    const bool fine = answer_rows(c, row, end);
    cache_give_back(c->needles);
    return fine;
}

/* `required` is the number of arguments before the options. */
static void run_call(const char *name, answer *answer_rows, size_t required,
                     duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
    call c = {.argument_count = duckdb.data_chunk_get_column_count(input), .output = output};
    for (size_t i = 0; i < c.argument_count; i++) {
        c.arguments[i] = column_of(duckdb.data_chunk_get_vector(input, i));
    }
    const column *options = c.argument_count > required ? &c.arguments[required] : NULL;
    cache *lists = duckdb.scalar_function_get_extra_info(info);
    const size_t rows = duckdb.data_chunk_get_size(input);
    bool fine = true;
    for (size_t row = 0, end = 0; fine && row < rows; row = end) {
        bool has_null = false;
        end = rows;
        for (size_t i = NEEDLES; i < c.argument_count; i++) {
            end = column_run_end(&c.arguments[i], row, end);
            has_null |= column_is_null(&c.arguments[i], row);
        }
        const bool is_constant = end - row == rows;
        /* A row without a text needs no list, and after an outer join its list may be a bad one. */
        while (row < end && !has_text(&c, row)) {
            row++;
        }
        fine = has_null || row == end ||
               answer_run(&c, lists, options, answer_rows, row, end, is_constant);
    }
    copy_nulls(&c, rows);
    free(c.buffer);
    if (!fine) {
        fault named;
        fail(&named, "%s: %s", name, c.failure.message);
        duckdb.scalar_function_set_error(info, named.message);
    }
}

void sql_contains(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
    run_call("hay_contains", contains_rows, 2, info, input, output);
}

void sql_count(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
    run_call("hay_count", count_rows, 2, info, input, output);
}

void sql_extract(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
    run_call("hay_extract", extract_rows, 2, info, input, output);
}

void sql_replace(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
    run_call("hay_replace", replace_rows, 3, info, input, output);
}
