#include "simd/vec/neon.h"

#include "simd/kernels_tmpl.h"
