/* The syntax of a list's rows: comments, and cells as a spreadsheet writes them (RFC 4180). */
#ifndef CLI_CELLS_H
#define CLI_CELLS_H

#include "options.h"

static inline bool is_blank(uint8_t byte) {
    return byte == ' ' || byte == '\t';
}

/* The next place in a line that is not inside a cell in quotes, as a spreadsheet writes one. */
size_t next_unquoted(hay_needle line, size_t at);

/* A comment starts with a # at the start of a line or after white space, outside any quotes. */
hay_needle without_comment(hay_needle line);

/* The row that starts with a line. A cell in quotes may hold line breaks, and then the row goes on
 * to the end of the line in which that cell closes. */
hay_needle row_from(hay_needle line, const uint8_t *text_end, const list_format *format);

/* Takes the cell that starts at *at, and moves that past its delimiter, or to NULL after the last
 * cell. A cell in quotes, as a spreadsheet writes one, loses those in place. */
hay_needle take_cell(uint8_t **at, const uint8_t *end, uint8_t delimiter);

#endif
