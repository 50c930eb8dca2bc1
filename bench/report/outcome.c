/* A difference counts only if it is larger than both spreads. */
#include "report/outcome.h"

#include <math.h>

/* The placing of code and data alone moves a timing by this much, however steady its repeats. */
#define LEAST_MARGIN 0.02

bool is_disturbed(pace timing) {
    return timing.spread > BUSY_FROM || timing.time_lost > BUSY_FROM;
}

/* A spread may be NaN, which fmax ignores. */
double tie_margin(pace ours, pace theirs) {
    return fmax(LEAST_MARGIN, fmax(ours.spread, theirs.spread));
}

outcome outcome_of(pace ours, pace theirs) {
    if (is_disturbed(ours) || is_disturbed(theirs)) {
        return OUTCOME_BUSY;
    }
    if (fabs(ours.ns - theirs.ns) <= tie_margin(ours, theirs) * fmin(ours.ns, theirs.ns)) {
        return OUTCOME_TIE;
    }
    return ours.ns < theirs.ns ? OUTCOME_FASTER : OUTCOME_SLOWER;
}
