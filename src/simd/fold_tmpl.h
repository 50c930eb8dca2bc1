/* Fills a segment of folded text (fold/segment.h). Vectors pass over ASCII. A set's filter, Teddy
 * or grams, finds the characters that may have to change, by their first two bytes. */
#ifndef HAY_SIMD_FOLD_TMPL_H
#define HAY_SIMD_FOLD_TMPL_H

#include "fold/segment.h"
#include "simd/set/key_filter_tmpl.h"

/* How many bytes at the start are ASCII, to within a step and never too many. `len` is not 0. */
static size_t KERNEL(ascii_prefix)(const uint8_t *text, size_t len) {
    enum { STEP = 2 * GROUP_BYTES };
    if (len < VEC_BYTES) {
        return vec_is_ascii(vec_load_partial(text, len)) ? len : 0;
    }
    size_t done = 0;
    for (; done + STEP < len; done += STEP) {
        vec any = vec_splat(0);
        HAY_UNROLL
        for (size_t i = 0; i < STEP; i += VEC_BYTES) {
            any = vec_or(any, vec_load(text + done + i));
        }
        if (!vec_is_ascii(any)) {
            return done;
        }
    }
    vec any = vec_splat(0); /* a line takes no branch on its length */
    HAY_UNROLL
    for (size_t i = 0; i < STEP; i += VEC_BYTES) {
        any = vec_or(any, vec_load(text + hay_min(done + i, len - VEC_BYTES)));
    }
    return vec_is_ascii(any) ? len : done;
}

/* Copies the text that lies between two edits. Most such gaps are short, so where there is room it
 * writes whole vectors, and so a little too much. */
HAY_INLINE void copy_gap(uint8_t *to, const uint8_t *from, size_t count, size_t available) {
    if (HAY_UNLIKELY(count + WORD_BITS > available)) {
        memcpy(to, from, count);
        return;
    }
    for (size_t done = 0; done <= count; done += WORD_BITS) {
        HAY_UNROLL
        for (size_t i = 0; i < WORD_BITS; i += VEC_BYTES) {
            vec_store(to + done + i, vec_load(from + done + i));
        }
    }
}

/* Folds the characters at base + hits[i], in a buffer that holds a copy of `len` bytes of text. Up
 * to the first edit they are patched where they lie, and from there on the text is copied anew.
 * Returns how many bytes it has covered. */
HAY_INLINE size_t fold_hits(hay_segment *restrict segment, const uint8_t *text, size_t len,
                            size_t base, const uint32_t *hits, size_t count) {
    uint8_t *buffer = segment->buffer;
    const hay_changes *changes = segment->changes;
    size_t edits = 0;
    size_t copied = len;
    size_t shift = 0; /* from a place in the text to the buffer's; it wraps around */
    for (size_t i = 0; i < count && base + hits[i] < len; i++) {
        const size_t at = base + hits[i];
        const bool is_pair =
            at + 1 < copied && (word_load_exactly(text + at, 2) & 0xC0C0) == 0x80C0;
        const uint16_t pair = is_pair ? changes->pairs[text[at] % 64][text[at + 1] % 64] : 0;
        if (HAY_LIKELY(pair)) {
            hay_store_little(buffer + (at + shift), pair, 2);
            continue;
        }
        if (text[at] < 0xC0) { /* a false hit, which may lie inside a character that is folded */
            continue;
        }
        const hay_folded_char c = hay_fold_first(changes, text + at, len - at);
        if (c.len != c.original_len && len > HAY_EDITED_BYTES) {
            len = hay_max(hay_utf8_whole_len(text, HAY_EDITED_BYTES), at);
            if (len == at) { /* the edits share the buffer's end, which holds folded text by now */
                break;
            }
        }
        if (at >= copied) {
            copy_gap(buffer + (copied + shift), text + copied, at - copied, len - copied);
            copied = at + c.original_len;
        }
        hay_store_little(buffer + (at + shift), c.bytes, c.len);
        if (c.len != c.original_len) {
            copied = at + c.original_len;
            shift += (size_t)c.len - c.original_len;
            segment->edits[edits++] = (hay_edit){(uint16_t)(copied + shift), (uint16_t)copied};
            len = edits == HAY_MOST_EDITS ? copied : len;
        }
    }
    if (copied < len) {
        copy_before_zeros(buffer + (copied + shift), text + copied, len - copied);
    }
    segment->bytes = buffer;
    segment->len = len + shift;
    segment->edit_count = edits;
    return len;
}

/* Covers up to `span` bytes from segment->begin on, and ends at a border between characters. */
static void KERNEL(fold)(hay_segment *segment, const hay_first_stage *pairs, size_t span) {
    const uint8_t *text = segment->original.bytes + segment->begin;
    const size_t rest = segment->original.len - segment->begin;
    size_t len = hay_min(span, rest);
    const size_t ascii = pairs->pass_count > 0 ? KERNEL(ascii_prefix)(text, len) : len;
    sparse_bitmap map;
    map.size.population = 0;
    if (ascii < hay_min(len, HAY_SEGMENT_BYTES)) {
        len = hay_min(len, HAY_SEGMENT_BYTES);
        copy_before_zeros(segment->buffer, text, len);
        const uint8_t *readable = rest - len >= HAY_PADDING ? text : segment->buffer;
        len = ascii + mark_keys(pairs, 0, &map, readable + ascii, len - ascii);
    } else {
        len = ascii;
    }
    len = len < rest ? hay_utf8_whole_len(text, len) : len;
    if (hay_path_ran_if(HAY_PATH_FOLDED_SEGMENT, map.size.population > 0)) {
        position_list hits;
        KERNEL(list_bits)(hits, &map);
        len = fold_hits(segment, text, len, ascii, hits, map.size.population);
    } else {
        hay_path_ran(HAY_PATH_UNFOLDED_SEGMENT);
        segment->bytes = text;
        segment->len = len;
        segment->edit_count = 0;
    }
    segment->end = segment->begin + len;
    segment->is_ascii = len == ascii;
    segment->is_last = len == rest;
}

#endif
