/* The filter on keys reads before and after the places that it tests. So near either end of a text
 * it reads a copy, which has zeros around it. */
#ifndef HAY_SIMD_SET_COPY_TMPL_H
#define HAY_SIMD_SET_COPY_TMPL_H

#include "plan/key_filter.h"
#include "simd/bits_tmpl.h"

/* A copy holds a whole packet of `set-lines noise`, which is quicker than a second block. */
enum { COPIED_BYTES = 1536 };

typedef struct {
    uint8_t bytes[HAY_FILTER_READS + COPIED_BYTES + HAY_PADDING + VEC_BYTES];
} text_copy;

HAY_INLINE void store_zeros(uint8_t *to, size_t count) {
    HAY_UNROLL
    for (size_t i = 0; i < count; i += VEC_BYTES) {
        vec_store(to + i, vec_splat(0));
    }
}

/* Copies at least one byte, with few branches on how many they are, and puts zeros after them. */
HAY_INLINE void copy_before_zeros(uint8_t *to, const uint8_t *text, size_t len) {
    store_zeros(to + len, HAY_PADDING);
    if (len < VEC_BYTES || (VEC_MASKS_LOADS && len == VEC_BYTES)) {
        vec_store(to, vec_load_partial(text, len));
        return;
    }
    for (size_t done = 0; done < len; done += GROUP_BYTES) {
        HAY_UNROLL
        for (size_t i = 0; i < GROUP_BYTES; i += VEC_BYTES) {
            const size_t at = hay_min(done + i, len - VEC_BYTES);
            vec_store(to + at, vec_load(text + at));
        }
    }
}

/* The same for up to COPIED_BYTES, with zeros before them too. Returns the first. */
HAY_INLINE const uint8_t *copy_padded(text_copy *copy, const uint8_t *text, size_t len) {
    store_zeros(copy->bytes, HAY_FILTER_READS);
    copy_before_zeros(copy->bytes + HAY_FILTER_READS, text, len);
    return copy->bytes + HAY_FILTER_READS;
}

/* Returns an address at which a filter can safely read the *count places from `first` on, and
 * `behind` bytes before them. That is in the text, or else in the copy. It may lower *count, but
 * never below a KiB. */
HAY_INLINE const uint8_t *readable_places(text_copy *copy, const hay_scan *scan, size_t behind,
                                          size_t first, size_t *count) {
    enum { MOST_PLACES = COPIED_BYTES - 2 * HAY_FILTER_READS };
    const uint8_t *text = scan->text;
    const size_t rest = scan->len - first;
    const size_t before = hay_min(first, behind);
    if (before == behind && (scan->padded || *count + HAY_PADDING <= rest)) {
        return text + first;
    }
    if (before == behind && rest > COPIED_BYTES - before) {
        *count = hay_min(*count, (rest - HAY_FILTER_READS) / QWORD_BITS * QWORD_BITS);
        return text + first;
    }
    *count = before + rest <= COPIED_BYTES ? *count : hay_min(*count, MOST_PLACES);
    const size_t copied = before + hay_min(rest, *count + HAY_FILTER_READS);
    return copy_padded(copy, text + first - before, copied) + before;
}

#endif
