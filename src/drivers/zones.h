/* The driver for placed terms: those with bounds, which are a min_start or a max_end, and those
 * that must start or end the text. A zone is a part of the text in which one of them can occur. All
 * the terms are in one trie, where a term's place is only a test. But between the zones the filter
 * looks only for the other terms, and if there are none, that text is not read. */
#ifndef HAY_DRIVERS_ZONES_H
#define HAY_DRIVERS_ZONES_H

#include "drivers/affixes.h"

/* Windows share a zone if they end at similar offsets: by 16, by 256, by 4,096 and so on. One more
 * is for those that have no end. */
enum { HAY_MOST_ZONES = 17 };

typedef struct {
    hay_engine *inside;
    hay_engine *between;              /* NULL if every term is placed */
    const hay_affix_plan *affixes;    /* if the terms are all prefixes or all suffixes; else NULL */
    hay_bounds zones[HAY_MOST_ZONES]; /* an unused one ends at 0 */
    size_t longest;                   /* the most bytes that an engine leaves undecided */
    size_t short_text;                /* up to this length, `inside` searches all of a text */
    bool has_zone_at_end;
} hay_zones_plan;

/* Sets the zones in a zeroed plan. */
void hay_zones_choose(hay_zones_plan *plan, const hay_term_list *list);

hay_kernel hay_zones;

#endif
