/* The folding step. Under Unicode's case the needles are folded when they are compiled, and the
 * text is folded a segment at a time, into a buffer on the stack. The later steps search that
 * buffer as plain bytes. simd/fold_tmpl.h fills a segment, and drivers/folded.c has it searched.
 *
 * Only a character that folds to one of the needles' has to change. If that changes its length, the
 * segment records an edit, by which offsets are mapped back to the original text. */
#ifndef HAY_FOLD_SEGMENT_H
#define HAY_FOLD_SEGMENT_H

#include "base/scan.h"
#include "unicode/fold.h"
#include "unicode/utf8.h"

/* A folded needle of up to this many bytes is verified within one segment. A longer one is left to
 * the automaton, which can read beyond. */
enum { HAY_LONGEST_IN_SEGMENT = HAY_THRESHOLD(256) };

/* The most edits in a segment. Even if every character is one, the segment covers the longest match
 * of such a needle, and so moves the search on. */
enum { HAY_MOST_EDITS = 400 };

/* The most bytes that a segment copies, without edits and with them. The limit on the stack allows
 * no more, and less if the frames are not optimised. */
#ifdef __OPTIMIZE__
enum { HAY_SEGMENT_BYTES = 5888 };
#else
enum { HAY_SEGMENT_BYTES = 3072 };
#endif

/* An edit takes four bytes for its entry, and may lengthen the text by one. */
enum { HAY_EDITED_BYTES = HAY_SEGMENT_BYTES - 5 * HAY_MOST_EDITS };

/* pairs[a % 64][b % 64] is what a character's first two bytes a and b become, with the first
 * lowest. It is 0 if the character has to be decoded, as more of it changes, or its length does. */
typedef struct {
    uint16_t pairs[64][64];
} hay_changes;

/* The folded form of a character: its bytes, with the first lowest. */
typedef struct {
    uint32_t bytes, len;
    uint32_t original_len;
} hay_folded_char;

/* Folds the first character of `available` bytes. An invalid byte stays as it is. */
HAY_INLINE hay_folded_char hay_fold_first(const hay_changes *changes, const uint8_t *text,
                                          size_t available) {
    const hay_char c = hay_utf8_decode(text, available);
    if (c.len == 1) {
        return (hay_folded_char){text[0], 1, 1};
    }
    const uint32_t pair = changes->pairs[text[0] % 64][text[1] % 64];
    if (pair) {
        return (hay_folded_char){((uint32_t)word_load_partial(text, c.len) & ~0xFFFFU) | pair,
                                 c.len, c.len};
    }
    const uint32_t code = hay_fold_char(c.code);
    return (hay_folded_char){hay_utf8_encode(code), (uint32_t)hay_utf8_len(code), c.len};
}

/* A text as the caller gave it. The fields are those of a scan. */
typedef struct {
    const uint8_t *bytes;
    size_t len;
    uint64_t origin;
    bool more;
} hay_text;

/* Where a character that has changed its length ends, counted from the segment's start. */
typedef struct {
    uint16_t folded, original;
} hay_edit;

typedef struct hay_segment {
    const hay_changes *changes;
    hay_fold_progress *progress;
    hay_text original;
    size_t kept_from;     /* the original text is sure to be there from this place on */
    size_t begin, end;    /* of the part of the original that it covers */
    const uint8_t *bytes; /* that part, folded: in the buffer, or in place if nothing changes */
    size_t len;
    bool is_ascii;
    bool is_last; /* no later segment can be searched until there is more text */
    size_t edit_count;
    union { /* a segment with edits is shorter, so that they take no more of the stack */
        uint8_t buffer[HAY_SEGMENT_BYTES + 2 * HAY_PADDING]; /* vectors write past the padding */
        struct {
            uint8_t shorter_buffer[HAY_EDITED_BYTES + HAY_MOST_EDITS + 2 * HAY_PADDING];
            hay_edit edits[HAY_MOST_EDITS];
        };
    };
} hay_segment;

/* These two take a place in the folded text, counted from the segment's start. It may lie outside
 * the segment, and then they take time in proportion to its distance from the last such place. */

/* The place in the original text, if both are borders between characters. */
size_t hay_segment_map(const hay_segment *segment, ptrdiff_t at);

/* The folded text's byte, or -1 past its end. */
int hay_segment_read(const hay_segment *segment, ptrdiff_t at);

/* The tests of words and terms look at the original text, whether or not a scan's is folded. */
HAY_INLINE hay_text hay_original_text(const hay_scan *scan) {
    return scan->segment ? scan->segment->original
                         : (hay_text){scan->text, scan->len, scan->origin, scan->more};
}

HAY_INLINE size_t hay_original_place(const hay_scan *scan, size_t at) {
    const hay_segment *segment = scan->segment;
    if (!segment) {
        return at;
    }
    return HAY_LIKELY(segment->edit_count == 0 && at <= segment->len)
               ? segment->begin + at
               : hay_segment_map(segment, (ptrdiff_t)at);
}

#endif
