#include "simd/vec/portable.h"

#include "simd/kernels_tmpl.h"
