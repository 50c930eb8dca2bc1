/* Many needles in one pass. */
#include "suites/suites.h"
#include "support/words.h"

enum { TEXT_BYTES = 4 * MIB, MOST_NEEDLES = 50000, MER = 24, BUILDS_COUNT_FROM = 1000 };

static const size_t set_sizes[] = {4, 16, 64, 256, 1000, 10000, MOST_NEEDLES};

typedef enum { WORDS, MERS, MIXED, ONE_SHORT } set_kind;

static void fill_set(hay_needle *needles, size_t count, set_kind kind, corpus text) {
    rng random = {count};
    for (size_t i = 0; i < count; i++) {
        if (kind == WORDS) {
            needles[i] = corpus_words()[i];
        } else if (kind == MIXED) {
            needles[i] = corpus_cut(text, i == 0 ? 1 : rng_between(&random, 1, 32), &random);
        } else {
            needles[i] = corpus_cut(text, MER, &random);
        }
    }
    if (kind == ONE_SHORT) {
        needles[count / 2] = (hay_needle){"N", 1};
    }
}

/* How builds and memory compare with Hyperscan's, and how the build grows. */
static void weigh(table *t, const options *o, const cell *c, size_t count,
                  double *smaller_build_ns) {
    const result *ours = table_result(t, "auto");
    const result *theirs = table_result(t, "hyperscan");
    if (!ours) {
        return;
    }
    if (o->format == FORMAT_TABLE) {
        printf("    built in %.3g ms, %zu KiB", ours->build_ns / 1e6, ours->memory / KIB);
        printf(theirs ? "; Hyperscan in %.4g ms, %zu KiB\n" : "\n",
               theirs ? theirs->build_ns / 1e6 : 0, theirs ? theirs->memory / KIB : 0);
    }
    if (theirs && count >= BUILDS_COUNT_FROM) {
        table_tally(t, "build speed against Hyperscan", theirs->build_ns / ours->build_ns, c);
        table_tally(t, "memory against Hyperscan", (double)ours->memory / (double)theirs->memory,
                    c);
    }
    if (count == (size_t)10 * BUILDS_COUNT_FROM) {
        table_tally(t, "build time for 10 times the needles", ours->build_ns / *smaller_build_ns,
                    c);
    }
    *smaller_build_ns = count == BUILDS_COUNT_FROM ? ours->build_ns : 0;
}

static void run_kinds(const options *o, table_spec spec, hay_mode mode, set_kind first,
                      set_kind last) {
    static const char *const names[] = {"words", "24-mers", "mixed", "24-mers+1"};
    spec.layout = LAYOUT_GB_PER_S;
    spec.method.repeats = 5;
    table *t = table_open(o, spec);
    hay_needle *needles = allocate(MOST_NEEDLES, sizeof *needles);
    for (set_kind kind = first; kind <= last; kind++) {
        const corpus text = corpus_load(kind == WORDS || kind == MIXED ? ENGLISH : DNA, TEXT_BYTES);
        double smaller_build_ns = 0;
        for (size_t i = 0; i < COUNT_OF(set_sizes); i++) {
            cell c = {.text_name = text.name, .group = names[kind]};
            if (!table_wants(t, &c, "%s/%zu", names[kind], set_sizes[i])) {
                continue;
            }
            fill_set(needles, set_sizes[i], kind, text);
            query q = corpus_query(text, needles);
            q.needle_count = set_sizes[i];
            q.mode = mode;
            add_query(t, &c, q);
            if (spec.method.times_builds) {
                weigh(t, o, &c, set_sizes[i], &smaller_build_ns);
            }
        }
        free(text.data);
    }
    free(needles);
    table_close(t);
}

void run_sets(const options *o) {
    run_kinds(o,
              (table_spec){"sets", "sets: counting with overlaps, by kind and number of needles",
                           "auto,hyperscan,aho-corasick,read", "hyperscan",
                           .method.times_builds = true},
              HAY_OVERLAPPING, WORDS, MERS);
    run_kinds(o,
              (table_spec){"sets-first", "sets: leftmost first", "auto,aho-corasick,read",
                           .rivals = "aho-corasick"},
              HAY_LEFTMOST_FIRST, WORDS, MERS);
    run_kinds(o,
              (table_spec){"sets-longest", "sets: leftmost longest", "auto,aho-corasick,read",
                           .rivals = "aho-corasick"},
              HAY_LEFTMOST_LONGEST, WORDS, MERS);
    run_kinds(o,
              (table_spec){"sets-mixed", "sets: mixed lengths, with overlaps",
                           "auto,hyperscan,aho-corasick,read", .rivals = "hyperscan,aho-corasick"},
              HAY_OVERLAPPING, MIXED, ONE_SHORT);
    run_kinds(o,
              (table_spec){"sets-mixed-longest", "sets: mixed lengths, leftmost longest",
                           "auto,aho-corasick,read", .rivals = "aho-corasick"},
              HAY_LEFTMOST_LONGEST, MIXED, ONE_SHORT);
}

typedef enum { COMMON_PREFIX, COMMON_SUFFIX, ONE_ENDING, NESTED, HOSTILE_KINDS } hostile_kind;

enum { HOSTILE_COUNT = 2000, HOSTILE_LEN = 64, FLAW_LEN = 3 };

/* All but "a" are near misses in the text, which repeats `unit`. */
static size_t fill_hostile(hay_needle *needles, uint8_t *storage, hostile_kind kind,
                           const char *unit) {
    if (kind == NESTED) {
        fill_periodic(storage, HOSTILE_COUNT, unit);
        storage[HOSTILE_LEN - 1] = 'c';
        needles[0] = (hay_needle){storage, HOSTILE_LEN};
        needles[1] = (hay_needle){"a", 1};
        return 2;
    }
    rng random = {1};
    for (size_t i = 0; i < HOSTILE_COUNT; i++) {
        uint8_t *needle = storage + i * HOSTILE_LEN;
        const size_t len = kind == ONE_ENDING ? 8 + i % (HOSTILE_LEN - 8) : HOSTILE_LEN;
        fill_periodic(needle, len, unit);
        fill_random(needle + (kind == COMMON_SUFFIX ? 0 : len - FLAW_LEN), FLAW_LEN,
                    kind == ONE_ENDING ? "z" : "cdefghijklmnopqrstuvwxyz", &random);
        needles[i] = (hay_needle){needle, len};
    }
    return HOSTILE_COUNT;
}

void run_hostile_sets(const options *o) {
    static const char *const kinds[] = {"prefix", "suffix", "one-ending", "nested"};
    static const char *const modes[] = {"first", "longest", "overlap"};
    static const char *const units[] = {"a", "ab"};
    table *t = table_open(
        o, (table_spec){"sets-hostile", "sets: near misses in a text that repeats a or ab",
                        "auto,aho-corasick,read", "aho-corasick", .layout = LAYOUT_GB_PER_S});
    const corpus text = {"periodic", allocate(MIB + 1, 1), MIB};
    hay_needle *needles = allocate(HOSTILE_COUNT, sizeof *needles);
    uint8_t *storage = allocate(HOSTILE_COUNT, HOSTILE_LEN);
    for (size_t i = 0; i < HOSTILE_KINDS * COUNT_OF(units); i++) {
        const hostile_kind kind = (hostile_kind)(i / COUNT_OF(units));
        const char *unit = units[i % COUNT_OF(units)];
        fill_periodic(text.data, text.len, unit);
        query q = corpus_query(text, needles);
        q.needle_count = fill_hostile(needles, storage, kind, unit);
        for (q.mode = HAY_LEFTMOST_FIRST; q.mode <= HAY_OVERLAPPING; q.mode++) {
            cell c = {.text_name = text.name};
            if (table_wants(t, &c, "%s/%s/%s", kinds[kind], unit, modes[q.mode])) {
                add_query(t, &c, q);
            }
        }
    }
    free(storage);
    free(needles);
    free(text.data);
    table_close(t);
}
