/* Exponential backoff: a method that fails is paused, for longer after each failure in a row. So it
 * wastes little time on a text that defeats it, and a text that changes is still noticed. */
#ifndef HAY_BASE_BACKOFF_H
#define HAY_BASE_BACKOFF_H

#include "base/qword.h"

typedef struct {
    size_t pause; /* bytes until the next try */
    unsigned failures;
} hay_backoff;

/* The longest pause is 2^6 times the first. */
HAY_INLINE void hay_backoff_fail(hay_backoff *backoff, size_t first_pause) {
    enum { MOST_DOUBLINGS = 6 };
    backoff->pause = hay_min(first_pause, SIZE_MAX >> MOST_DOUBLINGS) << backoff->failures;
    backoff->failures += backoff->failures < MOST_DOUBLINGS;
}

/* Lets `bytes` of text go by. True once the pause is over. */
HAY_INLINE bool hay_backoff_pass(hay_backoff *backoff, size_t bytes) {
    backoff->pause = hay_sub_sat(backoff->pause, bytes);
    return backoff->pause == 0;
}

#endif
