/* Reads a list with one needle a line, as people save it: with LF, CRLF or CR, a byte-order mark,
 * blank lines, or no last line end. Spaces within a line that is not blank belong to its needle. */
#ifndef EXAMPLES_LINES_H
#define EXAMPLES_LINES_H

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

/* If the bytes are plainly UTF-16 or UTF-32, the encoding's name for iconv; else NULL. Without a
 * byte-order mark, the sign is that every other byte is one of the few that start a script. */
static inline const char *wide_encoding(const uint8_t *data, size_t len) {
    if (len >= 4 && (!memcmp(data, "\xFF\xFE\0\0", 4) || !memcmp(data, "\0\0\xFE\xFF", 4))) {
        return "UTF-32";
    }
    if (len >= 2 && (!memcmp(data, "\xFF\xFE", 2) || !memcmp(data, "\xFE\xFF", 2))) {
        return "UTF-16";
    }
    const size_t units = (len < 4096 ? len : 4096) / 2;
    size_t low[2] = {0, 0};
    for (size_t i = 0; i < 2 * units; i++) {
        low[i % 2] += data[i] < '\t';
    }
    for (size_t side = 0; side < 2; side++) {
        if (units >= 2 && 2 * low[side] > units && 8 * low[1 - side] <= units) {
            return side ? "UTF-16LE" : "UTF-16BE";
        }
    }
    return NULL;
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
