/* Picks the lines of a block. It changes nothing but the block, so threads may run it at once. */
#ifndef CLI_SELECT_H
#define CLI_SELECT_H

#include "input.h"
#include "terms.h"

/* Lists the selected lines, but no more than a file can need. It turns each NUL of a binary block
 * into a line end. */
void select_lines(const options *o, const term_set *set, block *b);

/* The line that starts at an offset, which must lie in the text. A mapped file may have lost its
 * line end, and then the text's last byte counts as that. */
static inline line line_at(const options *o, const uint8_t *text, size_t len, size_t begin) {
    const size_t found = hay_find(text + begin, len - begin, &o->line_end, 1);
    return (line){begin, .end = found == HAY_NOT_FOUND ? len - 1 : begin + found};
}

/* Is it a match for -x? */
bool fills_line(const options *o, const term_set *set, const uint8_t *text, line l,
                hay_match match);

#endif
