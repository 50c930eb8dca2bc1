/* The second stage of the anchored kernel: marks the starts at which all the anchors match, in the
 * groups that the prefilter listed. This is Muła's "generic SIMD" search, with up to eight bytes.
 *
 * It never branches on the text. It fills a bitmap for later, so a candidate costs a few cycles
 * rather than a misprediction. */
#ifndef HAY_SIMD_NEEDLE_BITMAP_TMPL_H
#define HAY_SIMD_NEEDLE_BITMAP_TMPL_H

#include "simd/needle/prefilter_tmpl.h"

/* The work on one block of text, from its first start. */
typedef struct {
    const hay_pattern *pattern;
    const hay_anchors *anchors;
    const uint8_t *text;
    size_t enough; /* candidates after which to stop */
    bool prefetch;
    group_list groups;
    sparse_bitmap map;
} needle_block;

HAY_INLINE size_t mark_groups(needle_block *b, size_t anchor_count, bool masked) {
    probe probes[HAY_MAX_ANCHORS];
    HAY_UNROLL
    for (size_t i = 0; i < anchor_count; i++) {
        probes[i] = probe_at(b->pattern, b->anchors->offset[i], masked);
    }
    const uint8_t *text = b->text;
    const uint32_t *group = b->groups.at;
    const uint32_t *last = group + b->groups.count;
    const bool prefetch = b->prefetch;
    const size_t enough = b->enough;
    bitmap_size size = {0};
    for (size_t marked = 0; group < last && size.population < enough;
         marked = *group++ + GROUP_BYTES) {
        const size_t at = *group;
        uint64_t words[GROUP_WORDS];
        if (prefetch) {
            prefetch_group(text + at);
        }
        HAY_UNROLL
        for (size_t w = 0; w < GROUP_WORDS; w++) {
            words[w] = probes_word(probes, anchor_count, text + at + w * WORD_BITS, masked);
        }
        if (HAY_UNLIKELY(at < marked)) {
            words[0] = bits_from(words[0], at, marked);
            words[1] = bits_from(words[1], at + WORD_BITS, marked);
        }
        HAY_UNROLL
        for (size_t w = 0; w < GROUP_WORDS; w++) {
            add_word(&b->map, &size, words[w], at + w * WORD_BITS);
        }
    }
    b->map.size = size;
    return (size_t)(group - b->groups.at);
}

/* Turns the number of anchors into a constant, so that their probes stay in registers. */
HAY_INLINE size_t mark_unrolled(needle_block *b, bool masked) {
    switch (b->anchors->count) {
    case 1:
        return mark_groups(b, 1, masked);
    case 2:
        return mark_groups(b, 2, masked);
    case 3:
        return mark_groups(b, 3, masked);
    case 4:
        return mark_groups(b, 4, masked);
    case 5:
        return mark_groups(b, 5, masked);
    case 6:
        return mark_groups(b, 6, masked);
    case 7:
        return mark_groups(b, 7, masked);
    default:
        return mark_groups(b, HAY_MAX_ANCHORS, masked);
    }
}

/* Fills the bitmap from the groups. Returns how many of them it took. */
static HAY_NOINLINE size_t KERNEL(anchored_bitmap)(needle_block *b) {
    return b->pattern->ignored ? mark_unrolled(b, true) : mark_unrolled(b, false);
}

/* The same for fewer starts than a group, after which the text may end. */
static HAY_NOINLINE void KERNEL(anchored_bitmap_few)(needle_block *b, size_t starts) {
    const bool masked = b->pattern->ignored != NULL;
    b->map.size = (bitmap_size){0};
    for (size_t base = 0; base < starts; base += WORD_BITS) {
        const size_t count = hay_min(starts - base, WORD_BITS);
        uint64_t word = hay_low_bits(count);
        for (size_t i = 0; i < b->anchors->count; i++) {
            const probe anchor = probe_at(b->pattern, b->anchors->offset[i], masked);
            vec parts[VECS_PER_WORD];
            vec_load_word(parts, b->text + base + anchor.offset, count);
            word &= probe_word(&anchor, parts, true);
        }
        add_word(&b->map, &b->map.size, word, base);
    }
}

#endif
