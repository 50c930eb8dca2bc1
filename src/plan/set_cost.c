#include "plan/set_cost.h"

#include "base/pattern.h"

#include <float.h>

enum { LONG = HAY_LONGEST_KEY };

/* Costs in cycles, measured on Zen 5. Only their ratios matter. */
#define SAMPLE_CYCLES 1.25     /* hash a word and look it up */
#define SECOND_WORD_CYCLES 0.4 /* hash a second word with it */
#define LOW_BITS_CYCLES 0.8    /* look up one vector at one offset */
#define NIBBLES_CYCLES 1.7     /* the same for both nibbles */
#define BANK_CYCLES 0.8        /* turn a vector into bits */
#define PASS_CYCLES 0.02       /* the rest of a group's work, for a byte */
#define HIT_CYCLES 9.0         /* list a hit and try the second stage */
#define WALK_CYCLES 30.0       /* walk the trie from a candidate */

/* Letters go together, so each further byte of a gram tells less than the first did. Alphabets as
 * small as DNA's are close to independent. */
#define CORRELATION 1.6
#define SMALL_ALPHABET_ODDS 0.2

/* A longer prefix leaves the shorter keys behind, so it must be this much better. */
#define CLEARLY_BETTER 1.02

typedef struct {
    size_t from_len[LONG + 2]; /* how many keys have at least each length */
    double odds[LONG + 1]; /* that a string of each length occurs at a given place in the text */
    double low_bits_odds;  /* that two bytes look the same to one shuffle */
    size_t width;
    size_t shuffle_entries;
} set_stats;

typedef struct {
    hay_key_group group;
    double cycles;
} estimate;

static double at_most_one(double odds) {
    return odds < 1 ? odds : 1;
}

/* The odds that two of the keys' bytes are equal modulo `modulus`. The text is taken to resemble
 * them, with a prior for tiny sets of so many pairs of letters from prose. */
static double coincidence(const hay_set_key *keys, size_t count, hay_folding folding,
                          size_t modulus) {
    const size_t enough = 4096;
    /* A hash ignores the lead bytes' bits in the others too. */
    const size_t blur = modulus == 256 ? folding.lead_bits : 0;
    uint32_t seen[256] = {0};
    double pairs = 200;
    double equal_pairs = pairs / (modulus > 16 ? 16 : 10);
    size_t total = 0;
    for (size_t i = 0; i < count; i += 1 + count / enough) {
        const size_t len = hay_min(keys[i].len, WORD_BYTES);
        const uint8_t *bytes = hay_key_bytes(keys[i], len);
        for (size_t j = 0; j < len; j++) {
            equal_pairs += seen[(hay_folded(folding, bytes[j]) | blur) & (modulus - 1)]++;
            pairs += (double)total++;
        }
    }
    return equal_pairs / pairs;
}

static set_stats gather_stats(const hay_set_key *keys, size_t count, size_t width,
                              hay_folding folding, size_t shuffle_entries) {
    set_stats c = {.odds = {1, coincidence(keys, count, folding, 256)},
                   .low_bits_odds = coincidence(keys, count, folding, hay_max(shuffle_entries, 16)),
                   .width = width,
                   .shuffle_entries = shuffle_entries};
    for (size_t i = 0; i < count; i++) {
        c.from_len[keys[i].len]++;
    }
    for (size_t len = LONG; len > 0; len--) {
        c.from_len[len] += c.from_len[len + 1];
    }
    const double next_byte = c.odds[1] * (c.odds[1] < SMALL_ALPHABET_ODDS ? CORRELATION : 1);
    for (size_t len = 2; len <= LONG; len++) {
        c.odds[len] = c.odds[len - 1] * next_byte;
    }
    return c;
}

/* The first length from `len` on that some key has, or LONG + 1. */
static size_t next_len(const set_stats *c, size_t len) {
    while (len <= LONG && c->from_len[len] == c->from_len[len + 1]) {
        len++;
    }
    return len;
}

static estimate cheaper(estimate a, estimate b) {
    return b.cycles < a.cycles ? b : a;
}

static double teddy_cycles(const set_stats *c, hay_key_group group) {
    /* Every load of a whole cache line straddles two. */
    const double bytes = c->shuffle_entries == 64 ? 48 : 32;
    const double each =
        group.kind == HAY_FILTER_NIBBLES ? NIBBLES_CYCLES * 32 / bytes : LOW_BITS_CYCLES;
    return (double)group.banks * ((double)group.window * each + BANK_CYCLES) / bytes;
}

/* The odds that a byte passes a bucket with `load` keys. */
static double bucket_odds(const set_stats *c, hay_filter_kind kind, double load) {
    /* Two nibble tables also pass every mix of one key's low nibble with another's high one. */
    const double mixes = load > 1 ? 1.2 : 1;
    const double one = kind == HAY_FILTER_LOW_BITS ? c->low_bits_odds : c->odds[1] * mixes;
    const double crowding = one * load;
    return crowding / (1 + crowding / 2);
}

static estimate best_window(const set_stats *c, hay_key_group group) {
    const size_t widest =
        group.kind == HAY_FILTER_NIBBLES ? HAY_MAX_NIBBLES_WINDOW : HAY_MAX_WINDOW;
    const double buckets = (double)hay_min(group.banks * HAY_BUCKETS, group.count);
    const double byte_odds = bucket_odds(c, group.kind, (double)group.count / buckets);
    const double next_odds = at_most_one(byte_odds * (1 + (CORRELATION - 1) * (1 - byte_odds) / 2));
    estimate best = {.cycles = DBL_MAX};
    double odds = buckets * at_most_one(byte_odds);
    while (group.window < hay_min(hay_min(c->width, group.min_len), widest)) {
        group.window++;
        group.cycles = teddy_cycles(c, group);
        best = cheaper(best, (estimate){group, group.cycles + at_most_one(odds) * HIT_CYCLES});
        odds *= next_odds;
    }
    return best;
}

static estimate best_teddy(const set_stats *c, hay_key_group group) {
    const size_t most_load = 12;
    estimate best = {.cycles = DBL_MAX};
    for (group.banks = 1; group.banks <= HAY_MAX_BANKS; group.banks++) {
        if (group.count > most_load * HAY_BUCKETS * group.banks) {
            continue;
        }
        group.kind = HAY_FILTER_LOW_BITS;
        best = cheaper(best, best_window(c, group));
        if (c->shuffle_entries == 16) {
            group.kind = HAY_FILTER_NIBBLES;
            best = cheaper(best, best_window(c, group));
        }
        if (group.count <= HAY_BUCKETS * group.banks) {
            break;
        }
    }
    return best;
}

/* 32 entries a key keep collisions rare; past 128 KiB, where the table leaves the nearer caches,
 * 4 must do. */
static unsigned table_bits_for(size_t count) {
    const size_t bits = hay_log2_ceil(count);
    return (unsigned)hay_max(hay_min(hay_max(bits + 5, 12), 17), bits + 2);
}

static estimate best_grams(const set_stats *c, hay_key_group group) {
    const size_t usable = hay_min(group.min_len, c->width);
    estimate best = {.cycles = DBL_MAX};
    group.kind = HAY_FILTER_GRAMS;
    group.banks = 1;
    group.table_bits = table_bits_for(group.count);
    const double collisions = (double)group.count / (double)((size_t)1 << group.table_bits);

    while (group.gram_len < hay_min(usable, HAY_LONGEST_HASHED)) {
        group.gram_len++;
        group.window = hay_min(usable - group.gram_len + 1, HAY_MAX_WINDOW);
        const double hit = at_most_one((double)group.count * c->odds[group.gram_len] + collisions);
        const double sample =
            SAMPLE_CYCLES + (group.gram_len > WORD_BYTES ? SECOND_WORD_CYCLES : 0);
        for (group.stride = 1; group.stride <= group.window; group.stride *= 2) {
            double odds = hit;
            for (size_t reach = 2 * group.stride; reach <= group.window; reach += group.stride) {
                odds *= at_most_one(hit + c->odds[group.stride]);
            }
            group.cycles = sample / (double)group.stride;
            best = cheaper(best, (estimate){group, group.cycles + odds * HIT_CYCLES});
        }
    }
    return best;
}

/* For the keys from `min_len` bytes up to but not including `end_len`. */
static estimate best_filter(const set_stats *c, size_t min_len, size_t end_len) {
    const hay_key_group group = {.min_len = min_len,
                                 .count = c->from_len[min_len] - c->from_len[end_len]};
    estimate best = best_grams(c, group);
    if (c->shuffle_entries) {
        best = cheaper(best, best_teddy(c, group));
    }
    best.cycles += PASS_CYCLES;
    return best;
}

/* Dynamic programming over the lengths: best[len][k] is the cheapest way to cover the keys from
 * `len` bytes up with at most k + 1 groups. */
static void choose_groups(const set_stats *c, hay_set_layout *layout) {
    struct {
        double cycles;
        size_t end_len; /* of its first group */
    } best[LONG + 1][HAY_MAX_GROUPS] = {{{0}}};

    for (size_t len = LONG; len > 0; len--) {
        for (size_t end = len; next_len(c, len) == len && end <= LONG;) {
            end = next_len(c, end + 1);
            const double own = best_filter(c, len, end).cycles;
            for (size_t k = end > LONG ? 0 : 1; k < HAY_MAX_GROUPS; k++) {
                const double cycles = own + (end > LONG ? 0 : best[end][k - 1].cycles);
                if (!best[len][k].end_len || cycles < best[len][k].cycles) {
                    best[len][k].cycles = cycles;
                    best[len][k].end_len = end;
                }
            }
        }
    }
    for (size_t len = next_len(c, 1); len <= LONG && layout->group_count < HAY_MAX_GROUPS;) {
        const size_t end = best[len][HAY_MAX_GROUPS - 1 - layout->group_count].end_len;
        const estimate chosen = best_filter(c, len, end);
        layout->groups[layout->group_count++] = chosen.group;
        len = end;
    }
}

/* If the text does not resemble the needles, a few bytes in one bank reject nearly all of it. With
 * many keys the bank only knows their alphabet, so it needs a byte more. */
static void choose_quick(const set_stats *c, hay_set_layout *layout) {
    const size_t shortest = layout->groups[0].min_len;
    const size_t count = c->from_len[shortest];
    hay_key_group quick = {shortest, count, HAY_FILTER_NIBBLES,
                           hay_min(shortest, count <= HAY_MOST_SORTED_KEYS ? 3 : 4), .banks = 1};
    quick.cycles = teddy_cycles(c, quick);
    double thorough = 0;
    for (size_t i = 0; i < layout->group_count; i++) {
        thorough += layout->groups[i].cycles;
    }
    const double least_gain = 1.25; /* trying a second filter has a cost of its own */
    if (c->shuffle_entries && least_gain * quick.cycles < thorough) {
        layout->quick = quick;
    }
}

/* Starts with the shortest key's length, and adds a longer prefix for as long as the walks that it
 * saves pay for another look-up. */
static void choose_prefixes(const set_stats *c, hay_set_layout *layout) {
    for (size_t len = 1; len <= LONG; len++) {
        layout->match_odds += (double)(c->from_len[len] - c->from_len[len + 1]) * c->odds[len];
    }
    size_t prefix_len = hay_min(layout->groups[0].min_len, HAY_LONGEST_HASHED);
    while (prefix_len && layout->prefix_count < HAY_MAX_PREFIXES) {
        const double passing = c->odds[prefix_len];
        double most_saved = layout->match_odds * HIT_CYCLES / 2 + PASS_CYCLES / 10;
        size_t len = layout->prefix_lens[layout->prefix_count++] = prefix_len;
        for (prefix_len = 0; ++len <= HAY_LONGEST_HASHED;) {
            const double saved = (double)c->from_len[len] * (passing - c->odds[len]) * WALK_CYCLES;
            if (saved > most_saved * CLEARLY_BETTER) {
                most_saved = saved;
                prefix_len = len;
            }
        }
    }
}

hay_set_layout hay_set_layout_choose(const hay_set_key *keys, size_t count, size_t width,
                                     hay_folding folding, size_t shuffle_entries) {
    const set_stats c = gather_stats(keys, count, width, folding, shuffle_entries);
    hay_set_layout layout = {0};
    choose_groups(&c, &layout);
    choose_quick(&c, &layout);
    choose_prefixes(&c, &layout);
    return layout;
}
