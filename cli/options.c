#include "options.h"

#include "convert.h"
#include "flags.h"
#include "output.h"
#include "reader/reader.h"
#include "reader/translation.h"

#include <inttypes.h>
#include <langinfo.h>
#include <locale.h>
#include <strings.h>
#include <unistd.h>

/* ---- Values ---- */

static bool is_one_of(const char *word, const char *a, const char *b, const char *c) {
    return strcasecmp(word, a) == 0 || strcasecmp(word, b) == 0 || strcasecmp(word, c) == 0;
}

static bool read_color(const char *when) {
    if (!when || is_one_of(when, "auto", "tty", "if-tty")) {
        const char *terminal = getenv("TERM");
        return isatty(STDOUT_FILENO) && terminal && strcmp(terminal, "dumb") != 0;
    }
    const bool always = is_one_of(when, "always", "yes", "force");
    if (!always && !is_one_of(when, "never", "no", "none")) {
        fail("--color takes never, always or auto, not '%s'", when);
    }
    return always;
}

/* The index of the argument among three choices, of which the first may be NULL. */
static unsigned read_choice(const char *option, const char *a, const char *b, const char *c) {
    const char *const choices[] = {a, b, c};
    for (unsigned i = 0; i < 3; i++) {
        if (choices[i] && strcmp(optarg, choices[i]) == 0) {
            return i;
        }
    }
    fail("%s takes %s%s%s or %s, not '%s'", option, a ? a : "", a ? ", " : "", b, c, optarg);
}

/* A number that is too large counts as the largest. */
static intmax_t read_number(const char *what, intmax_t least) {
    char *end = NULL;
    const intmax_t number = strtoimax(optarg, &end, 10);
    if (end == optarg || *end || number < least) {
        fail("invalid %s '%s'", what, optarg);
    }
    return number;
}

static const char *read_word_chars(void) {
    for (const char *c = optarg; *c; c++) {
        if (*c < ' ' || *c > '~') {
            fail("only printable ASCII characters can be added to words or taken from them");
        }
    }
    return optarg;
}

static uint8_t read_delimiter(void) {
    if (strcmp(optarg, "\\t") != 0 && (strlen(optarg) != 1 || (uint8_t)*optarg >= 0x80)) {
        fail("--delimiter takes one ASCII character, or \\t, not '%s'", optarg);
    }
    return optarg[1] ? '\t' : (uint8_t)*optarg;
}

static const char *read_encoding(void) {
    if (!is_known_encoding(optarg)) {
        fail("unknown encoding '%s': iconv -l lists them", optarg);
    }
    return optarg;
}

static void add_rule(options *o, name_rule rule) {
    o->rules = with_room(o->rules, &o->rule_capacity, o->rule_count + 1, sizeof rule);
    o->rules[o->rule_count++] = rule;
}

static void exclude_folders(options *o) {
    for (size_t len = strlen(optarg); len > 1 && optarg[len - 1] == '/'; len--) {
        optarg[len - 1] = '\0';
    }
    add_rule(o, (name_rule){optarg, EXCLUDE_FOLDERS});
}

/* As in grep, white space at a line's end is no part of its pattern. */
static void exclude_from_file(options *o) {
    const char *fault = NULL;
    char *text = (char *)read_bytes(optarg, &(size_t){0}, &fault);
    if (!text) {
        fail("%s: %s", optarg, fault);
    }
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        size_t len = strlen(line);
        while (len > 0 && strchr(" \t\r\v\f", line[len - 1])) {
            len--;
        }
        if (len > 0) {
            add_rule(o, (name_rule){or_fail(strndup(line, len)), EXCLUDE_FILES});
        }
    }
    free(text);
}

static void set_once(const char **path) {
    if (*path) {
        fail("--replace, --save and --load can each be given only once");
    }
    *path = optarg;
}

/* ---- The options, by group. Each function returns false for a code that is not its own. ---- */

/* What is settled only once all the options have been read. */
typedef struct {
    intmax_t before, after, context; /* -1 unless given */
    bool is_in_number;               /* as in -12, after its 1 */
    const char *group_separator;
    output_kind own_output; /* one that grep lacks, or SHOW_LINES */
} choices;

static bool take_terms_option(options *o, int code) {
    switch (code) {
    case 'e':
    case 'f':
    case ALLOW:
        o->sources[o->source_count++] = (term_source){optarg, code == 'e'   ? TERMS_ARGUMENT
                                                              : code == 'f' ? TERMS_FILE
                                                                            : ALLOWED_FILE};
        break;
    case SKIP_COMMENTS:
        o->lists.skips_comments = true;
        break;
    case TRIM:
        o->lists.trims = true;
        break;
    case COLUMN:
        o->lists.column = (size_t)read_number("column", 1);
        break;
    case DELIMITER:
        o->lists.delimiter = read_delimiter();
        break;
    case LIST_ENCODING:
        o->lists.encoding = read_encoding();
        break;
    case REPLACE:
        set_once(&o->table);
        break;
    case REPLACE_WITH:
        o->replacement = optarg;
        break;
    case SAVE:
        set_once(&o->save_path);
        break;
    case LOAD:
        set_once(&o->load_path);
        break;
    case TRUST:
        o->trusted = true;
        break;
    default:
        return code == 'F';
    }
    return true;
}

static void take_translation(options *o) {
    const char *fault = add_translation(o->translation, &o->loose.translate_count, optarg);
    if (fault) {
        fail("--translate=%s: %s", optarg, fault);
    }
    o->loose.translate = o->translation;
}

static bool take_matching_option(options *o, int code) {
    switch (code) {
    case 'i':
    case NO_IGNORE_CASE:
        o->ignore_case = code == 'i';
        break;
    case 'w':
    case UNSPLIT_WORDS:
        o->words = true;
        o->unsplit_words |= code != 'w';
        break;
    case WORD_CHARS:
        o->word_chars = read_word_chars();
        break;
    case NON_WORD_CHARS:
        o->non_word_chars = read_word_chars();
        break;
    case 'x':
        o->whole_lines = true;
        break;
    case CRLF:
        o->ignores_line_marks = true;
        break;
    case NORMALIZE:
        o->loose.normalize = true;
        break;
    case IGNORE_ACCENTS:
        o->loose.ignore_accents = true;
        break;
    case IGNORE_SPACING:
        o->loose.ignore_spacing = true;
        break;
    case TRANSLATE:
        take_translation(o);
        break;
    case OVERLAPPING:
    case MERGED:
        o->mode = code == MERGED ? HAY_MERGED : HAY_OVERLAPPING;
        break;
    case 'v':
        o->invert = true;
        break;
    case 'z':
        o->line_end = '\0';
        break;
    default:
        return false;
    }
    return true;
}

static void choose_output(options *o, output_kind kind) {
    /* Of -l and -L, the last one given wins. */
    if (kind > o->show || (kind == SHOW_FILES_WITH && o->show == SHOW_FILES_WITHOUT)) {
        o->show = kind;
    }
}

static bool take_output_option(options *o, choices *c, int code) {
    switch (code) {
    case 'm': /* as for grep, a negative count is no limit */
        o->max_count = (uint64_t)read_number("max count", INTMAX_MIN);
        o->max_count = o->max_count > INTMAX_MAX ? UINT64_MAX : o->max_count;
        break;
    case 'o':
        choose_output(o, SHOW_MATCHES);
        break;
    case 'c':
        choose_output(o, SHOW_COUNT);
        break;
    case 'l':
        choose_output(o, SHOW_FILES_WITH);
        break;
    case 'L':
        choose_output(o, SHOW_FILES_WITHOUT);
        break;
    case 'q':
        choose_output(o, SHOW_NOTHING);
        break;
    case JSON:
    case COUNT_TERMS:
        c->own_output = code == JSON ? SHOW_JSON : SHOW_TERM_COUNTS;
        break;
    case 'n':
        o->line_numbers = true;
        break;
    case 'b':
        o->byte_offsets = true;
        break;
    case 'H':
    case 'h':
        o->names = code == 'H' ? NAMES_ALWAYS : NAMES_NEVER;
        break;
    case LABEL:
        o->label = optarg;
        break;
    case 'T':
        o->aligns = true;
        break;
    case 'Z':
        o->ends_names_with_nul = true;
        break;
    case COLOR:
        o->color = read_color(optarg);
        break;
    case 'A':
        c->after = read_number("context length", 0);
        break;
    case 'B':
        c->before = read_number("context length", 0);
        break;
    case 'C':
        c->context = read_number("context length", 0);
        break;
    case GROUP_SEPARATOR:
    case NO_GROUP_SEPARATOR:
        c->group_separator = code == GROUP_SEPARATOR ? optarg : NULL;
        break;
    case LINE_BUFFERED:
        o->is_line_buffered = true;
        break;
    case 's':
        o->hides_file_errors = true;
        break;
    case NO_WARNINGS:
        switch_off_warnings();
        break;
    default:
        return false;
    }
    return true;
}

static bool take_files_option(options *o, int code) {
    switch (code) {
    case 'r':
    case 'R':
        o->folders = FOLDERS_RECURSE;
        o->follows_links |= code == 'R';
        break;
    case 'd':
        o->folders = read_choice("--directories", "read", "skip", "recurse");
        break;
    case 'D':
        o->devices = read_choice("--devices", NULL, "read", "skip");
        break;
    case INCLUDE:
    case EXCLUDE:
        add_rule(o, (name_rule){optarg, code == INCLUDE ? INCLUDE_FILES : EXCLUDE_FILES});
        break;
    case EXCLUDE_FROM:
        exclude_from_file(o);
        break;
    case EXCLUDE_DIR:
        exclude_folders(o);
        break;
    case 'a':
    case 'I':
        o->binary_files = code == 'a' ? BINARY_AS_TEXT : BINARY_SKIPPED;
        break;
    case BINARY_FILES:
        o->binary_files = read_choice("--binary-files", "binary", "text", "without-match");
        break;
    case ENCODING:
        o->encoding = read_encoding();
        break;
    case 'j':
        o->threads = (size_t)read_number("number of threads", 0);
        break;
    default:
        return code == 'U';
    }
    return true;
}

/* `word` is the last argument that getopt has finished with. For a letter in the middle of a group,
 * as in -Ei, that is the argument before the group. */
static _Noreturn void end_at_option(int code, const char *word) {
    for (const char *const *part = help_parts; code == HELP && *part; part++) {
        put_string(*part);
    }
    if (code == 'V') {
        put_string("hayrake ");
        put_string(hay_version());
        put_string("\n");
    }
    if (code == HELP || code == 'V') {
        finish(EXIT_SUCCESS);
    }
    if (code == ':') {
        fail("the option %s needs an argument", word);
    }
    /* A known letter here stands for its long form with an argument too many, as in --count=3. */
    const bool is_long =
        optopt == 0 || optopt >= ALLOW || (optopt != ':' && strchr(short_options, optopt));
    const char letter[] = {'-', (char)optopt, '\0'};
    fail("the option %s is not supported: see hayrake --help", is_long ? word : letter);
}

/* The digits that follow each other in one argument make a number. getopt moves its index past an
 * argument only at its last letter, so `is_last` is whether the index has just left an option. */
static void take_digit(choices *c, int digit, bool is_last) {
    const intmax_t so_far = c->is_in_number ? c->context : 0;
    c->context = so_far < INTMAX_MAX / 10 ? 10 * so_far + digit : INTMAX_MAX;
    c->is_in_number = !is_last;
}

/* ---- All together ---- */

void check_options_for_replacing(const options *o) {
    if (o->show != SHOW_LINES || o->invert || o->line_numbers || o->byte_offsets ||
        o->names == NAMES_ALWAYS || o->max_count != UINT64_MAX || o->before || o->after ||
        o->binary_files == BINARY_SKIPPED) {
        fail("replacing prints all the text, and cannot go with -A, -B, -C, -b, -c, -H, -I, -l, "
             "-L, -m, -n, -o, -q, -v, --json or --count-terms");
    }
}

static size_t count_sources(const options *o, bool of_allowed) {
    size_t count = 0;
    for (size_t i = 0; i < o->source_count; i++) {
        count += (o->sources[i].kind == ALLOWED_FILE) == of_allowed;
    }
    return count;
}

static void check_combination(const options *o) {
    const bool allows = count_sources(o, true) > 0;
    const struct {
        bool is_wrong;
        const char *message;
    } checks[] = {
        {(count_sources(o, false) > 0) + (o->table != NULL) + (o->load_path != NULL) > 1,
         "the terms come from -e and -f, or --replace, or --load, but only one of those"},
        {o->table && o->replacement, "--replace and --replace-with cannot go together"},
        {o->trusted && !o->load_path, "--trust goes only with --load"},
        {allows && o->load_path, "--allow must be given with --save, which keeps it"},
        {o->save_path && (o->load_path || o->path_count > 0 || o->rule_count > 0),
         "--save searches nothing, and takes no FILE, --include, --exclude or --load"},
        {o->save_path && (o->whole_lines || o->invert),
         "--save keeps only how terms match: give -x and -v with --load"},
        {(o->word_chars || o->non_word_chars) && !o->words,
         "--word-chars and --non-word-chars need -w"},
        {o->mode != HAY_LEFTMOST_LONGEST && (allows || o->whole_lines),
         "--overlapping and --merged cannot go with --allow or -x"},
        {o->lists.delimiter && !o->lists.column, "--delimiter needs --column"},
    };
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++) {
        if (checks[i].is_wrong) {
            fail("%s", checks[i].message);
        }
    }
}

static void apply_choices(options *o, const choices *c) {
    if (c->own_output != SHOW_LINES && (o->invert || !shows_lines_or_matches(o->show))) {
        fail("%s, and cannot go with -c, -l, -L, -q or -v",
             c->own_output == SHOW_JSON ? "--json prints the matches"
                                        : "--count-terms counts the matches");
    }
    o->show = c->own_output != SHOW_LINES ? c->own_output : o->show;
    const intmax_t before = c->before >= 0 ? c->before : c->context;
    const intmax_t after = c->after >= 0 ? c->after : c->context;
    if (shows_lines_or_matches(o->show) && (before >= 0 || after >= 0)) {
        o->before = before > 0 ? (uint64_t)before : 0;
        o->after = after > 0 ? (uint64_t)after : 0;
        o->group_separator = c->group_separator;
    }
    o->devices = o->follows_links && o->devices == DEVICES_IF_NAMED ? DEVICES_READ : o->devices;
}

options read_options(int argc, char **argv) {
    options o = {.sources = or_fail(calloc((size_t)argc + 1, sizeof *o.sources)),
                 .translation = or_fail(calloc((size_t)argc + 1, sizeof *o.translation)),
                 .mode = HAY_LEFTMOST_LONGEST,
                 .line_end = '\n',
                 .max_count = UINT64_MAX,
                 .label = "(standard input)"};
    o.utf8 = setlocale(LC_CTYPE, "") && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    choices c = {-1, -1, -1, .group_separator = "--"};
    const struct option *table = long_options();
    for (int code = 0, index = optind;
         (code = getopt_long(argc, argv, short_options, table, NULL)) != -1; index = optind) {
        if (code >= '0' && code <= '9') {
            take_digit(&c, code - '0',
                       optind > index && argv[optind - 1][0] == '-' && argv[optind - 1][1]);
            continue;
        }
        c.is_in_number = false;
        if (!take_terms_option(&o, code) && !take_matching_option(&o, code) &&
            !take_output_option(&o, &c, code) && !take_files_option(&o, code)) {
            end_at_option(code, argv[optind - 1]);
        }
    }
    if (count_sources(&o, false) == 0 && !o.table && !o.load_path) {
        if (optind >= argc) {
            fputs(USAGE "Try 'hayrake --help' for more information.\n", stderr);
            exit(EXIT_TROUBLE);
        }
        o.sources[o.source_count++] = (term_source){argv[optind++], TERMS_ARGUMENT};
    }
    o.paths = argv + optind;
    o.path_count = (size_t)(argc - optind);
    apply_choices(&o, &c);
    check_combination(&o);
    return o;
}
