/* The block loop runs a filter over a long text. It takes a block at a time, and marks its
 * candidates in a bitmap, in the groups that the prefilter passes. It does not branch on a
 * candidate, so each costs a few cycles rather than a misprediction. */
#ifndef HAY_SIMD_BLOCKS_TMPL_H
#define HAY_SIMD_BLOCKS_TMPL_H

#include "simd/prefilter_tmpl.h"

/* A block covers no more than this, so that a callback can soon stop the search. */
enum { MOST_BLOCK_STARTS = HAY_THRESHOLD(128 * 1024) };

typedef struct {
    const uint8_t *text; /* at its first start */
    size_t starts;       /* at least one */
    size_t enough;       /* it may end early once it has so many candidates */
    prefilter *prefilter;
    /* The needle's anchors and its sampler, which are set only if the filter is on its first
     * anchors. */
    const hay_anchors *anchors;
    sampler *sampler;
} text_block;

/* The next block of a scan, before the start `end`. */
HAY_INLINE text_block block_of(const hay_scan *scan, size_t end, prefilter *p) {
    HAY_ASSERT(scan->pos < end && scan->room > 0);
    return (text_block){scan->text + scan->pos,
                        hay_min(end - scan->pos, MOST_BLOCK_STARTS),
                        hay_min(scan->room, MOST_LISTED),
                        p,
                        NULL,
                        NULL};
}

HAY_INLINE bool has_anchors(const vec_filter *f) {
    return f->count == HAY_FIRST_ANCHORS;
}

/* Has the scan learned more anchors than the filter holds? */
HAY_INLINE bool has_further_anchors(const vec_filter *f, const text_block *b) {
    return has_anchors(f) && HAY_UNLIKELY(b->anchors->count > f->count);
}

/* The starts, in a constant number of vectors, that pass the filter and any further anchors. */
HAY_INLINE void mark_lanes(lanes *parts, size_t count, const vec_filter *f, const text_block *b,
                           const uint8_t *text, bool further) {
    HAY_UNROLL
    for (size_t part = 0; part < count; part++) {
        parts[part] = filter_lanes(f, f->count, text + part * VEC_BYTES);
    }
    if (!further) {
        return;
    }
    HAY_NO_UNROLL
    for (size_t i = f->count; i < b->anchors->count; i++) {
        const probe p = probe_at(b->sampler->pattern, b->anchors->offset[i], f->masked);
        HAY_UNROLL
        for (size_t part = 0; part < count; part++) {
            const vec bytes = vec_load(text + p.offset + part * VEC_BYTES);
            parts[part] = lanes_and(parts[part], probe_lanes(&p, bytes, f->masked));
        }
    }
}

/* The candidates among 64 starts. */
HAY_INLINE uint64_t mark_qword(const vec_filter *f, const text_block *b, const uint8_t *text) {
    lanes parts[VECS_PER_QWORD];
    mark_lanes(parts, VECS_PER_QWORD, f, b, text, has_further_anchors(f, b));
    return lanes_qword(parts);
}

/* The candidates in a block of fewer starts than that, after which the text may end. */
HAY_INLINE uint64_t mark_few(const vec_filter *f, const text_block *b) {
    if (!has_anchors(f)) {
        return filter_tiny_text(f, b->text, b->starts, b->starts);
    }
    uint64_t bits = hay_low_bits(b->starts);
    HAY_NO_UNROLL
    for (size_t i = 0; i < b->anchors->count; i++) {
        const probe p = probe_at(b->sampler->pattern, b->anchors->offset[i], f->masked);
        vec loaded[VECS_PER_QWORD];
        vec_load_qword(loaded, b->text + p.offset, b->starts);
        bits &= probe_qword(&p, loaded, f->masked);
    }
    return bits;
}

/* Marks the groups that have `passed`, which count from the start `at`, until there are enough
 * candidates. Returns the groups that are left. */
HAY_INLINE uint64_t mark_groups(const vec_filter *f, const text_block *b, sparse_bitmap *map,
                                bitmap_size *size, size_t at, uint64_t passed, bool further) {
    for (; passed && size->population < b->enough; passed &= passed - 1) {
        const size_t base = at + (size_t)hay_lowest_bit(passed) * GROUP_BYTES;
        lanes parts[GROUP_VECS];
        mark_lanes(parts, GROUP_VECS, f, b, b->text + base, further);
        add_qword(map, size, lanes_qword(parts), base);
        add_qword(map, size, lanes_qword(parts + VECS_PER_QWORD), base + QWORD_BITS);
    }
    return passed;
}

/* Fills the bitmap. Returns how many starts it covers, which is at least one. */
HAY_INLINE size_t mark_block(const vec_filter *f, const text_block b, sparse_bitmap *map) {
    enum { FEWEST_PREFILTERED = UNROLLED_GROUPS * GROUP_BYTES };
    hay_path_ran(HAY_PATH_BLOCKS);
    bitmap_size size = {0};
    if (b.starts < QWORD_BITS) {
        add_qword(map, &size, mark_few(f, &b), 0);
        finish_bitmap(map, size);
        return b.starts;
    }
    size_t at = starts_before_aligned(f, b.text);
    add_qword(map, &size, mark_qword(f, &b, b.text) & hay_low_bits(at), 0);
    while (b.starts - at >= FEWEST_PREFILTERED && size.population < b.enough &&
           size.count + b.prefilter->groups * GROUP_QWORDS <= MOST_QWORDS) {
        const size_t groups =
            hay_min(b.prefilter->groups, (b.starts - at) / FEWEST_PREFILTERED * UNROLLED_GROUPS);
        prefetch_pages(b.text + at, groups * GROUP_BYTES);
        uint64_t passed = 0;
        if (run_prefilter(b.prefilter, f, has_anchors(f) ? b.sampler : NULL, b.text + at, groups,
                          &passed)) {
            /* In one loop for both, gcc spills `passed`, and `needle-counts 1/whole` loses 30%. */
            const uint64_t left = has_further_anchors(f, &b)
                                      ? mark_groups(f, &b, map, &size, at, passed, true)
                                      : mark_groups(f, &b, map, &size, at, passed, false);
            at += (left ? hay_lowest_bit(left) : groups) * GROUP_BYTES;
        }
    }
    /* The block's tail is too short for the prefilter. Its last qword is moved back, to end with
     * the block. */
    const bool is_near_end = b.starts - at < FEWEST_PREFILTERED;
    for (; is_near_end && at < b.starts && size.population < b.enough && size.count < MOST_QWORDS;
         at = hay_min(at + QWORD_BITS, b.starts)) {
        const size_t base = hay_min(at, b.starts - QWORD_BITS);
        add_qword(map, &size, mark_qword(f, &b, b.text + base) >> (at - base), at);
    }
    finish_bitmap(map, size);
    return at;
}

#endif
