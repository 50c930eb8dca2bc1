/* A filter rules out starts, a vector of them at a time. It is either a few probes, each of which
 * compares one anchor of a needle (Muła's "generic SIMD" search), or a byte class. The scanner and
 * the block loop are written once, over this. */
#ifndef HAY_SIMD_FILTER_TMPL_H
#define HAY_SIMD_FILTER_TMPL_H

#include "plan/needle_plan.h"
#include "simd/bits_tmpl.h"
#include "simd/class_tmpl.h"

/* One byte of a pattern, in every lane. */
typedef struct {
    vec byte, ignored;
    size_t offset;
} probe;

/* `masked` says whether the pattern has bits to ignore. It is a constant wherever it appears. */
HAY_INLINE probe probe_at(const hay_pattern *pattern, size_t offset, bool masked) {
    HAY_ASSERT(offset < pattern->len && masked == (pattern->ignored != NULL));
    return (probe){vec_splat(pattern->bytes[offset]),
                   vec_splat(masked ? pattern->ignored[offset] : 0), offset};
}

HAY_INLINE lanes probe_lanes(const probe *p, vec bytes, bool masked) {
    return vec_equal(masked ? vec_or(bytes, p->ignored) : bytes, p->byte);
}

/* A bit for each of 64 loaded bytes that equals the probe's. Its offset plays no part. */
HAY_INLINE uint64_t probe_qword(const probe *p, const vec bytes[VECS_PER_QWORD], bool masked) {
    lanes parts[VECS_PER_QWORD];
    HAY_UNROLL
    for (size_t part = 0; part < VECS_PER_QWORD; part++) {
        parts[part] = probe_lanes(p, bytes[part], masked);
    }
    return lanes_qword(parts);
}

/* A filter in registers. `count` and `masked` must be constants, so that only one test is compiled.
 * Loops over the probes have a fixed bound: with `count` as theirs, clang keeps it in memory. */
typedef struct {
    size_t count; /* of the probes; 0 for a class */
    bool masked;
    probe probes[HAY_FIRST_ANCHORS];
    class_test bytes;
} vec_filter;

HAY_INLINE void filter_on_byte(vec_filter *f, uint8_t byte) {
    f->count = 1;
    f->masked = false;
    f->probes[0] = (probe){vec_splat(byte), vec_splat(0), 0};
}

HAY_INLINE void filter_on_anchors(vec_filter *f, const hay_pattern *pattern,
                                  const hay_anchors *anchors, bool masked) {
    f->count = HAY_FIRST_ANCHORS;
    f->masked = masked;
    HAY_UNROLL
    for (size_t i = 0; i < HAY_FIRST_ANCHORS; i++) {
        f->probes[i] = probe_at(pattern, anchors->offset[i], masked);
    }
}

/* The plan has its anchors' bytes at hand, so that their loads need not wait for the offsets. */
HAY_INLINE void filter_on_plan(vec_filter *f, const hay_needle_plan *plan, bool masked) {
    filter_on_anchors(f, &plan->pattern, &plan->anchors, masked);
    HAY_UNROLL
    for (size_t i = 0; i < HAY_FIRST_ANCHORS; i++) {
        f->probes[i].byte = vec_splat(plan->anchor_bytes[i]);
    }
}

HAY_INLINE void filter_on_class(vec_filter *f, const hay_byte_class *bytes, hay_class_form form) {
    f->count = 0;
    f->masked = false;
    f->probes[0].offset = 0;
    load_class(&f->bytes, bytes, form);
}

/* Which of a vector of starts pass the class, or the first `probes` probes? */
HAY_INLINE lanes filter_lanes(const vec_filter *f, size_t probes, const uint8_t *text) {
    if (f->count == 0) {
        return class_lanes(&f->bytes, vec_load(text));
    }
    lanes passed = probe_lanes(f->probes, vec_load(text + f->probes->offset), f->masked);
    HAY_UNROLL
    for (size_t i = 1; i < HAY_FIRST_ANCHORS; i++) {
        const probe *p = &f->probes[i];
        if (i < probes) {
            passed = lanes_and(passed, probe_lanes(p, vec_load(text + p->offset), f->masked));
        }
    }
    return passed;
}

/* A bit for each of a vector of starts that passes. */
HAY_INLINE uint64_t filter_bits(const vec_filter *f, const uint8_t *text) {
    return lanes_bits(filter_lanes(f, f->count, text));
}

/* Does any start of a group pass? The loads go in the search's order, or the hardware's prefetcher
 * loses track. */
HAY_INLINE bool filter_passes_group(const vec_filter *f, size_t probes, const uint8_t *group,
                                    direction way) {
    lanes any = filter_lanes(f, probes, group + next_starts(GROUP_BYTES, 0, VEC_BYTES, way));
    HAY_UNROLL
    for (size_t i = VEC_BYTES; i < GROUP_BYTES; i += VEC_BYTES) {
        any = lanes_or(
            any, filter_lanes(f, probes, group + next_starts(GROUP_BYTES, i, VEC_BYTES, way)));
    }
    return lanes_any(any);
}

/* The bits of all the starts in a text of 1 to 64 bytes. Without masked loads, the text is loaded
 * once, and each probe's bits are shifted into place. */
HAY_INLINE uint64_t filter_tiny_text(const vec_filter *f, const uint8_t *text, size_t len,
                                     size_t starts) {
    HAY_ASSERT(starts >= 1 && starts <= len && (VEC_MASKS_LOADS ? starts : len) <= QWORD_BITS);
    uint64_t bits = hay_low_bits(starts);
    vec loaded[VECS_PER_QWORD];
    lanes parts[VECS_PER_QWORD];
    if (VEC_MASKS_LOADS && f->count > 0) {
        HAY_UNROLL
        for (size_t i = 0; i < HAY_FIRST_ANCHORS; i++) {
            const probe *p = &f->probes[i];
            if (i < f->count) {
                const lanes next =
                    probe_lanes(p, vec_load_partial(text + p->offset, starts), f->masked);
                parts[0] = i ? lanes_and(parts[0], next) : next;
            }
        }
        return bits & lanes_bits(parts[0]);
    }
    vec_load_qword(loaded, text, len);
    if (f->count == 0) {
        HAY_UNROLL
        for (size_t part = 0; part < VECS_PER_QWORD; part++) {
            parts[part] = class_lanes(&f->bytes, loaded[part]);
        }
        return bits & lanes_qword(parts);
    }
    HAY_UNROLL
    for (size_t i = 0; i < HAY_FIRST_ANCHORS; i++) {
        if (i < f->count) {
            bits &= probe_qword(&f->probes[i], loaded, f->masked) >> f->probes[i].offset;
        }
    }
    return bits;
}

/* How many starts to pass, 1 to VEC_BYTES, until the first probe's loads are aligned. */
HAY_INLINE size_t starts_before_aligned(const vec_filter *f, const uint8_t *text) {
    return VEC_BYTES - (uintptr_t)(text + f->probes->offset) % VEC_BYTES;
}

#endif
