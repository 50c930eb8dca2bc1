/* The suite `lines`: a call for each line of a text, as a log filter makes. Each workload is asked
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

static const workload words_in_logs[] = {
    {"1000-words", LOGS, .list = WORDS, .count = 1000},
    {"3000-words", LOGS, .list = WORDS, .count = 3000},
    {"30000-words", LOGS, .list = WORDS, .count = 30000},
};

static const workload words_in_packets[] = {
    {"3000-words", BINARY, .list = WORDS, .count = 3000},
    {"3000-words", NOISE, .list = WORDS, .count = 3000, .planted = FEW},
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

static const workload compiled_each_time[] = {
    {"2-names", ENGLISH, "Milton|Dryden", .compiles_anew = true},
    {"2-alerts", LOGS, "segfault|refused", .compiles_anew = true},
};

static void add_cells(table *t, const char *group, const char *prefix, const workload *workloads,
                      size_t count, slicing how) {
    for (const workload *w = workloads; w < workloads + count; w++) {
        cell c = {.group = group};
        if (table_wants(t, &c, "%s/%s/%s/any", prefix, kind_name(w->text), w->name)) {
            add_slices(t, &c, w, how, OP_CONTAINS);
        }
        if (table_wants(t, &c, "%s/%s/%s/list", prefix, kind_name(w->text), w->name)) {
            add_slices(t, &c, w, how, OP_EACH);
        }
    }
}

void run_lines(const options *o) {
    static const slicing lines = {SLICE_LINES, 10, 300, (size_t)4 * MIB};
    static const slicing documents = {SLICE_WINDOWS, 10000, 10000, (size_t)2 * MIB};
    table *t = open_against_peers(o, "lines", "lines: a call for each line, with one needle",
                                  HAYRAKE_LISTING "," SHORT_TEXT_PEERS ",libc-memchr", LAYOUT_NS);
    add_cells(t, "one needle", "one", one_needle, COUNT_OF(one_needle), lines);
    add_cells(t, "one needle", "one", &(workload){"28-bytes/all", LOGS, "panic", .planted = 100}, 1,
              (slicing){SLICE_WINDOWS, 28, 28, MIB});
    table_close(t);

    t = open_against_peers(o, "lines", "lines: a call for each line, with a set",
                           HAYRAKE_LISTING "," SET_PEERS, LAYOUT_NS);
    add_cells(t, "sets", "set", sets, COUNT_OF(sets), lines);
    add_cells(t, AWKWARD, AWKWARD "/lines", words_in_logs, COUNT_OF(words_in_logs), lines);
    add_cells(t, AWKWARD, AWKWARD "/packets", words_in_packets, COUNT_OF(words_in_packets),
              (slicing){SLICE_WINDOWS, 200, 1400, (size_t)4 * MIB});
    add_cells(t, AWKWARD, AWKWARD "/10K", sets_in_documents, COUNT_OF(sets_in_documents),
              documents);
    table_close(t);

    t = open_against_peers(o, "lines", "lines: a call for each line, with Unicode case",
                           HAYRAKE_LISTING "," CASE_PEERS, LAYOUT_NS);
    add_cells(t, AWKWARD, AWKWARD "/case", caseless_words, COUNT_OF(caseless_words), lines);
    table_close(t);

    t = open_against_peers(o, "lines", "lines: compiling a set, and searching 10 KB with it",
                           HAYRAKE_LISTING "," QUICK_BUILD_PEERS, LAYOUT_NS);
    add_cells(t, AWKWARD, AWKWARD "/compile", compiled_each_time, COUNT_OF(compiled_each_time),
              documents);
    table_close(t);
}
