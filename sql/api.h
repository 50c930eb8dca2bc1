/* The part of DuckDB's stable C extension API that the extension needs. Declaring it here lets pip
 * and CMake build the extension without a copy of DuckDB. */
#ifndef HAY_SQL_API_H
#define HAY_SQL_API_H

#include <stdint.h>

typedef uint64_t idx_t;
typedef enum { DuckDBSuccess, DuckDBError } duckdb_state;
typedef enum {
    DUCKDB_TYPE_BOOLEAN = 1,
    DUCKDB_TYPE_BIGINT = 5,
    DUCKDB_TYPE_VARCHAR = 17,
    DUCKDB_TYPE_LIST = 24,
    DUCKDB_TYPE_STRUCT = 25,
    DUCKDB_TYPE_MAP = 26,
    DUCKDB_TYPE_ANY = 34
} duckdb_type;

typedef struct duckdb_database *duckdb_database;
typedef struct duckdb_connection *duckdb_connection;
typedef struct duckdb_logical_type *duckdb_logical_type;
typedef struct duckdb_data_chunk *duckdb_data_chunk;
typedef struct duckdb_vector *duckdb_vector;
typedef struct duckdb_scalar_function *duckdb_scalar_function;
typedef struct duckdb_scalar_function_set *duckdb_scalar_function_set;
typedef struct duckdb_function_info *duckdb_function_info;
typedef struct duckdb_extension_info *duckdb_extension_info;
typedef void (*duckdb_delete_callback_t)(void *);
typedef void (*duckdb_scalar_function_t)(duckdb_function_info, duckdb_data_chunk, duckdb_vector);

/* A string of up to 12 bytes lies in the struct, after its length. */
typedef struct {
    uint32_t len;
    char prefix[4];
    const char *bytes;
} duckdb_string_t;
enum { DUCKDB_INLINE_BYTES = 12 };

/* A list is a run of rows in a child vector. */
typedef struct {
    uint64_t offset, length;
} duckdb_list_entry;

typedef struct {
    void (*set_error)(duckdb_extension_info info, const char *error);
    duckdb_database *(*get_database)(duckdb_extension_info info);
    const void *(*get_api)(duckdb_extension_info info, const char *version);
} duckdb_extension_access;

typedef struct {
#define API(place, result, name, ...) result (*name)(__VA_ARGS__); /* NOLINT(bugprone-macro-*) */
#include "api_list.h"
#undef API
} duckdb_functions;

/* Filled when the extension is first loaded. */
extern duckdb_functions duckdb;

#endif
