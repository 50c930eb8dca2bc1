/* The state of a segment while it is filled, and the slow way to fill it: a unit at a time. The
 * quick way, for single characters, is in simd/fold_tmpl.h. Places count from the segment's start.
 */
#ifndef HAY_FOLD_REWRITE_H
#define HAY_FOLD_REWRITE_H

#include "fold/segment.h"

typedef struct {
    size_t done;  /* the original text before this place is folded */
    size_t shift; /* from a place in the original to the buffer's; it wraps around */
    size_t edit_count;
    size_t closed; /* no later character can join a unit before this place */
} hay_rewriter;

/* How many more bytes the segment has room for. Each edit takes the room of its size. */
HAY_INLINE size_t hay_room_left(const hay_segment *segment, const hay_rewriter *r) {
    const size_t room =
        (size_t)((const uint8_t *)(segment->edits - r->edit_count) - segment->buffer);
    return hay_sub_sat(hay_min(room - HAY_SEGMENT_SLACK, HAY_MOST_FOLDED), r->done + r->shift);
}

/* Takes back the character or the run of spaces before r->done, unless its unit is closed. */
void hay_rewrite_back_up(const hay_segment *segment, hay_rewriter *r);

/* Folds the unit that holds the character at r->done, and reads no further than `limit`. False if
 * the unit is open or has no room, and so ends the segment.
 */
bool hay_rewrite_unit(hay_segment *segment, hay_rewriter *r, size_t limit);

#endif
