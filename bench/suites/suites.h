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

/* Two parts of the suite `terms`. */
suite run_odd_members;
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

/* Copies of a model query, each with one needle that is cut from the text at a seeded place. */
typedef struct {
    query *queries;
    hay_needle *needles;
    size_t count;
} needle_rotation;

needle_rotation cut_rotation(corpus text, size_t len, size_t count, query model);

/* Each of the add_ functions measures a cell that table_wants has named. */
void add_queries(table *t, cell *c, const query *queries, size_t count);
void add_query(table *t, cell *c, query q);

/* These two also free what they are given. */
void add_rotation(table *t, cell *c, needle_rotation cut);
void add_loaded(table *t, cell *c, loaded_workload *loaded);

/* The workload's needles as a set, in `len` bytes of its text. */
void add_set(table *t, cell *c, const workload *w, size_t len, operation op, hay_mode mode);

/* The workload's needles one at a time, in 4 MiB of its text that are cut into windows. All the
 * needles search a window before the next is begun, so the window stays in the cache as a text of
 * that size would. The whole is still too much for a branch predictor to learn. */
void add_windows(table *t, cell *c, const workload *w, size_t window, operation op);

/* The workload's needles as a set, with a call for each slice of its text. */
void add_slices(table *t, cell *c, const workload *w, slicing how, operation op);

/* Names and measures two cells like `c`. NAME/whole lists the matches in 512 KiB, and NAME/lines
 * makes a call for each line in `lines_bytes` of the text. */
void add_whole_and_lines(table *t, cell c, const workload *w, size_t lines_bytes,
                         operation lines_op);

/* Asks which rows of an Arrow array of views have a match. Their lengths are drawn from the
 * range. */
void add_array_of_views(table *t, cell *c, const workload *w, size_t shortest, size_t longest);

const char *mode_name(hay_mode mode);

#endif
