/* Reads a file as people save it, and gives its text as a clean file would have it. UTF-16 and
 * UTF-32 become UTF-8, and gzip is undone for a program that lends the means. Any other bytes pass
 * as they are. The command, the benchmark and the examples share it. It is all in headers, so that
 * an example compiles on its own. */
#ifndef READER_READER_H
#define READER_READER_H

#include "source.h"

#include <stdio.h>
#include <stdlib.h>

/* The caller sets the first four fields, and leaves the rest zero. It must then not be moved. */
typedef struct {
    const char *program, *name; /* for warnings */
    /* Gives a source of what `from` has compressed, or NULL if memory runs out. May be NULL. */
    source *(*gunzip)(source *from);
    bool is_list; /* of needles, which is surely meant as text */

    source *top; /* the last of these that is in use */
    file_source file;
    wide_source wide;
} reader;

/* "-" is standard input. Returns the descriptor, or -1 with errno set. */
static inline int open_input(const char *path) {
    return strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY);
}

/* What to call the input in a sentence. */
static inline const char *input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

#define GZIP_START "\x1F\x8B\x08"

/* The advice for a source that is compressed, or NULL. */
static inline const char *compression_of(source *s) {
    static const struct {
        const char *start, *advice;
    } formats[] = {
        {GZIP_START, "it is compressed: unpack it with zcat"},
        {"\xFD\x37zXZ", "it is compressed: unpack it with xzcat"},
        {"\x28\xB5\x2F\xFD", "it is compressed: unpack it with zstdcat"},
        {"\x04\x22\x4D\x18", "it is compressed: unpack it with lz4cat"},
        {"PK\3\4", "it is a zip archive, as a workbook is too: unpack it, or save it as text"},
    };
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (source_starts_with(s, formats[i].start, strlen(formats[i].start))) {
            return formats[i].advice;
        }
    }
    /* bzip2 has its level in the fourth byte. */
    for (char start[] = "BZh11AY&SY"; start[3] <= '9'; start[3]++) {
        if (source_starts_with(s, start, sizeof start - 1)) {
            return "it is compressed: unpack it with bzcat";
        }
    }
    return NULL;
}

/* Without a byte-order mark, a text is converted only if that is beyond doubt. */
static inline void convert_if_wide(reader *r) {
    source *s = r->top;
    const wide_format *wide = NULL;
    for (size_t i = 0; !wide && i < WIDE_FORMATS; i++) {
        wide = source_starts_with(s, wide_formats[i].mark, wide_formats[i].width) ? &wide_formats[i]
                                                                                  : NULL;
    }
    const bool has_mark = wide != NULL;
    wide = has_mark ? wide : wide_format_of(s->head, s->head_len);
    if (!wide || !(has_mark || r->is_list || is_plainly_wide(s->head, s->head_len, wide))) {
        return;
    }
    if (!has_mark) {
        fprintf(stderr, "%s: %s has no byte-order mark, and is taken for %s\n", r->program, r->name,
                wide->name);
    }
    s->head_used = has_mark ? wide->width : 0;
    r->wide.source = (source){fill_from_wide, .never_waits = s->never_waits};
    r->wide.from = s;
    r->wide.format = wide;
    r->wide.next = r->wide.len = 0;
    r->top = &r->wide.source;
}

/* Reads enough to tell what the file is. The caller closes the descriptor. */
static inline void reader_start(reader *r, int descriptor) {
    file_source_init(&r->file, descriptor);
    r->top = &r->file.source;
    const char *fault = NULL;
    if (r->gunzip && source_starts_with(r->top, GZIP_START, sizeof GZIP_START - 1)) {
        source *unpacked = r->gunzip(r->top);
        r->top = unpacked ? unpacked : r->top;
        fault = unpacked ? NULL : strerror(ENOMEM);
    }
    const char *advice = compression_of(r->top);
    if (fault || (advice && r->is_list)) {
        *r->top = (source){.fault = fault ? fault : advice, .ended = true};
    } else if (advice) {
        fprintf(stderr, "%s: %s is searched as it is, but %s\n", r->program, r->name, advice);
    } else {
        convert_if_wide(r);
    }
}

/* As a source's `fill`. */
static inline size_t reader_read(reader *r, uint8_t *out, size_t capacity) {
    return source_read(r->top, out, capacity);
}

/* What has gone wrong, or NULL. */
static inline const char *reader_fault(const reader *r) {
    return r->top->fault;
}

/* Reads to the end, and puts a NUL after it. NULL on failure, which sets the fault. */
static inline uint8_t *source_read_all(source *s, size_t *len) {
    uint8_t *data = NULL;
    *len = 0;
    for (size_t capacity = 0, added = 1; added > 0; *len += added) {
        if (capacity - *len <= LEAST_READ) {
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

/* The same for a whole file, which it opens and closes. On failure it sets *fault. */
static inline uint8_t *read_whole(reader *r, const char *path, size_t *len, const char **fault) {
    const int descriptor = open_input(path);
    if (descriptor < 0) {
        *fault = strerror(errno);
        return NULL;
    }
    reader_start(r, descriptor);
    uint8_t *data = source_read_all(r->top, len);
    *fault = reader_fault(r);
    if (descriptor != STDIN_FILENO) {
        close(descriptor);
    }
    return data;
}

/* The bytes of a file, with nothing decoded. NULL if it cannot be read. */
static inline uint8_t *read_bytes(const char *path, size_t *len, const char **fault) {
    const int descriptor = open_input(path);
    file_source file = {{.fault = descriptor < 0 ? strerror(errno) : NULL, .ended = true}, -1};
    if (descriptor >= 0) {
        file_source_init(&file, descriptor);
    }
    uint8_t *data = source_read_all(&file.source, len);
    if (descriptor > STDIN_FILENO) {
        close(descriptor);
    }
    if (fault) {
        *fault = file.source.fault;
    }
    return data;
}

#endif
