/* The entry point of the DuckDB extension, which registers its functions. */
#include "cache.h"
#include "functions.h"

#include <pthread.h>
#include <string.h>

duckdb_functions duckdb;

typedef struct {
    const char *name;
    duckdb_scalar_function_t run;
    size_t required; /* arguments before the options */
    duckdb_type result;
} signature;

/* A list is one of strings. */
static duckdb_logical_type new_type(duckdb_type id) {
    if (id != DUCKDB_TYPE_LIST) {
        return duckdb.create_logical_type(id);
    }
    duckdb_logical_type element = duckdb.create_logical_type(DUCKDB_TYPE_VARCHAR);
    duckdb_logical_type type = duckdb.create_list_type(element);
    duckdb.destroy_logical_type(&element);
    return type;
}

/* After the text, each argument has several forms, so the function checks its type itself. */
static bool add_overload(duckdb_scalar_function_set set, const signature *s, size_t arguments,
                         cache *lists) {
    duckdb_scalar_function function = duckdb.create_scalar_function();
    duckdb.scalar_function_set_name(function, s->name);
    for (size_t i = 0; i < arguments; i++) {
        duckdb_logical_type type = new_type(i == 0 ? DUCKDB_TYPE_VARCHAR : DUCKDB_TYPE_ANY);
        duckdb.scalar_function_add_parameter(function, type);
        duckdb.destroy_logical_type(&type);
    }
    duckdb_logical_type result = new_type(s->result);
    duckdb.scalar_function_set_return_type(function, result);
    duckdb.destroy_logical_type(&result);
    duckdb.scalar_function_set_function(function, s->run);
    duckdb.scalar_function_set_extra_info(function, cache_hold(lists), cache_release);
    const bool is_added = duckdb.add_scalar_function_to_set(set, function) == DuckDBSuccess;
    duckdb.destroy_scalar_function(&function);
    return is_added;
}

static bool register_functions(duckdb_connection connection, cache *lists) {
    static const signature signatures[] = {{"hay_contains", sql_contains, 2, DUCKDB_TYPE_BOOLEAN},
                                           {"hay_count", sql_count, 2, DUCKDB_TYPE_BIGINT},
                                           {"hay_extract", sql_extract, 2, DUCKDB_TYPE_LIST},
                                           {"hay_replace", sql_replace, 3, DUCKDB_TYPE_VARCHAR}};
    bool fine = true;
    for (size_t i = 0; fine && i < sizeof signatures / sizeof *signatures; i++) {
        const signature *s = &signatures[i];
        duckdb_scalar_function_set set = duckdb.create_scalar_function_set(s->name);
        fine = add_overload(set, s, s->required, lists) &&
               add_overload(set, s, s->required + 1, lists) &&
               duckdb.register_scalar_function_set(connection, set) == DuckDBSuccess;
        duckdb.destroy_scalar_function_set(&set);
    }
    return fine;
}

/* Only the first load copies the table, because by a later one other threads may be reading it. */
static void copy_functions(const char *table) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    if (!duckdb.connect) {
#define API(place, result, name, ...) \
    memcpy(&duckdb.name, table + (place) * sizeof duckdb.name, sizeof duckdb.name);
#include "api_list.h"
#undef API
    }
    pthread_mutex_unlock(&lock);
}

__attribute__((visibility("default"))) bool
hayrake_init_c_api(duckdb_extension_info info, const duckdb_extension_access *access);

bool hayrake_init_c_api(duckdb_extension_info info, const duckdb_extension_access *access) {
    const void *table = access->get_api(info, HAY_DUCKDB_API);
    if (!table) {
        return false; /* DuckDB has set the error */
    }
    copy_functions(table);
    const duckdb_database *database = access->get_database(info);
    cache *lists = cache_new();
    duckdb_connection connection = NULL;
    const bool fine = database && lists &&
                      duckdb.connect(*database, &connection) == DuckDBSuccess &&
                      register_functions(connection, lists);
    duckdb.disconnect(&connection);
    if (lists) {
        cache_release(lists);
    }
    if (!fine) {
        access->set_error(info, "Hayrake's functions could not be registered");
    }
    return fine;
}
