/* The suite `dense`: dictionaries that match nearly everywhere, as in tokenising and tagging. No
 * filter helps here, and the cost is in the automaton and in reporting the matches. */
#include "suites/suites.h"

static const workload workloads[] = {
    {"common-100", ENGLISH, .commonest = 100},
    {"all-words", ENGLISH, .list = DICTIONARY},
    {"japanese", JAPANESE, .list = TERMS, .valid_utf8 = true},
    {"markup-bytes", MARKUP, .single_bytes = "<>&\"'=/"},
    {"markup-tokens", MARKUP, .typed = "<!--|-->|</|/>|<|>|=\"|\"|&amp;|&lt;|&gt;|&"},
};

static const workload awkward[] = {
    {"long-words", ENGLISH, .list = WORDS},
    {"30000-terms", JAPANESE, .list = TERMS, .count = 30000, .valid_utf8 = true},
};

#define DENSE_PEERS SET_PEERS ",daachorse-chars,stringzilla"

/* A loop of finds has only the leftmost modes. */
static void add_modes(table *t, const char *group, const char *prefix, const workload *w,
                      operation op) {
    const hay_mode last = op == OP_EACH ? HAY_OVERLAPPING : HAY_LEFTMOST_LONGEST;
    for (hay_mode mode = HAY_LEFTMOST_FIRST; mode <= last; mode++) {
        cell c = {.group = group};
        if (table_wants(t, &c, "%s/%s/%s", prefix, w->name, mode_name(mode))) {
            add_set(t, &c, w, MIB, op, mode);
        }
    }
}

void run_dense(const options *o) {
    table *t = open_against_peers(o, "dense", "dense: every match listed, in each mode",
                                  HAYRAKE_LISTING "," DENSE_PEERS, LAYOUT_GB_PER_S);
    for (size_t i = 0; i < COUNT_OF(workloads); i++) {
        add_modes(t, "listed", "listed", &workloads[i], OP_EACH);
    }
    for (size_t i = 0; i < COUNT_OF(awkward); i++) {
        add_modes(t, AWKWARD, AWKWARD, &awkward[i], OP_EACH);
    }
    table_close(t);

    t = open_against_peers(o, "dense", "dense: a loop of finds, against the peers' iterators",
                           HAYRAKE "," DENSE_PEERS, LAYOUT_GB_PER_S);
    for (size_t i = 0; i < COUNT_OF(workloads); i++) {
        add_modes(t, "by a loop of finds", "finds", &workloads[i], OP_FORWARD);
    }
    table_close(t);
}
