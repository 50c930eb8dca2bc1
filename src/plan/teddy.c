#include "plan/teddy.h"

/* The entries of Teddy's two tables that a key or a bucket occupies, as bits, for each offset. */
typedef struct {
    uint64_t low[HAY_MAX_OFFSETS];
    uint16_t high[HAY_MAX_OFFSETS];
} entry_sets;

typedef struct {
    entry_sets sets;
    int lows[HAY_MAX_OFFSETS], highs[HAY_MAX_OFFSETS]; /* how many keys have added to each */
    float odds;
} bucket;

static entry_sets entries_of(hay_set_key key, size_t offsets, bool fold, size_t entries) {
    const uint8_t *bytes = hay_key_bytes(key, offsets);
    entry_sets sets = {{0}, {0}};
    for (size_t i = 0; i < offsets; i++) {
        uint8_t byte = bytes[i];
        do {
            sets.low[i] |= UINT64_C(1) << (byte & (entries - 1));
            sets.high[i] |= (uint16_t)(1U << byte / 16);
        } while ((byte = hay_other_case(byte, fold)) != bytes[i]);
    }
    return sets;
}

/* Roughly the share of a text that a bucket would pass with a key more. It passes every mix of its
 * keys' bytes, and a text uses about a dozen of the low entries and three of the high ones. */
static float odds_with(const bucket *b, const entry_sets *key, hay_key_group group) {
    float passed = 1;
    float all = 1;
    for (size_t i = 0; i < group.offsets; i++) {
        const float low = (float)(b->lows[i] + ((key->low[i] & ~b->sets.low[i]) != 0));
        passed *= low;
        all *= low + 8;
        if (group.kind == HAY_FILTER_NIBBLES) {
            const float high = (float)(b->highs[i] + ((key->high[i] & ~b->sets.high[i]) != 0));
            passed *= high;
            all *= high + 1.5F;
        }
    }
    return passed / all;
}

static void add_key(bucket *b, const entry_sets *key, size_t offsets) {
    for (size_t i = 0; i < offsets; i++) {
        b->lows[i] += (key->low[i] & ~b->sets.low[i]) != 0;
        b->highs[i] += (key->high[i] & ~b->sets.high[i]) != 0;
        b->sets.low[i] |= key->low[i];
        b->sets.high[i] |= key->high[i];
    }
}

/* The bucket in which a key adds the least to what passes. */
static bucket *best_bucket(bucket *buckets, size_t count, const entry_sets *key,
                           hay_key_group group) {
    bucket *best = buckets;
    float least = 2;
    for (bucket *b = buckets; b < buckets + count; b++) {
        const float added = odds_with(b, key, group) - b->odds;
        best = added < least ? b : best;
        least = added < least ? added : least;
    }
    best->odds += least;
    return best;
}

/* The table of high nibbles repeats. Returns a bit for each of those that the bucket has. */
static unsigned fill_tables(hay_teddy_bank *bank, const entry_sets *sets, uint8_t bit,
                            hay_key_group group) {
    unsigned all = 0;
    for (size_t i = 0; i < group.offsets; i++) {
        for (uint64_t low = sets->low[i]; low; low &= low - 1) {
            bank->low[i].entries[hay_lowest_bit(low)] |= bit;
        }
        const uint64_t every_16 = group.kind == HAY_FILTER_NIBBLES ? 0x0001000100010001 : 0;
        for (uint64_t high = sets->high[i] * every_16; high; high &= high - 1) {
            bank->high[i].entries[hay_lowest_bit(high)] |= bit;
        }
        all |= sets->high[i];
    }
    return all;
}

bool hay_teddy_fill(hay_teddy_bank *banks, hay_key_group group, const hay_key_list *keys) {
    /* A group with this many keys serves only the quick filter. It would fill every bucket alike,
     * so it gets just one. */
    const size_t bucket_count = group.count > HAY_MOST_SORTED_KEYS ? 1 : group.banks * HAY_BUCKETS;
    bucket buckets[HAY_MAX_BANKS * HAY_BUCKETS];
    size_t used = 0;
    memset(buckets, 0, bucket_count * sizeof *buckets);
    for (const hay_set_key *key = keys->all; key < keys->all + keys->count; key++) {
        if (!hay_group_has(&group, *key)) {
            continue;
        }
        const entry_sets sets = entries_of(*key, group.offsets, keys->fold, keys->shuffle_entries);
        const size_t choice = hay_min(used + 1, bucket_count); /* one empty one will do */
        bucket *b = group.count <= bucket_count ? &buckets[used]
                    : bucket_count == 1         ? buckets
                                                : best_bucket(buckets, choice, &sets, group);
        add_key(b, &sets, group.offsets);
        used += b == buckets + used;
    }
    unsigned high = 0;
    for (size_t i = 0; i < used; i++) {
        high |= fill_tables(&banks[i / HAY_BUCKETS], &buckets[i].sets,
                            (uint8_t)(1U << i % HAY_BUCKETS), group);
    }
    return high >> 8 == 0;
}
