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

    /* The block. Each of its lines ends in a line end, which for the file's last may be added. */
    const uint8_t *text;
    size_t len;
    uint64_t offset; /* of the block in the file */
    bool end_is_added;
    size_t counted;        /* the line ends before this place in the block have been counted, */
    uint64_t lines_before; /* and so many lie before it in the file */

    uint64_t selected;
    bool most_lines_match; /* in the last block */
    bool is_binary;
    bool has_hidden; /* a selected line was not printed, as it is binary */
    bool is_done;    /* the rest of the file cannot change the output */
} search;

/* A line of the block. `end` is the place of its line end. */
typedef struct {
    size_t begin, end;
} line;

void select_lines(search *s);

/* Prints the block with its matches replaced. */
void replace_matches(search *s);

/* `first` is the line's first match, or NULL if it has none that could be shown. */
void print_line(search *s, line l, const hay_match *first);

/* What is printed once the file has been searched. */
void print_summary(const search *s);

/* The number of the line at a place in the block. The places must not fall. */
uint64_t line_number_at(search *s, size_t at);

/* Searches the files that the options name, and returns the exit status. */
int search_files(const options *o, const term_set *set);

#endif
