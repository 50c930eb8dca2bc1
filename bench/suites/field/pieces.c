/* The suite `pieces`: text that comes in small pieces, as the chunks of a stream or as the rows of
 * a column. */
#include "suites/suites.h"

#define ALERTS "segfault|timed out|out of memory|deadlock|Traceback|core dumped"

static void run_streams(const options *o) {
    static const workload workloads[] = {
        {"word", LOGS, .typed = "Googlebot"},
        {"phrase", LOGS, .typed = "Too many authentication failures"},
        {"common-word", ENGLISH, .typed = "the"},
        {"6-alerts", LOGS, .typed = ALERTS},
        {"100-names", ENGLISH, .list = NAMES, .count = 100, .mode = HAY_OVERLAPPING},
        {"1000-words", ENGLISH, .list = WORDS, .count = 1000, .mode = HAY_OVERLAPPING},
        {"2500-ipv4", LOGS, .generate = random_ipv4, .count = 2500, .lookalikes = true,
         .mode = HAY_LEFTMOST_LONGEST},
    };
    table *t = open_against_peers(o, "pieces", "pieces: streams, by the bytes in a chunk",
                                  HAYRAKE ",hyperscan,aho-corasick,daachorse", LAYOUT_GB_PER_S);
    add_series(t, (series){"stream/{name}/1", "streams", .how = {CHUNKS, (size_t)256 * KIB, 1, 1}},
               EACH_OF(workloads));
    add_series(t,
               (series){"stream/{name}/{size}",
                        "streams",
                        {CHUNKS, .text_len = (size_t)2 * MIB},
                        .sizes = NUMBERS(16, 64, 400)},
               EACH_OF(workloads));
    table_close(t);
}

static void record_against_rows(table *t, const cell *c) {
    record_speed_against(t, c, "auto-rows", "against Hayrake's own call for each row");
}

static void run_columns(table *t, const workload *workloads, size_t count) {
    add_series(t,
               (series){"column/{name}/{size}",
                        "columns",
                        {ROWS, .text_len = (size_t)4 * MIB},
                        .sizes = NUMBERS(16, 64, 400),
                        .spread = 25,
                        .after = record_against_rows},
               workloads, count);
    table_close(t);
}

/* A view holds a row of up to 12 bytes itself, and points to a longer one. */
static void run_mixed_views(const options *o) {
    static const workload workloads[] = {
        {"word", LOGS, "google", .planted = 1, .unicode_case = true},
        {"word-with-s", ENGLISH, "person", .unicode_case = true},
        {"6-alerts", LOGS, ALERTS, .planted = 1, .unicode_case = true},
    };
    table *t = open_against_peers(o, "pieces", "pieces: Unicode case, in views of 4 to 40 bytes",
                                  HAYRAKE ",auto-offsets," CASE_PEERS, LAYOUT_NS);
    for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
        cell c = {.needle_name = w->typed, .group = AWKWARD};
        if (table_wants(t, &c, AWKWARD "/mixed-views/%s", w->name)) {
            add_array_of_views(t, &c, w, 4, 40);
            record_speed_against(t, &c, "auto-offsets",
                                 "against Hayrake on the same rows with offsets");
        }
    }
    table_close(t);
}

void run_pieces(const options *o) {
    static const workload one_needle[] = {
        {"word/few", LOGS, "google", .planted = 1},
        {"word/all", LOGS, "google", .planted = 100},
        {"phrase/few", ENGLISH, .typed = "United States"},
        {"the/common", ENGLISH, .typed = "the"},
    };
    static const workload sets[] = {
        {"6-alerts/few", LOGS, ALERTS, .planted = 1},
        {"6-alerts/all", LOGS, ALERTS, .planted = 100},
        {"the-and-of/common", ENGLISH, .typed = "the|and|of"},
        {"1000-names/few", ENGLISH, .list = NAMES, .count = 1000},
        {"1000-names/all", ENGLISH, .list = NAMES, .count = 1000, .planted = 100},
    };
    run_streams(o);
    run_columns(open_against_peers(o, "pieces",
                                   "pieces: columns with one needle, by the bytes in a row",
                                   HAYRAKE ",auto-rows," COLUMN_PEERS, LAYOUT_GB_PER_S),
                one_needle, COUNT_OF(one_needle));
    run_columns(open_against_peers(o, "pieces", "pieces: columns with a set, by the bytes in a row",
                                   HAYRAKE ",auto-rows," SET_PEERS
                                           ",hyperscan-whole,aho-corasick-whole,teddy-whole",
                                   LAYOUT_GB_PER_S),
                sets, COUNT_OF(sets));
    run_mixed_views(o);
}
