/* From an ISA to its kernels. */
#ifndef HAY_DISPATCH_TIERS_H
#define HAY_DISPATCH_TIERS_H

#include "simd/tier.h"

/* NULL if the ISA cannot run here. */
const hay_tier *hay_tier_for(hay_isa isa);

#endif
