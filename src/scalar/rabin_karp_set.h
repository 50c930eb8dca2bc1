/* Rabin-Karp for a set: one rolling hash for each distinct needle length, each looked up among the
 * needles' hashes. O(n) for each length, and O(m) for each hash hit that is verified. */
#ifndef HAY_SCALAR_RABIN_KARP_SET_H
#define HAY_SCALAR_RABIN_KARP_SET_H

#include "base/arena.h"
#include "base/scan.h"

typedef struct hay_rabin_karp_set_plan hay_rabin_karp_set_plan;

/* Takes at least one needle. Gives HAY_OK, HAY_ERR_LIMIT or HAY_ERR_MEMORY. */
hay_status hay_rabin_karp_set_compile(const hay_needle *needles, size_t count, hay_mode mode,
                                      bool fold, bool verify, hay_arena *arena,
                                      const hay_rabin_karp_set_plan **out);

hay_kernel hay_rabin_karp_set;

#endif
