/* Reads the command line, and refuses what makes no sense. */
#include "options.h"

#include "engines.h"
#include "fail.h"
#include "other_build.h"
#include "reader/translation.h"
#include "support/memory.h"

#include <getopt.h>
#include <string.h>
#include <strings.h>

static const char help[] =
    "usage: bench/compare                      a short tour, on generated text\n"
    "       bench/compare --file FILE NEEDLE   every engine on your file; - is standard input\n"
    "       bench/compare SUITE...             benchmark suites\n"
    "       bench/compare fetch                get the suites' texts and peers into build/\n"
    "       bench/compare profile ARGUMENTS    run one engine on one workload under perf\n"
    "       bench/compare diff OLD NEW         compare two runs saved with --format json\n"
    "       bench/compare against WHAT ...     race a commit, or this build with PATH=on or "
    "PATH=off\n"
    "       bench/compare builds [CC...]       compare -O2, -Os and subproject builds with "
    "Release\n"
    "       bench/compare python [--cell P]    race the Python package against str, re and others\n"
    "       bench/compare cpp [FILE]           race the C++ header against C and std::search\n"
    "       bench/compare command [--cell P]   race the command against grep, ripgrep and ugrep\n"
    "       bench/compare plot FOLDER JSON...  draw the charts of saved runs\n"
    "\n"
    "NEEDLE is one of:\n"
    "  --needle TEXT       these bytes, as they are; repeat it to make a set\n"
    "  --needle-hex HEX    bytes in hex, with ? for any digit: '48 8B ?? 4?'\n"
    "  --needles LIST      a file with one needle a line\n"
    "and may come with:\n"
    "  --ignore-case       A-Z equal a-z\n"
    "  --unicode-case      ignore case in any script; the needles must be UTF-8\n"
    "  --whole-words       only where no letter, digit or _ of any script adjoins; likewise\n"
    "  --normalize         let Unicode's normal forms be equal; likewise\n"
    "  --ignore-accents    and letters with and without accents\n"
    "  --ignore-spacing    let any run of white space equal any other; likewise\n"
    "  --translate X=Y     let X be Y, or with X= nothing; repeat it for more; likewise\n"
    "  --overlapping       take every occurrence\n"
    "  --count             only count the matches, instead of locating each\n"
    "  --lines             make a call for each line\n"
    "  --contains          with --lines: only ask whether each line has a match\n"
    "\n"
    "Options:\n"
    "  --engine A,B        only these engines\n"
    "  --isa A,B           portable, sse2, avx2, avx512, neon, best (the default) or all;\n"
    "                      a suite takes one\n"
    "  --format F          table (the default), csv or json\n"
    "  --cell PATTERN      only the cells that match, such as 'english/*' or 'dense:*/first'\n"
    "  --repeats N         timed repeats, of which the median counts\n"
    "  --rotation N        needles in each cell of a grid\n"
    "  --against LIBRARY   race that shared build of Hayrake, and only the peers in --engine\n"
    "  --path PATH=on|off  force a path in that build, or switch it off\n"
    "\n"
    "Suites:\n"
    "  field               the seven suites of everyday work, and a summary:\n"
    "  typed lines lists dense large pieces terms\n"
    "  classic             the textbook algorithms' questions, answered by measurement\n"
    "  grid                8 texts by 8 needle lengths, counted; and likewise\n"
    "  each cuts absent backward byte caseless memory\n"
    "and the special cases:\n"
    "  short short-searcher byte-frequency hostile repetitive\n"
    "  sets sets-backward sets-hostile needle-counts set-lines near-misses set-compile\n"
    "  cursor stream column masked unicode unicode-lines loose rules-cost replace arrow\n"
    "\n"
    "The exit status is 1 if engines disagree, and 2 for bad input. See docs/benchmark.md.\n"
    "\n"
    "Engines:\n";

const char *isa_name(hay_isa isa) {
    static const char *const names[] = {"best", "portable", "sse2", "avx2", "avx512", "neon"};
    return names[isa];
}

bool is_listed(const char *list, const char *name) {
    const size_t len = strlen(name);
    for (const char *at = list; (at = strstr(at, name)); at++) {
        if ((at == list || at[-1] == ',') && (at[len] == ',' || !at[len])) {
            return true;
        }
    }
    return false;
}

static hay_isa isa_named(const char *name) {
    for (hay_isa isa = HAY_ISA_BEST; isa <= HAY_ISA_NEON; isa++) {
        if (strcasecmp(name, isa_name(isa)) == 0) {
            return isa;
        }
    }
    fail("unknown ISA '%s': choose from portable, sse2, avx2, avx512, neon, best and all", name);
}

/* The library silently ignores an unknown value of HAYRAKE_ISA. */
static void warn_of_unknown_isa_cap(void) {
    const char *cap = getenv("HAYRAKE_ISA");
    bool known = !cap || !*cap;
    for (hay_isa isa = HAY_ISA_PORTABLE; !known && isa <= HAY_ISA_NEON; isa++) {
        known = strcasecmp(cap, isa_name(isa)) == 0;
    }
    if (!known) {
        warn("HAYRAKE_ISA=%s is ignored: choose from portable, sse2, avx2, avx512 and neon", cap);
    }
}

/* Asks the library, so that HAYRAKE_ISA counts. A kernel's name ends in its ISA. */
static hay_isa best_isa(void) {
    hay_searcher *searcher = NULL;
    hay_searcher_new("a", 1, NULL, &searcher);
    const hay_isa isa = isa_named(strrchr(hay_searcher_describe(or_exit(searcher)), '_') + 1);
    hay_searcher_free(searcher);
    return isa;
}

static void choose_isas(options *o, const char *list) {
    bool wanted[HAY_ISA_NEON + 1] = {false};
    char *copy = or_exit(strdup(list));
    for (char *rest = copy, *name = NULL; (name = strsep(&rest, ","));) {
        const hay_isa isa = strcmp(name, "all") == 0 ? HAY_ISA_BEST : isa_named(name);
        if (!hay_isa_supported(isa)) {
            fail("this CPU cannot run %s", name);
        }
        if (isa != HAY_ISA_BEST && !strchr(list, ',')) {
            setenv("HAYRAKE_ISA", isa_name(isa), 1); /* for the one-shot calls */
        }
        wanted[isa == HAY_ISA_BEST ? best_isa() : isa] = true;
    }
    free(copy);
    for (hay_isa isa = HAY_ISA_NEON; isa > HAY_ISA_BEST; isa--) {
        if (wanted[isa] || (is_listed(list, "all") && hay_isa_supported(isa))) {
            o->isas[o->isa_count++] = isa;
        }
    }
}

static void check_engines(const char *list) {
    char *copy = or_exit(strdup(list));
    for (char *rest = copy, *name = NULL; (name = strsep(&rest, ","));) {
        if (!engine_named(name, HAY_ISA_PORTABLE).name) {
            fail("unknown engine '%s': --help lists them", name);
        }
    }
    free(copy);
}

static format format_named(const char *name) {
    static const char *const names[] = {"table", "csv", "json"};
    for (format f = FORMAT_TABLE; f <= FORMAT_JSON; f++) {
        if (strcmp(name, names[f]) == 0) {
            return f;
        }
    }
    fail("unknown format '%s': choose table, csv or json", name);
}

static size_t count_from(const char *flag_name, const char *text) {
    char *end = NULL;
    const long value = strtol(text, &end, 10);
    if (*end || value < 1 || value > MAX_REPEATS) {
        fail("%s takes a number from 1 to %d, not '%s'", flag_name, MAX_REPEATS, text);
    }
    return (size_t)value;
}

static void check_combination(const options *o) {
    const int needles = (o->needle_count > 0) + !!o->needle_hex + !!o->needle_list;
    if (o->file && o->suite_count) {
        fail("unexpected '%s': a suite does not go with --file, and a needle with spaces needs "
             "quotes",
             o->suites[0]);
    }
    if (o->file && needles != 1) {
        fail("--file needs exactly one of --needle, --needle-hex and --needles");
    }
    const bool is_loose = o->loose.normalize || o->loose.ignore_accents ||
                          o->loose.ignore_spacing || o->loose.translate_count > 0;
    if (!o->file && (needles || is_loose || o->ignore_case || o->unicode_case || o->whole_words ||
                     o->overlapping || o->count || o->lines)) {
        fail("a needle and the flags that come with it need --file (- is standard input)");
    }
    if (o->ignore_case && o->unicode_case) {
        fail("choose one of --ignore-case, for A-Z alone, and --unicode-case");
    }
    if ((o->unicode_case || o->whole_words || is_loose) && o->needle_hex &&
        strchr(o->needle_hex, '?')) {
        fail("--unicode-case, --whole-words and loose matching take no ? in a needle");
    }
    if (o->contains && (!o->lines || o->count)) {
        fail("--contains goes with --lines, and not with --count");
    }
    if (o->file && (o->cell || o->rotation)) {
        fail("--cell and --rotation are for suites, not for --file");
    }
    if (o->needle_list && strcmp(o->needle_list, "-") == 0 && strcmp(o->file, "-") == 0) {
        fail("--file and --needles cannot both be standard input");
    }
    if (o->suite_count && o->isa_count > 1) {
        fail("a suite runs on one ISA at a time");
    }
}

/* The flags whose values are checked or converted before they go into the options. */
typedef struct {
    const char *isa, *format, *repeats, *rotation, *against, *path;
    bool help;
} raw_flags;

/* A flag has `value` or `is_set`, except --needle, which may be repeated. */
typedef struct {
    const char *name;
    const char **value;
    bool *is_set;
} flag;

static void store_flag(const flag *f, options *o) {
    if ((f->value && *f->value) || (f->is_set && *f->is_set)) {
        const bool takes_list = strcmp(f->name, "engine") == 0 || strcmp(f->name, "isa") == 0;
        fail("--%s is given twice%s", f->name, takes_list ? ": put commas between the names" : "");
    }
    if (f->value) {
        *f->value = optarg;
    } else if (f->is_set) {
        *f->is_set = true;
    } else if (strcmp(f->name, "translate") == 0) {
        o->translation =
            with_room(o->translation, o->loose.translate_count, sizeof *o->translation);
        o->loose.translate = o->translation;
        const char *fault = add_translation(o->translation, &o->loose.translate_count, optarg);
        if (fault) {
            fail("--translate %s: %s", optarg, fault);
        }
    } else {
        o->needles = with_room(o->needles, o->needle_count, sizeof *o->needles);
        o->needles[o->needle_count++] = optarg;
    }
}

static void read_arguments(int argc, char **argv, options *o, raw_flags *raw) {
    const flag flags[] = {
        {"help", .is_set = &raw->help}, /* first, for -h */
        {"file", .value = &o->file},
        {.name = "needle"},
        {"needle-hex", .value = &o->needle_hex},
        {"needles", .value = &o->needle_list},
        {"ignore-case", .is_set = &o->ignore_case},
        {"unicode-case", .is_set = &o->unicode_case},
        {"whole-words", .is_set = &o->whole_words},
        {"normalize", .is_set = &o->loose.normalize},
        {"ignore-accents", .is_set = &o->loose.ignore_accents},
        {"ignore-spacing", .is_set = &o->loose.ignore_spacing},
        {.name = "translate"},
        {"overlapping", .is_set = &o->overlapping},
        {"count", .is_set = &o->count},
        {"lines", .is_set = &o->lines},
        {"contains", .is_set = &o->contains},
        {"engine", .value = &o->engines},
        {"isa", .value = &raw->isa},
        {"format", .value = &raw->format},
        {"cell", .value = &o->cell},
        {"repeats", .value = &raw->repeats},
        {"rotation", .value = &raw->rotation},
        {"against", .value = &raw->against},
        {"path", .value = &raw->path},
        {"perf-folder", .value = &o->perf_folder},
    };
    enum { FLAGS = COUNT_OF(flags) };
    struct option long_options[FLAGS + 1] = {{0}};
    for (int i = 0; i < FLAGS; i++) {
        long_options[i] = (struct option){
            flags[i].name, flags[i].is_set ? no_argument : required_argument, NULL, i};
    }
    for (int found = 0; (found = getopt_long(argc, argv, ":h", long_options, NULL)) != -1;) {
        if (found == ':') {
            fail("%s needs a value", argv[optind - 1]);
        }
        if (found == '?' && optopt >= FLAGS) { /* a letter, and not a long flag's index */
            fail("unknown flag -%c: see --help", optopt);
        }
        if (found == '?') {
            fail("unknown flag %s: see --help", argv[optind - 1]);
        }
        store_flag(&flags[found == 'h' ? 0 : found], o);
    }
    o->suites = argv + optind;
    o->suite_count = (size_t)(argc - optind);
}

options parse_options(int argc, char **argv) {
    options o = {0};
    raw_flags raw = {0};
    read_arguments(argc, argv, &o, &raw);
    if (raw.help) {
        fputs(help, stdout);
        list_engines();
        exit(EXIT_SUCCESS);
    }
    o.format = raw.format ? format_named(raw.format) : FORMAT_TABLE;
    o.repeats = raw.repeats ? count_from("--repeats", raw.repeats) : 0;
    o.rotation = raw.rotation ? count_from("--rotation", raw.rotation) : 0;
    o.against = raw.against != NULL;
    if (o.engines) {
        check_engines(o.engines);
    }
    warn_of_unknown_isa_cap();
    choose_isas(&o, raw.isa ? raw.isa : "best");
    check_combination(&o);
    /* The other build copies the environment, so choose_isas must have set HAYRAKE_ISA by now. */
    if (raw.against) {
        other_build_load(raw.against);
    }
    if (raw.path) {
        other_build_set_path(raw.path);
    }
    return o;
}
