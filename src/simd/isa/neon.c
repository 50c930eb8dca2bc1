/* Compiles the kernels for NEON. */
#include "simd/vec/neon.h"

#include "simd/kernels_tmpl.h"
