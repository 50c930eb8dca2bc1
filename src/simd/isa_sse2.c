#include "simd/vec_sse2.h"

#include "simd/kernels.h"
