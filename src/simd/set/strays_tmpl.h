/* Filters a block under Unicode's case, where the needles have strays: variants that the filter
 * would miss (plan/variants.h). Most blocks have none, and are filtered as they are. Any other is
 * copied with its strays folded, and its candidates are then moved back to their places. */
#ifndef HAY_SIMD_SET_STRAYS_TMPL_H
#define HAY_SIMD_SET_STRAYS_TMPL_H

#include "rules/spelling.h"
#include "simd/set/block_tmpl.h"

/* A copy covers at most this much text, and this many strays that folding resizes. Both are more
 * than any filter's reach can hold, so that a block always moves the search on. */
enum { FOLDED_TEXT = COPIED_BYTES, MOST_RESIZED = 448 };

typedef struct {
    uint16_t in_copy, in_text;
} char_end;

typedef struct {
    union {
        text_copy unfolded; /* while the strays are sought */
        uint8_t bytes[FOLDED_TEXT + MOST_RESIZED + HAY_PADDING + VEC_BYTES];
    };
    size_t len;
    size_t covered; /* bytes of the text */
    /* The start, then the end of each resized stray, then one that is never reached. */
    char_end ends[MOST_RESIZED + 2];
} folded_copy;

HAY_INLINE void append_text(folded_copy *copy, const uint8_t *text, size_t len, size_t end) {
    uint8_t *to = copy->bytes + copy->len;
    const size_t count = end - copy->covered;
    if (HAY_LIKELY(end + VEC_BYTES <= len)) {
        for (size_t i = 0; i <= count; i += VEC_BYTES) {
            vec_store(to + i, vec_load(text + copy->covered + i));
        }
    } else {
        memcpy(to, text + copy->covered, count);
    }
    copy->len += count;
    copy->covered = end;
}

/* Copies up to `count` of `len` bytes, and folds the characters that the bitmap marks. */
HAY_INLINE void fold_marked(folded_copy *copy, const uint64_t *bitmap, const uint8_t *text,
                            size_t len, size_t count) {
    size_t resized = 0;
    copy->len = copy->covered = 0;
    copy->ends[0] = (char_end){0, 0};
    for (size_t base = 0; base < count; base += WORD_BITS) {
        for (uint64_t bits = bitmap[base / WORD_BITS]; bits; bits &= bits - 1) {
            const size_t at = base + hay_lowest_bit(bits);
            const hay_char c = hay_utf8_decode(text + at, len - at);
            if (HAY_UNLIKELY(resized == MOST_RESIZED)) {
                count = hay_min(count, at);
            } else if (c.len > 1) {
                const hay_spelling folded = hay_spell_folded(c);
                append_text(copy, text, len, at);
                hay_spelling_write(copy->bytes + copy->len, folded);
                copy->len += folded.count;
                copy->covered += c.len;
                copy->ends[resized + 1] = (char_end){(uint16_t)copy->len, (uint16_t)copy->covered};
                resized += folded.count != c.len;
            }
        }
    }
    append_text(copy, text, len, hay_max(count, copy->covered));
    store_zeros(copy->bytes + copy->len, HAY_PADDING);
    copy->ends[resized + 1] = (char_end){UINT16_MAX, UINT16_MAX};
}

/* Where a candidate of the copy lies in the text. *last is an end that comes no later. A backward
 * candidate is a character's last byte, so it goes by the border after it. */
HAY_INLINE size_t place_in_text(const char_end **last, size_t at, bool backward) {
    while ((*last)[1].in_copy <= at + backward) {
        ++*last;
    }
    return at - (*last)->in_copy + (*last)->in_text;
}

HAY_INLINE size_t place_in_copy(const folded_copy *copy, size_t at) {
    const char_end *last = copy->ends;
    while (last[1].in_text <= at) {
        last++;
    }
    return hay_min(at - last->in_text + last->in_copy, last[1].in_copy - 1U);
}

/* Filters the copy in place of the block's text from `first` on. */
HAY_INLINE size_t filter_copy(set_block *block, const folded_copy *copy, size_t first,
                              uint32_t *list) {
    const bool backward = block->plan->trie.backward;
    const bool is_whole = backward || first + copy->covered == block->len;
    set_block inner = *block;
    inner.text = copy->bytes;
    inner.len = copy->len;
    inner.padded = true;
    inner.begin = place_in_copy(copy, block->begin - first);
    inner.end = is_whole ? copy->len : copy->len - block->plan->filter_reach + 1;
    const size_t found = filter_block(&inner, list);
    if (found == FILTER_FAILED) {
        return found;
    }
    const char_end *last = copy->ends;
    block->end = hay_min(block->end, first + place_in_text(&last, inner.end, backward));
    block->base = first;
    block->hits = inner.hits;
    last = copy->ends;
    size_t count = 0;
    for (size_t i = 0, next = block->begin - first; i < found; i++) {
        const size_t at = place_in_text(&last, inner.base + list[i], backward);
        const bool is_new = at >= next && first + at < block->end;
        list[count] = (uint32_t)at;
        count += is_new;
        next = hay_select(is_new, at + 1, next);
    }
    return count;
}

/* For a block whose filter reads the text from `first` up to `last`, which is near a lead byte. */
static HAY_NOINLINE size_t KERNEL(set_fold_strays)(set_block *block, size_t first, size_t last,
                                                   size_t reach, uint32_t *list) {
    folded_copy copy;
    uint64_t bitmap[FOLDED_TEXT / WORD_BITS];
    size_t count = hay_min(last - first, FOLDED_TEXT);
    const uint8_t *text =
        readable_places(&copy.unfolded, block->text, block->len, block->padded, 0, first, &count);
    mark_places(&block->plan->strays->pairs, 0, bitmap, text, count);
    if (!hay_path_ran_if(HAY_PATH_STRAYS,
                         occupied_words(bitmap, (count + WORD_BITS - 1) / WORD_BITS) != 0)) {
        if (first + count < last) {
            block->end =
                hay_min(block->end, first + count - (block->plan->trie.backward ? 0 : reach));
        }
        return filter_block(block, list);
    }
    fold_marked(&copy, bitmap, block->text + first, block->len - first, count);
    return filter_copy(block, &copy, first, list);
}

/* As filter_block, whose filter depends on `reach` bytes from a candidate on. */
static HAY_NOINLINE size_t KERNEL(set_past_strays)(set_block *block, size_t reach, uint32_t *list) {
    const bool backward = block->plan->trie.backward;
    const size_t first = backward ? hay_sub_sat(block->begin, reach) : block->begin;
    const size_t last = backward ? block->end : hay_min(block->end + reach, block->len);
    const size_t lead =
        KERNEL(class_find)(&block->plan->strays->leads, block->text + first, last - first);
    if (lead < FOLDED_TEXT) {
        return KERNEL(set_fold_strays)(block, first, last, reach, list);
    }
    if (lead != HAY_NOT_FOUND) {
        block->end = hay_min(block->end, first + lead - (backward ? 0 : reach));
    }
    return filter_block(block, list);
}

#endif
