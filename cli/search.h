/* The search of one file. files.c reads it a block of whole lines at a time, select.c picks lines
 * from each block, and print.c prints those. */
#ifndef CLI_SEARCH_H
#define CLI_SEARCH_H

#include "terms.h"

typedef struct {
    const options *options;
    const term_set *set;
    const char *name;
    bool shows_name;

    /* The block. Each of its lines has a line end. One is added if the file's last has none. */
    const uint8_t *text;
    size_t len;
    uint64_t offset; /* of the block in the file */
    bool end_is_added;
    size_t counted;        /* the offset in the block up to which line ends have been counted */
    uint64_t lines_before; /* the number of line ends in the file before that offset */

    uint64_t selected;
    bool most_lines_match; /* in the last block */
    bool is_binary;
    bool has_hidden; /* a selected line was not printed, as it is binary */
    bool is_done;    /* the rest of the file cannot change the output */
} search;

/* A match may cover a line end only with loose matching. */
static inline bool may_span_lines(const term_set *set) {
    return is_loose(hay_options_get_loose(&set->options));
}

/* A line of the block. `end` is the offset of its line end. */
typedef struct {
    size_t begin, end;
} line;

/* Counts the block's selected lines, and prints those that are to be shown. */
void select_lines(search *s);

/* These two are in replace.c. They print the text with its matches replaced: a block, as far as the
 * next cannot change it, and then the rest. */
void replace_matches(search *s);
void finish_replacing(search *s);

/* `first` is the line's first match, or NULL if it has none that could be shown. */
void print_line(search *s, line l, const hay_match *first);

/* What is printed once the file has been searched. */
void print_summary(const search *s);

/* The number of the line at an offset in the block. The offsets must come in rising order. */
uint64_t line_number_at(search *s, size_t at);

/* Searches the files that the options name, and returns the exit status. */
int search_files(const options *o, const term_set *set);

#endif
