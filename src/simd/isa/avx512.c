#include "simd/vec/avx512.h"

#include "simd/kernels_tmpl.h"
