/* Fills a segment of folded text (fold/segment.h), a part at a time:
 *
 *   filter    finds the characters that may have to change;
 *   patch     changes them in a copy of the text, and fills up those that get shorter;
 *   compact   drops that filling, and each space that follows another, and records the edits.
 *
 * The few characters that the table of changes cannot tell go through fold/rewrite.h. */
#ifndef HAY_SIMD_FOLD_TMPL_H
#define HAY_SIMD_FOLD_TMPL_H

#include "fold/rewrite.h"
#include "simd/set/word_filter_tmpl.h"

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

/* The most bytes in a part. A segment that fills up wastes the work on the rest of its last one. */
enum { PART_BYTES = QWORD_BITS + HAY_THRESHOLD(2048) };

/* A part of the text, as places in the segment's original, and its characters that need a unit. */
typedef struct {
    size_t begin, end;
    const uint32_t *untold; /* as offsets from `begin` */
    size_t untold_count;
} fold_part;

/* Changes the characters at the hits, in `copy`, and leaves in their list those that need a unit.
 * Returns all the changes, ORed. */
static HAY_NOINLINE uint32_t KERNEL(fold_patch)(const hay_changes *restrict changes,
                                                uint8_t *restrict copy, const uint8_t *text,
                                                size_t available, uint32_t *restrict hits,
                                                size_t *count) {
    const uint32_t *blocks = changes->blocks;
    uint32_t all = 0;
    size_t untold = 0;
    for (const uint32_t *hit = hits, *end = hits + *count; hit < end; hit++) {
        const size_t at = *hit;
        const uint32_t bytes = hay_load_char(text + at, available - at);
        const uint32_t change = hay_change_in(changes, blocks, bytes);
        all |= change;
        if (HAY_UNLIKELY(change & HAY_NEEDS_UNIT)) {
            hits[untold] = (uint32_t)at;
            untold += !hay_is_stable(&changes->matching->equivalence,
                                     hay_utf8_decode(text + at, available - at).code);
        } else if (VEC_SHUFFLES || change) { /* hashed pairs may hit inside a character */
            hay_store_little(copy + at, bytes ^ (change & HAY_CHANGED_BYTES), HAY_LONGEST_CHAR);
        }
    }
    *count = untold;
    return all;
}

HAY_INLINE void copy_qword(uint8_t *to, const uint8_t *from) {
    HAY_UNROLL
    for (size_t i = 0; i < QWORD_BITS; i += VEC_BYTES) {
        vec_store(to + i, vec_load(from + i));
    }
}

/* Appends `len` patched bytes to the segment, which must have room for them and for an edit after
 * every other one. */
static HAY_NOINLINE void KERNEL(fold_compact)(const hay_segment *segment, hay_rewriter *r,
                                              const uint8_t *restrict patched, size_t len) {
    const bool joins = segment->changes->matching->equivalence.ignore_spacing;
    uint8_t *buffer = segment->buffer;
    hay_edit *last = segment->edits - r->edit_count;
    const size_t first = r->done;
    size_t out = first + r->shift;
    uint64_t after_space = joins && out > 0 && buffer[out - 1] == ' ';
    for (size_t at = 0; at < len; at += QWORD_BITS) {
        const uint8_t *qword = patched + at;
        const size_t count = hay_min(len - at, QWORD_BITS);
        const uint64_t spaces = joins ? bits_equal_to(qword, ' ', 0) : 0;
        const uint64_t dropped =
            (bits_equal_to(qword, HAY_FILLING, 0) | (spaces & (spaces << 1 | after_space))) &
            hay_low_bits(count);
        after_space = spaces >> (QWORD_BITS - 1);
        /* A run that goes on from the last qword takes the place of that one's edit. */
        last += dropped & (hay_edit_original(*last) == first + at);
        copy_qword(buffer + out, qword);
        for (uint64_t starts = dropped & ~(dropped << 1), ends = dropped & ~(dropped >> 1); starts;
             starts &= starts - 1, ends &= ends - 1) {
            const size_t start = hay_lowest_bit(starts);
            const size_t end = hay_lowest_bit(ends) + 1U;
            copy_qword(buffer + (out + start), qword + end);
            *--last = hay_edit_at(out + start, first + at + end);
            out -= end - start;
        }
        out += count;
    }
    r->done = first + len;
    r->shift = out - r->done;
    r->edit_count = (size_t)(segment->edits - last);
}

/* Folds a part, whose patched copy lies at the segment's end. False if the segment ends within it.
 */
static HAY_NOINLINE bool KERNEL(fold_resize)(hay_segment *segment, hay_rewriter *r, fold_part part,
                                             size_t limit) {
    const uint8_t *text = segment->original.bytes + segment->begin;
    const size_t len = part.end - part.begin;
    uint8_t patched[PART_BYTES + 2 * QWORD_BITS];
    copy_before_zeros(patched, segment->buffer + (part.begin + r->shift), len);
    store_zeros(patched + len + QWORD_BITS, QWORD_BITS);
    /* The text's own such bytes are invalid, and become others that are. */
    for (const uint8_t *own = text + part.begin;
         (own = memchr(own, HAY_FILLING, (size_t)(text + part.end - own))); own++) {
        patched[own - (text + part.begin)] = HAY_FILLING - 1;
    }
    for (size_t i = 0; i <= part.untold_count; i++) {
        const size_t next = i < part.untold_count ? part.begin + part.untold[i] : part.end;
        while (r->done < next) {
            const size_t fitting = hay_room_left(segment, r) / (1 + sizeof(hay_edit) / 2);
            if (fitting < QWORD_BITS) {
                return false;
            }
            const size_t end =
                next - r->done <= fitting ? next : hay_utf8_whole_len(text, r->done + fitting);
            KERNEL(fold_compact)(segment, r, patched + (r->done - part.begin), end - r->done);
        }
        if (r->done == next && next < part.end && !hay_rewrite_unit(segment, r, limit)) {
            return false;
        }
    }
    return true;
}

/* Folds the text from r->done up to about `end`. False if the segment can take no more. */
HAY_INLINE bool fold_next_part(hay_segment *segment, hay_rewriter *r, size_t end, size_t limit) {
    const hay_changes *changes = segment->changes;
    const uint8_t *text = segment->original.bytes + segment->begin;
    uint8_t *copy = segment->buffer + (r->done + r->shift);
    copy_before_zeros(copy, text + r->done, end - r->done);
    hay_first_stage filter = changes->filter;
    /* If no ASCII character changes, a segment's first part starts after its ASCII, and so needs no
     * such check. */
    const bool may_be_ascii = !segment->is_ascii || changes->ascii_passes > 0;
    if (may_be_ascii && KERNEL(ascii_prefix)(text + r->done, end - r->done) == end - r->done) {
        filter.pass_count = changes->ascii_passes;
    } else {
        segment->is_ascii = false;
    }
    sparse_bitmap map;
    position_list hits;
    map.size.population = 0;
    if (filter.pass_count > 0) {
        const size_t available = segment->original.len - segment->begin;
        const uint8_t *readable = available - end >= HAY_PADDING ? text + r->done : copy;
        end = r->done + mark_keys(&filter, 0, &map, readable, end - r->done);
        end = end < limit ? hay_utf8_whole_len(text, end) : end;
    }
    fold_part part = {r->done, end, hits, map.size.population};
    uint32_t all = 0;
    if (part.untold_count > 0) {
        KERNEL(list_bits)(hits, &map);
        while (part.untold_count > 0 && part.begin + hits[part.untold_count - 1] >= end) {
            part.untold_count--;
        }
        all = KERNEL(fold_patch)(changes, copy, text + part.begin, limit - part.begin, hits,
                                 &part.untold_count);
        segment->hides_words |= (all & HAY_HIDES_WORD) != 0;
    }
    if (all & HAY_SHRINKS || part.untold_count > 0 ||
        changes->matching->equivalence.ignore_spacing) {
        return KERNEL(fold_resize)(segment, r, part, limit);
    }
    r->done = end;
    return true;
}

/* Covers up to `span` bytes from segment->begin on, and ends at a border between units. */
static void KERNEL(fold)(hay_segment *segment, size_t span) {
    const hay_changes *changes = segment->changes;
    const hay_equivalence *how = &changes->matching->equivalence;
    const uint8_t *text = segment->original.bytes + segment->begin;
    const size_t rest = segment->original.len - segment->begin;
    const size_t limit = span < rest ? hay_utf8_whole_len(text, span) : rest;
    hay_rewriter r = {.done = changes->filter.pass_count == 0 ? limit
                              : changes->ascii_passes == 0    ? KERNEL(ascii_prefix)(text, limit)
                                                              : 0};
    *segment->edits = hay_edit_at(0, 0);
    segment->examined = 0;
    segment->is_ascii = true;
    segment->hides_words = segment->has_long_units = false;
    const bool is_in_place = r.done == limit || hay_room_left(segment, &r) < QWORD_BITS;
    segment->bytes = hay_path_ran_if(HAY_PATH_UNFOLDED_SEGMENT, is_in_place)
                         ? text
                         : memcpy(segment->buffer, text, r.done);
    for (bool goes_on = hay_path_ran_if(HAY_PATH_FOLDED_SEGMENT, !is_in_place);
         goes_on && r.done < limit;) {
        const size_t most = hay_min(hay_room_left(segment, &r), PART_BYTES);
        goes_on = most >= QWORD_BITS &&
                  fold_next_part(segment, &r, r.done + hay_min(most, limit - r.done), limit);
    }
    segment->examined = hay_max(segment->examined, segment->begin + r.done);
    /* The next character may yet join the last unit. */
    if ((r.done < rest || segment->original.more) && r.done > r.closed &&
        (how->normalize || (how->ignore_spacing && segment->bytes[r.done + r.shift - 1] == ' '))) {
        hay_rewrite_back_up(segment, &r);
    }
    segment->len = r.done + r.shift;
    /* Edits have moved the text's end away from the zeros that were copied after it. No result
     * depends on what the filters read there, but a memory checker would report it. */
    if (r.edit_count > 0) {
        HAY_ASSERT(segment->bytes == segment->buffer);
        store_zeros(segment->buffer + segment->len, HAY_PADDING);
    }
    segment->edit_count = r.edit_count;
    segment->end = segment->begin + r.done;
    segment->is_last = segment->examined == segment->original.len;
}

#endif
