/* Encodes a str as UTF-8, and converts offsets back. A lone surrogate takes three bytes that are
 * invalid UTF-8, so it matches nothing. They still count as one character, as only the first is no
 * continuation byte. Nothing here needs the GIL. */
#ifndef PYTHON_UTF8_H
#define PYTHON_UTF8_H

#include "extension.h"

/* Encodes characters of `width` bytes each, and returns the end of what it wrote. That needs room
 * for most_utf8_bytes. */
char *encode_utf8(char *out, const void *chars, size_t width, size_t count);

/* It encodes this many at a time. */
enum { BLOCK_CHARS = 32 };

static inline size_t most_utf8_bytes(size_t width, size_t count) {
    return count * (width == 4 ? 4 : width + 1) + BLOCK_CHARS + 1;
}

static inline bool is_continuation(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}

size_t count_chars(const char *bytes, size_t len);

/* A place in a text's bytes, with the characters before it. It only moves forwards, so converting
 * all of a text's matches takes one pass. */
typedef struct {
    uint64_t at, chars;
} char_counter;

/* Moves the counter forwards to `offset`. `bytes` is the text from the offset `origin` on, which
 * must not lie after the counter. */
static inline void count_up_to(char_counter *c, const char *bytes, uint64_t origin,
                               uint64_t offset) {
    c->chars += count_chars(bytes + (c->at - origin), (size_t)(offset - c->at));
    c->at = offset;
}

/* Converts a match's offsets to characters, and moves the counter to its end. The match must not
 * start before `origin`. */
static inline hay_match in_chars(char_counter *c, const char *bytes, uint64_t origin, hay_match m) {
    count_up_to(c, bytes, origin, m.end);
    const size_t len = count_chars(bytes + (m.start - origin), (size_t)(m.end - m.start));
    return (hay_match){c->chars - len, c->chars, m.needle};
}

#endif
