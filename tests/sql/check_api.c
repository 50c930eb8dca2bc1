/* Succeeds only if each function that sql/ declares has that place and type in DuckDB's header. */
#include <duckdb_extension.h>

/* DuckDB's header makes each function's name a macro for a member of this table. */
static duckdb_ext_api_v1 duckdb_ext_api;

#define API(place, result, name, ...) \
    _Static_assert(                   \
        __builtin_types_compatible_p(__typeof__(duckdb_##name), result(*)(__VA_ARGS__)), #name);
#include "sql/api_list.h"
#undef API

int main(void) {
    int misplaced = 0;
#define API(place, result, name, ...) \
    misplaced += (char *)&duckdb_##name - (char *)&duckdb_ext_api != (place) * sizeof(void *);
#include "sql/api_list.h"
    return misplaced;
}
