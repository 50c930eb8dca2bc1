#include "plan/set_cost.h"

#include <float.h>

enum { LONG = HAY_LONGEST_KEY, SAMPLED_KEYS = 1024 };

/* Costs in cycles, measured on Zen 5. Only their ratios matter. */
#define SAMPLE_CYCLES 1.25      /* hash a qword and look it up */
#define SECOND_QWORD_CYCLES 0.4 /* hash a second qword with it */
#define LOW_BITS_CYCLES 0.8     /* look up one vector at one offset */
#define NIBBLES_CYCLES 1.7      /* the same for both nibbles */
#define BANK_CYCLES 0.8         /* turn a vector into bits */
#define PASS_CYCLES 0.05        /* the rest of a group's work, for a byte */
#define LEAST_GROUP_CYCLES 0.12 /* all the work for the cheapest group, for a byte */
#define HIT_CYCLES 9.0          /* list a hit and try the second stage */
#define PREFIX_CYCLES 0.002     /* look up one more prefix, for a byte of a text with few hits */
#define WALK_CYCLES 30.0        /* walk the trie from a candidate */

/* Letters go together, so each further byte of a gram tells less than the first did. Alphabets as
 * small as DNA's are close to independent. */
#define CORRELATION 1.6
#define SMALL_ALPHABET_ODDS 0.2

/* Keys are taken for words if their bytes coincide this much more often than random ones of their
 * alphabet do. Words repeat their grams, and a text has much else beside words. So however many
 * keys there are, at most MOST_WORD_HITS of a text's grams of four bytes or more are among theirs.
 * See the cells of 30,000 words in `set-lines`. */
#define WORD_LIKE_SKEW 1.3
#define MOST_WORD_HITS 0.15

/* A longer prefix leaves the shorter keys behind, so it must be this much better. */
#define CLEARLY_BETTER 1.02

/* A further length of prefix must be this much longer than the last. Closer lengths cost a third of
 * the speed of `set-lines logs`. */
enum { LEAST_PREFIX_STEP = 4 };

typedef struct {
    size_t from_len[LONG + 2]; /* how many keys have at least each length */
    double odds[LONG + 1]; /* that a string of each length occurs at a given place in the text */
    double low_bits_odds;  /* that two bytes look the same to one shuffle */
    bool word_like;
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

/* The odds that two of the keys' bytes are equal modulo `modulus`, given how often each value
 * occurs. The text is taken to resemble them, with a prior for tiny sets of so many pairs of
 * letters from prose. Sets *alphabet to the number of values. */
static double coincidence(const uint32_t *seen, size_t modulus, size_t *alphabet) {
    const double prior_pairs = 200;
    uint32_t sums[256];
    uint32_t total = 0;
    uint32_t squares = 0;
    memcpy(sums, seen, sizeof sums);
    for (size_t half = 128; half >= modulus; half /= 2) {
        for (size_t i = 0; i < half; i++) {
            sums[i] += sums[half + i];
        }
    }
    *alphabet = 0;
    for (size_t i = 0; i < modulus; i++) {
        total += sums[i];
        squares += sums[i] * sums[i];
        *alphabet += sums[i] > 0;
    }
    return (prior_pairs / (modulus > 16 ? 16 : 10) + (squares - total) / 2.0) /
           (prior_pairs + total * (total - 1.0) / 2);
}

static set_stats gather_stats(const hay_key_list *keys, size_t width) {
    set_stats s = {.odds = {1}, .width = width, .shuffle_entries = keys->shuffle_entries};
    uint32_t seen[256] = {0};
    for (size_t i = 0; i < keys->count; i += 1 + keys->count / SAMPLED_KEYS) {
        const size_t len = hay_min(keys->all[i].len, QWORD_BYTES);
        for (size_t j = 0; j < len; j++) {
            seen[hay_fold(hay_key_bytes(keys->all[i], len)[j], keys->fold)]++;
        }
    }
    size_t alphabet = 0;
    s.low_bits_odds = coincidence(seen, hay_max(keys->shuffle_entries, 16), &alphabet);
    s.odds[1] = coincidence(seen, 256, &alphabet);
    s.word_like = s.odds[1] * (double)alphabet > WORD_LIKE_SKEW;
    for (size_t i = 0; i < keys->count; i++) {
        s.from_len[keys->all[i].len]++;
    }
    for (size_t len = LONG; len > 0; len--) {
        s.from_len[len] += s.from_len[len + 1];
    }
    const double next_byte = s.odds[1] * (s.odds[1] < SMALL_ALPHABET_ODDS ? CORRELATION : 1);
    for (size_t len = 2; len <= LONG; len++) {
        s.odds[len] = s.odds[len - 1] * next_byte;
    }
    return s;
}

/* The first length from `len` on that some key has, or LONG + 1. */
static size_t next_len(const set_stats *s, size_t len) {
    while (len <= LONG && s->from_len[len] == s->from_len[len + 1]) {
        len++;
    }
    return len;
}

static estimate cheaper(estimate a, estimate b) {
    return b.cycles < a.cycles ? b : a;
}

static double teddy_cycles(const set_stats *s, hay_key_group group) {
    /* Every load of a whole cache line straddles two. */
    const double bytes = s->shuffle_entries == 64 ? 48 : 32;
    const double each =
        group.kind == HAY_FILTER_NIBBLES ? NIBBLES_CYCLES * 32 / bytes : LOW_BITS_CYCLES;
    return (double)group.banks * ((double)group.offsets * each + BANK_CYCLES) / bytes;
}

/* The odds that a byte passes a bucket with `load` keys. */
static double bucket_odds(const set_stats *s, hay_filter_kind kind, double load) {
    /* Two nibble tables also pass every mix of one key's low nibble with another's high one. */
    const double mixes = load > 1 ? 1.2 : 1;
    const double one = kind == HAY_FILTER_LOW_BITS ? s->low_bits_odds : s->odds[1] * mixes;
    const double crowding = one * load;
    return crowding / (1 + crowding / 2);
}

static estimate best_offsets(const set_stats *s, hay_key_group group) {
    const size_t widest =
        group.kind == HAY_FILTER_NIBBLES ? HAY_MAX_NIBBLES_OFFSETS : HAY_MAX_OFFSETS;
    const double buckets = (double)hay_min(group.banks * HAY_BUCKETS, group.count);
    const double byte_odds = bucket_odds(s, group.kind, (double)group.count / buckets);
    const double next_odds = at_most_one(byte_odds * (1 + (CORRELATION - 1) * (1 - byte_odds) / 2));
    estimate best = {.cycles = DBL_MAX};
    double odds = buckets * at_most_one(byte_odds);
    while (group.offsets < hay_min(hay_min(s->width, group.min_len), widest)) {
        group.offsets++;
        group.cycles = teddy_cycles(s, group);
        best = cheaper(best, (estimate){group, group.cycles + at_most_one(odds) * HIT_CYCLES});
        odds *= next_odds;
        if (group.cycles > best.cycles) {
            break;
        }
    }
    return best;
}

static estimate best_teddy(const set_stats *s, hay_key_group group) {
    const size_t most_load = 12;
    estimate best = {.cycles = DBL_MAX};
    for (group.banks = 1; group.banks <= HAY_MAX_BANKS; group.banks++) {
        if (group.count > most_load * HAY_BUCKETS * group.banks) {
            continue;
        }
        group.kind = HAY_FILTER_LOW_BITS;
        best = cheaper(best, best_offsets(s, group));
        if (s->shuffle_entries == 16) {
            group.kind = HAY_FILTER_NIBBLES;
            best = cheaper(best, best_offsets(s, group));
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

static estimate best_grams(const set_stats *s, hay_key_group group) {
    const size_t usable = hay_min(group.min_len, s->width);
    estimate best = {.cycles = DBL_MAX};
    group.kind = HAY_FILTER_GRAMS;
    group.banks = 1;
    group.table_bits = table_bits_for(group.count);
    const double collisions = (double)group.count / (double)((size_t)1 << group.table_bits);

    while (group.gram_len < hay_min(usable, HAY_LONGEST_HASHED)) {
        group.gram_len++;
        group.offsets = hay_min(usable - group.gram_len + 1, HAY_MAX_OFFSETS);
        const double equal = (double)group.count * s->odds[group.gram_len];
        const double hit = at_most_one(equal + collisions);
        const bool repeats = s->word_like && group.gram_len >= 4;
        const double first_hit =
            repeats ? (equal + collisions) / (1 + equal / MOST_WORD_HITS) : hit;
        const double sample =
            SAMPLE_CYCLES + (group.gram_len > QWORD_BYTES ? SECOND_QWORD_CYCLES : 0);
        for (group.stride = 1; group.stride <= group.offsets; group.stride *= 2) {
            double odds = first_hit;
            for (size_t reach = 2 * group.stride; reach <= group.offsets; reach += group.stride) {
                odds *= at_most_one(hit + s->odds[group.stride]);
            }
            group.cycles = sample / (double)group.stride;
            best = cheaper(best, (estimate){group, group.cycles + odds * HIT_CYCLES});
        }
    }
    return best;
}

/* The cheapest filter for the keys of at least `min_len` bytes and fewer than `end_len`. */
static estimate best_filter(const set_stats *s, size_t min_len, size_t end_len) {
    const hay_key_group group = {min_len, end_len,
                                 .count = s->from_len[min_len] - s->from_len[end_len]};
    estimate best = s->shuffle_entries ? best_teddy(s, group) : (estimate){.cycles = DBL_MAX};
    if (best.cycles > SAMPLE_CYCLES / (double)hay_min(min_len, HAY_MAX_OFFSETS)) {
        best = cheaper(best_grams(s, group), best);
    }
    best.cycles += PASS_CYCLES;
    return best;
}

/* Entry [len][later] is the cheapest way to filter the keys of `len` bytes or more with at most
 * 1 + `later` groups. It holds the first group, and the cycles of all. Until it is known, its count
 * is 0. */
typedef estimate split_table[LONG + 2][HAY_MAX_GROUPS];

/* NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than there are groups */
static estimate best_split(const set_stats *s, split_table known, size_t len, size_t later) {
    estimate *best = &known[len][later];
    if (best->group.count > 0) {
        return *best;
    }
    *best = best_filter(s, len, LONG + 1);
    for (size_t end = next_len(s, len + 1); later > 0 && end <= LONG; end = next_len(s, end + 1)) {
        const estimate first = best_filter(s, len, end);
        if (first.cycles + LEAST_GROUP_CYCLES >= best->cycles) {
            break; /* and it would only grow */
        }
        const double rest = best_split(s, known, end, later - 1).cycles;
        *best = cheaper(*best, (estimate){first.group, first.cycles + rest});
    }
    return *best;
}

static void choose_groups(const set_stats *s, hay_set_layout *layout) {
    split_table known = {0};
    for (size_t len = next_len(s, 1); len <= LONG; layout->group_count++) {
        const size_t later = HAY_MAX_GROUPS - 1 - layout->group_count;
        layout->groups[layout->group_count] = best_split(s, known, len, later).group;
        len = layout->groups[layout->group_count].end_len;
    }
}

/* If the text does not resemble the needles, a few bytes in one bank reject nearly all of it. With
 * many keys the bank only knows their alphabet, so it needs a byte more. */
static void choose_quick(const set_stats *s, hay_set_layout *layout) {
    const size_t shortest = layout->groups[0].min_len;
    const size_t count = s->from_len[shortest];
    hay_key_group quick = {shortest,
                           LONG + 1,
                           count,
                           HAY_FILTER_NIBBLES,
                           hay_min(shortest, count <= HAY_MOST_SORTED_KEYS ? 3 : 4),
                           .banks = 1};
    quick.cycles = teddy_cycles(s, quick);
    double thorough = 0;
    for (size_t i = 0; i < layout->group_count; i++) {
        thorough += layout->groups[i].cycles;
    }
    const double least_gain = 1.25; /* trying a second filter has a cost of its own */
    if (s->shuffle_entries && least_gain * quick.cycles < thorough) {
        layout->quick = quick;
    }
}

/* Starts with the shortest key's length, and adds a longer prefix for as long as the walks that it
 * saves pay for another look-up. Each sees two bytes more than it hashes, so the next must be well
 * beyond that, and must serve most of the keys that are left. */
static void choose_prefixes(const set_stats *s, hay_set_layout *layout) {
    for (size_t len = 1; len <= LONG; len++) {
        layout->match_odds += (double)(s->from_len[len] - s->from_len[len + 1]) * s->odds[len];
    }
    size_t next = hay_min(layout->groups[0].min_len, HAY_LONGEST_HASHED);
    while (next && layout->prefix_count < HAY_MAX_PREFIXES) {
        const size_t last = layout->prefix_lens[layout->prefix_count++] = next;
        double most_saved = layout->match_odds * HIT_CYCLES / 2 + PREFIX_CYCLES;
        next = 0;
        for (size_t len = last + LEAST_PREFIX_STEP;
             len <= HAY_LONGEST_HASHED && 2 * s->from_len[len] > s->from_len[last]; len++) {
            const double saved =
                (double)s->from_len[len] * (s->odds[last] - s->odds[len]) * WALK_CYCLES;
            if (saved > most_saved * CLEARLY_BETTER || s->from_len[len] == s->from_len[next]) {
                most_saved = saved;
                next = len;
            }
        }
    }
}

hay_set_layout hay_set_layout_choose(const hay_key_list *keys, size_t width) {
    const set_stats s = gather_stats(keys, width);
    hay_set_layout layout = {0};
    choose_groups(&s, &layout);
    choose_quick(&s, &layout);
    choose_prefixes(&s, &layout);
    return layout;
}
