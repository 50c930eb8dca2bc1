/* How a set's filter copes with Unicode's case, with no needle expanded into its variants.
 *
 * The cases of a letter mostly have the same length in UTF-8, and differ in a bit or two. So the
 * filter seeks the folded needles, and ignores those bits. The variants that it would still miss
 * are called strays: the Kelvin sign is one for k. Where a text has any, the filter reads a copy in
 * which they are folded. */
#ifndef HAY_PLAN_VARIANTS_H
#define HAY_PLAN_VARIANTS_H

#include "plan/key_filter.h"

typedef struct {
    hay_byte_class leads;  /* their first bytes, which most texts lack */
    hay_first_stage pairs; /* marks their first two */
} hay_strays;

/* Sets the bits that the spec's folding ignores, and the strays, which are NULL if there are none.
 * It fills any `mask` for the spec's only needle. False if memory runs out. */
bool hay_variants_cover(hay_set_spec *spec, uint8_t *mask, const hay_strays **out, hay_arena *arena,
                        hay_arena *scratch);

#endif
