/* With loose matching a match may cover any number of spaces, or of characters that fold to
 * nothing. So that a stream's memory need not grow with them, it cuts the middle out of each long
 * unit in the text that it keeps. What is left folds as the whole did, and a hole says how much is
 * missing. */
#ifndef HAY_FOLD_HOLES_H
#define HAY_FOLD_HOLES_H

#include "fold/unit.h"

/* The most bytes that are left of a unit: two full clusters, and a character at either end. */
enum { HAY_LONGEST_CUT_UNIT = (2 * (HAY_MOST_NONINITIALS + 1) + 2) * HAY_LONGEST_CHAR };

typedef struct {
    uint64_t offset;  /* in the text that is left. It lies inside a unit. */
    uint64_t missing; /* the bytes of this hole and of all before it */
} hay_hole;

typedef struct hay_holes {
    hay_hole *all; /* in rising order. The first stands for those in the text that is gone. */
    hay_hole *spare;
    size_t count;
} hay_holes;

/* `holes` may be NULL. */
HAY_INLINE bool hay_has_holes(const hay_holes *holes) {
    return holes && holes->all[holes->count - 1].missing > 0;
}

/* The offset in the whole text, given that of a border between units in the text that is left.
 * `holes` may be NULL. */
HAY_INLINE uint64_t hay_uncut_offset(const hay_holes *holes, uint64_t offset) {
    if (!holes) {
        return offset;
    }
    const hay_hole *hole = holes->all;
    for (size_t left = holes->count; left > 1; left -= left / 2) {
        hole += hay_select(hole[left / 2].offset <= offset, left / 2, 0);
    }
    return offset + hole->missing;
}

/* Cuts the long units of a text that starts with a unit, at `offset`, and may go on. Returns its
 * new length. Both arrays of holes need room for one more than it has units. */
size_t hay_cut_units(hay_holes *holes, const hay_equivalence *how, uint8_t *text, size_t len,
                     uint64_t offset);

#endif
