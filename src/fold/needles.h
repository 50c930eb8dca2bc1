/* Folds needles, and tells which characters of a text must then change. Under Unicode's case, a
 * character's variants are the others that fold to it, such as the Kelvin sign for k. */
#ifndef HAY_FOLD_NEEDLES_H
#define HAY_FOLD_NEEDLES_H

#include "fold/changes.h"

typedef struct {
    uint32_t code, folded;
} hay_variant;

typedef struct {
    const hay_needle *needles; /* ASCII letters may keep their case, which kernels can ignore */
    const hay_changes *changes;
    size_t longest;

    /* These are not set for loose matching. */
    hay_variant *variants; /* of the needles' characters, in rising order. None is ASCII. */
    size_t variant_count;
    size_t longest_match; /* in a text that has the longest variant of each character */
} hay_folded_needles;

/* Fills a zeroed struct from needles in valid UTF-8. Only the changes go in `arena`. If no needle
 * has a space, it switches ignore_spacing off, which can then make no difference. */
hay_status hay_needles_fold(hay_folded_needles *out, const hay_needle *needles, size_t count,
                            hay_matching *matching, size_t shuffle_entries, hay_arena *arena,
                            hay_arena *scratch);

/* Folds one needle of valid UTF-8 for loose matching. `out` has room for the limit on its length.
 * HAY_ERR_LIMIT if it passes that, and HAY_ERR_EMPTY_NEEDLE if it folds to nothing. */
hay_status hay_fold_loosely(const hay_equivalence *how, hay_needle needle, uint8_t *out,
                            size_t *len);

#endif
