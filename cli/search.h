/* The search of one file. search.c takes its blocks in order (ahead.h), and hands their selected
 * lines on: to context.c and print.c, or to replace.c. */
#ifndef CLI_SEARCH_H
#define CLI_SEARCH_H

#include "ahead.h"
#include "output.h"
#include "reader/mismatch.h"

#include <stdatomic.h>

/* A line with its place in the file. Its line end follows its bytes. */
typedef struct {
    const uint8_t *bytes;
    size_t len;
    uint64_t number, offset;
} placed_line;

/* Bytes of earlier blocks, which end where the block starts. */
typedef struct {
    uint8_t *bytes;
    size_t len, capacity;
} held_text;

typedef struct {
    const options *options;
    const term_set *set;
    atomic_uint_least64_t *term_counts; /* for --count-terms, shared by all the searches */
    const char *name;
    bool shows_name;
    int number_width; /* for -T */

    const block *block;
    uint64_t offset, lines_before; /* of the block in the file */

    uint64_t selected;
    uint64_t selected_to; /* the offset after the last selected line */
    bool is_binary;
    bool has_had_nul; /* even if the options do not let that make it binary */
    bool has_hidden;  /* a selected line was not printed, as it is binary */
    bool is_done;     /* no more lines are to be selected */

    /* These are for context, and the first two also for replacing. */
    uint64_t printed_to; /* the offset after what was printed last; 0 at first */
    held_text held;      /* what may yet have to be printed */
    uint64_t held_lines;
    uint64_t printed_number; /* of the last line that was printed */
    uint64_t lines_due;      /* after it */
    hay_stream *stream;      /* for replacing */
} search;

/* What a thread keeps from one file to the next. */
typedef struct {
    input input;
    block_queue blocks;
    mismatch_check check;
    hay_stream *stream;
} workspace;

/* Searches an open file, and prints what the options ask for. The caller sets the search up to
 * `shows_name`, and leaves the rest zero. False if there was an error, which has been told. */
bool search_file(search *s, workspace *w, int descriptor, const struct stat *facts, bool is_named);

/* Tells of a file that cannot be read, unless -s is given. */
void complain(const options *o, const char *name, const char *cause);

/* ---- context.c ---- */

/* Prints one of the block's selected lines, after any context that is due before it. */
void print_with_context(search *s, line l);

/* Prints the context that is due in the rest of the block, and holds what the next may need. */
void end_context_block(search *s);

/* ---- print.c ---- */

/* Call it once, before any other. */
void prepare_printing(const options *o);

void print_line(search *s, placed_line l, bool is_selected);
void print_group_separator(bool is_first_in_file);

/* What is printed once the file has been searched. */
void print_summary(const search *s);

void print_term_counts(const term_set *set, const atomic_uint_least64_t *counts);

/* ---- replace.c ---- */

/* They print the text with its matches replaced: a block, as far as the next cannot change it, and
 * then the rest. */
void replace_matches(search *s);
void finish_replacing(search *s);

/* ---- hints.c ---- */

/* Warns of what in the block may hide matches, beyond what a mismatch_check knows. */
void give_hints(search *s, bool is_first_block);

/* ---- files.c ---- */

/* Searches the files that the options name, and returns the exit status. */
int search_files(const options *o, const term_set *set);

/* Drops the start of the held text, and adds to its end. */
static inline void hold_text(held_text *held, size_t dropped, const uint8_t *bytes, size_t len) {
    held->len -= dropped;
    held->bytes = with_room(held->bytes, &held->capacity, held->len + len, 1);
    memmove(held->bytes, held->bytes + dropped, dropped > 0 ? held->len : 0);
    memcpy(held->bytes + held->len, bytes, len);
    held->len += len;
}

#endif
