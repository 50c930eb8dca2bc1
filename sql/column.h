/* Reads the vectors in which DuckDB passes a batch of a function's arguments. */
#ifndef HAY_SQL_COLUMN_H
#define HAY_SQL_COLUMN_H

#include "api.h"

#include <hayrake.h>

typedef struct {
    duckdb_vector vector;
    duckdb_type type;
    const void *data;
    const uint64_t *validity; /* a bit for each row, clear for NULL; absent if no row is NULL */
} column;

column column_of(duckdb_vector vector);

/* The elements of all the rows of a list or a map. */
column column_elements(const column *list);

size_t column_field_count(const column *record);
column column_field(const column *record, size_t index);

/* Copies a field's name in lower case, cut to fit, since SQL ignores the case of names. */
enum { FIELD_NAME_SIZE = 64 };
void column_field_name(const column *record, size_t index, char name[FIELD_NAME_SIZE]);

/* The first row after `row`, and at most `end`, whose value may differ from that of `row`. A
 * constant is one run, whatever its type. */
size_t column_run_end(const column *c, size_t row, size_t end);

static inline bool column_is_null(const column *c, size_t row) {
    return c->validity && !(c->validity[row / 64] >> row % 64 & 1);
}

static inline hay_needle column_string(const column *c, size_t row) {
    const duckdb_string_t *string = (const duckdb_string_t *)c->data + row;
    const char *inlined = (const char *)string + offsetof(duckdb_string_t, prefix);
    return (hay_needle){string->len <= DUCKDB_INLINE_BYTES ? inlined : string->bytes, string->len};
}

static inline duckdb_list_entry column_list(const column *c, size_t row) {
    return ((const duckdb_list_entry *)c->data)[row];
}

#endif
