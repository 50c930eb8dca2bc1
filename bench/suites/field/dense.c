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
    {"words+bytes", ENGLISH, .list = WORDS, .single_bytes = "abcdefghijklmnopqrstuvwxyz .,"},
    {"30000-terms", JAPANESE, .list = TERMS, .count = 30000, .valid_utf8 = true},
};

#define DENSE_PEERS SET_PEERS ",daachorse-chars,stringzilla"

void run_dense(const options *o) {
    table *t = open_against_peers(o, "dense", "dense: every match listed, in each mode",
                                  HAYRAKE_LISTING "," DENSE_PEERS, LAYOUT_GB_PER_S);
    add_series(t, (series){"listed/{name}/{mode}", "listed", whole(1), OP_EACH, .modes = ALL_MODES},
               EACH_OF(workloads));
    add_series(t,
               (series){AWKWARD "/{name}/{mode}", AWKWARD, whole(1), OP_EACH, .modes = ALL_MODES},
               EACH_OF(awkward));
    table_close(t);

    t = open_against_peers(o, "dense", "dense: a loop of finds, against the peers' iterators",
                           HAYRAKE "," DENSE_PEERS, LAYOUT_GB_PER_S);
    add_series(t,
               (series){"finds/{name}/{mode}", "by a loop of finds", whole(1), OP_FORWARD,
                        .modes = LEFTMOST_MODES},
               EACH_OF(workloads));
    table_close(t);
}
