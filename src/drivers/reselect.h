/* The end of the selection step, for HAY_MERGED and for allowed terms. Both start from the matches
 * of HAY_LEFTMOST_LONGEST, whichever engine finds those, and select among them again:
 * - The matches of allowed terms are dropped.
 * - For HAY_MERGED the inner engine may overlap, and so gives the longest occurrence at every
 *   start. Those are joined into runs. No shorter occurrence could add to a run, so the time is
 *   linear however many occurrences there are. */
#ifndef HAY_DRIVERS_RESELECT_H
#define HAY_DRIVERS_RESELECT_H

#include "dispatch/engine.h"

typedef struct {
    hay_engine *inner;
    const uint64_t *allowed; /* a bit for each needle; or NULL, for HAY_MERGED */
} hay_reselect_plan;

hay_kernel hay_reselect;

/* Reports the scan's pending run, once the caller knows that no occurrence can join it. False means
 * stop. */
bool hay_end_run(hay_scan *scan);

#endif
