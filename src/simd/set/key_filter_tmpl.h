/* The two stages of a set's filter on keys, which plan/key_filter.h describes: Teddy, or hashed
 * grams as in Hyperscan's FDR, and then a look-up of each hit's prefix. They read up to
 * HAY_FILTER_READS bytes from each place, and never branch on them. */
#ifndef HAY_SIMD_SET_KEY_FILTER_TMPL_H
#define HAY_SIMD_SET_KEY_FILTER_TMPL_H

#include "base/paths.h"
#include "simd/set/copy_tmpl.h"

/* The first pass sets the qwords of the bitmap, and each later one adds to them. */
typedef struct {
    uint64_t *restrict bitmap;
    const uint8_t *text;
    size_t qwords;
    uint64_t kept; /* all ones in a later pass, else 0 */
} pass_work;

/* Without this call, clang-tidy does not see that its callers write to the bitmap. */
HAY_INLINE pass_work work_on(uint64_t *bitmap, const uint8_t *text, size_t qwords, uint64_t kept) {
    return (pass_work){bitmap, text, qwords, kept};
}

#if VEC_SHUFFLES
/* Keeps the buckets that have these bytes at one offset, whose tables are given. */
HAY_INLINE vec teddy_step(vec buckets, vec low, vec high, vec bytes, bool nibbles, bool ascii) {
    buckets = vec_and(buckets, ascii ? vec_look_up_ascii(low, bytes) : vec_look_up_low(low, bytes));
    return nibbles ? vec_and(buckets, vec_look_up_high(high, bytes)) : buckets;
}

/* Teddy on a group's vectors of places, whose first bytes are at text + at[i]. It clears the lanes
 * of those that pass. */
HAY_INLINE void teddy_group(lanes rejected[GROUP_VECS], const hay_filter_pass *pass, bool nibbles,
                            bool ascii, const uint8_t *text, const size_t at[GROUP_VECS]) {
    vec buckets[GROUP_VECS];
    HAY_UNROLL
    for (size_t v = 0; v < GROUP_VECS; v++) {
        buckets[v] = vec_splat(0xFF);
    }
    for (size_t i = 0; i < pass->offsets; i++) {
        const vec low = vec_table(&pass->bank->low[i]);
        const vec high = nibbles ? vec_table(&pass->bank->high[i]) : low;
        HAY_UNROLL
        for (size_t v = 0; v < GROUP_VECS; v++) {
            buckets[v] =
                teddy_step(buckets[v], low, high, vec_load(text + at[v] + i), nibbles, ascii);
        }
    }
    HAY_UNROLL
    for (size_t v = 0; v < GROUP_VECS; v++) {
        rejected[v] = lanes_and(rejected[v], vec_equal(buckets[v], vec_splat(0)));
    }
}

HAY_INLINE void teddy_qwords(pass_work work, const hay_teddy_bank *bank, size_t offsets,
                             bool nibbles, bool ascii) {
    vec low[HAY_MAX_OFFSETS];
    vec high[HAY_MAX_OFFSETS];
    HAY_UNROLL
    for (size_t i = 0; i < offsets; i++) {
        low[i] = vec_table(&bank->low[i]);
        high[i] = nibbles ? vec_table(&bank->high[i]) : low[i];
    }
    for (size_t w = 0; w < work.qwords; w++, work.text += QWORD_BITS) {
        lanes rejected[VECS_PER_QWORD];
        hay_prefetch((uintptr_t)work.text + PREFETCH_DISTANCE);
        HAY_UNROLL
        for (size_t v = 0; v < VECS_PER_QWORD; v++) {
            vec buckets = vec_splat(0xFF);
            HAY_UNROLL
            for (size_t i = 0; i < offsets; i++) {
                buckets = teddy_step(buckets, low[i], high[i],
                                     vec_load(work.text + v * VEC_BYTES + i), nibbles, ascii);
            }
            rejected[v] = vec_equal(buckets, vec_splat(0));
        }
        work.bitmap[w] = (work.bitmap[w] & work.kept) | ~lanes_qword(rejected);
    }
}

HAY_INLINE void teddy_offsets(pass_work work, const hay_filter_pass *pass, size_t offsets) {
    const bool ascii = VEC_SHUFFLES_ASCII && pass->ascii;
    if (offsets <= HAY_MAX_NIBBLES_OFFSETS && pass->kind == HAY_FILTER_NIBBLES) {
        ascii ? teddy_qwords(work, pass->bank, offsets, true, true)
              : teddy_qwords(work, pass->bank, offsets, true, false);
    } else {
        ascii ? teddy_qwords(work, pass->bank, offsets, false, true)
              : teddy_qwords(work, pass->bank, offsets, false, false);
    }
}

/* Turns the number of offsets into a constant, so that the tables stay in registers. */
static HAY_NOINLINE void KERNEL(set_teddy)(uint64_t *restrict bitmap, const uint8_t *text,
                                           size_t qwords, uint64_t kept,
                                           const hay_filter_pass *pass) {
    const pass_work work = work_on(bitmap, text - pass->behind, qwords, kept);
    switch (pass->offsets) {
    case 1:
        teddy_offsets(work, pass, 1);
        break;
    case 2:
        teddy_offsets(work, pass, 2);
        break;
    case 3:
        teddy_offsets(work, pass, 3);
        break;
    case 4:
        teddy_offsets(work, pass, 4);
        break;
    case 5:
        teddy_offsets(work, pass, 5);
        break;
    case 6:
        teddy_offsets(work, pass, 6);
        break;
    case 7:
        teddy_offsets(work, pass, 7);
        break;
    default:
        teddy_offsets(work, pass, HAY_MAX_OFFSETS);
    }
}
#endif

/* Half a qword at a time, so that the rejections which reach into the next half have room. */
HAY_INLINE void gram_qwords(pass_work work, const hay_filter_pass *pass, size_t stride,
                            uint64_t ignored, bool two_qwords) {
    enum { HALF = QWORD_BITS / 2 };
    const uint8_t *rejects = pass->rejects;
    const hay_hasher gram = pass->gram;
    const unsigned shift = pass->shift;
    const uint8_t *text = work.text + pass->offsets - 1;
    uint64_t rejected = 0;
    for (size_t w = 0; w < work.qwords; w++) {
        uint64_t qword = 0;
        hay_prefetch((uintptr_t)text + PREFETCH_DISTANCE);
        for (size_t half = 0; half < 2; half++, text += HALF) {
            HAY_UNROLL
            for (size_t i = 0; i < HALF; i += stride) {
                rejected |=
                    (uint64_t)rejects[hay_key_hash(gram, text + i, ignored, two_qwords) >> shift]
                    << i;
            }
            qword = qword >> HALF | rejected << HALF;
            rejected >>= HALF;
        }
        work.bitmap[w] = (work.bitmap[w] & work.kept) | ~qword;
    }
}

HAY_INLINE void gram_stride(pass_work work, const hay_filter_pass *pass, size_t stride,
                            uint64_t ignored) {
    if (pass->gram.gap) {
        gram_qwords(work, pass, stride, ignored, true);
    } else if (ignored) {
        gram_qwords(work, pass, stride, ignored, false);
    } else {
        gram_qwords(work, pass, stride, 0, false);
    }
}

static HAY_NOINLINE void KERNEL(set_grams)(uint64_t *restrict bitmap, const uint8_t *text,
                                           size_t qwords, uint64_t kept,
                                           const hay_filter_pass *pass, uint64_t ignored) {
    const pass_work work = work_on(bitmap, text - pass->behind, qwords, kept);
    switch (pass->stride) {
    case 1:
        gram_stride(work, pass, 1, ignored);
        break;
    case 2:
        gram_stride(work, pass, 2, ignored);
        break;
    case 4:
        gram_stride(work, pass, 4, ignored);
        break;
    default:
        gram_stride(work, pass, HAY_MAX_OFFSETS, ignored);
    }
}

/* The first stage: fills the bitmap's qwords for at least one place. The text must go on to the end
 * of their last qword, and HAY_FILTER_READS beyond; and start as far behind as the passes read. */
HAY_INLINE void mark_places(const hay_first_stage *stage, uint64_t ignored, uint64_t *bitmap,
                            const uint8_t *text, size_t places) {
    const size_t qwords = (places + QWORD_BITS - 1) / QWORD_BITS;
    for (size_t i = 0; i < stage->pass_count; i++) {
        const hay_filter_pass *pass = &stage->passes[i];
        const uint64_t kept = i ? UINT64_MAX : 0;
#if VEC_SHUFFLES
        if (pass->kind != HAY_FILTER_GRAMS) {
            hay_path_ran(HAY_PATH_TEDDY);
            KERNEL(set_teddy)(bitmap, text, qwords, kept, pass);
            continue;
        }
#endif
        hay_path_ran(HAY_PATH_GRAMS);
        KERNEL(set_grams)(bitmap, text, qwords, kept, pass, ignored);
    }
    bitmap[qwords - 1] &= hay_low_bits(places - (qwords - 1) * QWORD_BITS);
}

/* The same into a sparse bitmap, until it has MOST_LISTED hits. Returns how many places it did. */
HAY_INLINE size_t mark_keys(const hay_first_stage *stage, uint64_t ignored, sparse_bitmap *map,
                            const uint8_t *text, size_t places) {
    const size_t qwords = (places + QWORD_BITS - 1) / QWORD_BITS;
    uint64_t *bitmap = map->bits;
    mark_places(stage, ignored, bitmap, text, places);
    bitmap_size size = {0};
    /* The bitmap is compacted in place, as qwords only move down. */
    for (size_t first = 0; first < qwords; first += QWORD_BITS) {
        uint64_t occupied = occupied_qwords(bitmap + first, hay_min(qwords - first, QWORD_BITS));
        for (; occupied; occupied &= occupied - 1) {
            const size_t w = first + hay_lowest_bit(occupied);
            if (size.population >= MOST_LISTED) {
                map->size = size;
                return w * QWORD_BITS;
            }
            add_qword(map, &size, bitmap[w], w * QWORD_BITS);
        }
    }
    map->size = size;
    return places;
}

HAY_INLINE uint64_t prefix_hash(const hay_key_filter *filter, const hay_prefix *prefix,
                                const uint8_t *at, bool may_be_long) {
    return hay_key_hash(prefix->hasher, at + prefix->start, filter->ignored,
                        may_be_long && prefix->hasher.gap > 0);
}

HAY_INLINE bool has_prefix(const hay_key_filter *filter, const hay_prefix *prefix,
                           const uint8_t *at, uint64_t hash) {
    const hay_followers *entry = &filter->followers[hash >> filter->prefix_shift];
    return entry->next[0] >> at[prefix->next[0]] % 16 & entry->next[1] >> at[prefix->next[1]] % 16 &
           1;
}

/* Most lists have one prefix, and in lists of words it fits in 8 bytes. The second stage takes that
 * as a constant. */
typedef enum { ONE_SHORT_PREFIX, ONE_PREFIX, ANY_PREFIXES } prefix_shape;

HAY_INLINE prefix_shape shape_of(const hay_key_filter *filter) {
    return filter->prefix_count > 1       ? ANY_PREFIXES
           : filter->prefixes->hasher.gap ? ONE_PREFIX
                                          : ONE_SHORT_PREFIX;
}

/* The second stage, for one hit. */
HAY_INLINE bool has_any_prefix(const hay_key_filter *filter, const uint8_t *at,
                               prefix_shape shape) {
    bool found = false;
    for (size_t k = 0; k < (shape == ANY_PREFIXES ? filter->prefix_count : 1); k++) {
        const hay_prefix *prefix = &filter->prefixes[k];
        found |= has_prefix(filter, prefix, at,
                            prefix_hash(filter, prefix, at, shape != ONE_SHORT_PREFIX));
    }
    return found;
}

HAY_INLINE size_t keep_prefixed(const hay_key_filter *filter, const uint8_t *text,
                                uint32_t *restrict hits, size_t count, prefix_shape shape) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t hit = hits[i];
        hits[kept] = hit;
        kept += has_any_prefix(filter, text + hit, shape);
    }
    return kept;
}

/* Keeps the hits that pass the second stage. Returns how many. */
static HAY_NOINLINE size_t KERNEL(set_prefixes)(const hay_key_filter *filter, const uint8_t *text,
                                                uint32_t *restrict hits, size_t count) {
    switch (shape_of(filter)) {
    case ONE_SHORT_PREFIX:
        return keep_prefixed(filter, text, hits, count, ONE_SHORT_PREFIX);
    case ONE_PREFIX:
        return keep_prefixed(filter, text, hits, count, ONE_PREFIX);
    default:
        return keep_prefixed(filter, text, hits, count, ANY_PREFIXES);
    }
}

/* The distances of the keys that may lie at a hit which the second stage has kept. */
HAY_INLINE hay_distances distances_at(const hay_key_filter *filter, const uint8_t *at) {
    hay_distances all = HAY_NO_DISTANCES;
    for (size_t k = 0; k < filter->prefix_count; k++) {
        const uint64_t hash = prefix_hash(filter, &filter->prefixes[k], at, true);
        const hay_distances these =
            filter->distances_of[hay_hash_below(hash, filter->distance_count)];
        const uint8_t absent = (uint8_t)(has_prefix(filter, &filter->prefixes[k], at, hash) - 1);
        all = hay_distances_join(
            all, (hay_distances){these.least | absent, these.most & (uint8_t)~absent});
    }
    return all;
}

#endif
