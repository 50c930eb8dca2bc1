/* The folding step. Under Unicode's case and loose matching, the needles are folded when they are
 * compiled, and the text is folded a segment at a time, into a buffer on the stack. The later steps
 * search that buffer as plain bytes. simd/fold_tmpl.h fills a segment, and drivers/folded.c has it
 * searched.
 *
 * Where a unit (fold/unit.h) changes its length, or folds to several characters, the segment
 * records edits. They map offsets back to the original text, and tell where a match may not end. */
#ifndef HAY_FOLD_SEGMENT_H
#define HAY_FOLD_SEGMENT_H

#include "base/scan.h"
#include "fold/changes.h"

/* Under Unicode's case, a folded needle of up to this many bytes is verified within one segment. A
 * longer one is left to the automaton, which can read beyond. */
enum { HAY_LONGEST_IN_SEGMENT = HAY_THRESHOLD(256) };

/* The room for a segment's text and edits. The limit on the stack allows no more, and less if the
 * frames are not optimised. It holds such a needle, even if each of its bytes takes an edit. */
#ifdef __OPTIMIZE__
enum { HAY_SEGMENT_BYTES = 5888 };
#else
enum { HAY_SEGMENT_BYTES = 3072 };
#endif

/* With loose matching every needle is verified within one segment, and each of its bytes may take
 * two edits. So needles that are longer than the first of these get the second as their room. */
enum { HAY_LONGEST_IN_SMALL_ROOM = HAY_THRESHOLD(HAY_SEGMENT_BYTES / 46) };
enum { HAY_LARGE_SEGMENT_BYTES = 22 * HAY_MAX_LOOSE_NEEDLE_BYTES };

/* Vectors write past the folded text, and must not reach the edits. */
enum { HAY_SEGMENT_SLACK = 2 * (HAY_PADDING + sizeof(uint64_t)) };

/* A border between two units: from the top, 15 bits for its place in the segment, a flag, and 48
 * for its place in the original. Up to the next edit, the two places rise together. */
typedef uint64_t hay_edit;
enum { HAY_FOLDED_SHIFT = 49, HAY_MOST_FOLDED = (1 << 15) - 1 };

/* The flag: all up to the next edit is one unit. */
#define HAY_OPENS_UNIT (UINT64_C(1) << 48)

HAY_INLINE hay_edit hay_edit_at(size_t folded, size_t original) {
    return (uint64_t)folded << HAY_FOLDED_SHIFT | original;
}

HAY_INLINE size_t hay_edit_folded(hay_edit edit) {
    return (size_t)(edit >> HAY_FOLDED_SHIFT);
}

HAY_INLINE size_t hay_edit_original(hay_edit edit) {
    return (size_t)(edit & (HAY_OPENS_UNIT - 1));
}

/* A text as the caller gave it. The fields are those of a scan. */
typedef struct {
    const uint8_t *bytes;
    size_t len;
    uint64_t origin;
    bool more;
    const struct hay_holes *holes;
} hay_text;

/* A bit of a segment's `long_units` stands for so many folded bytes, modulo their number. */
enum { HAY_LONG_UNIT_GRAIN = 16, HAY_LONG_UNIT_BITS = 256 };

typedef struct hay_segment {
    /* These share the room. Edit i is edits[-i], and edit 0 is the segment's start. */
    uint8_t *buffer;
    hay_edit *edits;

    const hay_changes *changes;
    hay_fold_progress *progress;
    hay_text original;
    size_t kept_from;     /* the original text is sure to be there from this place on */
    size_t begin, end;    /* of the part of the original that it covers */
    size_t examined;      /* it has read up to here, to learn that the next unit is open */
    const uint8_t *bytes; /* that part, folded: in the buffer, or in place if nothing changes */
    size_t len;
    size_t edit_count;
    bool is_ascii;
    bool is_last;        /* no later segment can be searched until there is more text */
    bool hides_words;    /* as hay_hides_word says of some unit */
    bool has_long_units; /* some unit folds to several characters */
    /* Where those may lie, if there are any. */
    uint64_t long_units[HAY_LONG_UNIT_BITS / QWORD_BITS];
} hay_segment;

HAY_INLINE bool hay_has_edits(const hay_scan *scan) {
    return scan->segment && scan->segment->edit_count > 0;
}

/* May the automaton read the folded text outside the scan's segment? */
HAY_INLINE bool hay_reads_beyond(const hay_scan *scan) {
    return scan->segment && !scan->segment->changes->matching->equivalence.is_loose;
}

/* These two take a place in the folded text, counted from the segment's start. If it may lie
 * outside the segment, they take time in proportion to its distance from the last such place. */

/* The place in the original text at which a unit starts, or else ends. The two differ at a gap. */
size_t hay_segment_map(const hay_segment *segment, ptrdiff_t at, bool is_start);

/* The folded text's byte, or -1 past its end. */
int hay_segment_read(const hay_segment *segment, ptrdiff_t at);

/* Where the unit starts that holds a folded place. From the segment's end on, it is that end. */
size_t hay_segment_unit_start(const hay_segment *segment, size_t at);

/* Does a place in the scan's text lie between two characters of one unit? */
HAY_INLINE bool hay_splits_unit(const hay_scan *scan, size_t at) {
    const hay_segment *segment = scan->segment;
    return segment && HAY_UNLIKELY(segment->has_long_units) &&
           hay_bit_test(segment->long_units, at / HAY_LONG_UNIT_GRAIN % HAY_LONG_UNIT_BITS) &&
           hay_segment_unit_start(segment, at) < at;
}

/* The tests of words and terms look at the original text, whether or not a scan's is folded. */
HAY_INLINE hay_text hay_original_text(const hay_scan *scan) {
    return scan->segment ? scan->segment->original
                         : (hay_text){scan->text, scan->len, scan->origin, scan->more, scan->holes};
}

HAY_INLINE size_t hay_original_place(const hay_scan *scan, size_t at, bool is_start) {
    const hay_segment *segment = scan->segment;
    if (!segment) {
        return at;
    }
    return HAY_LIKELY(segment->edit_count == 0 && at <= segment->len)
               ? segment->begin + at
               : hay_segment_map(segment, (ptrdiff_t)at, is_start);
}

#endif
