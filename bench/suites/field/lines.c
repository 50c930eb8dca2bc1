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

static void add_cells(table *t, const workload *w, bool is_set, slicing how) {
    const char *start = is_set ? "set" : "one";
    cell c = {.group = is_set ? "sets" : "one needle"};
    if (table_wants(t, &c, "%s/%s/%s/any", start, kind_name(w->text), w->name)) {
        add_slices(t, &c, w, how, OP_CONTAINS);
    }
    if (table_wants(t, &c, "%s/%s/%s/list", start, kind_name(w->text), w->name)) {
        add_slices(t, &c, w, how, OP_EACH);
    }
}

void run_lines(const options *o) {
    static const slicing lines = {SLICE_LINES, 10, 300, (size_t)4 * MIB};
    table *t = open_against_peers(o, "lines", "lines: a call for each line, with one needle",
                                  HAYRAKE "," SHORT_TEXT_PEERS ",libc-memchr", LAYOUT_NS);
    for (size_t i = 0; i < COUNT_OF(one_needle); i++) {
        add_cells(t, &one_needle[i], false, lines);
    }
    add_cells(t, &(workload){"28-bytes/all", LOGS, "panic", .planted = 100}, false,
              (slicing){SLICE_WINDOWS, 28, 28, MIB});
    table_close(t);

    t = open_against_peers(o, "lines", "lines: a call for each line, with a set",
                           HAYRAKE "," SET_PEERS, LAYOUT_NS);
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        add_cells(t, &sets[i], true, lines);
    }
    table_close(t);
}
