/* Filters a block under Unicode's case, where the needles have strays: variants that the filter
 * would miss (plan/variants.h). Most blocks have none, and are filtered as they are. Any other is
 * copied with its strays folded, and its candidates are then moved back to their places. */
#ifndef HAY_SIMD_SET_STRAYS_TMPL_H
#define HAY_SIMD_SET_STRAYS_TMPL_H

#include "rules/spelling.h"
#include "simd/set/block_tmpl.h"

/* A block is read twice, so it must stay in the nearest cache: see `rules-cost ascii/10/whole`. */
enum { MOST_STRAY_BLOCK = HAY_THRESHOLD(16 * 1024) };

/* A copy covers at most this much text, and this many strays that folding resizes. Both are more
 * than any filter's reach can hold, so that a block always moves the search on. */
enum { FOLDED_TEXT = 20 * WORD_BITS, MOST_RESIZED = 2 * HAY_FOLDED_KEY_REGION };

typedef struct {
    uint16_t in_copy, in_text;
} char_end;

typedef struct {
    uint8_t bytes[FOLDED_TEXT + MOST_RESIZED + HAY_PADDING + VEC_BYTES];
    size_t len;
    size_t covered; /* bytes of the text */
    /* The start, then the end of each resized stray, then one that is never reached. */
    char_end ends[MOST_RESIZED + 2];
} folded_copy;

HAY_INLINE bool is_ascii(vec bytes) {
    return !lanes_any(vec_equal(vec_or(bytes, vec_splat(0x7F)), vec_splat(0xFF)));
}

/* How many bytes at the start are ASCII, to within a step and never too many. `len` is not 0. */
HAY_INLINE size_t ascii_bytes(const uint8_t *text, size_t len) {
    if (len < VEC_BYTES) {
        return is_ascii(vec_load_partial(text, len)) ? len : 0;
    }
    size_t done = 0;
    for (; done + 2 * (size_t)GROUP_BYTES < len; done += 2 * (size_t)GROUP_BYTES) {
        vec any = vec_splat(0);
        HAY_UNROLL
        for (size_t i = 0; i < 2 * (size_t)GROUP_BYTES; i += VEC_BYTES) {
            any = vec_or(any, vec_load(text + done + i));
        }
        if (!is_ascii(any)) {
            return done;
        }
    }
    vec any = vec_splat(0); /* a line takes no branch on its length */
    HAY_UNROLL
    for (size_t i = 0; i < 2 * (size_t)GROUP_BYTES; i += VEC_BYTES) {
        any = vec_or(any, vec_load(text + hay_min(done + i, len - VEC_BYTES)));
    }
    return is_ascii(any) ? len : done;
}

/* Marks the strays among the first `count` of `len` bytes, which are at most FOLDED_TEXT. */
static HAY_NOINLINE void KERNEL(set_mark_strays)(uint64_t *bitmap, const hay_strays *strays,
                                                 const uint8_t *text, size_t len, size_t count) {
    text_copy copy;
    const uint8_t *places =
        count + HAY_PADDING <= len ? text : copy_padded(&copy, text, hay_min(count + 1, len));
    mark_places(&strays->pairs, 0, bitmap, places, count);
}

/* The first place from `at` on at which a stray may start; `end` if there is none before that. It
 * seeks their first bytes, and from there on the first two. */
static HAY_NOINLINE size_t KERNEL(set_find_stray)(const hay_strays *strays, const uint8_t *text,
                                                  size_t len, size_t at, size_t end) {
    for (size_t most = GROUP_BYTES; at < end; most = hay_min(4 * most, FOLDED_TEXT)) {
        const size_t lead = find_in_class(&strays->leads, text + at, end - at, FORWARD);
        if (lead == HAY_NOT_FOUND) {
            break;
        }
        uint64_t bitmap[FOLDED_TEXT / WORD_BITS];
        const size_t count = hay_min(end - at - lead, most);
        at += lead;
        KERNEL(set_mark_strays)(bitmap, strays, text + at, len - at, count);
        const uint64_t occupied = occupied_words(bitmap, (count + WORD_BITS - 1) / WORD_BITS);
        if (occupied) {
            const size_t word = hay_lowest_bit(occupied);
            return at + word * WORD_BITS + hay_lowest_bit(bitmap[word]);
        }
        at += count;
    }
    return end;
}

/* Copies `count` of `len` bytes. It may write a word more, so most gaps between strays take one
 * step. */
HAY_INLINE void copy_gap(uint8_t *to, const uint8_t *from, size_t count, size_t len) {
    if (HAY_UNLIKELY(count + WORD_BITS > len)) {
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

/* Lists the places of the strays among `count` bytes. Returns how many they are. */
HAY_INLINE size_t list_strays(uint16_t *list, const hay_strays *strays, const uint8_t *text,
                              size_t len, size_t count) {
    uint64_t bitmap[FOLDED_TEXT / WORD_BITS];
    size_t listed = 0;
    KERNEL(set_mark_strays)(bitmap, strays, text, len, count);
    for (size_t base = 0; base < count; base += WORD_BITS) {
        uint64_t bits = bitmap[base / WORD_BITS];
        uint16_t *next = list + listed;
        listed += hay_popcount(bits);
        do { /* as in list_in_batches */
            HAY_UNROLL
            for (size_t i = 0; i < LIST_SLACK / 2; i++, bits &= bits - 1) {
                *next++ = (uint16_t)(base + hay_lowest_bit_or_any(bits));
            }
        } while (bits);
    }
    return listed;
}

/* Copies up to `count` of `len` bytes, and folds their strays. */
static HAY_NOINLINE void KERNEL(set_fold_strays)(folded_copy *copy, const hay_strays *strays,
                                                 const uint8_t *text, size_t len, size_t count) {
    uint16_t places[FOLDED_TEXT + LIST_SLACK];
    const size_t listed = list_strays(places, strays, text, len, count);
    size_t resized = 0;
    size_t to = 0;
    size_t from = 0;
    uint32_t code = 0; /* a text has few strays that differ, so the last one's folding is kept */
    hay_spelling folded = {0};
    copy->ends[0] = (char_end){0, 0};
    for (const uint16_t *at = places; at < places + listed; at++) {
        const hay_char c = hay_utf8_decode(text + *at, len - *at);
        if (HAY_UNLIKELY(resized == MOST_RESIZED)) {
            count = *at;
            break;
        }
        if (HAY_LIKELY(c.len > 1)) {
            folded = HAY_LIKELY(c.code == code) ? folded : hay_spell_folded(c);
            code = c.code;
            copy_gap(copy->bytes + to, text + from, *at - from, len - from);
            to += *at - from;
            hay_spelling_write(copy->bytes + to,
                               (hay_spelling){folded.symbols, .count = HAY_LONGEST_CHAR});
            to += folded.count;
            from = *at + c.len;
            copy->ends[resized + 1] = (char_end){(uint16_t)to, (uint16_t)from};
            resized += folded.count != c.len;
        }
    }
    copy->covered = hay_max(count, from);
    copy->len = to + copy->covered - from;
    copy_gap(copy->bytes + to, text + from, copy->covered - from, len - from);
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

static HAY_NOINLINE size_t KERNEL(set_filter_folded)(set_block *block, size_t first, size_t count,
                                                     uint32_t *list) {
    folded_copy copy;
    hay_path_ran(HAY_PATH_STRAYS);
    KERNEL(set_fold_strays)
    (&copy, block->plan->strays, block->text + first, block->len - first, count);
    return filter_copy(block, &copy, first, list);
}

/* As filter_block, whose filter depends on `reach` bytes from a candidate on. */
HAY_INLINE size_t filter_past_strays(set_block *block, size_t reach, uint32_t *list) {
    const bool backward = block->plan->trie.backward;
    block->end = hay_min(block->end, block->begin + MOST_STRAY_BLOCK + reach);
    const size_t first = backward ? hay_sub_sat(block->begin, reach) : block->begin;
    const size_t last = backward ? block->end : hay_min(block->end + reach, block->len);
    const size_t ascii = first + ascii_bytes(block->text + first, last - first);
    const size_t stray =
        KERNEL(set_find_stray)(block->plan->strays, block->text, block->len, ascii, last);
    if (stray < last && stray - first < FOLDED_TEXT) {
        return KERNEL(set_filter_folded)(block, first, hay_min(last - first, FOLDED_TEXT), list);
    }
    if (stray < last) {
        block->end = hay_min(block->end, stray - (backward ? 0 : reach));
    }
    return filter_block(block, list);
}

#endif
