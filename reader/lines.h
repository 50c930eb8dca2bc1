/* Reads a list with one needle a line, as people save it: with LF, CRLF or CR, a byte-order mark,
 * blank lines, or no last line end. Spaces within a line that is not blank belong to its needle. */
#ifndef READER_LINES_H
#define READER_LINES_H

#include "reader.h"

#include <hayrake.h>

/* Stores the needles, which point into `data`, unless `needles` is NULL. Returns how many. */
size_t split_lines(const uint8_t *data, size_t len, hay_needle *needles);

typedef struct {
    uint8_t *text;
    hay_needle *lines; /* which point into that */
    size_t count;
} line_list;

/* The caller sets the reader's `program`. Returns what went wrong, or
 * NULL. Free the list either way. */
const char *read_list(line_list *list, reader *r, const char *path);

void free_list(line_list *list);

/* Text that was copied from a web page may end in a no-break space. */
bool ends_in_space(hay_needle needle);

/* Such a space may be meant, so it stays. It cannot be seen, so it gets a warning. */
void warn_of_trailing_space(const char *program, const hay_needle *needles, size_t count);

#endif
