/* The suite `lines`: a call for each line of a text, as a log filter makes. `set-lines` and
 * `set-compile` name two of its parts. Most workloads are asked
 * both "is there a match?" and "list them". In "few" cells a small share of the lines match, and in
 * "most" cells a needle is written into nine lines of ten. In "common" cells the text's own words
 * match. */
#include "suites/suites.h"

enum { FEW = 1, MOST = 90 };

static const workload one_needle[] = {
    {"word/few", LOGS, "segfault", .planted = FEW},
    {"word/most", LOGS, "segfault", .planted = MOST},
    {"phrase/few", LOGS, .typed = "Too many authentication failures"},
    {"phrase/most", LOGS, "Connection refused", .planted = MOST},
    {"word/common", LOGS, .typed = "user"},
    {"byte/few", LOGS, .typed = "!"},
    {"byte/common", LOGS, .typed = ":"},
    {"word/few", CODE, "TODO", .planted = FEW},
    {"word/most", CODE, "import", .planted = MOST},
    {"phrase/few", CODE, .typed = "unsigned long"},
    {"word/common", CODE, .typed = "const"},
    {"word/few", ENGLISH, .typed = "Milton"},
    {"word/most", ENGLISH, "Sherlock", .planted = MOST},
    {"phrase/few", ENGLISH, .typed = "in the form of"},
    {"word/common", ENGLISH, .typed = "the"},
    {"word/few", RUSSIAN, .typed = "счастье"},
    {"word/common", RUSSIAN, .typed = "не"},
};

#define LEVELS "FATAL|CRITICAL|panic"
#define ALERTS                                                                       \
    "segfault|timed out|out of memory|No space left|deadlock|Traceback|core dumped|" \
    "stack overflow|assertion|corrupt|unreachable|Broken pipe"

static const workload sets[] = {
    {"3/few", LOGS, LEVELS, .planted = FEW},
    {"3/most", LOGS, LEVELS, .planted = MOST},
    {"12/few", LOGS, ALERTS, .planted = FEW},
    {"12/most", LOGS, ALERTS, .planted = MOST},
    {"100/few", LOGS, .list = WORDS, .count = 100, .planted = FEW},
    {"100/most", LOGS, .list = WORDS, .count = 100, .planted = MOST},
    {"2500/few", LOGS, .generate = random_ipv4, .count = 2500, .planted = FEW},
    {"2500/most", LOGS, .generate = random_ipv4, .count = 2500, .planted = MOST},
    {"30000/few", LOGS, .generate = random_domain, .count = 30000, .lookalikes = true},
    {"30000/most", LOGS, .generate = random_domain, .count = 30000, .planted = MOST},
    {"8/few", CODE, .typed = "TODO|FIXME|XXX|HACK|strcpy|sprintf|gets(|alloca("},
    {"3/few", ENGLISH, .typed = "Sherlock|Watson|London"},
    {"3/common", ENGLISH, .typed = "the|and|of"},
    {"30/few", ENGLISH, .list = NAMES, .count = 30, .planted = FEW},
    {"30/most", ENGLISH, .list = NAMES, .count = 30, .planted = MOST},
    {"1000/few", ENGLISH, .list = WORDS, .count = 1000},
    {"30000/common", ENGLISH, .list = WORDS, .count = 30000},
};

static const workload other_scripts[] = {
    {"chinese/30-phrases", CHINESE, .count = 30, .cut = 12, .least_cut = 6, .valid_utf8 = true},
    {"chinese/3000-phrases", CHINESE, .count = 3000, .cut = 18, .least_cut = 9, .valid_utf8 = true},
    {"sayings/all-emoji", SAYINGS, .list = EMOJI, .planted = 10, .valid_utf8 = true},
    {"russian/all-emoji", RUSSIAN, .list = EMOJI, .planted = 10, .valid_utf8 = true},
};

static const workload sets_in_documents[] = {
    {"one-run-10", LETTERS,
     .typed = "abcdef|bcdefg|cdefgh|defghi|efghij|fghijk|ghijkl|hijklm|ijklmn|jklmno"},
    {"rare-short-32", ENGLISH, .generate = random_consonants, .count = 32},
};

/* Unicode also folds the Kelvin sign to k and the long s to s, and both take several bytes. */
static const workload caseless_words[] = {
    {"mistake", ENGLISH, "mistake", .unicode_case = true},
    {"king", ENGLISH, "king", .unicode_case = true},
    {"password", LOGS, "password", .unicode_case = true},
};

static void add_both(table *t, const char *group, const char *prefix, slicing how,
                     const workload *workloads, size_t count) {
    char any[CELL_NAME_BYTES];
    char list[CELL_NAME_BYTES];
    snprintf(any, sizeof any, "%s/{text}/{name}/any", prefix);
    snprintf(list, sizeof list, "%s/{text}/{name}/list", prefix);
    for (const workload *w = workloads; w < workloads + count; w++) {
        add_series(t, (series){any, group, how, .op = OP_CONTAINS}, w, 1);
        add_series(t, (series){list, group, how, .op = OP_EACH}, w, 1);
    }
}

/* Packets hardly resemble the words, which suits the quick filter. So they have a mean of their
 * own. */
void run_set_lines(const options *o) {
    static const workload words[] = {
        {"exact", .list = WORDS, .planted = FEW},
        {"caseless", .list = WORDS, .planted = FEW, .fold = true},
    };
    table *t =
        open_against_peers(o, "set-lines", "set-lines: words, a call for each line or packet",
                           HAYRAKE_LISTING "," SET_PEERS, LAYOUT_NS);
    series s = {"{text}/{count}/{name}/{mode}", "lines",
                usual_lines((size_t)2 * MIB),   OP_EACH,
                TEXTS(LOGS, SAYINGS),           NUMBERS(3, 30, 300, 1000, 3000, 30000),
                .modes = FIRST_AND_OVERLAPPING};
    add_series(t, s, EACH_OF(words));
    add_series(t, (series){"{name}/{mode}", "other scripts", s.how, OP_EACH, .modes = s.modes},
               EACH_OF(other_scripts));
    add_series(t,
               (series){"packets/{text}/{count}/{size}/{mode}",
                        "packets",
                        {PACKETS, .text_len = (size_t)2 * MIB},
                        OP_EACH,
                        TEXTS(BINARY, NOISE),
                        NUMBERS(3, 300, 3000, 30000),
                        .sizes = NUMBERS(200, 1000),
                        .spread = 25,
                        .modes = s.modes},
               words, 1);
    table_close(t);
}

void run_set_compile(const options *o) {
    static const workload compiled[] = {
        {"words", ENGLISH, .list = WORDS, .compiles_anew = true},
        {"urls", LOGS, .generate = random_url, .compiles_anew = true},
    };
    table *t = open_against_peers(o, "set-compile", "set-compile: compiling, and searching 10 KB",
                                  HAYRAKE "," QUICK_BUILD_PEERS, LAYOUT_NS);
    add_series(t,
               (series){"{name}/{count}",
                        NULL,
                        {PACKETS, 160000, 10000, 10000},
                        OP_EACH,
                        .counts = NUMBERS(2, 8, 32, 128, 1000)},
               EACH_OF(compiled));
    table_close(t);
}

void run_lines(const options *o) {
    const slicing lines = usual_lines((size_t)4 * MIB);
    table *t = open_against_peers(o, "lines", "lines: a call for each line, with one needle",
                                  HAYRAKE_LISTING "," SHORT_TEXT_PEERS ",libc-memchr", LAYOUT_NS);
    add_both(t, "one needle", "one", lines, EACH_OF(one_needle));
    add_both(t, "one needle", "one", (slicing){PACKETS, MIB, 28, 28},
             &(workload){"28-bytes/all", LOGS, "panic", .planted = 100}, 1);
    table_close(t);

    t = open_against_peers(o, "lines", "lines: a call for each line, with a set",
                           HAYRAKE_LISTING "," SET_PEERS, LAYOUT_NS);
    add_both(t, "sets", "set", lines, EACH_OF(sets));
    add_both(t, AWKWARD, AWKWARD "/10K", (slicing){PACKETS, (size_t)2 * MIB, 10000, 10000},
             EACH_OF(sets_in_documents));
    table_close(t);

    t = open_against_peers(o, "lines", "lines: a call for each line, with Unicode case",
                           HAYRAKE_LISTING "," CASE_PEERS, LAYOUT_NS);
    add_both(t, AWKWARD, AWKWARD "/case", lines, EACH_OF(caseless_words));
    table_close(t);
    run_set_lines(o);
    run_set_compile(o);
}
