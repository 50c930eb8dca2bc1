/* A compiled list of needles, and the request that it is compiled from. */
#ifndef HAY_SQL_LIST_H
#define HAY_SQL_LIST_H

#include "options.h"

/* A saved searcher ends in a checksum, which tells one version of a file from another. */
typedef struct {
    uint64_t size, checksum;
} file_version;

/* What one row's arguments ask for: needles with options, or a saved searcher. */
typedef struct {
    column strings;
    duckdb_list_entry rows; /* of `strings` */
    sql_options options;
    char *path; /* of the saved searcher, or NULL */
    int file;   /* open if there is a path, unless it is -1 */
    file_version version;
} request;

typedef struct {
    hay_searcher *searcher;
    hay_needle *needles;
    size_t count;
    size_t memory; /* all that it holds, in bytes */
    char *bytes;   /* what the needles point into */
    sql_options options;
    bool is_saved;
    file_version version;
} list;

/* `options` is NULL if the call has none. Free the request even after a failure. */
bool request_read(const column *needles, const column *options, size_t row, request *out, fault *f);
void request_free(request *r);

/* It takes over the request's translation. After a failure there is nothing to free. */
bool list_compile(request *r, list *out, fault *f);

/* Whether the list is the one that the request asks for, judged by at most so many needles. */
bool list_serves(const list *l, const request *r, size_t most_needles);
void list_free(list *l);

#endif
