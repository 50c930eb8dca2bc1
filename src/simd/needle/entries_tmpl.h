/* The entries to the kernel for one needle, for the shortcuts, which are in another object file. */
#ifndef HAY_SIMD_NEEDLE_ENTRIES_TMPL_H
#define HAY_SIMD_NEEDLE_ENTRIES_TMPL_H

#include "simd/bits_tmpl.h"
#include "simd/tier.h"

/* The kernel itself. Its plan is a hay_needle_plan. */
hay_kernel KERNEL(anchored);

/* For a needle of one exact byte. */
hay_planned_counter KERNEL(count_byte);

/* The nearest match after `done` starts, or HAY_NOT_FOUND. */
size_t KERNEL(find_by_kernel)(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                              size_t done, direction way);

#endif
