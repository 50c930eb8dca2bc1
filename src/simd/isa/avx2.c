/* Compiles the kernels for AVX2. */
#include "simd/vec/avx2.h"

#include "simd/kernels_tmpl.h"
