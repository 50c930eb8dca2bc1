/* Rabin-Karp: slide a hash over the text, and look closer only where it equals the needle's.
 * Verified (Las Vegas), it is always right and takes O(n) plus O(m) for each hash hit. Unverified
 * (Monte Carlo), it always takes O(n), and is wrong for about one window in 10^9. */
#ifndef HAY_SCALAR_RABIN_KARP_H
#define HAY_SCALAR_RABIN_KARP_H

#include "base/pattern.h"
#include "base/scan.h"

typedef struct hay_rabin_karp_plan hay_rabin_karp_plan;

/* The pattern must not be masked. NULL if memory runs out. */
const hay_rabin_karp_plan *hay_rabin_karp_compile(const hay_pattern *pattern, bool fold,
                                                  bool verify, hay_arena *arena);

hay_kernel hay_rabin_karp;

#endif
