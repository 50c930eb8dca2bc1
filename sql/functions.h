/* The SQL functions. Each takes the text, the needles, for hay_replace the replacement, and
 * perhaps the options. Their extra information is the database's cache. */
#ifndef HAY_SQL_FUNCTIONS_H
#define HAY_SQL_FUNCTIONS_H

#include "api.h"

void sql_contains(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output);
void sql_count(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output);
void sql_extract(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output);
void sql_replace(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output);

#endif
