#include "simd/vec_avx512.h"

#include "simd/kernels.h"
