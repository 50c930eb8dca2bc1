/* The oracle's folding for loose matching, step by step as hayrake.h defines it. Unlike the library
 * it decomposes everything, and composes nothing. It shares only the tables with the library. */
#ifndef CONFORMANCE_ORACLE_UNITS_H
#define CONFORMANCE_ORACLE_UNITS_H

#include "conformance/oracle.h"

enum { NO_CHARACTER = -1 }; /* for an invalid byte */

/* A folded character. If it is its unit's first, that starts at the text's character `start`; and
 * if it is the last, that ends before `end`. Else they are SIZE_MAX. */
typedef struct {
    int32_t code;
    size_t start, end;
} folded_code;

typedef struct {
    folded_code *codes;
    size_t count;
    /* A later unit starts with a character that could compose. The library does not compose across
     * units, as its header says, and this oracle cannot tell what that changes. */
    bool has_stray_mark;
} folded_string;

/* The caller frees the result's codes. */
folded_string oracle_fold(const problem *p, const int32_t *text, size_t count, bool with_case);

#endif
