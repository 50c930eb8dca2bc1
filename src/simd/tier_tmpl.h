/* Compiles the other kernels over the vector layer that was included before it, and lists them in
 * that ISA's tier. */
#ifndef HAY_SIMD_TIER_TMPL_H
#define HAY_SIMD_TIER_TMPL_H

#include "simd/fold_tmpl.h"
#include "simd/needle/each_tmpl.h"
#include "simd/needle/searcher_tmpl.h"
#include "simd/reference/references_tmpl.h"
#include "simd/rising_tmpl.h"
#include "simd/set/set_tmpl.h"
#include "simd/tier.h"

const hay_tier KERNEL(tier) = {
    .needle = &KERNEL(needle_tier),
    .byte = {KERNEL(find_byte), KERNEL(rfind_byte), KERNEL(each_byte), KERNEL(count_byte)},
    .exact = {KERNEL(find_exact), KERNEL(rfind_exact), KERNEL(each_exact), KERNEL(count_exact)},
    .masked = {KERNEL(find_masked), KERNEL(rfind_masked), NULL, NULL},
    .byte_set = {.find = KERNEL(find_in_byte_set), .rfind = KERNEL(rfind_in_byte_set)},
    .naive = HAY_NAMED(KERNEL(simd_naive)),
    .first_byte = HAY_NAMED(KERNEL(first_byte)),
    .set = HAY_NAMED(KERNEL(set)),
    .fold = KERNEL(fold),
    .ascii_prefix = KERNEL(ascii_prefix),
    .rises = KERNEL(rises),
    .shuffle_entries = VEC_SHUFFLES,
};

#endif
