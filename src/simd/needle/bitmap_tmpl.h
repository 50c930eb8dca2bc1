/* The second stage of the anchored kernel: marks the starts at which all the anchors match, in the
 * groups that the prefilter listed. This is Muła's "generic SIMD" search, with up to eight bytes.
 *
 * It never branches on the text. It fills a bitmap for later, so a candidate costs a few cycles
 * rather than a misprediction. */
#ifndef HAY_SIMD_NEEDLE_BITMAP_TMPL_H
#define HAY_SIMD_NEEDLE_BITMAP_TMPL_H

#include "simd/needle/prefilter_tmpl.h"

HAY_INLINE uint64_t word_of_anchors(const void *test, const uint8_t *text) {
    const anchor_test *t = test;
    return probes_word(t->probes, t->count, text, t->masked);
}

/* Where there is no prefilter, the groups follow one another. Then the first anchor's loads are
 * aligned, and the others' go through readers. The starts must go on for a word after the groups.
 */
HAY_INLINE size_t mark_consecutive(needle_block *b, const anchor_test *t) {
    const size_t skew = (uintptr_t)(b->text + t->probes->offset) % VEC_BYTES;
    const size_t first = WORD_BITS - skew;
    const size_t enough = b->enough;
    const size_t end = b->consecutive * GROUP_BYTES - WORD_BITS;
    const uint8_t *text = b->text + first;
    bitmap_size size = {0};
    add_word(&b->map, &size, word_of_anchors(t, b->text) & hay_low_bits(first), 0);
    vec_reader readers[HAY_MAX_ANCHORS];
    HAY_UNROLL
    for (size_t i = 1; i < t->count; i++) {
        readers[i] = reader_open(text + t->probes[i].offset);
    }
    size_t at = 0;
    for (; at < end && size.population < enough; at += WORD_BITS) {
        hay_prefetch((uintptr_t)text + t->probes->offset + at + PREFETCH_DISTANCE);
        lanes parts[VECS_PER_WORD];
        HAY_UNROLL
        for (size_t part = 0; part < VECS_PER_WORD; part++) {
            const size_t here = at + part * VEC_BYTES;
            parts[part] = probes_test(t->probes, 1, text + here, VEC_BYTES, t->masked);
            HAY_UNROLL
            for (size_t i = 1; i < t->count; i++) {
                const vec bytes = reader_next(&readers[i], here);
                parts[part] = lanes_and(parts[part], probe_test(&t->probes[i], bytes, t->masked));
            }
        }
        add_word(&b->map, &size, lanes_word(parts), first + at);
    }
    b->map.size = size;
    return first + at;
}

HAY_INLINE size_t mark_anchors(needle_block *b, size_t count, bool masked) {
    anchor_test test;
    load_anchors(&test, b->pattern, b->tuning->anchors.offset, count, masked);
    return b->consecutive ? mark_consecutive(b, &test)
                          : mark_listed_groups(&b->map, &b->groups, b->enough, word_of_anchors,
                                               &test, b->text, b->prefetch);
}

/* Turns the number of anchors into a constant, so that their probes stay in registers. */
HAY_INLINE size_t mark_unrolled(needle_block *b, bool masked) {
    switch (b->tuning->anchors.count) {
    case 1:
        return mark_anchors(b, 1, masked);
    case 2:
        return mark_anchors(b, 2, masked);
    case 3:
        return mark_anchors(b, 3, masked);
    case 4:
        return mark_anchors(b, 4, masked);
    case 5:
        return mark_anchors(b, 5, masked);
    case 6:
        return mark_anchors(b, 6, masked);
    case 7:
        return mark_anchors(b, 7, masked);
    default:
        return mark_anchors(b, HAY_MAX_ANCHORS, masked);
    }
}

/* Fills the bitmap. Returns how many listed groups it took, or how many consecutive starts. */
static HAY_NOINLINE size_t KERNEL(anchored_bitmap)(needle_block *b) {
    return b->pattern->ignored ? mark_unrolled(b, true) : mark_unrolled(b, false);
}

/* The same for fewer starts than a group, after which the text may end. */
static HAY_NOINLINE void KERNEL(anchored_bitmap_few)(needle_block *b, size_t starts) {
    const bool masked = b->pattern->ignored != NULL;
    bitmap_size size = {0};
    for (size_t base = 0; base < starts; base += WORD_BITS) {
        const size_t count = hay_min(starts - base, WORD_BITS);
        uint64_t word = hay_low_bits(count);
        for (size_t i = 0; i < b->tuning->anchors.count; i++) {
            const probe anchor = probe_at(b->pattern, b->tuning->anchors.offset[i], masked);
            vec parts[VECS_PER_WORD];
            vec_load_word(parts, b->text + base + anchor.offset, count);
            word &= probe_word(&anchor, parts, true);
        }
        add_word(&b->map, &size, word, base);
    }
    finish_bitmap(&b->map, size);
}

#endif
