/* The suites `set-lines`, `near-misses` and `set-compile`: sets where a call has little text, or
 * little to tell a match from the rest by. Each crosses its few lists with every option. */
#include "suites/suites.h"

static const size_t counts[] = {3, 30, 300, 3000, 30000};

static void add_line_cells(table *t, const char *text_name, workload w, slicing how) {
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
    for (size_t i = 0; i < COUNT_OF(counts) * COUNT_OF(ways); i++) {
        const size_t way = i % COUNT_OF(ways);
        cell c = {.group = text_name};
        w.count = counts[i / COUNT_OF(ways)];
        w.fold = ways[way].fold;
        w.mode = ways[way].mode;
        if (table_wants(t, &c, "%s/%zu/%s", text_name, w.count, ways[way].name)) {
            add_slices(t, &c, &w, how, OP_EACH);
        }
    }
}

void run_set_lines(const options *o) {
    static const slicing lines = {SLICE_LINES, 30, 300, (size_t)2 * MIB};
    static const slicing packets = {SLICE_WINDOWS, 60, 1500, (size_t)2 * MIB};
    table *t =
        open_against_peers(o, "set-lines", "set-lines: words, a call for each line or packet",
                           HAYRAKE_LISTING "," SET_PEERS, LAYOUT_NS);
    add_line_cells(t, "logs", (workload){.text = LOGS, .list = WORDS, .planted = 1}, lines);
    add_line_cells(t, "prose", (workload){.text = ENGLISH, .list = WORDS, .planted = 1}, lines);
    add_line_cells(t, "binary", (workload){.text = BINARY, .list = WORDS, .planted = 1}, packets);
    add_line_cells(t, "noise", (workload){.text = NOISE, .list = WORDS, .planted = 1}, packets);
    table_close(t);
}

void run_near_misses(const options *o) {
    static const workload workloads[] = {
        {"record-urls", .generate = random_record_url},
        {"api-urls", .generate = random_api_url},
        {"paths", .generate = random_path},
        {"classes", .generate = random_class_name},
    };
    static const size_t few[] = {3, 6, 20};
    table *t = open_against_peers(o, "near-misses", "near-misses: a few names among their siblings",
                                  HAYRAKE_LISTING "," SET_PEERS, LAYOUT_GB_PER_S);
    for (size_t i = 0; i < COUNT_OF(workloads) * COUNT_OF(few); i++) {
        workload w = workloads[i / COUNT_OF(few)];
        w.count = few[i % COUNT_OF(few)];
        w.lookalikes = w.bare = true;
        for (hay_mode mode = HAY_LEFTMOST_FIRST; mode <= HAY_OVERLAPPING; mode++) {
            cell c = {0};
            if (table_wants(t, &c, "%s/%zu/%s", w.name, w.count, mode_name(mode))) {
                add_set(t, &c, &w, MIB, OP_EACH, mode);
            }
        }
    }
    table_close(t);
}

/* Hyperscan would take milliseconds to compile each time. */
void run_set_compile(const options *o) {
    static const workload workloads[] = {
        {"words", ENGLISH, .list = WORDS},
        {"urls", LOGS, .generate = random_url},
    };
    static const size_t sizes[] = {2, 8, 32, 128, 1000};
    table *t = open_against_peers(o, "set-compile", "set-compile: compiling, and searching 10 KB",
                                  HAYRAKE ",aho-corasick,teddy,daachorse,regex", LAYOUT_NS);
    for (size_t i = 0; i < COUNT_OF(workloads) * COUNT_OF(sizes); i++) {
        workload w = workloads[i / COUNT_OF(sizes)];
        cell c = {0};
        w.count = sizes[i % COUNT_OF(sizes)];
        w.compiles_anew = true;
        if (table_wants(t, &c, "%s/%zu", w.name, w.count)) {
            add_slices(t, &c, &w, (slicing){SLICE_WINDOWS, 10000, 10000, 160000}, OP_EACH);
        }
    }
    table_close(t);
}
