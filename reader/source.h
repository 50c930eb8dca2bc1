/* A source of bytes, whose first ones can be looked at before they are read. A file is one, and so
 * is each step that decodes another source. */
#ifndef READER_SOURCE_H
#define READER_SOURCE_H

#include "encoding.h"

typedef struct source source;

struct source {
    /* Gives what it has so far, and waits only if that is nothing. Returns 0 at the end, and also
     * after a failure, which sets `fault`. The capacity is at least MIN_READ_BYTES. */
    size_t (*fill)(source *self, uint8_t *out, size_t capacity);
    const char *fault;
    const char
        *doubt;       /* why matches may be missed although it reads on, as the end of a sentence */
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

/* A source that can only be looked at, with as many of the bytes as its head takes. */
static inline void source_of_head(source *s, const uint8_t *head, size_t len) {
    s->ended = true;
    s->head_len = len < sizeof s->head ? len : sizeof s->head;
    memcpy(s->head, head, s->head_len);
}

/* Has it nothing more to give? */
static inline bool source_is_spent(const source *s) {
    return s->ended && s->head_used == s->head_len;
}

/* Reads ahead until `head` has so many bytes. False if the source has fewer. */
bool source_peek(source *s, size_t len);

/* Does it start with these bytes? It waits for more only while those so far agree. */
bool source_starts_with(source *s, const char *start, size_t len);

/* Like `fill`, but it first hands on the bytes that were read ahead. */
size_t source_read(source *s, uint8_t *out, size_t capacity);

/* Reads to the end, and puts a NUL after it. NULL on failure, which sets the fault. */
uint8_t *source_read_all(source *s, size_t *len);

/* ---- A file. Unlike fread, read hands over what a pipe has so far. ---- */

typedef struct {
    source source;
    int descriptor;
} file_source;

void file_source_init(file_source *file, int descriptor);

#endif
