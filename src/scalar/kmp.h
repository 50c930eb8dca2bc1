/* Knuth-Morris-Pratt: after a mismatch, fall back to the longest prefix of the needle that still
 * matches, and never read a text byte twice. O(n), with a table of m entries. */
#ifndef HAY_SCALAR_KMP_H
#define HAY_SCALAR_KMP_H

#include "base/pattern.h"
#include "base/scan.h"

typedef struct hay_kmp_plan hay_kmp_plan;

/* The pattern must not be masked. NULL if memory runs out. */
const hay_kmp_plan *hay_kmp_compile(const hay_pattern *pattern, hay_arena *arena);

hay_kernel hay_kmp;

#endif
