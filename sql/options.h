/* Reads a struct of options, such as {ignore_case: true}. The names are the Python package's. */
#ifndef HAY_SQL_OPTIONS_H
#define HAY_SQL_OPTIONS_H

#include "column.h"
#include "fault.h"

typedef struct {
    hay_options plain; /* all but the loose ones, so that it has no pointer and memcmp serves */
    bool normalize, ignore_accents, ignore_spacing;
    hay_translation *translate; /* the caller frees it, even after a failure */
    size_t translate_count;
} sql_options;

/* `out` starts as all zeros. A field that is NULL keeps its default. */
bool options_read(const column *record, size_t row, sql_options *out, fault *f);

bool options_equal(const sql_options *a, const sql_options *b);

/* The result points to the translation. */
hay_options options_for_library(const sql_options *options);

#endif
