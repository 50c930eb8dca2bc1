/* Folds needles under Unicode's case, and tells which characters of a text must then change. A
 * character's variants are the others that fold to it, such as the Kelvin sign for k. */
#ifndef HAY_FOLD_NEEDLES_H
#define HAY_FOLD_NEEDLES_H

#include "base/arena.h"
#include "fold/segment.h"

typedef struct {
    uint32_t code, folded;
} hay_variant;

typedef struct {
    const hay_needle
        *needles;          /* ASCII letters may keep their case, which every kernel can ignore */
    hay_variant *variants; /* of the needles' characters, in rising order. None is ASCII. */
    size_t variant_count;
    hay_changes *changes;
    size_t longest;
    size_t longest_match; /* in a text that has the longest variant of each character */
} hay_folded_needles;

/* Fills a zeroed struct from needles in valid UTF-8. Only the changes go in `arena`. */
hay_status hay_needles_fold(hay_folded_needles *out, const hay_needle *needles, size_t count,
                            hay_arena *arena, hay_arena *scratch);

#endif
