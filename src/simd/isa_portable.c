#include "simd/vec_portable.h"

#include "simd/kernels.h"
