/* An array of bytes that grows. It uses libc's allocator, and so needs no GIL. */
#ifndef PYTHON_BUFFER_H
#define PYTHON_BUFFER_H

#include "extension.h"

typedef struct {
    char *bytes;
    size_t len, capacity;
    char *borrowed; /* the caller's own room, in which it starts out; or NULL */
} buffer;

static inline buffer buffer_in(void *room, size_t size) {
    return (buffer){room, 0, size, room};
}

bool buffer_grow(buffer *b, size_t more);

/* Makes room for so many more bytes. These two are false if memory runs out. */
static inline bool buffer_reserve(buffer *b, size_t more) {
    return more <= b->capacity - b->len || buffer_grow(b, more);
}

static inline bool buffer_append(buffer *b, const void *bytes, size_t len) {
    if (!buffer_reserve(b, len)) {
        return false;
    }
    if (len > 0) {
        memcpy(b->bytes + b->len, bytes, len);
        b->len += len;
    }
    return true;
}

static inline void buffer_free(buffer *b) {
    if (b->bytes != b->borrowed) {
        free(b->bytes);
    }
    *b = (buffer){0};
}

/* Appends `count` bits to a bitmap of `used`. They are those of `from` from its bit `first` on, or
 * all ones if that is NULL. */
bool buffer_append_bits(buffer *b, size_t used, const uint8_t *from, size_t first, size_t count);

#endif
