#include "cells.h"

#include <string.h>

/* The quote that closes the one at `open`, or NULL. Two in a row stand for one inside the cell. */
static const uint8_t *closing_quote(const uint8_t *open, const uint8_t *end) {
    const uint8_t *quote = open;
    while ((quote = memchr(quote + 1, '"', (size_t)(end - quote - 1))) && quote + 1 < end &&
           quote[1] == '"') {
        quote++;
    }
    return quote;
}

/* Is it one of the delimiters that are guessed, or the one that was given? */
static bool may_part_cells(uint8_t byte, uint8_t delimiter) {
    return byte == '\t' || byte == ';' || byte == ',' || byte == delimiter;
}

static bool opens_cell(const uint8_t *line, size_t at, uint8_t delimiter) {
    return line[at] == '"' && (at == 0 || may_part_cells(line[at - 1], delimiter));
}

size_t next_unquoted(hay_needle line, size_t at) {
    const uint8_t *bytes = line.bytes;
    const uint8_t *close =
        opens_cell(bytes, at, ',') ? closing_quote(bytes + at, bytes + line.len) : NULL;
    return (close ? (size_t)(close - bytes) : at) + 1;
}

static bool starts_comment(const uint8_t *line, size_t at) {
    return line[at] == '#' && (at == 0 || is_blank(line[at - 1]));
}

hay_needle without_comment(hay_needle line) {
    const uint8_t *bytes = line.bytes;
    for (size_t at = 0; at < line.len; at = next_unquoted(line, at)) {
        if (starts_comment(bytes, at)) {
            while (at > 0 && is_blank(bytes[at - 1])) {
                at--;
            }
            return (hay_needle){bytes, at};
        }
    }
    return line;
}

static bool is_line_end(uint8_t byte) {
    return byte == '\n' || byte == '\r';
}

hay_needle row_from(hay_needle line, const uint8_t *text_end, const list_format *format) {
    const uint8_t *bytes = line.bytes;
    const uint8_t *end = bytes + line.len;
    for (size_t at = 0; bytes + at < end && !(format->skips_comments && starts_comment(bytes, at));
         at++) {
        const uint8_t *close =
            opens_cell(bytes, at, format->delimiter) ? closing_quote(bytes + at, text_end) : NULL;
        if (close && (close < end || close + 1 == text_end || is_line_end(close[1]) ||
                      may_part_cells(close[1], format->delimiter))) {
            at = (size_t)(close - bytes);
            for (end = close < end ? end : close; end < text_end && !is_line_end(*end);) {
                end++;
            }
        }
    }
    return (hay_needle){bytes, (size_t)(end - bytes)};
}

hay_needle take_cell(uint8_t **at, const uint8_t *end, uint8_t delimiter) {
    uint8_t *from = *at;
    while (delimiter == ' ' && from < end && is_blank(*from)) {
        from++;
    }
    uint8_t *cell = from;
    uint8_t *to = from;
    bool in_quotes = delimiter != ' ' && from < end && *from == '"' &&
                     memchr(from + 1, '"', (size_t)(end - from - 1));
    for (from += in_quotes;
         from < end && (in_quotes || (delimiter == ' ' ? !is_blank(*from) : *from != delimiter));
         from++) {
        if (in_quotes && *from == '"' && (from + 1 == end || from[1] != '"')) {
            in_quotes = false;
        } else {
            from += in_quotes && *from == '"';
            *to++ = *from;
        }
    }
    *at = from < end ? from + 1 : NULL;
    return (hay_needle){cell, (size_t)(to - cell)};
}
