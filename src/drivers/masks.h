/* The driver for masked terms, which have no place in the trie. What is sought of such a term is
 * its core: a run of its fixed bytes (conditions/cores.h). The cores have an engine of their own,
 * and wherever it finds one, the whole term is tested. The engine of the other terms searches the
 * text between the occurrences that pass, at its usual speed. */
#ifndef HAY_DRIVERS_MASKS_H
#define HAY_DRIVERS_MASKS_H

#include "conditions/cores.h"
#include "dispatch/engine.h"

typedef struct {
    hay_engine *unmasked;         /* a set's; NULL if no term for it is sought */
    const hay_verifier *verifier; /* that set's, even then */
    hay_engine *of_cores;         /* it lists every occurrence */
    const hay_core *cores;        /* by that engine's needles */
    const hay_prefix_index *terms;
    size_t longest_masked, longest; /* of the masked terms, and of all */
    hay_mode mode;
} hay_masks_plan;

hay_kernel hay_masks;

#endif
