/* What a set's scan keeps from one run to the next: which filter works on its text, its
 * budget, and whether the trie or the automaton has the scan. */
#ifndef HAY_SIMD_SET_TUNING_H
#define HAY_SIMD_SET_TUNING_H

#include "automaton/trie_search.h"
#include "base/backoff.h"
#include "plan/set_plan.h"

/* A set's filters, cheapest first. The last is no filter at all. One needle's piece stands in for
 * its keys. */
typedef enum {
    HAY_ON_RARE_BYTES,
    HAY_ON_KEYS_QUICKLY,
    HAY_ON_KEYS,
    HAY_UNFILTERED,
    HAY_SET_FILTERS
} hay_set_filter;

typedef struct HAY_MAY_ALIAS {
    hay_trie_work work; /* first, where the trie looks for it */
    size_t block;       /* how many positions to filter at once, at most */
    size_t spacing;     /* 16 times the recent distance between matches that went to an array */
    size_t overrun;     /* the trie's steps beyond the linear budget */
    hay_set_filter filter;
    size_t slack;        /* cycles that its hits may cost beyond their share */
    hay_backoff retry;   /* of the cheapest filter */
    hay_backoff trie;    /* while it is paused, the automaton searches alone */
    bool finds;          /* the scan began as a search for one match */
    bool automaton_runs; /* so the scan's state is the automaton's, which may outlast the pause */
} hay_set_tuning;

HAY_ASSERT_FITS(hay_set_tuning, hay_tuning);

HAY_INLINE hay_set_tuning *set_tuning_of(hay_scan *scan) {
    return (hay_set_tuning *)(void *)&scan->tuning;
}

typedef enum { SET_GO_ON, SET_STOPPED, SET_WAITING, SET_HANDED_OVER, SET_FILTER_FAILED } set_status;

HAY_INLINE set_status status_of(hay_trie_status status) {
    return status == HAY_TRIE_DONE      ? SET_GO_ON
           : status == HAY_TRIE_STOPPED ? SET_STOPPED
                                        : SET_WAITING;
}

/* The first candidate that is not decided. */
HAY_INLINE size_t next_candidate(const hay_scan *scan) {
    return scan->pos + scan->known;
}

#endif
