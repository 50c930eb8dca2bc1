/* Compiles the kernels in plain C, for any target. */
#include "simd/vec/portable.h"

#include "simd/kernels_tmpl.h"
