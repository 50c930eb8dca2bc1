/* Which bytes of a needle to filter on: a first guess from how common bytes are in general. */
#ifndef HAY_PLAN_ANCHORS_H
#define HAY_PLAN_ANCHORS_H

#include "base/pattern.h"
#include "base/tuning.h"

/* The first, last and middle byte, without a look at them. */
HAY_INLINE hay_anchors hay_anchors_fixed(size_t len) {
    return (hay_anchors){{0, len - 1, len / 2}, hay_min(len, 3)};
}

/* The `wanted` most telling bytes among the first `horizon`, best first. Wildcards are left out, so
 * there may be fewer, but there is always one. */
hay_anchors hay_anchors_guess(const hay_pattern *pattern, size_t wanted, size_t horizon);

/* Adds the most telling offset `base + i` for which bit i of `choices` is set. None may be an
 * anchor yet. If there is no room, the oldest anchor goes. */
void hay_anchors_add(hay_anchors *anchors, const hay_pattern *pattern, size_t base,
                     uint64_t choices);

void hay_anchors_drop_oldest(hay_anchors *anchors);

#endif
