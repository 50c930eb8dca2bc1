/* Reads a list as it was published or saved, and makes terms of its lines. Any fault ends the
 * program. */
#ifndef CLI_LISTS_H
#define CLI_LISTS_H

#include "options.h"

#include <sys/stat.h>

typedef struct {
    const char *path, *name;
    struct stat facts;
    uint8_t *text;
    size_t len;
    hay_needle *lines; /* which point into the text, and are not blank */
    size_t count;
} list_file;

/* It also takes out the comments, if the format says so. */
list_file read_list_file(const char *path, const list_format *format);

/* Leaves only the column that the format picks, trimmed if it says so. Without those options, warns
 * if the list looks as if it needs one. */
void make_terms(list_file *list, const list_format *format);

/* Without the white space at its ends. */
hay_needle trimmed(hay_needle term);

/* Warns of the first term that has any. Returns whether there is one. */
bool warn_of_spaces(const list_file *list);

/* Warns of the first term that has one inside. */
void warn_of_no_break_space(const list_file *list);

/* The number, from 1, of the line that some of the list's bytes lie in. */
size_t line_number_of(const list_file *list, const void *bytes);

#endif
