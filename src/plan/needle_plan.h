/* What the anchored kernel knows of a needle before it has seen any text: the anchors to start
 * with, and the tables for sampling and for Two-Way. A searcher makes all of it ahead. A one-shot
 * call makes the tables only if its search turns out to need them. */
#ifndef HAY_PLAN_NEEDLE_PLAN_H
#define HAY_PLAN_NEEDLE_PLAN_H

#include "plan/anchors.h"
#include "plan/grams.h"
#include "scalar/two_way.h"

typedef struct {
    hay_pattern pattern;
    uint8_t anchor_bytes[HAY_FIRST_ANCHORS]; /* the bytes at the first anchors, and next to those */
    hay_anchors anchors;
    size_t significant;       /* its bytes that are not wildcards */
    bool self_overlaps;       /* two matches might overlap */
    hay_two_way_plan two_way; /* all zeros if it is left until a scan needs it */
    const hay_grams *grams;   /* likewise NULL */
} hay_needle_plan;

/* For one search: takes O(1), and borrows the needle. */
hay_needle_plan hay_needle_plan_one_shot(const uint8_t *needle, size_t needle_len, size_t text_len);

/* For many searches: does in O(m) all that can be done ahead. NULL if memory runs out. With
 * `spares_stack` it keeps even a short needle's grams, for a caller that has no stack left to make
 * them on. */
const hay_needle_plan *hay_needle_plan_compile(const hay_pattern *pattern, bool spares_stack,
                                               hay_arena *arena);

#endif
