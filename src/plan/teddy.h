/* Shares a group's keys out among Teddy's buckets, and fills the tables. See key_filter.h. */
#ifndef HAY_PLAN_TEDDY_H
#define HAY_PLAN_TEDDY_H

#include "plan/key_filter.h"

/* Takes the keys from group.min_len bytes up to `end_len`, and group.banks zeroed banks. */
void hay_teddy_fill(hay_teddy_bank *banks, hay_group group, size_t end_len, const hay_set_key *keys,
                    size_t count, bool fold, size_t shuffle_entries);

#endif
