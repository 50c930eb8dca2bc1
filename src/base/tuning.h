/* What a scan learns about its text. It bears on speed, never on answers; all zeros is a fresh
 * start. It outlives a match and a chunk, or the linear bound would not. */
#ifndef HAY_BASE_TUNING_H
#define HAY_BASE_TUNING_H

#include "base/word.h"

/* Six anchors make candidates rare even in DNA, and eight match the commonest short
 * needles whole. */
enum { HAY_MAX_ANCHORS = 8 };

/* The offsets of the needle bytes that the filter compares: distinct, and oldest first. */
typedef struct {
    size_t offset[HAY_MAX_ANCHORS];
    size_t count;
} hay_anchors;

/* A needle's critical factorisation: see two_way.h. */
typedef struct {
    size_t cut;        /* where the right part starts */
    size_t shift;      /* how far to move once the right part has matched; never 0 */
    bool periodic;     /* the shift is the needle's period, so what overlaps still matches */
    uint64_t alphabet; /* bit b % 64 is set for each byte b that the needle accepts anywhere */
} hay_two_way_plan;

/* Rests a method that has failed, for twice as long after each failure in a row. */
typedef struct {
    size_t pause; /* bytes until the next try */
    unsigned failures;
} hay_backoff;

typedef struct {
    hay_anchors anchors;
    hay_two_way_plan two_way; /* made on first need */
    size_t block;             /* how much text to filter at once */
    size_t waste;             /* cycles lost that one more anchor might have saved */
    size_t overrun;           /* cycles of verification beyond the linear budget */
    hay_backoff filter;       /* while it rests, Two-Way or a set's automaton searches alone */
    hay_backoff sampling;
    hay_backoff learning; /* of swapping anchors when there is no room for more */
    hay_backoff dropping; /* of doing with an anchor less */
} hay_tuning;

/* The longest rest is 2^6 times the first, so that a change in the text is still noticed. */
HAY_INLINE void hay_backoff_fail(hay_backoff *backoff, size_t first_pause) {
    enum { MOST_DOUBLINGS = 6 };
    backoff->pause = hay_min(first_pause, SIZE_MAX >> MOST_DOUBLINGS) << backoff->failures;
    backoff->failures += backoff->failures < MOST_DOUBLINGS;
}

/* Lets `bytes` of text go by. True once the rest is over. */
HAY_INLINE bool hay_backoff_pass(hay_backoff *backoff, size_t bytes) {
    backoff->pause = hay_sub_sat(backoff->pause, bytes);
    return backoff->pause == 0;
}

#endif
