/* Two-Way (Crochemore and Perrin): O(n + m) with no table, so it serves where nothing may be
 * allocated. The needle is cut in two at a critical position. The right part is compared first, and
 * a mismatch there allows a shift past it; the left part second, and then the shift is a period. */
#ifndef HAY_SCALAR_TWO_WAY_H
#define HAY_SCALAR_TWO_WAY_H

#include "base/pattern.h"
#include "base/scan.h"

/* A needle's critical factorisation. */
typedef struct {
    size_t cut;        /* where the right part starts */
    size_t shift;      /* how far to move once the right part has matched; never 0 */
    bool periodic;     /* the shift is the needle's period, so what overlaps still matches */
    uint64_t alphabet; /* bit b % 64 is set for each byte b that the needle accepts anywhere */
} hay_two_way_plan;

/* The pattern must not be masked. */
void hay_two_way_compile(hay_two_way_plan *plan, const hay_pattern *pattern);

/* True only if the needle has no such byte, so that no match can cover it. */
HAY_INLINE bool hay_two_way_lacks(const hay_two_way_plan *plan, uint8_t byte) {
    return !(plan->alphabet >> byte % 64 & 1);
}

/* As a hay_kernel, but tries only the starts before `end`. */
bool hay_two_way(hay_two_way_plan plan, const hay_pattern *pattern, hay_scan *scan, size_t end);

#endif
