/* The filter for whole words, which plan/word_filter.h describes. Vectors mark the bytes that are
 * part of tokens, and the edges of that bitmap give each token's place and length. */
#ifndef HAY_SIMD_SET_WORD_FILTER_TMPL_H
#define HAY_SIMD_SET_WORD_FILTER_TMPL_H

#include "plan/set_plan.h"
#include "simd/class_tmpl.h"
#include "simd/set/key_filter_tmpl.h"

/* The most bytes whose tokens are marked at once. */
enum { MOST_TOKEN_BYTES = 4096 };

/* A bit for each of 64 bytes that is in the class. */
HAY_INLINE uint64_t bits_in_class(const hay_byte_class *bytes, const uint8_t *text) {
#if VEC_SHUFFLES
    class_test test;
    lanes parts[VECS_PER_QWORD];
    load_class(&test, bytes, HAY_CLASS_NIBBLES);
    HAY_UNROLL
    for (size_t part = 0; part < VECS_PER_QWORD; part++) {
        parts[part] = class_lanes(&test, vec_load(text + part * VEC_BYTES));
    }
    return lanes_qword(parts);
#else
    uint64_t bits = 0;
    for (size_t i = QWORD_BITS; i-- > 0;) {
        bits = 2 * bits + bytes->has[text[i]];
    }
    return bits;
#endif
}

/* A bit for each of 64 bytes that equals `byte`, but for the `ignored` bits. */
HAY_INLINE uint64_t bits_equal_to(const uint8_t *text, uint8_t byte, uint8_t ignored) {
    lanes parts[VECS_PER_QWORD];
    HAY_UNROLL
    for (size_t part = 0; part < VECS_PER_QWORD; part++) {
        parts[part] = vec_equal(vec_or(vec_load(text + part * VEC_BYTES), vec_splat(ignored)),
                                vec_splat(byte | ignored));
    }
    return lanes_qword(parts);
}

/* Marks the bytes of word characters beyond ASCII, among 64 bytes. A character that goes on past
 * those has its further bits set in tokens[1]. */
HAY_INLINE void mark_wide(const hay_word_filter *filter, const uint8_t *text, size_t available,
                          uint64_t tokens[2]) {
    const uint64_t leads =
        bits_equal_to(text, 0xC0, 0x3F) & hay_low_bits(hay_min(available, QWORD_BITS));
    uint64_t pairs = 0;
    HAY_UNROLL
    for (size_t i = 0; i < 2; i++) {
        pairs |=
            bits_equal_to(text, filter->leads[i], 0) & bits_in_class(&filter->seconds[i], text + 1);
    }
    pairs &= available > QWORD_BITS ? leads : hay_low_bits(available) >> 1;
    uint64_t bits = pairs | pairs << 1;
    tokens[1] = pairs >> (QWORD_BITS - 1);
    for (uint64_t left = leads & ~pairs; left; left &= left - 1) {
        const size_t at = hay_lowest_bit(left);
        const hay_char c = hay_utf8_decode(text + at, available - at);
        const uint64_t own =
            hay_low_bits(c.len) & (0 - (uint64_t)hay_is_word_code(filter->wide, c.code));
        bits |= own << at;
        tokens[1] |= own >> 1 >> (QWORD_BITS - 1 - at);
    }
    tokens[0] |= bits;
}

/* Sets a bit for each of `len` bytes that is part of a token, and clears the 64 bits on each side.
 */
HAY_INLINE void mark_tokens(const hay_word_filter *filter, const uint8_t *text, size_t len,
                            uint64_t *restrict tokens) {
    size_t w = 0;
    tokens[-1] = tokens[0] = 0;
    for (size_t at = 0; at < len; at += QWORD_BITS, w++) {
        hay_prefetch((uintptr_t)text + at + MOST_TOKEN_BYTES);
        const uint64_t ascii = bits_in_class(&filter->ascii, text + at);
        if (filter->wide) {
            mark_wide(filter, text + at, len - at, tokens + w);
        }
        tokens[w] = (filter->wide ? tokens[w] : 0) | ascii;
    }
    tokens[w - 1] &= hay_low_bits(len - (w - 1) * QWORD_BITS);
    tokens[w] = 0;
}

/* A row's ends are word boundaries. Sets a bit in `starts` for each of `len` bytes at which a row
 * starts; text[0] lies at `offset` in the column. Clears from `tokens` any character that two rows
 * share, as it is invalid in both. */
static HAY_NOINLINE void KERNEL(set_row_starts)(hay_row_list rows, size_t offset,
                                                const uint8_t *text, size_t len,
                                                uint64_t *restrict starts,
                                                uint64_t *restrict tokens) {
    memset(starts, 0, (len / QWORD_BITS + 2) * sizeof *starts);
    size_t row = 0; /* the first that starts at `offset` or later, or else the one before that */
    for (size_t left = rows.count; left > 1; left -= left / 2) {
        row += hay_select(hay_row_start(rows, row + left / 2) < offset, left / 2, 0);
    }
    row += hay_row_start(rows, row) < offset;
    for (size_t at = 0; row < rows.count && (at = hay_row_start(rows, row) - offset) < len; row++) {
        hay_bit_set(starts, at);
        if (HAY_UNLIKELY(hay_is_continuation(text[at]))) {
            const size_t lead = hay_utf8_lead(text, at);
            const size_t end = lead + hay_utf8_decode(text + lead, len - lead).len;
            for (size_t i = lead; end > at && i < end; i++) {
                tokens[i / QWORD_BITS] &= ~(UINT64_C(1) << i % QWORD_BITS);
            }
        }
    }
}

/* 64 bits of a bitmap, and the next 64 in the search's direction. */
typedef struct {
    uint64_t own, next;
} bit_pair;

/* The 64 bits that lie from `distance` bits further on, which is 0 to 63. */
HAY_INLINE uint64_t bits_further(bit_pair bits, size_t distance, bool backward) {
    return backward ? bits.own << distance | bits.next >> 1 >> (QWORD_BITS - 1 - distance)
                    : bits.own >> distance | bits.next << 1 << (QWORD_BITS - 1 - distance);
}

/* A part of a scan's text, which can be read as by mark_places. */
typedef struct {
    const uint8_t *text; /* it may be a copy */
    size_t first, len;
    size_t from, end; /* of the candidates in it. If their list fills up, the end is lowered. */
} token_block;

/* Bitmaps of a block. A token's near edge is the byte at which it would be a candidate, and its far
 * edge is the byte at its other end. */
typedef struct {
    uint64_t near[MOST_TOKEN_BYTES / QWORD_BITS];    /* only the edges at which a key may lie */
    uint64_t keyless[MOST_TOKEN_BYTES / QWORD_BITS]; /* the hits of the needles without a key */
    /* This is in bytes, so that one load gives the bits from any place on. It has 8 bytes of zeros
     * on each side. */
    uint8_t far[QWORD_BYTES + MOST_TOKEN_BYTES / 8 + QWORD_BYTES];
} token_marks;

/* `starts` has the bits of the rows' starts, or is NULL. */
HAY_INLINE void mark_edges(token_marks *restrict marks, const hay_word_filter *filter,
                           token_block b, const uint64_t *tokens, const uint64_t *starts,
                           bool backward) {
    size_t w = 0;
    for (; w * QWORD_BITS < b.len; w++, tokens++) {
        const bit_pair ahead = {tokens[0], tokens[backward ? -1 : 1]};
        const bit_pair behind = {tokens[0], tokens[backward ? 1 : -1]};
        uint64_t near = ahead.own & ~bits_further(behind, 1, !backward);
        uint64_t far = ahead.own & ~bits_further(ahead, 1, backward);
        if (starts) {
            const uint64_t ends = starts[w] >> 1 | starts[w + 1] << (QWORD_BITS - 1);
            near |= ahead.own & (backward ? ends : starts[w]);
            far |= ahead.own & (backward ? starts[w] : ends);
        }
        if (!filter->wide) {
            near &= bits_in_class(&filter->nearest, b.text + w * QWORD_BITS);
        }
        HAY_UNROLL
        for (size_t i = 1; i < HAY_TESTED_TOKEN_LEN; i++) {
            near &= i < filter->shortest ? bits_further(ahead, i, backward) : UINT64_MAX;
        }
        marks->near[w] = near;
        qword_store(marks->far + (w + 1) * QWORD_BYTES, far);
    }
    qword_store(marks->far, 0);
    qword_store(marks->far + (w + 1) * QWORD_BYTES, 0);
}

/* May the span of so many tokens, from the near edge text[at] on, be a key? */
HAY_INLINE bool may_span_key(const hay_word_filter *filter, const token_marks *marks,
                             const uint8_t *text, size_t at, size_t tokens, bool backward) {
    uint64_t ends = backward ? qword_load(marks->far + at / 8 + 1) << (7 - at % 8)
                             : qword_load(marks->far + at / 8 + QWORD_BYTES) >> at % 8;
    for (size_t i = 1; i < tokens; i++) {
        ends &= backward ? ~(UINT64_C(1) << hay_highest_bit(ends | 1)) : ends - 1;
    }
    const size_t last = backward ? hay_min(QWORD_BITS - 1 - hay_highest_bit(ends | 1), at)
                                 : hay_lowest_bit_or_any(ends);
    return hay_may_be_key(filter, hay_span_hash(filter, text + at - (backward ? last : 0), last));
}

/* Keeps the listed places at which a needle may lie, and returns how many. `tokens` is the
 * constant number of tokens in every needle's key, or else 0. */
HAY_INLINE size_t keep_keyed_as(const hay_word_filter *filter, const token_marks *marks,
                                const uint8_t *text, uint32_t *restrict list, size_t count,
                                size_t tokens, bool backward) {
    const size_t fewest = tokens ? tokens : filter->tokens[0];
    const size_t more = tokens ? 0 : filter->tokens[1];
    const bool has_keyless = !tokens && filter->keyless.pass_count > 0;
    size_t kept = 0;
    HAY_NO_UNROLL
    for (size_t i = 0; i < count; i++) {
        const uint32_t at = list[i];
        list[kept] = at;
        bool passes = may_span_key(filter, marks, text, at, fewest, backward);
        passes |= more && may_span_key(filter, marks, text, at, more, backward);
        passes |= has_keyless && hay_bit_test(marks->keyless, at);
        kept += passes;
    }
    return kept;
}

HAY_INLINE size_t keep_keyed_towards(const hay_word_filter *filter, const token_marks *marks,
                                     const uint8_t *text, uint32_t *list, size_t count,
                                     bool backward) {
    const bool are_alike = filter->keyless.pass_count == 0 && !filter->tokens[1];
    return are_alike && filter->tokens[0] == 1
               ? keep_keyed_as(filter, marks, text, list, count, 1, backward)
           : are_alike && filter->tokens[0] == 2
               ? keep_keyed_as(filter, marks, text, list, count, 2, backward)
               : keep_keyed_as(filter, marks, text, list, count, 0, backward);
}

static HAY_NOINLINE size_t KERNEL(set_spans)(const hay_set_plan *plan, const token_marks *marks,
                                             const uint8_t *text, uint32_t *list, size_t count) {
    return plan->verifier.trie.backward
               ? keep_keyed_towards(plan->words, marks, text, list, count, true)
               : keep_keyed_towards(plan->words, marks, text, list, count, false);
}

/* Adds the block's candidates to the `count` in a list, and returns its new length. The near edges
 * are listed before any is hashed: a loop over the edges of each 64 bytes would end in a
 * misprediction. */
HAY_INLINE size_t list_words(const hay_set_plan *plan, const hay_scan *scan, token_block *block,
                             uint32_t *list, size_t count, bool has_rows) {
    const hay_word_filter *filter = plan->words;
    const token_block b = *block;
    HAY_ASSERT(b.from < b.end && b.end <= b.len && b.len <= MOST_TOKEN_BYTES);
    uint64_t tokens[MOST_TOKEN_BYTES / QWORD_BITS + 2];
    uint64_t starts[MOST_TOKEN_BYTES / QWORD_BITS + 2];
    token_marks marks;
    mark_tokens(filter, b.text, b.len, tokens + 1);
    if (has_rows) {
        KERNEL(set_row_starts)
        (*scan->rows, hay_original_place(scan, b.first, true), b.text, b.len, starts, tokens + 1);
    }
    if (plan->verifier.trie.backward) {
        mark_edges(&marks, filter, b, tokens + 1, has_rows ? starts : NULL, true);
    } else {
        mark_edges(&marks, filter, b, tokens + 1, has_rows ? starts : NULL, false);
    }
    const size_t last = (b.end - 1) / QWORD_BITS;
    if (filter->keyless.pass_count > 0) {
        mark_places(&filter->keyless, ~filter->last_bits[QWORD_BITS], marks.keyless, b.text, b.end);
        for (size_t w = 0; w <= last; w++) {
            marks.near[w] |= marks.keyless[w];
        }
    }
    size_t w = b.from / QWORD_BITS;
    marks.near[w] &= UINT64_MAX << b.from % QWORD_BITS;
    marks.near[last] &= hay_low_bits(b.end - last * QWORD_BITS);
    while (w <= last && count < MOST_LISTED) {
        size_t listed = count;
        for (; w <= last && listed < MOST_LISTED; w++) {
            listed += list_qword(list + listed, marks.near[w], w * QWORD_BITS, LIST_SLACK);
        }
        count += KERNEL(set_spans)(plan, &marks, b.text, list + count, listed - count);
    }
    block->end = hay_min(b.end, w * QWORD_BITS);
    return count;
}

#endif
