/* Compiles the kernels for AVX-512. */
#include "simd/vec/avx512.h"

#include "simd/kernels_tmpl.h"
