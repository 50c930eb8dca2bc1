#include "plan/teddy.h"

#include "base/pattern.h"

/* For each offset, a bit for each entry of the two tables that the bucket is in. */
typedef struct {
    uint64_t low[HAY_MAX_WINDOW];
    uint64_t high[HAY_MAX_WINDOW];
} bucket;

/* The table of high nibbles repeats. */
#define EVERY_16 UINT64_C(0x0001000100010001)

static bucket with_key(bucket b, hay_set_key key, size_t window, hay_folding folding,
                       size_t entries) {
    const uint8_t *bytes = hay_key_bytes(key, window);
    for (size_t i = 0; i < window; i++) {
        uint8_t byte = bytes[i];
        do {
            b.low[i] |= UINT64_C(1) << (byte & (entries - 1));
            b.high[i] |= EVERY_16 << byte / 16;
        } while ((byte = hay_next_equal(folding, byte)) != bytes[i]);
    }
    return b;
}

/* Roughly the share of a text that passes. A bucket passes every mix of its keys' bytes, and a text
 * uses about a dozen of the low entries and three of the high ones. */
static double odds_of(const bucket *b, hay_key_group group) {
    double odds = 1;
    for (size_t i = 0; i < group.window; i++) {
        const double low = hay_popcount(b->low[i]);
        odds *= low / (low + 8);
        if (group.kind == HAY_FILTER_NIBBLES) {
            const double high = hay_popcount(b->high[i] & 0xFFFF);
            odds *= high / (high + 1.5);
        }
    }
    return odds;
}

static void fill_tables(hay_teddy_bank *bank, const bucket *b, uint8_t bit, size_t window) {
    for (size_t i = 0; i < window; i++) {
        for (uint64_t low = b->low[i]; low; low &= low - 1) {
            bank->low[i].entries[hay_lowest_bit(low)] |= bit;
        }
        for (uint64_t high = i < HAY_MAX_NIBBLES_WINDOW ? b->high[i] : 0; high; high &= high - 1) {
            bank->high[i].entries[hay_lowest_bit(high)] |= bit;
        }
    }
}

/* Each key goes where it adds the least to what passes. The shortest go first, as they add most. */
void hay_teddy_fill(hay_teddy_bank *banks, hay_key_group group, size_t end_len,
                    const hay_set_key *keys, size_t count, hay_folding folding,
                    size_t shuffle_entries) {
    const size_t bucket_count = group.banks * HAY_BUCKETS;
    bucket buckets[HAY_MAX_BANKS * HAY_BUCKETS];
    double odds[HAY_MAX_BANKS * HAY_BUCKETS] = {0};
    memset(buckets, 0, bucket_count * sizeof *buckets);
    if (group.count > HAY_MOST_SORTED_KEYS) { /* only the quick filter, which has all the keys */
        for (size_t i = 0; i < count; i++) {
            buckets[0] = with_key(buckets[0], keys[i], group.window, folding, shuffle_entries);
        }
        end_len = group.min_len;
    }
    for (size_t len = group.min_len; len < end_len; len++) {
        for (const hay_set_key *key = keys; key < keys + count; key++) {
            size_t best = 0;
            double least = 2;
            for (size_t i = 0; key->len == len && i < bucket_count; i++) {
                const bucket with =
                    with_key(buckets[i], *key, group.window, folding, shuffle_entries);
                const double added = odds_of(&with, group) - odds[i];
                best = added < least ? i : best;
                least = added < least ? added : least;
            }
            if (key->len == len) {
                buckets[best] =
                    with_key(buckets[best], *key, group.window, folding, shuffle_entries);
                odds[best] += least;
            }
        }
    }
    for (size_t i = 0; i < bucket_count; i++) {
        fill_tables(&banks[i / HAY_BUCKETS], &buckets[i], (uint8_t)(1U << i % HAY_BUCKETS),
                    group.window);
    }
}
