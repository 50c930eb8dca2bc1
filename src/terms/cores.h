/* Chooses what a filter seeks of a masked term: a run of fixed bytes that is likely to be rare.
 * A term with no fixed byte has a core for each value that one of its bytes accepts. */
#ifndef HAY_TERMS_CORES_H
#define HAY_TERMS_CORES_H

#include "rules/term_list.h"

/* For each byte value, how many bits it is likely to tell, in sixteenths. */
typedef struct {
    uint16_t of[256];
} hay_rarity;

/* Guesses from the table of commonness, and from the terms, which come from texts like the one
 * that will be searched. */
void hay_rarity_guess(hay_rarity *rarity, const hay_term_list *list);

typedef struct {
    size_t begin, len; /* if `len` is 0, `begin` is the byte that accepts the fewest values */
} hay_run;

hay_run hay_choose_core(const hay_pattern *pattern, const hay_rules *rules,
                        const hay_rarity *rarity);

#endif
