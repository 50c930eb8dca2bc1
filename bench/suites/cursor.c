/* The suite `cursor`: pulling matches. With 64 a call, a cursor is held against hay_searcher_each.
 * With one a call, it is held against memchr's iterator. */
#include "suites/suites.h"

static const workload one_needle[] = {
    {"space", ENGLISH, .typed = " "},
    {"line-end", LOGS, .typed = "\n"},
    {"the", ENGLISH, .typed = "the"},
    {"which", ENGLISH, .typed = "which"},
    {"phrase", LOGS, .typed = "authentication failure"},
    {"rare-word", ENGLISH, .typed = "London"},
    {"absent-word", ENGLISH, .typed = "Sherlock"},
};

static const workload sets[] = {
    {"markup-bytes", MARKUP, .single_bytes = "<>&\"'=/"},
    {"errors", LOGS, .typed = "error|failed|denied|refused|invalid|timeout"},
    {"common-100", ENGLISH, .commonest = 100},
    {"1000-words", ENGLISH, .list = WORDS, .count = 1000},
    {"all-words", ENGLISH, .list = DICTIONARY},
};

static void add_cells(table *t, const char *group, const workload *workloads, size_t count) {
    for (const workload *w = workloads; w < workloads + count; w++) {
        cell c = {.group = group};
        if (table_wants(t, &c, "%s/%s", group, w->name)) {
            add_set(t, &c, w, MIB, OP_EACH, HAY_LEFTMOST_LONGEST);
        }
    }
}

void run_cursor(const options *o) {
    table *t = table_open(o, (table_spec){"cursor", "cursor: 64 matches a call, against each",
                                          "cursor,auto", .baseline = "auto"});
    add_cells(t, "one", one_needle, COUNT_OF(one_needle));
    add_cells(t, "set", sets, COUNT_OF(sets));
    table_close(t);

    t = table_open(o,
                   (table_spec){"cursor-1", "cursor: one match a call, against memchr's iterator",
                                "cursor-1,memchr,memchr-new", .layout = LAYOUT_GB_PER_S});
    add_cells(t, "one", one_needle, COUNT_OF(one_needle));
    table_close(t);
}
