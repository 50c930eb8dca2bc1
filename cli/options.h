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

/* grep's ways to print the text itself. They hold back the lines of a binary file. */
static inline bool shows_lines_or_matches(output_kind show) {
    return show == SHOW_LINES || show == SHOW_MATCHES;
}

/* The ways that grep lacks. They treat a binary file as any other. */
static inline bool shows_any_bytes(output_kind show) {
    return show == SHOW_JSON || show == SHOW_REPLACED;
}

static inline bool stops_at_first_line(output_kind show) {
    return show == SHOW_FILES_WITH || show == SHOW_FILES_WITHOUT || show == SHOW_NOTHING;
}

static inline bool is_loose(hay_loose loose) {
    return loose.normalize || loose.ignore_accents || loose.ignore_spacing ||
           loose.translate_count > 0;
}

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
    hay_loose loose;
    hay_translation *translation; /* that of `loose` */
    output_kind show;
    bool line_numbers, byte_offsets, color;
    enum { NAMES_IF_SEVERAL, NAMES_ALWAYS, NAMES_NEVER } names;
    uint64_t max_count;
    bool recursive, binary_as_text;
    bool utf8; /* whether the locale's encoding is UTF-8 */
    char **paths;
    size_t path_count;
} options;

/* Ends the program after --help or --version, and on a bad command line. */
options read_options(int argc, char **argv);

/* Ends the program if the options cannot go with a table of replacements. */
void check_options_for_table(const options *o);

#endif
