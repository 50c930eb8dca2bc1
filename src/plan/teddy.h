/* Builds the tables of Teddy, Hyperscan's shuffle-based filter, which key_filter.h describes. A
 * bucket passes every mix of its keys' bytes, so the keys are shared out greedily, each to the
 * bucket where it adds the fewest false hits. */
#ifndef HAY_PLAN_TEDDY_H
#define HAY_PLAN_TEDDY_H

#include "plan/key_filter.h"

/* Takes the group's keys, and group.banks zeroed banks. Returns whether all that they test is
 * ASCII. */
bool hay_teddy_fill(hay_teddy_bank *banks, hay_key_group group, const hay_key_list *keys);

#endif
