/* Compiles the kernels for SSE2. */
#include "simd/vec/sse2.h"

#include "simd/kernels_tmpl.h"
