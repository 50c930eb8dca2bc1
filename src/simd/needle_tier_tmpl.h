/* Compiles the one-shot calls and the kernel for one needle, over the vector layer that was
 * included before it. They get their own object file, which a static program can link alone. */
#ifndef HAY_SIMD_NEEDLE_TIER_TMPL_H
#define HAY_SIMD_NEEDLE_TIER_TMPL_H

#include "simd/needle/anchored_tmpl.h"
#include "simd/needle/oneshot_tmpl.h"
#include "simd/tier.h"

const hay_needle_tier KERNEL(needle_tier) = {
    .find = KERNEL(find),
    .rfind = KERNEL(rfind),
    .anchored = HAY_NAMED(KERNEL(anchored)),
};

#endif
