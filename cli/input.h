/* Reads a file a block of whole lines at a time. Block i has the lines that end in the file's ith
 * 96 KiB, or in what a pipe has given so far.
 *
 * A regular file that needs no decoding is read by position, so threads may read any of its blocks
 * at once. Any other is read in sequence, through a decoder. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "decode.h"
#include "mapping.h"
#include "options.h"

#include <sys/stat.h>

/* A line of a block. `end` is the offset of its line end. */
typedef struct {
    size_t begin, end;
    uint64_t index; /* among the block's lines, if they are counted */
} line;

/* Start from all zeros. It keeps its memory from one use to the next. */
typedef struct {
    /* Each line has a line end. One is added if the file's last has none. */
    uint8_t *text;
    size_t len;
    bool end_is_added;
    bool has_nul; /* which makes the file binary, and ends a line too */
    bool is_last;
    const char *fault, *doubt; /* as a source's */

    /* select_lines sets these. */
    line *selected;
    size_t count, capacity;
    uint64_t line_count;   /* if lines are counted */
    bool most_lines_match; /* in its last use, which tells how to search the next */

    uint8_t *buffer;
    size_t buffer_size;
    size_t padding; /* at its start, so that a read is aligned */
    size_t
        margin; /* how much was read before its part of the file, to find its first line's start */
} block;

/* Set the options, and leave the rest zero. It can then serve one file after another. */
typedef struct {
    const options *options;
    int descriptor;
    off_t start, size; /* the descriptor's offset at first, or -1; and a regular file's size */
    source *source;    /* NULL if it is read by position */
    mapping mapping;   /* which is then used for most blocks, if there is one */
    bool is_decoded;   /* its text is not its bytes */
    uint8_t *rest;     /* of a line that the source has not finished */
    size_t rest_len, rest_capacity;
    decoder decoder;
} input;

/* Does a NUL make a file binary? Only then is a block's `has_nul` set. */
bool looks_for_nul(const options *o);

/* Finds out how to read the file, and reads its first block. */
void start_input(input *in, int descriptor, const struct stat *facts, const char *name,
                 block *first);

/* With a source, the calls must come one at a time and in order. */
void read_block(input *in, uint64_t index, block *b);

static inline bool may_wait_for(const input *in) {
    return in->source && !in->source->never_waits;
}

/* False if the file has shrunk under the search, so that some of its blocks were wrong. */
bool end_input(input *in);

void free_block(block *b);

#endif
