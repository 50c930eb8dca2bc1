#include "source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static size_t source_fill(source *s, uint8_t *out, size_t capacity) {
    const size_t len = s->ended ? 0 : s->fill(s, out, capacity);
    s->ended = len == 0;
    return len;
}

bool source_peek(source *s, size_t len) {
    while (s->head_len < len && !s->ended) {
        s->head_len += source_fill(s, s->head + s->head_len, sizeof s->head - s->head_len);
    }
    return s->head_len >= len;
}

bool source_starts_with(source *s, const char *start, size_t len) {
    while (s->head_len < len && memcmp(s->head, start, s->head_len) == 0 && !s->ended) {
        source_peek(s, s->head_len + 1);
    }
    return s->head_len >= len && memcmp(s->head, start, len) == 0;
}

size_t source_read(source *s, uint8_t *out, size_t capacity) {
    size_t len = s->head_len - s->head_used;
    len = len < capacity ? len : capacity;
    memcpy(out, s->head + s->head_used, len);
    s->head_used += len;
    const bool wants_more = len == 0 || (s->never_waits && capacity - len >= MIN_READ_BYTES);
    return wants_more ? len + source_fill(s, out + len, capacity - len) : len;
}

uint8_t *source_read_all(source *s, size_t *len) {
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

static size_t fill_from_file(source *self, uint8_t *out, size_t capacity) {
    enum { MAX_READ_BYTES = 1 << 30 }; /* on Windows, read returns an int */
    ssize_t len = 0;
    do {
        len = read(((file_source *)self)->descriptor, out,
                   (unsigned)(capacity < MAX_READ_BYTES ? capacity : MAX_READ_BYTES));
    } while (len < 0 && errno == EINTR);
    self->fault = len < 0 ? strerror(errno) : NULL;
    return len < 0 ? 0 : (size_t)len;
}

void file_source_init(file_source *file, int descriptor) {
#ifdef _WIN32
    _setmode(descriptor, O_BINARY); /* text mode drops CRs, which would shift the offsets */
#endif
    struct stat facts;
    const bool is_regular = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
    *file = (file_source){{fill_from_file, .never_waits = is_regular}, descriptor};
}
