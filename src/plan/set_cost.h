/* The cost model that lays out a set's filters on keys. It splits the keys into groups by length,
 * so that one short needle does not weaken the filter for the long ones, and gives each group the
 * filter that it expects to cost the fewest cycles for a byte of text. */
#ifndef HAY_PLAN_SET_COST_H
#define HAY_PLAN_SET_COST_H

#include "plan/set_keys.h"

enum {
    HAY_MAX_GROUPS = 4,   /* each is a pass over the text; more hardly ever pay */
    HAY_MAX_BANKS = 4,    /* likewise */
    HAY_MAX_PREFIXES = 4, /* each is a look-up for every hit */
    HAY_LONGEST_HASHED = 16,
    HAY_BUCKETS = 8,     /* the bits of a byte */
    HAY_MAX_OFFSETS = 8, /* in a key: their tables fit in registers, and their bits in a byte */
    HAY_MAX_NIBBLES_OFFSETS = 4 /* with two tables for each */
};

/* Teddy puts up to this many keys where they fit best. More would fill every bucket anyway. */
enum { HAY_MOST_SORTED_KEYS = 12 * HAY_BUCKETS * HAY_MAX_BANKS };

typedef enum {
    HAY_FILTER_LOW_BITS, /* Teddy, on the bits of each byte that one shuffle looks up */
    HAY_FILTER_NIBBLES,  /* Teddy, on both nibbles */
    HAY_FILTER_GRAMS     /* a table of hashed grams */
} hay_filter_kind;

/* The keys from `min_len` bytes up to but not including `end_len`, and how to filter for them. */
typedef struct {
    size_t min_len, end_len;
    size_t count;
    hay_filter_kind kind;
    size_t offsets; /* how many offsets in a key the filter looks at */
    size_t banks;   /* the passes: of eight buckets each for Teddy, else 1 */
    size_t gram_len, stride;
    unsigned table_bits;
    double cycles; /* for a byte of text with no hit */
} hay_key_group;

HAY_INLINE bool hay_group_has(const hay_key_group *group, hay_set_key key) {
    return key.len >= group->min_len && key.len < group->end_len;
}

typedef struct {
    hay_key_group groups[HAY_MAX_GROUPS]; /* shortest first */
    size_t group_count;
    hay_key_group quick; /* one bank for all the keys, if that is much cheaper; else it has none */
    size_t prefix_lens[HAY_MAX_PREFIXES]; /* of the second stage, shortest first */
    size_t prefix_count;
    double match_odds; /* that a needle starts at a byte of a text like the needles */
} hay_set_layout;

/* Takes at least one key, and lets no filter look past `width` bytes of any. */
hay_set_layout hay_set_layout_choose(const hay_key_list *keys, size_t width);

#endif
