/* A position in a stream's text is open while more text could give a match that starts there. Then
 * the bytes from there on are the start of a needle, or a whole needle whose word test waits for
 * the next character. */
#ifndef HAY_BASE_OPEN_H
#define HAY_BASE_OPEN_H

#include "base/scan.h"

/* Needles that repeat themselves can cost their length at every position. Once this many steps
 * are spent, a position counts as open untried. */
enum { HAY_FIRST_OPEN_STEPS = 64 * 1024, HAY_OPEN_STEPS_PER_BYTE = 16 };

/* Is `at` open? Takes what that cost from *steps_left, and may say yes if that reaches 0. */
typedef bool hay_open_test(const void *context, size_t at, size_t *steps_left);

/* The first open position in [from, to), or else the greater of the two. */
HAY_INLINE size_t hay_first_open(hay_open_test *is_open, const void *context, size_t from,
                                 size_t to) {
    size_t steps_left = HAY_FIRST_OPEN_STEPS;
    while (from < to && steps_left > 0 && !is_open(context, from, &steps_left)) {
        from++;
        steps_left += steps_left > 0 && steps_left < SIZE_MAX / 2 ? HAY_OPEN_STEPS_PER_BYTE : 0;
    }
    hay_path_ran_if(HAY_PATH_OPEN_UNTRIED, steps_left == 0);
    return from;
}

#endif
