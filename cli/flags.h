/* The names of the command's options, as getopt takes them. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include <getopt.h>

/* The codes of the options that have no letter. */
enum {
    ALLOW = 256,
    BINARY_FILES,
    COLOR,
    COLUMN,
    COUNT_TERMS,
    CRLF,
    DELIMITER,
    ENCODING,
    EXCLUDE,
    EXCLUDE_DIR,
    EXCLUDE_FROM,
    GROUP_SEPARATOR,
    HELP,
    IGNORE_ACCENTS,
    IGNORE_SPACING,
    INCLUDE,
    JSON,
    LABEL,
    LINE_BUFFERED,
    LIST_ENCODING,
    LOAD,
    MERGED,
    NO_GROUP_SEPARATOR,
    NO_IGNORE_CASE,
    NO_WARNINGS,
    NON_WORD_CHARS,
    NORMALIZE,
    OVERLAPPING,
    REPLACE,
    REPLACE_WITH,
    SAVE,
    SKIP_COMMENTS,
    TRANSLATE,
    TRIM,
    TRUST,
    UNSPLIT_WORDS,
    WORD_CHARS
};

extern const char short_options[];

/* The table for getopt_long. */
const struct option *long_options(void);

#endif
