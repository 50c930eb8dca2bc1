/* Chooses a set's filters, by estimating the cycles that each would cost a byte of text. */
#ifndef HAY_PLAN_SET_LAYOUT_H
#define HAY_PLAN_SET_LAYOUT_H

#include "base/compiler.h"
#include "hayrake.h"

enum {
    HAY_MAX_GROUPS = 4, /* each is a pass over the text; more hardly ever pay */
    HAY_MAX_KEYS = 4,   /* each is a look-up for every candidate */
    HAY_MAX_KEY_LEN = 16,
    HAY_BUCKETS = 8,            /* the bits of a byte */
    HAY_MAX_SHUFFLE_WINDOW = 6, /* their tables still fit in AVX2's registers */
    HAY_MAX_GRAM_WINDOW = 8,    /* a gram's vetoes fill a byte */
    HAY_MAX_PAIRS = 3,          /* longer grams come from needles that allow a longer stride */
    HAY_PAIR_BITS = 16
};

typedef enum { HAY_FILTER_SHUFFLE, HAY_FILTER_GRAMS, HAY_FILTER_PAIRS } hay_filter_kind;

/* The needles from `min_len` bytes up to the next group's, and how to filter for them. */
typedef struct {
    size_t min_len;
    size_t count;
    hay_filter_kind kind;
    size_t window; /* how many offsets in a needle the filter looks at */
    size_t gram_len, stride;
    unsigned table_bits;
} hay_group;

typedef struct {
    hay_group groups[HAY_MAX_GROUPS]; /* shortest first */
    size_t group_count;
    size_t key_lens[HAY_MAX_KEYS]; /* likewise */
    size_t key_count;
} hay_set_layout;

/* How many pairs of bytes HAY_FILTER_PAIRS hashes for a gram. Very short grams get no case of their
 * own. */
HAY_INLINE size_t hay_pairs_for(size_t gram_len) {
    return gram_len > 2 * HAY_MAX_PAIRS - 2 ? HAY_MAX_PAIRS : HAY_MAX_PAIRS - 1;
}

hay_set_layout hay_set_layout_choose(const hay_needle *needles, size_t count, bool fold,
                                     size_t shuffle_bytes);

#endif
