/* Reads a file as people save it, and gives its text as a clean file would have it. UTF-16 and
 * UTF-32 become UTF-8, and gzip is undone if the program supplies a decoder. Any other bytes pass
 * as they are. The command, the benchmark and the examples share it. It is all in headers, so that
 * an example compiles on its own. */
#ifndef READER_READER_H
#define READER_READER_H

#include "source.h"

#include <stdio.h>
#include <stdlib.h>

/* The caller sets the first four fields, and leaves the rest zero. Do not move it once started. */
typedef struct {
    const char *program, *name; /* for warnings */
    /* Gives a source of what `from` has compressed, or NULL if memory runs out. May be NULL. */
    source *(*gunzip)(source *from);
    bool is_list; /* a list of needles is known to be text, so less proof of UTF-16 will do */

    source *top; /* what is read: the file, or the last step that decodes it */
    file_source file;
    wide_source wide;
} reader;

/* "-" is standard input. Returns the descriptor, or -1 with errno set. */
static inline int open_input(const char *path) {
    return strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY);
}

static inline void close_input(int descriptor) {
    if (descriptor > STDIN_FILENO) {
        close(descriptor);
    }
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

/* The format whose byte-order mark the source starts with, or NULL. */
static inline const wide_format *marked_format_of(source *s) {
    for (const wide_format *f = wide_formats; f < wide_formats + WIDE_FORMATS; f++) {
        if (source_starts_with(s, f->mark, f->width)) {
            return f;
        }
    }
    return NULL;
}

/* Without a byte-order mark, a text is converted only if that is beyond doubt. */
static inline void convert_if_wide(reader *r) {
    source *s = r->top;
    const wide_format *wide = marked_format_of(s);
    const bool has_mark = wide != NULL;
    if (!has_mark) {
        wide = wide_format_of(s->head, s->head_len);
    }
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
    if (r->gunzip && source_starts_with(r->top, GZIP_START, sizeof GZIP_START - 1)) {
        source *unpacked = r->gunzip(r->top);
        if (!unpacked) {
            *r->top = failed_source(strerror(ENOMEM));
            return;
        }
        r->top = unpacked;
    }
    const char *advice = compression_of(r->top);
    if (advice && r->is_list) {
        *r->top = failed_source(advice);
    } else if (advice) {
        fprintf(stderr, "%s: %s is searched as it is, but %s\n", r->program, r->name, advice);
    } else {
        convert_if_wide(r);
    }
}

/* Reads the decoded text, on the terms of a source's `fill`. */
static inline size_t reader_read(reader *r, uint8_t *out, size_t capacity) {
    return source_read(r->top, out, capacity);
}

/* What has gone wrong, or NULL. */
static inline const char *reader_fault(const reader *r) {
    return r->top->fault;
}

/* Reads and decodes a whole file, and puts a NUL after it. NULL on failure, which sets *fault. */
static inline uint8_t *read_whole(reader *r, const char *path, size_t *len, const char **fault) {
    const int descriptor = open_input(path);
    if (descriptor < 0) {
        *fault = strerror(errno);
        return NULL;
    }
    reader_start(r, descriptor);
    uint8_t *data = source_read_all(r->top, len);
    *fault = reader_fault(r);
    close_input(descriptor);
    return data;
}

/* The bytes of a file, with nothing decoded. NULL if it cannot be read. */
static inline uint8_t *read_bytes(const char *path, size_t *len, const char **fault) {
    const int descriptor = open_input(path);
    file_source file = {failed_source(descriptor < 0 ? strerror(errno) : NULL), -1};
    if (descriptor >= 0) {
        file_source_init(&file, descriptor);
    }
    uint8_t *data = source_read_all(&file.source, len);
    close_input(descriptor);
    if (fault) {
        *fault = file.source.fault;
    }
    return data;
}

#endif
