/* The naive search: try every start, and compare until a byte differs. O(n m). */
#ifndef HAY_SCALAR_NAIVE_H
#define HAY_SCALAR_NAIVE_H

#include "base/scan.h"

/* Its plan is a hay_pattern. */
hay_kernel hay_naive;

#endif
