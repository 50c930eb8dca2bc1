/* What a set's scan has learnt about its text: which filter works, and on how long a block. */
#ifndef HAY_SIMD_SET_TUNING_H
#define HAY_SIMD_SET_TUNING_H

#include "base/backoff.h"
#include "plan/set_plan.h"

/* A set's filters, cheapest first. The last is no filter at all. A set of one needle has that
 * needle's own search in place of the filter on keys. */
typedef enum {
    HAY_ON_RARE_BYTES,
    HAY_ON_KEYS_QUICKLY,
    HAY_ON_KEYS,
    HAY_ON_WORDS,
    HAY_UNFILTERED,
    HAY_SET_FILTERS
} hay_set_filter;

typedef struct HAY_MAY_ALIAS {
    const hay_set_plan *plan; /* that it was learnt with, as terms can have two in one scan */
    hay_set_filter filter;
    size_t slack;      /* cycles that the filter's hits may cost beyond their share */
    hay_backoff retry; /* of the cheapest filter */
    size_t block;      /* how many positions to filter at once, at most */
    size_t spacing;    /* 16 times the recent distance between matches that went to an array */
    bool finds;        /* the scan began as a search for one match */
} hay_set_tuning;

HAY_ASSERT_FITS(hay_set_tuning, hay_tuning);

HAY_INLINE hay_set_tuning *set_tuning_of(hay_scan *scan) {
    return (hay_set_tuning *)(void *)&scan->tuning;
}

#endif
