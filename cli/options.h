/* The command line. hayrake.1 is the manual. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <hayrake.h>

/* What is printed. Where grep's flags ask for several, the later one here wins. */
typedef enum {
    SHOW_LINES,
    SHOW_MATCHES,
    SHOW_COUNT,
    SHOW_FILES_WITH,
    SHOW_FILES_WITHOUT,
    SHOW_NOTHING,
    SHOW_JSON,
    SHOW_REPLACED
} output_kind;

typedef struct {
    const char *argument;
    bool is_file;
} term_source;

typedef struct {
    term_source *sources;
    size_t source_count;
    const char *table, *save_path, *load_path; /* each may be NULL */
    bool trusted;
    bool ignore_case, words, whole_lines, invert;
    output_kind show;
    bool line_numbers, byte_offsets, color;
    enum { NAMES_IF_SEVERAL, NAMES_ALWAYS, NAMES_NEVER } names;
    uint64_t max_count;
    bool recursive, binary_as_text;
    bool utf8; /* the locale's encoding is */
    char **paths;
    size_t path_count;
} options;

/* Ends the program after --help or --version, and on a bad command line. */
options read_options(int argc, char **argv);

/* Ends it if the options cannot go with a table of replacements. */
void check_options_for_table(const options *o);

#endif
