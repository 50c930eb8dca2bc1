/* Fills a segment of folded text (fold/segment.h). Vectors pass over ASCII, and a filter finds the
 * characters that may have to change. Most take one look-up in the searcher's table of changes. */
#ifndef HAY_SIMD_FOLD_TMPL_H
#define HAY_SIMD_FOLD_TMPL_H

#include "fold/rewrite.h"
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

/* So much text is filtered at once. A segment that fills up wastes the rest of that. */
enum { FOLDED_AT_ONCE = HAY_THRESHOLD(2048) + HAY_LONGEST_CHAR };

/* The segment's part of the original text. */
typedef struct {
    const uint8_t *text;
    size_t limit; /* no unit goes on past this place */
    size_t rest;  /* but so many bytes may be read */
} fold_source;

/* The end of the ASCII white space from `at` on. Adds the flags of its changes to *flags. */
HAY_INLINE size_t skip_spaces(const hay_changes *changes, fold_source from, size_t at,
                              uint32_t *flags) {
    for (uint32_t change = 0; at < from.limit && from.text[at] < 0x80 &&
                              (change = hay_change_of(changes, from.text[at])) & HAY_IS_SPACE;
         at++) {
        *flags |= change;
    }
    return at;
}

/* Folds the characters at base + hits[i]. While no length changes they are patched in the buffer's
 * copy of the text, and from then on the text is copied anew. False if the segment ends at r->done.
 */
HAY_INLINE bool fold_hits(hay_segment *restrict segment, hay_rewriter *state, fold_source from,
                          const uint32_t *hits, size_t count) {
    const hay_changes *changes = segment->changes;
    uint8_t *buffer = segment->buffer;
    hay_rewriter r = *state;
    uint32_t flags = 0;
    bool goes_on = true;
    for (const size_t base = r.done; goes_on && count > 0; count--) {
        const size_t at = base + *hits++;
        const uint32_t bytes = hay_load_char(from.text + at, from.rest - at);
        const uint32_t change = hay_change_of(changes, bytes);
        if (HAY_UNLIKELY(at < r.done || (bytes & 0xC0) == 0x80)) { /* within a folded unit */
            continue;
        }
        if (at < r.copied && change <= HAY_CHANGED_BYTES) {
            hay_store_little(buffer + (at + r.shift), bytes ^ change, HAY_LONGEST_CHAR);
            continue;
        }
        if (!change || (HAY_UNLIKELY(change & HAY_NEEDS_UNIT) &&
                        hay_is_stable(&changes->matching->equivalence,
                                      hay_utf8_decode(from.text + at, from.rest - at).code))) {
            continue;
        }
        if (HAY_UNLIKELY(hay_room_after(segment, &r, at) < 2 * sizeof(hay_edit))) {
            r.done = hay_max(r.done, hay_min(at, r.done + hay_room_after(segment, &r, r.done)));
            goes_on = false;
            break;
        }
        if (at > r.copied) {
            copy_gap(buffer + (r.copied + r.shift), from.text + r.copied, at - r.copied,
                     from.rest - r.copied);
        }
        uint8_t *out = buffer + (at + r.shift);
        size_t end = at + hay_len_to_change(bytes);
        size_t shrink = change >> HAY_SHRINK_SHIFT;
        if (change & (HAY_IS_SPACE | HAY_NEEDS_UNIT)) {
            if (HAY_UNLIKELY(change & HAY_NEEDS_UNIT || (out > buffer && out[-1] == ' '))) {
                *state = r;
                state->done = state->copied = at;
                goes_on = hay_rewrite_unit(segment, state, from.limit);
                r = *state;
                continue;
            }
            end = skip_spaces(changes, from, end, &flags);
            shrink = end - at - 1;
        }
        hay_store_little(out, bytes ^ (change & HAY_CHANGED_BYTES), HAY_LONGEST_CHAR);
        flags |= change;
        r.shift -= shrink;
        *(segment->edits - r.edit_count - 1) = hay_edit_at(end + r.shift, end);
        r.edit_count += shrink > 0;
        r.copied = hay_select(shrink > 0, end, hay_max(r.copied, end));
        r.done = end;
    }
    segment->hides_words |= (flags & HAY_HIDES_WORD) != 0;
    *state = r;
    return goes_on;
}

/* Has the buffer hold the text before `end`, and then zeros. */
HAY_INLINE void copy_up_to(const hay_segment *segment, hay_rewriter *r, fold_source from,
                           size_t end) {
    if (end > r->copied) {
        copy_before_zeros(segment->buffer + (r->copied + r->shift), from.text + r->copied,
                          end - r->copied);
        r->copied = end;
    }
}

/* Folds the text from r->done up to about `end`. False if the segment can take no more. */
HAY_INLINE bool fold_part(hay_segment *segment, hay_rewriter *r, fold_source from, size_t end) {
    const hay_changes *changes = segment->changes;
    const uint8_t *text = from.text + r->done;
    hay_first_stage filter = changes->filter;
    if (KERNEL(ascii_prefix)(text, end - r->done) == end - r->done) {
        filter.pass_count = changes->ascii_passes;
    } else {
        segment->is_ascii = false;
    }
    sparse_bitmap map;
    map.size.population = 0;
    if (filter.pass_count > 0) {
        if (from.rest - end < HAY_PADDING) { /* the filter needs one more byte, and reads on */
            copy_up_to(segment, r, from, hay_min(end + 1, from.rest));
            text = segment->buffer + (r->done + r->shift);
        }
        end = r->done + mark_keys(&filter, 0, &map, text, end - r->done);
        end = end < from.limit ? hay_utf8_whole_len(from.text, end) : end;
    }
    if (map.size.population > 0) {
        position_list hits;
        KERNEL(list_bits)(hits, &map);
        while (map.size.population > 0 && r->done + hits[map.size.population - 1] >= end) {
            map.size.population--;
        }
        copy_up_to(segment, r, from, end);
        segment->bytes = segment->buffer;
        if (!fold_hits(segment, r, from, hits, map.size.population)) {
            return false;
        }
    }
    r->done = hay_max(r->done, hay_min(end, r->done + hay_room_after(segment, r, r->done)));
    return r->done >= end;
}

/* Covers up to `span` bytes from segment->begin on, and ends at a border between units. */
static void KERNEL(fold)(hay_segment *segment, size_t span) {
    const hay_changes *changes = segment->changes;
    const hay_equivalence *how = &changes->matching->equivalence;
    fold_source from = {segment->original.bytes + segment->begin,
                        .rest = segment->original.len - segment->begin};
    from.limit = span < from.rest ? hay_utf8_whole_len(from.text, span) : from.rest;
    hay_rewriter r = {.done = changes->filter.pass_count == 0 ? from.limit
                              : changes->ascii_passes == 0
                                  ? KERNEL(ascii_prefix)(from.text, from.limit)
                                  : 0};
    *segment->edits = hay_edit_at(0, 0);
    segment->bytes = from.text;
    segment->examined = 0;
    segment->is_ascii = true;
    segment->hides_words = segment->has_long_units = false;
    for (bool goes_on = true; goes_on && r.done < from.limit;) {
        const size_t most = hay_min(hay_room_after(segment, &r, r.done), FOLDED_AT_ONCE);
        goes_on = most >= WORD_BYTES &&
                  fold_part(segment, &r, from, r.done + hay_min(most, from.limit - r.done));
    }
    if (r.done < from.limit && r.done > r.closed) {
        r.done = hay_max(hay_utf8_whole_len(from.text, r.done), r.closed);
    }
    segment->examined = hay_max(segment->examined, segment->begin + r.done);
    if (hay_path_ran_if(HAY_PATH_FOLDED_SEGMENT, segment->bytes == segment->buffer)) {
        copy_up_to(segment, &r, from, r.done);
    }
    hay_path_ran_if(HAY_PATH_UNFOLDED_SEGMENT, segment->bytes != segment->buffer);
    /* The next character may yet join the last unit. */
    if ((r.done < from.rest || segment->original.more) && r.done > r.closed &&
        (how->normalize || (how->ignore_spacing && segment->bytes[r.done + r.shift - 1] == ' '))) {
        hay_rewrite_back_up(segment, &r);
    }
    segment->len = r.done + r.shift;
    segment->edit_count = r.edit_count;
    segment->end = segment->begin + r.done;
    segment->is_last = segment->examined == segment->original.len;
}

#endif
