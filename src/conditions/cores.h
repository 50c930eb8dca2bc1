/* Chooses what a filter seeks of a masked term: a run of fixed bytes that is likely to be rare.
 * A term with no fixed byte has a core for each value that one of its bytes accepts. */
#ifndef HAY_CONDITIONS_CORES_H
#define HAY_CONDITIONS_CORES_H

#include "conditions/term_list.h"

typedef struct {
    /* Up to 8 bytes of the term beside the core, as a hay_pattern has them, and their offset in the
     * term. They reject most occurrences of the core with one comparison. */
    uint64_t bytes, ignored;
    uint32_t offset;
    uint32_t term, len; /* the term's index and length */
    uint32_t after;     /* how many of the term's bytes follow the core */
} hay_core;

typedef struct {
    hay_needle *needles; /* each core's bytes */
    hay_core *cores;
    size_t count;
} hay_core_list;

/* Lists the cores of the masked terms that have none of the conditions `left_out`. Their bytes last
 * only as long as `scratch`. False if memory runs out. */
bool hay_cores_choose(hay_core_list *out, const hay_term_list *list, uint32_t left_out,
                      hay_arena *arena, hay_arena *scratch);

#endif
