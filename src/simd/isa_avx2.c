#include "simd/vec_avx2.h"

#include "simd/kernels.h"
