#include "reader.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

int open_input(const char *path) {
    return strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY);
}

void close_input(int descriptor) {
    if (descriptor > STDIN_FILENO) {
        close(descriptor);
    }
}

const char *input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static warner warner_of(const reader *r) {
    return (warner){stderr, r->program, r->print};
}

/* Without a byte-order mark, a text is converted only if that is beyond doubt. */
static const wide_format *format_to_convert(source *s, bool is_list) {
    const wide_format *marked = marked_format_of(s);
    const wide_format *guessed = marked ? NULL : wide_format_of(s->head, s->head_len);
    return guessed && (is_list || is_plainly_wide(s->head, s->head_len, guessed)) ? guessed
                                                                                  : marked;
}

bool is_plain_start(const uint8_t *bytes, size_t len) {
    source s;
    source_of_head(&s, bytes, len);
    return !packed_format_of(&s) && !format_to_convert(&s, false);
}

static void convert_if_wide(reader *r) {
    source *s = r->top;
    const wide_format *wide = format_to_convert(s, r->is_list);
    if (!wide || (r->needs_mark && !marked_format_of(s))) {
        return;
    }
    if (marked_format_of(s)) {
        s->head_used = wide->width;
    } else {
        warn_through(warner_of(r), "%s has no byte-order mark, and is taken for %s", r->name,
                     wide->name);
    }
    wide_source_init(&r->wide, s, wide);
    r->top = &r->wide.source;
}

void reader_start(reader *r, int descriptor) {
    file_source_init(&r->file, descriptor);
    r->top = &r->file.source;
    const packed_format *packed = packed_format_of(r->top);
    source *unpacked = packed && r->unpack ? r->unpack(r, packed->codec, r->top) : NULL;
    if (unpacked) {
        r->top = unpacked;
        packed = packed_format_of(unpacked);
    }
    r->advice = packed ? packed->advice : NULL;
    if (packed && r->is_list) {
        *r->top = failed_source(r->advice);
    } else if (packed && !r->allows_packed) {
        warn_through(warner_of(r), "%s is searched as it is, but %s", r->name, r->advice);
    } else if (!packed && !r->keeps_wide) {
        convert_if_wide(r);
    }
}

size_t reader_read(reader *r, uint8_t *out, size_t capacity) {
    return source_read(r->top, out, capacity);
}

const char *reader_finish(reader *r) {
    if (r->top->doubt) {
        warn_through(warner_of(r), "%s %s", r->name, r->top->doubt);
    }
    return r->top->fault;
}

uint8_t *read_whole(reader *r, const char *path, size_t *len, const char **fault) {
    const int descriptor = open_input(path);
    if (descriptor < 0) {
        *fault = strerror(errno);
        return NULL;
    }
    reader_start(r, descriptor);
    uint8_t *data = source_read_all(r->top, len);
    *fault = reader_finish(r);
    close_input(descriptor);
    return data;
}

uint8_t *read_bytes(const char *path, size_t *len, const char **fault) {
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
