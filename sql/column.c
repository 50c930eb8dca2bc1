#include "column.h"

#include <string.h>

column column_of(duckdb_vector vector) {
    duckdb_logical_type type = duckdb.vector_get_column_type(vector);
    column c = {vector, duckdb.get_type_id(type), NULL, duckdb.vector_get_validity(vector)};
    duckdb.destroy_logical_type(&type);
    if (c.type != DUCKDB_TYPE_STRUCT) {
        c.data = duckdb.vector_get_data(vector);
    }
    return c;
}

column column_elements(const column *list) {
    return column_of(duckdb.list_vector_get_child(list->vector));
}

size_t column_field_count(const column *record) {
    duckdb_logical_type type = duckdb.vector_get_column_type(record->vector);
    const size_t count = duckdb.struct_type_child_count(type);
    duckdb.destroy_logical_type(&type);
    return count;
}

column column_field(const column *record, size_t index) {
    return column_of(duckdb.struct_vector_get_child(record->vector, index));
}

void column_field_name(const column *record, size_t index, char name[FIELD_NAME_SIZE]) {
    duckdb_logical_type type = duckdb.vector_get_column_type(record->vector);
    char *given = duckdb.struct_type_child_name(type, index);
    size_t len = 0;
    for (; given && given[len] && len < FIELD_NAME_SIZE - 1; len++) {
        const char c = given[len];
        name[len] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    name[len] = '\0';
    duckdb.free(given);
    duckdb.destroy_logical_type(&type);
}

/* The bytes that a row takes in its vector. It is 0 for a struct, whose fields hold its values, and
 * for the types that no argument may have. */
static size_t width_of(duckdb_type type) {
    switch (type) {
    case DUCKDB_TYPE_BOOLEAN:
        return sizeof(bool);
    case DUCKDB_TYPE_VARCHAR:
        return sizeof(duckdb_string_t);
    case DUCKDB_TYPE_LIST:
    case DUCKDB_TYPE_MAP:
        return sizeof(duckdb_list_entry);
    default:
        return 0;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): it goes as deep as the query nests its structs */
size_t column_run_end(const column *c, size_t row, size_t end) {
    const bool is_null = column_is_null(c, row);
    for (size_t next = row + 1; c->validity && next < end; next++) {
        end = column_is_null(c, next) == is_null ? end : next;
    }
    if (is_null) {
        return end;
    }
    for (size_t i = c->type == DUCKDB_TYPE_STRUCT ? column_field_count(c) : 0; i-- > 0;) {
        const column field = column_field(c, i);
        end = column_run_end(&field, row, end);
    }
    const size_t width = width_of(c->type);
    if (width == 0 || !c->data) {
        return end;
    }
    /* Rows are all equal if they equal themselves moved by one, which is a single call. */
    const char *first = (const char *)c->data + row * width;
    if (memcmp(first, first + width, (end - row - 1) * width) == 0) {
        return end;
    }
    size_t count = 1;
    while (memcmp(first, first + count * width, width) == 0) {
        count++;
    }
    return row + count;
}
