/* What is searched for: gathered from the command line and compiled, or loaded. It lasts as long as
 * the program does, and any fault in it ends the program. */
#ifndef CLI_TERMS_H
#define CLI_TERMS_H

#include "options.h"

typedef struct {
    hay_needle *terms;
    hay_needle *replacements; /* one for each, or NULL */
    size_t count;
    bool has_empty; /* -e '' was given, which the searcher does not take */
    /* Only a list that was saved from C or Python can have these. With the second, a line's matches
     * can be found only by one search of all of that line, and no more. */
    bool has_places; /* some term has an anchor or a window, which then refers to each line */
    bool needs_lines;
    hay_options options;
    hay_searcher *searcher;
    const char *name;  /* for warnings */
    const void *saved; /* the contents of the file that it was loaded from, or NULL */
} term_set;

/* Leaves the searcher NULL. */
term_set gather_terms(const options *o);

void compile_terms(term_set *set);

/* Ends the program unless the status is HAY_OK, and names the term that is at fault. */
void check_compiled(const term_set *set, hay_status status);

/* These two are in saved.c. */
void save_terms(const term_set *set, const char *path);
term_set load_terms(const options *o);

#endif
