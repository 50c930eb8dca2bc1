#include "options.h"

#include "output.h"
#include "reader/translation.h"

#include <getopt.h>
#include <inttypes.h>
#include <langinfo.h>
#include <locale.h>
#include <strings.h>
#include <unistd.h>

#define USAGE "Usage: hayrake [OPTION]... TERMS [FILE]...\n"

static const char help[] = USAGE
    "Print the lines that have any of the terms, as grep -F does. It is made for long lists.\n"
    "TERMS has one term a line. With no FILE, or -, it reads standard input; with -r, the\n"
    "working folder. Lists and files may be in UTF-16, or compressed with gzip.\n"
    "\n"
    "Terms:\n"
    "  -e, --regexp=TERMS         search for these, in place of the first argument\n"
    "  -f, --file=LIST            search for the lines of LIST, but for blank ones\n"
    "  -i, --ignore-case          ignore letter case\n"
    "  -w, --word-regexp          match only whole words\n"
    "  -x, --line-regexp          match only whole lines\n"
    "      --normalize            let Unicode's normal forms, ligatures and wide letters match\n"
    "      --ignore-accents       do that, and ignore accents\n"
    "      --ignore-spacing       let any run of white space match any other\n"
    "      --translate=X=Y        take the character X for Y, or with X= skip it\n"
    "  -F, --fixed-strings        accepted: terms are never regular expressions\n"
    "      --save=FILE            compile the terms into FILE, and search nothing\n"
    "      --load=FILE            search for the terms that were saved in FILE\n"
    "      --trust                map that file's tables at once; only for one of your own\n"
    "\n"
    "Output:\n"
    "  -v, --invert-match         select the lines that have no match\n"
    "  -m, --max-count=NUM        stop after NUM selected lines of a file\n"
    "  -o, --only-matching        print each match on a line of its own\n"
    "  -c, --count                print only each file's number of selected lines\n"
    "  -l, --files-with-matches   print only the names of files with a selected line\n"
    "  -L, --files-without-match  print only the names of the other files\n"
    "  -q, --quiet, --silent      print nothing, and stop at the first selected line\n"
    "  -n, --line-number          start each line with its number\n"
    "  -b, --byte-offset          and with its offset in bytes\n"
    "  -H, --with-filename        and with its file's name\n"
    "  -h, --no-filename          never do that\n"
    "      --color[=WHEN]         highlight matches: never, always, or auto for a terminal\n"
    "      --json                 print a line of JSON for each match, with its term\n"
    "      --replace=TABLE        print all the text with its matches replaced. Each line of\n"
    "                             TABLE has a term, a tab, and its replacement.\n"
    "\n"
    "Files:\n"
    "  -r, --recursive            search the files in folders\n"
    "  -a, --text                 print the lines of binary files too\n"
    "\n"
    "      --help                 print this\n"
    "  -V, --version              print the version\n"
    "\n"
    "The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.\n";

/* The codes of the options that have no letter. */
enum {
    COLOR = 256,
    JSON,
    REPLACE,
    SAVE,
    LOAD,
    TRUST,
    NORMALIZE,
    IGNORE_ACCENTS,
    IGNORE_SPACING,
    TRANSLATE,
    HELP
};

static const char short_options[] = ":e:f:iwxFvm:oclLqnbHhraV";

static const struct option long_options[] = {
    {"regexp", required_argument, NULL, 'e'},
    {"file", required_argument, NULL, 'f'},
    {"ignore-case", no_argument, NULL, 'i'},
    {"word-regexp", no_argument, NULL, 'w'},
    {"line-regexp", no_argument, NULL, 'x'},
    {"fixed-strings", no_argument, NULL, 'F'},
    {"invert-match", no_argument, NULL, 'v'},
    {"max-count", required_argument, NULL, 'm'},
    {"only-matching", no_argument, NULL, 'o'},
    {"count", no_argument, NULL, 'c'},
    {"files-with-matches", no_argument, NULL, 'l'},
    {"files-without-match", no_argument, NULL, 'L'},
    {"quiet", no_argument, NULL, 'q'},
    {"silent", no_argument, NULL, 'q'},
    {"line-number", no_argument, NULL, 'n'},
    {"byte-offset", no_argument, NULL, 'b'},
    {"with-filename", no_argument, NULL, 'H'},
    {"no-filename", no_argument, NULL, 'h'},
    {"recursive", no_argument, NULL, 'r'},
    {"text", no_argument, NULL, 'a'},
    {"version", no_argument, NULL, 'V'},
    {"color", optional_argument, NULL, COLOR},
    {"colour", optional_argument, NULL, COLOR},
    {"json", no_argument, NULL, JSON},
    {"replace", required_argument, NULL, REPLACE},
    {"save", required_argument, NULL, SAVE},
    {"load", required_argument, NULL, LOAD},
    {"trust", no_argument, NULL, TRUST},
    {"normalize", no_argument, NULL, NORMALIZE},
    {"ignore-accents", no_argument, NULL, IGNORE_ACCENTS},
    {"ignore-spacing", no_argument, NULL, IGNORE_SPACING},
    {"translate", required_argument, NULL, TRANSLATE},
    /* These abbreviations were valid in release 0.3.0, and later options would make them ambiguous.
     */
    {"ig", no_argument, NULL, 'i'},
    {"ign", no_argument, NULL, 'i'},
    {"igno", no_argument, NULL, 'i'},
    {"ignor", no_argument, NULL, 'i'},
    {"ignore", no_argument, NULL, 'i'},
    {"ignore-", no_argument, NULL, 'i'},
    {"n", no_argument, NULL, 'h'},
    {"no", no_argument, NULL, 'h'},
    {"tr", no_argument, NULL, TRUST},
    {"help", no_argument, NULL, HELP},
    {NULL, 0, NULL, 0},
};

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

/* As for grep, a negative count is no limit. */
static uint64_t read_count(const char *digits) {
    char *end = NULL;
    const intmax_t count = strtoimax(digits, &end, 10);
    if (end == digits || *end) {
        fail("invalid max count '%s'", digits);
    }
    return count < 0 ? UINT64_MAX : (uint64_t)count;
}

/* `word` is the last argument that getopt has finished with. For a letter in the middle of a group,
 * as in -Ei, that is the argument before the group. */
static _Noreturn void refuse(const char *word) {
    /* A known letter here stands for its long form with an argument too many, as in --count=3. */
    const bool is_long =
        optopt == 0 || optopt >= COLOR || (optopt != ':' && strchr(short_options, optopt));
    const char letter[] = {'-', (char)optopt, '\0'};
    fail("the option %s is not supported: see hayrake --help", is_long ? word : letter);
}

static void set_once(const char **path) {
    if (*path) {
        fail("--replace, --save and --load can each be given only once");
    }
    *path = optarg;
}

static void choose_output(options *o, output_kind kind) {
    /* Of -l and -L, the last one given wins. */
    if (kind > o->show || (kind == SHOW_FILES_WITH && o->show == SHOW_FILES_WITHOUT)) {
        o->show = kind;
    }
}

static void take_translation(options *o) {
    const char *fault = add_translation(o->translation, &o->loose.translate_count, optarg);
    if (fault) {
        fail("--translate=%s: %s", optarg, fault);
    }
    o->loose.translate = o->translation;
}

static void take_option(options *o, int code, const char *word) {
    switch (code) {
    case 'e':
    case 'f':
        o->sources[o->source_count++] = (term_source){optarg, code == 'f'};
        break;
    case 'i':
        o->ignore_case = true;
        break;
    case 'w':
        o->words = true;
        break;
    case 'x':
        o->whole_lines = true;
        break;
    case 'v':
        o->invert = true;
        break;
    case 'm':
        o->max_count = read_count(optarg);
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
    case 'n':
        o->line_numbers = true;
        break;
    case 'b':
        o->byte_offsets = true;
        break;
    case 'H':
        o->names = NAMES_ALWAYS;
        break;
    case 'h':
        o->names = NAMES_NEVER;
        break;
    case 'r':
        o->recursive = true;
        break;
    case 'a':
        o->binary_as_text = true;
        break;
    case COLOR:
        o->color = read_color(optarg);
        break;
    case REPLACE:
        set_once(&o->table);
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
    case 'F':
        break;
    case HELP:
        put_string(help);
        finish(EXIT_SUCCESS);
    case 'V':
        put_string("hayrake ");
        put_string(hay_version());
        put_string("\n");
        finish(EXIT_SUCCESS);
    case ':':
        fail("the option %s needs an argument", word);
    default:
        refuse(word);
    }
}

void check_options_for_table(const options *o) {
    if (o->show != SHOW_LINES || o->invert || o->line_numbers || o->byte_offsets ||
        o->names == NAMES_ALWAYS || o->max_count != UINT64_MAX) {
        fail(
            "replacing prints all the text, and cannot go with -b, -c, -H, -l, -L, -m, -n, -o, -q, "
            "-v or --json");
    }
}

static void check_combination(const options *o) {
    if ((o->source_count > 0) + (o->table != NULL) + (o->load_path != NULL) > 1) {
        fail("the terms come from -e and -f, or --replace, or --load, but only one of those");
    }
    if (o->trusted && !o->load_path) {
        fail("--trust goes only with --load");
    }
    if (o->save_path && (o->load_path || o->path_count > 0)) {
        fail("--save searches nothing, and takes neither a FILE nor --load");
    }
    if (o->save_path && (o->whole_lines || o->invert)) {
        fail("--save keeps only how terms match: give -x and -v with --load");
    }
}

options read_options(int argc, char **argv) {
    options o = {.sources = or_fail(calloc((size_t)argc + 1, sizeof *o.sources)),
                 .translation = or_fail(calloc((size_t)argc + 1, sizeof *o.translation)),
                 .max_count = UINT64_MAX};
    o.utf8 = setlocale(LC_CTYPE, "") && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    bool json = false;
    for (int code = 0; (code = getopt_long(argc, argv, short_options, long_options, NULL)) != -1;) {
        if (code == JSON) {
            json = true;
        } else {
            take_option(&o, code, argv[optind - 1]);
        }
    }
    if (o.source_count == 0 && !o.table && !o.load_path) {
        if (optind >= argc) {
            fputs(USAGE "Try 'hayrake --help' for more information.\n", stderr);
            exit(EXIT_TROUBLE);
        }
        o.sources[o.source_count++] = (term_source){argv[optind++], false};
    }
    if (json && (o.invert || !shows_lines_or_matches(o.show))) {
        fail("--json prints the matches, and cannot go with -c, -l, -L, -q or -v");
    }
    o.show = json ? SHOW_JSON : o.show;
    o.paths = argv + optind;
    o.path_count = (size_t)(argc - optind);
    check_combination(&o);
    return o;
}
