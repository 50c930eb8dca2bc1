/* Holds every algorithm, mode and operation against the oracle. It needs no test framework, so that
 * Criterion, a plain main under an emulator, and the fuzzers can all call it. */
#ifndef CONFORMANCE_HARNESS_H
#define CONFORMANCE_HARNESS_H

#include "conformance/guard_pages.h"
#include "conformance/oracle_chars.h"
#include "path_control.h"
#include "support/random.h"

typedef enum {
    DO_SEARCH = 1, /* find, rfind, count, each, replace, and the one-shot calls */
    DO_STREAM = 2,
    DO_COLUMN = 4,
    DO_CURSOR = 8,
    DO_EVERYTHING = DO_SEARCH | DO_STREAM | DO_COLUMN | DO_CURSOR
} operations;

typedef struct {
    hay_isa isa;
    unsigned effort; /* in percent: scales the number of generated problems */
    operations skipped;
    bool auto_only; /* for problems on which the references would take too long */
    guard_side side;
    rng random; /* also picks the cuts of streams and the rows of columns */
    size_t problems, failures;
    uint64_t saved_digest;   /* of all the searchers that were saved */
    const char *kernels[12]; /* those that were run, as described; then NULL */
} harness;

/* One searcher on one problem. */
typedef struct {
    harness *h;
    const problem *p;
    const char_oracle *chars;
    hay_options options;
    const hay_searcher *searcher;
    const match_list *occurrences, *matches;
} trial;

void check_problem(harness *h, problem p);
void check_needle(harness *h, const void *text, size_t len, const void *needle, size_t needle_len);

/* As check_problem, in one mode and with one algorithm. */
void check_one_searcher(harness *h, problem p, hay_mode mode, hay_algorithm algorithm);

/* Also streams the text in every way that two cuts can split it. */
void check_every_cut(harness *h, problem p);

/* Count a failure and describe it, unless `holds`. */
void expect(harness *h, bool holds, const char *what);
void expect_of(const trial *t, bool holds, const char *what);

/* The path must have run since forget_paths, which each check starts with; or must not have. */
void expect_path(harness *h, hay_path path);
void expect_no_path(harness *h, hay_path path);

bool same_match(const hay_match *a, const hay_match *b);
bool same_matches(const match_list *a, const match_list *b);

/* The operations, one file each. */
void try_search(const trial *t);
void try_one_shot(const trial *t);
void try_replace(const trial *t);
void try_cursor(const trial *t);
void try_stream(const trial *t);
void try_every_cut(const trial *t);
void try_column(const trial *t);
/* With a column's rows, and the bits that are right for them. */
void try_arrow(const trial *t, const int64_t *offsets, size_t rows, const uint8_t *right);

/* How many of `rounds` to run. Where they differ in kind, use a dealer instead. */
static inline size_t scaled(const harness *h, size_t rounds) {
    return rounds * h->effort / 100 + 1;
}

/* An emulator takes ten times as long. So at the low efforts that emulators are given, long texts
 * are shorter by this factor, and sweeps take steps of this size. */
static inline size_t thinning(const harness *h) {
    return h->effort < 10 ? 5 : 1;
}

#endif
