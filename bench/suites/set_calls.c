/* The suites `set-lines`, `near-misses` and `set-compile`: sets where each call has little text,
 * where the text is full of near misses, and where compiling is timed too. */
#include "suites/suites.h"

static void add_line_cells(table *t, const char *text_name, text_kind text, slicing how) {
    static const size_t counts[] = {3, 30, 300, 3000, 30000};
    static const struct {
        const char *name;
        bool fold;
        hay_mode mode;
    } ways[] = {
        {"exact/first", false, HAY_LEFTMOST_FIRST},
        {"exact/overlap", false, HAY_OVERLAPPING},
        {"caseless/first", true, HAY_LEFTMOST_FIRST},
        {"caseless/overlap", true, HAY_OVERLAPPING},
    };
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        for (size_t way = 0; way < COUNT_OF(ways); way++) {
            const workload w = {.text = text,
                                .list = WORDS,
                                .count = counts[i],
                                .planted = 1,
                                .fold = ways[way].fold,
                                .mode = ways[way].mode};
            cell c = {.group = text_name};
            if (table_wants(t, &c, "%s/%zu/%s", text_name, w.count, ways[way].name)) {
                add_slices(t, &c, &w, how, OP_EACH);
            }
        }
    }
}

void run_set_lines(const options *o) {
    static const slicing lines = {SLICE_LINES, 30, 300, (size_t)2 * MIB};
    static const slicing packets = {SLICE_WINDOWS, 60, 1500, (size_t)2 * MIB};
    table *t =
        open_against_peers(o, "set-lines", "set-lines: words, a call for each line or packet",
                           HAYRAKE_LISTING "," SET_PEERS, LAYOUT_NS);
    add_line_cells(t, "logs", LOGS, lines);
    add_line_cells(t, "prose", ENGLISH, lines);
    add_line_cells(t, "binary", BINARY, packets);
    add_line_cells(t, "noise", NOISE, packets);
    table_close(t);
}

void run_near_misses(const options *o) {
    static const workload workloads[] = {
        {"record-urls", .generate = random_record_url},
        {"api-urls", .generate = random_api_url},
        {"paths", .generate = random_path},
        {"classes", .generate = random_class_name},
    };
    static const size_t counts[] = {3, 6, 20};
    table *t = open_against_peers(o, "near-misses", "near-misses: a few names among their siblings",
                                  HAYRAKE_LISTING "," SET_PEERS, LAYOUT_GB_PER_S);
    for (size_t kind = 0; kind < COUNT_OF(workloads); kind++) {
        workload w = workloads[kind];
        w.lookalikes = w.bare = true;
        for (size_t i = 0; i < COUNT_OF(counts); i++) {
            w.count = counts[i];
            for (hay_mode mode = HAY_LEFTMOST_FIRST; mode <= HAY_OVERLAPPING; mode++) {
                cell c = {0};
                if (table_wants(t, &c, "%s/%zu/%s", w.name, w.count, mode_name(mode))) {
                    add_set(t, &c, &w, MIB, OP_EACH, mode);
                }
            }
        }
    }
    table_close(t);
}

void run_set_compile(const options *o) {
    static const workload workloads[] = {
        {"words", ENGLISH, .list = WORDS, .compiles_anew = true},
        {"urls", LOGS, .generate = random_url, .compiles_anew = true},
    };
    static const size_t counts[] = {2, 8, 32, 128, 1000};
    table *t = open_against_peers(o, "set-compile", "set-compile: compiling, and searching 10 KB",
                                  HAYRAKE "," QUICK_BUILD_PEERS, LAYOUT_NS);
    for (size_t kind = 0; kind < COUNT_OF(workloads); kind++) {
        workload w = workloads[kind];
        for (size_t i = 0; i < COUNT_OF(counts); i++) {
            cell c = {0};
            w.count = counts[i];
            if (table_wants(t, &c, "%s/%zu", w.name, w.count)) {
                add_slices(t, &c, &w, (slicing){SLICE_WINDOWS, 10000, 10000, 160000}, OP_EACH);
            }
        }
    }
    table_close(t);
}
