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
    SHOW_TERM_COUNTS,
    SHOW_REPLACED
} output_kind;

/* grep's ways to print the text itself. They hold back the lines of a binary file. */
static inline bool shows_lines_or_matches(output_kind show) {
    return show == SHOW_LINES || show == SHOW_MATCHES;
}

/* The ways that grep lacks. They treat a binary file as any other. */
static inline bool shows_any_bytes(output_kind show) {
    return show >= SHOW_JSON;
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
    enum { TERMS_ARGUMENT, TERMS_FILE, ALLOWED_FILE } kind;
} term_source;

/* How a list's lines become terms. */
typedef struct {
    const char *encoding; /* or NULL */
    bool skips_comments, trims;
    size_t column;     /* from 1; or 0 for the whole line */
    uint8_t delimiter; /* of columns; or 0 to tell it from the list */
} list_format;

/* A pattern for the names of files or of folders. */
typedef struct {
    const char *glob;
    enum { INCLUDE_FILES, EXCLUDE_FILES, EXCLUDE_FOLDERS } effect;
} name_rule;

/* Any string here may be NULL. */
typedef struct {
    /* The terms. */
    term_source *sources;
    size_t source_count;
    list_format lists;
    const char *table, *replacement, *save_path, *load_path;
    bool trusted;

    /* How they match. */
    hay_mode mode;
    bool ignore_case, words, unsplit_words, whole_lines, invert;
    const char *word_chars, *non_word_chars;
    hay_loose loose;
    hay_translation *translation; /* that of `loose` */
    bool ignores_line_marks;      /* for -x, a CR and a byte-order mark are no part of a line */
    char line_end;

    /* The output. */
    output_kind show;
    bool line_numbers, byte_offsets, color, aligns, ends_names_with_nul, is_line_buffered;
    enum { NAMES_IF_SEVERAL, NAMES_ALWAYS, NAMES_NEVER } names;
    uint64_t max_count;
    uint64_t before, after;      /* the lines of context */
    const char *group_separator; /* NULL without context */
    const char *label;           /* of standard input */
    bool hides_file_errors;

    /* The files. */
    char **paths;
    size_t path_count;
    enum { FOLDERS_READ, FOLDERS_SKIP, FOLDERS_RECURSE } folders;
    enum { DEVICES_IF_NAMED, DEVICES_READ, DEVICES_SKIP } devices;
    enum { BINARY_REPORTED, BINARY_AS_TEXT, BINARY_SKIPPED } binary_files;
    bool follows_links;
    name_rule *rules;
    size_t rule_count, rule_capacity;
    const char *encoding;
    size_t threads; /* 0 to follow the number of processors */
    bool utf8;      /* whether the locale's encoding is UTF-8 */
} options;

#define USAGE "Usage: hayrake [OPTION]... TERMS [FILE]...\n"

extern const char *const help_parts[]; /* the last is NULL */

/* Ends the program after --help or --version, and on a bad command line. */
options read_options(int argc, char **argv);

/* Ends the program if the options cannot go with replacing. */
void check_options_for_replacing(const options *o);

#endif
