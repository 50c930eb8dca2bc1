/* The suites, and what they share. docs/benchmark.md describes their workloads. */
#ifndef BENCH_SUITES_H
#define BENCH_SUITES_H

#include "report/table.h"
#include "support/memory.h"
#include "workloads/workload.h"

typedef void suite(const options *o);

suite run_file, run_tour, run_classic;
suite run_typed, run_lines, run_lists, run_dense, run_large, run_pieces, run_terms;
suite run_grid, run_each, run_absent, run_backward, run_byte, run_caseless, run_memory, run_cuts;
suite run_short, run_short_searcher, run_byte_frequency, run_hostile, run_repetitive;
suite run_sets, run_backward_sets, run_hostile_sets, run_needle_counts;
suite run_set_lines, run_near_misses, run_set_compile, run_unicode_lines, run_rules_cost;
suite run_stream, run_column, run_cursor, run_masked, run_unicode, run_replace, run_arrow;
suite run_loose;

/* A part of the suite `lists`, and two of `terms`. */
suite run_whole_words, run_odd_members;
void add_unmasked_signatures(table *t);

/* The engine that stands for Hayrake in the tables. */
#define HAYRAKE "auto"

/* Where matches are listed, the faster of the callback and the cursor counts. */
#define HAYRAKE_LISTING HAYRAKE ",cursor"

/* Field cells that were chosen because they are hard for Hayrake are in the group AWKWARD, and
 * their names start with it. ORDINARY is the group of the rest, where a suite has no finer ones. */
#define AWKWARD "awkward"
#define ORDINARY "ordinary"

/* The peers for one exact needle, for one byte, for sets, and for sets of single bytes. */
#define PEERS "memmem,strstr,stringzilla,memchr,memchr-new,hyperscan"
#define BYTE_PEERS "libc-memchr,stringzilla,memchr,memchr-new,hyperscan"
#define SET_PEERS "hyperscan," QUICK_BUILD_PEERS
#define BYTE_SET_PEERS SET_PEERS ",stringzilla,memchr,memchr-new"

/* The peers for sets where compiling is timed. Hyperscan would take milliseconds each time. */
#define QUICK_BUILD_PEERS "aho-corasick,teddy,daachorse,regex"

/* The peers that fold Unicode's case. */
#define CASE_PEERS "pcre2,hyperscan,regex,stringzilla"

/* memchr's iterator takes time to set up, so on short texts a loop of finds may be faster. */
#define SHORT_TEXT_PEERS PEERS ",memchr-loop,memchr-new-loop"

/* The peers for one needle in a column: row by row, and on the whole buffer. */
#define COLUMN_PEERS                                  \
    "memmem,stringzilla,memchr,memchr-new,hyperscan," \
    "stringzilla-whole,memchr-whole,memchr-new-whole,hyperscan-whole"

enum { USUAL_ROTATION = 32, GRID_TEXT_BYTES = 512 * KIB };

/* How many needles a cell has, unless --rotation says otherwise. */
static inline size_t rotation(const options *o, size_t usual) {
    return o->rotation ? o->rotation : usual;
}

/* A table of Hayrake against the fastest peer in `engines`, with a short time limit. */
table *open_against_peers(const options *o, const char *suite_name, const char *title,
                          const char *engines, layout how);

/* The same against one other engine. */
table *open_against_engine(const options *o, const char *suite_name, const char *title,
                           const char *other);

/* Records Hayrake's speed in the last cell, over that of another engine, if both were timed. */
void record_speed_against(table *t, const cell *c, const char *other, const char *label);

/* A series is a family of cells: one for each workload, and for each entry of each list below that
 * is not NULL. The lists take the place of the workload's own fields. */
typedef struct {
    /* Of the cells, with {name}, {text}, {count}, {cut}, {size} and {mode} filled in. {corpus} is
     * the text's name or else its stand-in's, and {kib} is the size in KiB. */
    const char *name;
    const char *group;
    slicing how;
    operation op; /* but a stream and a column have their own */
    const text_kind *texts;
    const size_t *counts, *cuts; /* only one of the two */
    const size_t *sizes;         /* of the pieces, give or take `spread` per cent */
    size_t spread;
    const hay_mode *modes;
    void (*after)(table *t, const cell *c); /* records more about a cell that was measured */
} series;

/* Each list ends in a value that no entry has. */
#define NO_MODE ((hay_mode)(HAY_MERGED + 1))
#define TEXTS(...) ((const text_kind[]){__VA_ARGS__, TEXT_KINDS})
#define NUMBERS(...) ((const size_t[]){__VA_ARGS__, 0})
#define MODES(...) ((const hay_mode[]){__VA_ARGS__, NO_MODE})
#define LEFTMOST_MODES MODES(HAY_LEFTMOST_FIRST, HAY_LEFTMOST_LONGEST)
#define FIRST_AND_OVERLAPPING MODES(HAY_LEFTMOST_FIRST, HAY_OVERLAPPING)
#define ALL_MODES MODES(HAY_LEFTMOST_FIRST, HAY_LEFTMOST_LONGEST, HAY_OVERLAPPING)

/* An array of workloads, as add_series takes it. */
#define EACH_OF(array) (array), COUNT_OF(array)

void add_series(table *t, series s, const workload *workloads, size_t count);

static inline slicing whole(size_t mib) {
    return (slicing){WHOLE, .text_len = mib * MIB};
}

static inline slicing usual_lines(size_t text_len) {
    return (slicing){LINES, text_len, 10, 300};
}

/* These measure a cell that table_wants has named. The last also frees what it is given. */
void add_queries(table *t, cell *c, const query *queries, size_t count);
void add_query(table *t, cell *c, query q);
void add_workload(table *t, cell *c, const workload *w, slicing how, operation op);
void add_loaded(table *t, cell *c, loaded_workload *loaded);

/* Asks which rows of an Arrow array of views have a match. Their lengths are drawn from the
 * range. */
void add_array_of_views(table *t, cell *c, const workload *w, size_t shortest, size_t longest);

/* Records Hayrake's memory and build time in the last cell, over those of the table's baseline. */
void record_build_costs(table *t, const cell *c);

const char *mode_name(hay_mode mode);

#endif
