/* Reads a list with one needle a line, as people save it: with LF, CRLF or CR, a byte-order mark,
 * blank lines, or no last line end. Spaces within a line that is not blank belong to its needle. */
#ifndef EXAMPLES_LINES_H
#define EXAMPLES_LINES_H

#include "encoding.h" /* for wide_encoding: such a list cannot be split by bytes */

#include <hayrake.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Reads to the end of the file, and puts a NUL after it. NULL, with errno set, on failure. */
static inline uint8_t *read_all(FILE *file, size_t *len) {
    uint8_t *data = NULL;
    *len = 0;
    for (size_t capacity = 65536;; capacity *= 2) {
        uint8_t *grown = realloc(data, capacity);
        if (grown) {
            data = grown;
            *len += fread(data + *len, 1, capacity - *len, file);
        }
        if (!grown || ferror(file)) {
            free(data);
            return NULL;
        }
        if (*len < capacity) {
            data[*len] = 0;
            return data;
        }
    }
}

/* Stores the needles, which point into `data`, unless `needles` is NULL. Returns how many. */
static inline size_t split_lines(const uint8_t *data, size_t len, hay_needle *needles) {
    size_t count = 0;
    for (size_t start = 0, end = 0; start < len; start = end + 1) {
        /* Lists that were joined have a mark at the start of each. */
        start += len - start >= 3 && !memcmp(data + start, "\xEF\xBB\xBF", 3) ? 3 : 0;
        bool blank = true;
        for (end = start; end < len && data[end] != '\n' && data[end] != '\r'; end++) {
            blank = blank && (data[end] == ' ' || data[end] == '\t');
        }
        if (!blank && needles) {
            needles[count] = (hay_needle){data + start, end - start};
        }
        count += !blank;
    }
    return count;
}

/* A space at the end of a line may be meant, but cannot be seen, so it is worth a word. */
static inline void warn_of_trailing_space(const char *program, const hay_needle *needles,
                                          size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint8_t last = ((const uint8_t *)needles[i].bytes)[needles[i].len - 1];
        if (last == ' ' || last == '\t') {
            const int shown = needles[i].len < 200 ? (int)needles[i].len : 200;
            fprintf(stderr, "%s: '%.*s' in the list ends in white space, which has to match too\n",
                    program, shown, (const char *)needles[i].bytes);
            return;
        }
    }
}

#endif
