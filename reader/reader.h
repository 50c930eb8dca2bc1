/* Reads a file as people save it, and gives its text as a clean file would have it. UTF-16 and
 * UTF-32 become UTF-8, and compression is undone if the program supplies the decoders. Any other
 * bytes pass as they are. The command, the benchmark and the examples share it. */
#ifndef READER_READER_H
#define READER_READER_H

#include "formats.h"
#include "warning.h"
#include "wide.h"

typedef struct reader reader;

/* The caller sets the fields up to `top`, and leaves the rest zero. Do not move it once started. */
struct reader {
    const char *program, *name; /* for warnings */
    warning_printer *print;     /* if it is not NULL, it takes the place of standard error */
    /* Gives a source of what `from` has compressed, or NULL if it lacks the codec. May be NULL. */
    source *(*unpack)(reader *self, codec compression, source *from);
    bool is_list;       /* a list of needles is known to be text, so less proof of UTF-16 will do */
    bool keeps_wide;    /* UTF-16 and UTF-32 are not looked for */
    bool needs_mark;    /* they are not guessed, as the text is meant to have NULs */
    bool allows_packed; /* a format that is not unpacked gets no warning */

    source *top;        /* what is read: the file, or the last step that decodes it */
    const char *advice; /* if that is still packed, how to unpack it; else NULL */
    file_source file;
    wide_source wide;
};

/* "-" is standard input. Returns the descriptor, or -1 with errno set. */
int open_input(const char *path);

void close_input(int descriptor);

/* What to call the input in a sentence. */
const char *input_name(const char *path);

/* Would a reader give a file that starts so just as it is, with no warning? */
bool is_plain_start(const uint8_t *bytes, size_t len);

/* Reads enough to tell what the file is. The caller closes the descriptor. */
void reader_start(reader *r, int descriptor);

/* Reads the decoded text, on the terms of a source's `fill`. */
size_t reader_read(reader *r, uint8_t *out, size_t capacity);

/* Warns of any doubt about what was read. Returns what has gone wrong, or NULL. */
const char *reader_finish(reader *r);

/* Reads and decodes a whole file, and puts a NUL after it. NULL on failure, which sets *fault. */
uint8_t *read_whole(reader *r, const char *path, size_t *len, const char **fault);

/* The bytes of a file, with nothing decoded. NULL if it cannot be read. `fault` may be NULL. */
uint8_t *read_bytes(const char *path, size_t *len, const char **fault);

#endif
