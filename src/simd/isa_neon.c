#include "simd/vec_neon.h"

#include "simd/kernels.h"
