/* From an ISA to its kernels. */
#ifndef HAY_DISPATCH_TIERS_H
#define HAY_DISPATCH_TIERS_H

#include "simd/tier.h"

#include <stdatomic.h>

/* NULL if the ISA cannot run here. */
const hay_tier *hay_tier_for(hay_isa isa);

/* The tier of HAY_ISA_BEST once it is known. Tiers are constant, so relaxed loads will do. */
extern HAY_INTERNAL const hay_tier *_Atomic hay_known_best_tier;

HAY_INLINE const hay_tier *hay_best_tier(void) {
    const hay_tier *tier = atomic_load_explicit(&hay_known_best_tier, memory_order_relaxed);
    return HAY_LIKELY(tier) ? tier : hay_tier_for(HAY_ISA_BEST);
}

#endif
