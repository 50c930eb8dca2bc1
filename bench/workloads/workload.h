/* A workload is a list of needles and a text to search, described in a line of a suite's table. */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include "workloads/corpus.h"
#include "workloads/generators.h"
#include "workloads/slices.h"
#include "workloads/word_lists.h"

/* The needles are those of all the sources that are set. */
typedef struct {
    const char *name;
    text_kind text;
    const char *typed;        /* needles with | between them */
    const char *single_bytes; /* each is a needle */
    size_t commonest;         /* this many of the commonest English words */
    generator *generate;      /* `count` of these */
    size_t count;
    list_kind list;   /* the first `count` of a list; all of it if `count` is 0 */
    unsigned planted; /* the percentage of lines or rows that have a needle written into them */
    bool all_cases;   /* each typed needle in every mix of capitals and small letters */
    /* Every line of the text ends in something generated: now and then a needle, and otherwise a
     * lookalike, as a log has many URLs of which few are on a list. */
    bool lookalikes;
    bool valid_utf8; /* each invalid byte of the text becomes a space */
    bool bare;       /* with lookalikes: the lines hold nothing else */
    bool old_print;  /* an s is a long s, except at the end of a word */
    /* As in a query. */
    bool fold, unicode_case, compiles_anew;
    hay_boundary boundary;
    hay_mode mode;
} workload;

/* The caller frees these with free_needles. */
needle_list workload_needles(const workload *w);
void free_needles(needle_list list);

static inline hay_needle usual_replacement(void) {
    static const char replacement[] = "[redacted]";
    return (hay_needle){replacement, sizeof replacement - 1};
}

/* A workload's needles and text in memory, with a query that points into them. */
typedef struct {
    const workload *workload;
    needle_list needles;
    corpus text;
    sliced_text slices; /* set by workload_load_slices */
    int32_t *offsets;   /* set by workload_load_rows */
    query query;
} loaded_workload;

/* The query locates every match in the whole text. */
loaded_workload workload_load(const workload *w, size_t text_len);

/* The query locates every match, with a call for each slice. */
loaded_workload workload_load_slices(const workload *w, slicing how);

/* The query asks which rows of a column have a match. Their lengths are drawn from the range. */
loaded_workload workload_load_rows(const workload *w, size_t text_len, size_t shortest,
                                   size_t longest, rng random);

void workload_free(loaded_workload *loaded);

/* With the chance that `planted` gives, overwrites a part of a line with a needle, if that fits. */
void plant_needle(const loaded_workload *loaded, uint8_t *line, size_t len, rng *random);

#endif
