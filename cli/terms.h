/* What is searched for: gathered from the command line and compiled, or loaded. It lasts as long as
 * the program does, and any fault in it ends the program. */
#ifndef CLI_TERMS_H
#define CLI_TERMS_H

#include "lists.h"

typedef struct {
    hay_needle *terms;
    hay_needle *replacements; /* one for each, or NULL */
    bool *allowed; /* likewise. The allowed terms of --allow come first, and so win ties. */
    size_t count;
    bool has_empty;      /* there is an empty term too, which the searcher does not take */
    bool has_line_marks; /* a list has CRLF line ends or a byte-order mark */
    hay_options options;
    hay_searcher *searcher;
    const char *name; /* for warnings */
    list_file *lists; /* that the terms point into */
    size_t list_count;
    const void *saved; /* or the contents of the file that they were loaded from */

    /* What the terms mean for the search of lines. */
    size_t longest;
    bool has_space;
    bool has_places;     /* some term is placed, and then each line is its text */
    bool may_span_lines; /* a match in a block may cover a line end, and then is none */
    bool needs_lines;    /* only a search of each line alone finds its matches */
} term_set;

/* Leaves the searcher NULL. */
term_set gather_terms(const options *o);

void compile_terms(term_set *set);

/* Sets what the terms mean for lines, and gives them the replacement of --replace-with. */
void complete_terms(term_set *set, const options *o);

/* The terms with their flags if any is allowed, for the caller to free; else NULL. */
hay_term *flagged_terms(const term_set *set);

/* Ends the program unless the status is HAY_OK, and names the term that is at fault. */
void check_compiled(const term_set *set, hay_status status);

/* ---- save.c and load.c. docs/format.md describes the note, which holds any replacements. ---- */

#define LIST_TAG "hayrake 1\n\n"
#define TABLE_TAG "hayrake 1\nr\n"

enum { TABLE_OFFSET_BYTES = 8 };

void save_terms(const term_set *set, const char *path);
term_set load_terms(const options *o);

/* ---- neighbours.c ---- */

/* Could the line beside it change whether a line has a loose match? It could if a term starts or
 * ends with a character that joins a line end. */
bool depends_on_neighbours(const term_set *set, const hay_loose *loose, uint8_t line_end);

#endif
