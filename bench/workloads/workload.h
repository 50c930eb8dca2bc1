/* A workload is a list of needles and a text to search, described in a line of a suite's table. */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include "workloads/corpus.h"
#include "workloads/generators.h"
#include "workloads/slices.h"
#include "workloads/word_lists.h"

/* How much of a text is taken, and in what pieces it is searched. */
typedef struct {
    enum {
        WHOLE,   /* in one call */
        LINES,   /* by a call for each */
        PACKETS, /* likewise */
        WINDOWS, /* all the needles search one before the next, so it stays in the cache */
        ROWS,    /* of a column */
        CHUNKS   /* of a stream */
    } kind;
    size_t text_len;
    size_t shortest, longest; /* of a piece */
} slicing;

/* The needles are those of all the sources that are set. */
typedef struct {
    const char *name;
    text_kind text;
    const char *typed;        /* needles with | between them */
    const char *single_bytes; /* each is a needle */
    size_t commonest;         /* this many of the commonest English words */
    generator *generate;      /* `count` of these */
    size_t count;
    size_t cut;         /* `count` pieces of the text, of this length */
    size_t least_cut;   /* if not 0, their lengths are drawn from here up to that */
    unsigned own_words; /* `count` distinct phrases of so many words, drawn from the text */
    list_kind list;     /* the first `count` of a list; all of it if `count` is 0 */
    unsigned planted;   /* the percentage of lines or rows that have a needle written into them */
    bool word_pairs;    /* `count` pairs of the text's words, as names are: few of them occur */
    bool alone;         /* the needles are sought one at a time, and not as a set */
    bool absent;        /* bytes of each needle are changed until it is nowhere in the text */
    bool all_cases;     /* each typed needle in every mix of capitals and small letters */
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
    hay_loose loose;
} workload;

/* The caller frees these with free_needles. Only needles from the text need that. If they cannot be
 * made absent, there are none. */
needle_list workload_needles(const workload *w, corpus text);
void free_needles(needle_list list);

/* A workload's needles and text in memory, with a query that points into them. */
typedef struct {
    needle_list needles;
    corpus text;
    sliced_text slices; /* of lines, packets or windows */
    int32_t *offsets;   /* of rows */
    query query;
} loaded_workload;

/* The query locates every match of all the needles; or in a column, asks which rows have one. */
loaded_workload workload_load(const workload *w, slicing how);

void workload_free(loaded_workload *loaded);

#endif
