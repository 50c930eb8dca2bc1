/* A source of bytes, whose first ones can be looked at before they are read. A file is one, and so
 * is each step that decodes another source. */
#ifndef READER_SOURCE_H
#define READER_SOURCE_H

#include "encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct source source;

struct source {
    /* Gives what it has so far, and waits only if that is nothing. Returns 0 at the end, and also
     * after a failure, which sets `fault`. The capacity is at least MIN_READ_BYTES. */
    size_t (*fill)(source *self, uint8_t *out, size_t capacity);
    const char *fault;
    bool never_waits; /* true of a regular file, and false of a pipe */
    bool ended;
    /* The first bytes, which were read ahead to tell the format, and how many were handed on. */
    size_t head_len, head_used;
    _Alignas(uint64_t) uint8_t head[WIDE_SAMPLE_BYTES];
};

enum { MIN_READ_BYTES = 8 };

static inline source failed_source(const char *fault) {
    return (source){.fault = fault, .ended = true};
}

static inline size_t source_fill(source *s, uint8_t *out, size_t capacity) {
    const size_t len = s->ended ? 0 : s->fill(s, out, capacity);
    s->ended = len == 0;
    return len;
}

/* Does it start with these bytes? It waits for more only while those so far agree. */
static inline bool source_starts_with(source *s, const char *start, size_t len) {
    while (s->head_len < len && memcmp(s->head, start, s->head_len) == 0 && !s->ended) {
        s->head_len += source_fill(s, s->head + s->head_len, sizeof s->head - s->head_len);
    }
    return s->head_len >= len && memcmp(s->head, start, len) == 0;
}

/* Like `fill`, but it first hands on the bytes that were read ahead. */
static inline size_t source_read(source *s, uint8_t *out, size_t capacity) {
    size_t len = s->head_len - s->head_used;
    len = len < capacity ? len : capacity;
    memcpy(out, s->head + s->head_used, len);
    s->head_used += len;
    const bool wants_more = len == 0 || (s->never_waits && capacity - len >= MIN_READ_BYTES);
    return wants_more ? len + source_fill(s, out + len, capacity - len) : len;
}

/* Reads to the end, and puts a NUL after it. NULL on failure, which sets the fault. */
static inline uint8_t *source_read_all(source *s, size_t *len) {
    uint8_t *data = NULL;
    *len = 0;
    for (size_t capacity = 0, added = 1; added > 0; *len += added) {
        if (capacity - *len <= MIN_READ_BYTES) {
            capacity = capacity ? 2 * capacity : 65536;
            uint8_t *grown = capacity > *len ? realloc(data, capacity) : NULL;
            if (!grown) {
                s->fault = strerror(ENOMEM);
                break;
            }
            data = grown;
        }
        added = source_read(s, data + *len, capacity - *len - 1);
    }
    if (s->fault || !data) {
        free(data);
        return NULL;
    }
    data[*len] = 0;
    return data;
}

/* ---- A file. Unlike fread, read hands over what a pipe has so far. ---- */

typedef struct {
    source source;
    int descriptor;
} file_source;

static inline size_t fill_from_file(source *self, uint8_t *out, size_t capacity) {
    enum { MAX_READ_BYTES = 1 << 30 }; /* on Windows, read returns an int */
    ssize_t len = 0;
    do {
        len = read(((file_source *)self)->descriptor, out,
                   (unsigned)(capacity < MAX_READ_BYTES ? capacity : MAX_READ_BYTES));
    } while (len < 0 && errno == EINTR);
    self->fault = len < 0 ? strerror(errno) : NULL;
    return len < 0 ? 0 : (size_t)len;
}

static inline void file_source_init(file_source *file, int descriptor) {
#ifdef _WIN32
    _setmode(descriptor, O_BINARY); /* text mode drops CRs, which would shift the offsets */
#endif
    struct stat facts;
    const bool is_regular = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
    *file = (file_source){{fill_from_file, .never_waits = is_regular}, descriptor};
}

/* ---- UTF-16 or UTF-32, as UTF-8. An invalid unit becomes U+FFFD. ---- */

typedef struct {
    source source;
    source *from;
    const wide_format *format;
    size_t next, len; /* the bytes of `units` in [next, len) are yet to be converted */
    uint8_t units[16 * 1024];
} wide_source;

/* Takes a character. False if its end is yet to come. */
static inline bool take_wide_char(wide_source *w, uint32_t *code) {
    const size_t width = w->format->width;
    const size_t left = w->len - w->next;
    const uint32_t unit = left >= width ? read_unit(w->units + w->next, w->format) : UINT32_MAX;
    const bool starts_pair = width == 2 && (unit & ~0x3FFU) == HIGH_SURROGATE;
    if (left == 0 || (left < (starts_pair ? 4 : width) && !w->from->ended)) {
        return false;
    }
    const uint32_t low =
        starts_pair && left >= 4 ? read_unit(w->units + w->next + 2, w->format) : 0;
    const bool is_pair = (low & ~0x3FFU) == LOW_SURROGATE;
    *code = is_pair                 ? 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF))
            : is_scalar_value(unit) ? unit
                                    : 0xFFFD;
    const size_t taken = is_pair ? 4 : width;
    w->next += left < taken ? left : taken;
    return true;
}

static inline size_t fill_from_wide(source *self, uint8_t *out, size_t capacity) {
    wide_source *w = (wide_source *)self;
    size_t len = 0;
    while (capacity - len >= 4) {
        uint32_t code = 0;
        if (take_wide_char(w, &code)) {
            len += utf8_encode(code, out + len);
            continue;
        }
        if ((len > 0 && !self->never_waits) ||
            (w->from->ended && w->from->head_used == w->from->head_len)) {
            break;
        }
        w->len -= w->next;
        memmove(w->units, w->units + w->next, w->len);
        w->next = 0;
        w->len += source_read(w->from, w->units + w->len, sizeof w->units - w->len);
    }
    self->fault = w->from->fault;
    return len;
}

#endif
