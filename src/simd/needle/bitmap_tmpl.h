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

HAY_INLINE size_t mark_anchors(needle_block *b, size_t count, bool masked) {
    anchor_test test;
    load_anchors(&test, b->pattern, b->tuning->anchors.offset, count, masked);
    return mark_listed_groups(&b->map, &b->groups, b->enough, word_of_anchors, &test, b->text,
                              b->prefetch);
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

/* Fills the bitmap from the groups. Returns how many of them it took. */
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
