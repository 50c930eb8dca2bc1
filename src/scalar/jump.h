/* Horspool's best case: a match cannot cover a byte that the needle lacks. So for as long as the
 * window's far byte is such a one, the window jumps a needle's length. Ordinary text stops that at
 * once. Runs that are one byte shorter than a long needle of them never do, and Two-Way, which
 * jumps too, would start too late: without this, `hostile runs/4096/1M` is 19 times as slow.
 *
 * To fall in step with such runs, the first window is compared whole, so a call costs O(m). */
#ifndef HAY_SCALAR_JUMP_H
#define HAY_SCALAR_JUMP_H

#include "scalar/two_way.h"

/* These functions narrow the starts [begin, end) from one side, and return the new begin or end.
 * They do nothing if the plan has not been made. */
size_t hay_jump_forward(const hay_two_way_plan *plan, const hay_pattern *pattern,
                        const uint8_t *text, size_t begin, size_t end);
size_t hay_jump_backward(const hay_two_way_plan *plan, const hay_pattern *pattern,
                         const uint8_t *text, size_t end);

#endif
