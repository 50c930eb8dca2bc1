/* The suites `sets`, `sets-backward` and `needle-counts`: up to 50,000 random needles. */
#include "suites/suites.h"

enum { TEXT_BYTES = 4 * MIB, MOST_NEEDLES = 50000, MER_LEN = 24 };

static const size_t set_sizes[] = {4, 16, 64, 256, 1000, 10000, MOST_NEEDLES};

typedef enum { ENGLISH_WORDS, MERS, MIXED, MERS_AND_A_BYTE } set_kind;

static void fill_set(hay_needle *needles, size_t count, set_kind kind, corpus text) {
    rng random = {count};
    for (size_t i = 0; i < count; i++) {
        if (kind == ENGLISH_WORDS) {
            needles[i] = word_list(WORDS).needles[i];
        } else if (kind == MIXED) {
            needles[i] = corpus_cut(text, i == 0 ? 1 : rng_between(&random, 1, 32), &random);
        } else {
            needles[i] = corpus_cut(text, MER_LEN, &random);
        }
    }
    if (kind == MERS_AND_A_BYTE) {
        needles[count / 2] = (hay_needle){"N", 1}; /* not a base, so it is absent */
    }
}

/* Records how a large set's build and memory compare with Hyperscan's, and how the build time grows
 * from 1,000 needles to 10,000. `smaller_build_ns` carries the first of those to the next call. */
static void compare_builds(table *t, const cell *c, size_t count, double *smaller_build_ns) {
    enum { LARGE_SET = 1000 };
    const result *ours = table_result(t, HAYRAKE);
    const result *theirs = table_result(t, "hyperscan");
    if (!ours) {
        return;
    }
    if (theirs && count >= LARGE_SET) {
        table_record(t, "build speed against Hyperscan", theirs->build.ns / ours->build.ns, c);
        table_record(t, "memory against Hyperscan", (double)ours->memory / (double)theirs->memory,
                     c);
    }
    if (count == (size_t)10 * LARGE_SET) {
        table_record(t, "build time for 10 times the needles", ours->build.ns / *smaller_build_ns,
                     c);
    }
    *smaller_build_ns = count == LARGE_SET ? ours->build.ns : 0;
}

static void run_kinds(const options *o, table_spec spec, operation op, hay_mode mode,
                      set_kind first, set_kind last) {
    static const char *const names[] = {"words", "24-mers", "mixed", "24-mers+1"};
    spec.method.repeats = 5;
    table *t = table_open(o, spec);
    hay_needle *needles = allocate(MOST_NEEDLES, sizeof *needles);
    for (set_kind kind = first; kind <= last; kind++) {
        const corpus text =
            corpus_load(kind == ENGLISH_WORDS || kind == MIXED ? ENGLISH : DNA, TEXT_BYTES);
        double smaller_build_ns = 0;
        for (size_t i = 0; i < COUNT_OF(set_sizes); i++) {
            cell c = {.text_name = text.name, .group = first < last ? names[kind] : NULL};
            if (!table_wants(t, &c, "%s/%zu", names[kind], set_sizes[i])) {
                continue;
            }
            fill_set(needles, set_sizes[i], kind, text);
            query q = corpus_query(text, needles);
            q.needle_count = set_sizes[i];
            q.op = op;
            q.mode = mode;
            add_query(t, &c, q);
            if (spec.method.repeats_builds) {
                compare_builds(t, &c, set_sizes[i], &smaller_build_ns);
            }
        }
        free(text.data);
    }
    free(needles);
    table_close(t);
}

static table_spec against_peers(const char *name, const char *title) {
    return (table_spec){name, title, HAYRAKE_LISTING "," SET_PEERS ",read",
                        .subjects = HAYRAKE_LISTING};
}

void run_sets(const options *o) {
    table_spec with_builds =
        against_peers("sets", "sets: listing with overlaps, by kind and number of needles");
    with_builds.method.repeats_builds = true;
    run_kinds(o, with_builds, OP_EACH, HAY_OVERLAPPING, ENGLISH_WORDS, MERS);
    run_kinds(o, against_peers("sets-count", "sets: counting with overlaps"), OP_COUNT,
              HAY_OVERLAPPING, ENGLISH_WORDS, ENGLISH_WORDS);
    run_kinds(o, against_peers("sets-first", "sets: leftmost first"), OP_EACH, HAY_LEFTMOST_FIRST,
              ENGLISH_WORDS, MERS);
    run_kinds(o, against_peers("sets-longest", "sets: leftmost longest"), OP_EACH,
              HAY_LEFTMOST_LONGEST, ENGLISH_WORDS, MERS);
    run_kinds(o, against_peers("sets-mixed", "sets: mixed lengths, with overlaps"), OP_EACH,
              HAY_OVERLAPPING, MIXED, MERS_AND_A_BYTE);
    run_kinds(o, against_peers("sets-mixed-longest", "sets: mixed lengths, leftmost longest"),
              OP_EACH, HAY_LEFTMOST_LONGEST, MIXED, MERS_AND_A_BYTE);
}

/* No peer searches backwards for a set, so the baseline is Hayrake's own loop of finds. */
void run_backward_sets(const options *o) {
    static const workload workloads[] = {
        {"bytes/rare", ENGLISH, .single_bytes = "<>#&@%~`"},
        {"bytes/common", MARKUP, .single_bytes = "<>&\"'=/"},
        {"words/absent", LOGS, .typed = "segfault|timed out|deadlock"},
        {"words/3", ENGLISH, .typed = "the|and|of"},
        {"words/common-100", ENGLISH, .commonest = 100},
        {"words/1000", ENGLISH, .list = WORDS, .count = 1000},
        {"words/30000", ENGLISH, .list = WORDS, .count = 30000},
        {"names/20", ENGLISH, .list = NAMES, .count = 20},
        {"urls/2000", LOGS, .generate = random_url, .count = 2000, .lookalikes = true},
    };
    table *t = open_against_engine(
        o, "sets-backward", "sets: a loop of rfinds, against a loop of finds", "auto-forward");
    for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
        for (hay_mode mode = HAY_LEFTMOST_FIRST; mode <= HAY_LEFTMOST_LONGEST; mode++) {
            cell c = {.needle_name = w->typed};
            if (table_wants(t, &c, "%s/%s", w->name, mode_name(mode))) {
                add_set(t, &c, w, MIB, OP_BACKWARD, mode);
            }
        }
    }
    table_close(t);
}

/* A quick look at each of the main kernels, for `bench/compare builds`. */
void run_needle_counts(const options *o) {
    static const workload workloads[] = {
        {"1", ENGLISH, .typed = "Milton"},
        {"10", ENGLISH, .list = WORDS, .count = 10},
        {"1000", ENGLISH, .list = WORDS, .count = 1000},
    };
    table *t = open_against_peers(o, "needle-counts", "needle-counts: words in English",
                                  HAYRAKE "," SET_PEERS, LAYOUT_GB_PER_S);
    for (const workload *w = workloads; w < workloads + COUNT_OF(workloads); w++) {
        add_whole_and_lines(t, (cell){.needle_name = w->typed}, w, GRID_TEXT_BYTES, OP_CONTAINS);
    }
    table_close(t);
}
