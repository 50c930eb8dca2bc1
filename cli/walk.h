/* Lists the files to search, in grep's order. It reads a folder's names all at once and closes it,
 * so a tree of any depth takes one descriptor. */
#ifndef CLI_WALK_H
#define CLI_WALK_H

#include "options.h"

#include <sys/stat.h>

/* A file to search, or something to tell of one. */
typedef struct {
    char *path;    /* which the caller frees; NULL for standard input */
    bool is_named; /* on the command line */
    bool may_wait; /* it is no regular file, so even to open it may wait */
    int error;     /* if not 0, why it or a folder cannot be read */
    bool is_loop;  /* it is a link to a folder that holds it */
} found_file;

typedef struct folder folder;

/* Set the options, and leave the rest zero. */
typedef struct {
    const options *options;
    size_t next_path;
    folder *folders; /* those that are under way, from the outermost in */
    size_t depth, capacity;
    char *path; /* of the last name that was taken from those */
    size_t path_capacity;
} walk;

/* False at the end. */
bool next_file(walk *w, found_file *out);

/* As open for reading, but the path may be longer than PATH_MAX. */
int open_path(const char *path, int flags);

#endif
