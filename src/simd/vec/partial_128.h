/* A load of 1 to 16 bytes that reads no others, for the ISAs that have no masked load. A whole
 * vector could reach past the end of the caller's buffer. */
#ifndef HAY_SIMD_VEC_PARTIAL_128_H
#define HAY_SIMD_VEC_PARTIAL_128_H

#include "base/qword.h"

#include <simde/x86/sse2.h>

HAY_INLINE simde__m128i load_partial_128(const uint8_t *bytes, size_t count) {
    if (count <= QWORD_BYTES) {
        return simde_mm_cvtsi64_si128((int64_t)qword_load_partial(bytes, count));
    }
    return simde_mm_set_epi64x((int64_t)qword_load_second(bytes, count),
                               (int64_t)qword_load(bytes));
}

#endif
