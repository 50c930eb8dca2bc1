#include "scalar/set_layout.h"

#include "scalar/pattern.h"

#include <float.h>

/* The widest filter, eight grams of 16 bytes, needs this much. Longer needles count as this long.
 */
enum { LONG = HAY_MAX_KEY_LEN + 7 };

/* Costs in cycles, measured on Zen 5. Only their ratios matter. */
#define SAMPLE_CYCLES 1.1      /* hash a word and look it up */
#define SECOND_WORD_CYCLES 0.4 /* hash a second word with it */
#define SHUFFLE_CYCLES 1.4     /* look up one vector at one offset */
#define PASS_CYCLES 0.04       /* the rest of a filter's work, for a byte */
#define CANDIDATE_CYCLES 8.0   /* list a start and seek the second opinion */
#define WALK_CYCLES 60.0       /* run the automaton from a start */

/* Bytes in real text go together: each further byte of a gram tells less than the first did. */
#define CORRELATION 1.7

typedef struct {
    size_t of_len[LONG + 1];
    double odds[LONG + 1]; /* that a string of each length occurs at a given place in the text */
    size_t shuffle_bytes;
} census;

typedef struct {
    hay_group group;
    double cycles;
} estimate;

static double at_most_one(double odds) {
    return odds < 1 ? odds : 1;
}

/* The odds that two of the needles' bytes are equal. The text is taken to resemble them. */
static double coincidence(const hay_needle *needles, size_t count, bool fold) {
    const size_t enough = 4096;
    uint32_t seen[256] = {0};
    double pairs = 200; /* a prior for tiny sets: so many pairs of letters from prose */
    double equal_pairs = pairs / 16;
    size_t total = 0;
    for (size_t i = 0; i < count; i += 1 + count / enough) {
        for (size_t j = 0; j < needles[i].len && j < WORD_BYTES; j++) {
            equal_pairs += seen[hay_fold(((const uint8_t *)needles[i].bytes)[j], fold)]++;
            pairs += (double)total++;
        }
    }
    return equal_pairs / pairs;
}

static census take_census(const hay_needle *needles, size_t count, bool fold,
                          size_t shuffle_bytes) {
    census c = {.odds = {1, coincidence(needles, count, fold)}, .shuffle_bytes = shuffle_bytes};
    for (size_t i = 0; i < count; i++) {
        c.of_len[hay_min(needles[i].len, LONG)]++;
    }
    /* Small alphabets, such as DNA's, are close to independent. */
    const double next_byte =
        c.odds[1] * CORRELATION / (1 + (CORRELATION - 1) * at_most_one(16 * c.odds[1] * c.odds[1]));
    for (size_t len = 2; len <= LONG; len++) {
        c.odds[len] = c.odds[len - 1] * next_byte;
    }
    return c;
}

static estimate cheaper(estimate a, estimate b) {
    return b.cycles < a.cycles ? b : a;
}

static estimate best_shuffle(const census *c, hay_group group) {
    const double per_bucket = group.count > HAY_BUCKETS ? (double)group.count / HAY_BUCKETS : 1;
    /* Two nibble tables also pass every mix of one needle's low nibble with another's high one. */
    const double blur = c->shuffle_bytes < 64 && per_bucket > 1 ? 1.5 : 1;
    const double crowding = c->odds[1] * per_bucket * blur;
    const double byte_odds = crowding / (1 + crowding / 2);
    estimate best = {.cycles = DBL_MAX};
    double passing = (double)hay_min(group.count, HAY_BUCKETS);

    group.kind = HAY_FILTER_SHUFFLE;
    while (group.window < hay_min(group.min_len, HAY_MAX_SHUFFLE_WINDOW)) {
        group.window++;
        passing *= at_most_one(byte_odds);
        const double exactly = (double)group.count * c->odds[group.window];
        const double odds = at_most_one(passing > exactly ? passing : exactly);
        const double shuffles = (double)group.window / (double)c->shuffle_bytes;
        best =
            cheaper(best, (estimate){group, shuffles * SHUFFLE_CYCLES + odds * CANDIDATE_CYCLES});
    }
    return best;
}

/* 32 entries a needle keep collisions rare; past 128 KiB, where the table leaves the nearer caches,
 * 4 must do. */
static unsigned table_bits_for(size_t count) {
    const size_t bits = hay_log2_ceil(count);
    return (unsigned)hay_max(hay_min(hay_max(bits + 5, 12), 17), bits + 2);
}

static estimate best_grams(const census *c, hay_group group) {
    estimate best = {.cycles = DBL_MAX};
    group.kind = HAY_FILTER_GRAMS;
    group.table_bits = table_bits_for(group.count);
    const double collisions = (double)group.count / (double)((size_t)1 << group.table_bits);

    while (group.gram_len < hay_min(group.min_len, HAY_MAX_KEY_LEN)) {
        group.gram_len++;
        group.window = hay_min(group.min_len - group.gram_len + 1, 8);
        const double hit = at_most_one((double)group.count * c->odds[group.gram_len] + collisions);
        const double sample =
            SAMPLE_CYCLES + (group.gram_len > WORD_BYTES ? SECOND_WORD_CYCLES : 0);
        for (group.stride = 1; group.stride <= group.window; group.stride *= 2) {
            double odds = hit;
            for (size_t reach = 2 * group.stride; reach <= group.window; reach += group.stride) {
                odds *= at_most_one(hit + c->odds[group.stride]);
            }
            const double cycles = sample / (double)group.stride + odds * CANDIDATE_CYCLES;
            best = cheaper(best, (estimate){group, cycles});
        }
    }
    return best;
}

static estimate best_filter(const census *c, size_t min_len, size_t count) {
    const hay_group group = {.min_len = min_len, .count = count};
    estimate best = best_grams(c, group);
    best = c->shuffle_bytes ? cheaper(best, best_shuffle(c, group)) : best;
    best.cycles += PASS_CYCLES;
    return best;
}

/* Dynamic programming over the lengths: best[k][len] covers the needles from `len` bytes up with
 * at most k + 1 groups, and holds the first of them. */
static void choose_groups(const census *c, size_t shortest, hay_set_layout *layout) {
    struct {
        estimate first;
        size_t next_len;
    } best[HAY_MAX_GROUPS][LONG + 1];

    for (size_t len = LONG; len >= shortest; len--) {
        for (size_t k = 0; k < HAY_MAX_GROUPS; k++) {
            best[k][len].first.cycles = DBL_MAX;
        }
        for (size_t count = c->of_len[len], next = len + 1; c->of_len[len] && next <= LONG + 1;
             next++) {
            const bool last = next > LONG;
            if (!last && !c->of_len[next]) {
                continue;
            }
            const estimate own = best_filter(c, len, count);
            for (size_t k = last ? 0 : 1; k < HAY_MAX_GROUPS; k++) {
                const double cycles = own.cycles + (last ? 0 : best[k - 1][next].first.cycles);
                if (cycles < best[k][len].first.cycles) {
                    best[k][len].first = (estimate){own.group, cycles};
                    best[k][len].next_len = next;
                }
            }
            count += last ? 0 : c->of_len[next];
        }
    }
    for (size_t len = shortest, k = HAY_MAX_GROUPS; len <= LONG; len = best[k][len].next_len) {
        layout->groups[layout->group_count++] = best[--k][len].first.group;
    }
}

/* Starts with the shortest needle's length, and adds a longer key for as long as the needles that
 * outgrow the last one would pass often enough to pay for another look-up. */
static void choose_keys(const census *c, size_t shortest, size_t count, hay_set_layout *layout) {
    double passing = 0;
    for (size_t len = shortest; len <= LONG; len++) {
        passing += (double)c->of_len[len] * c->odds[len];
    }
    size_t key_len = hay_min(shortest, HAY_MAX_KEY_LEN);
    while (key_len) {
        layout->key_lens[layout->key_count++] = key_len;
        size_t next_len = 0;
        double most_saved = passing * SAMPLE_CYCLES * 4 / WALK_CYCLES;
        for (size_t len = key_len + 1; len <= HAY_MAX_KEY_LEN && layout->key_count < HAY_MAX_KEYS;
             len++) {
            count = 0;
            for (size_t longer = len; longer <= LONG; longer++) {
                count += c->of_len[longer];
            }
            const double saved = (double)count * (c->odds[key_len] - c->odds[len]);
            /* A longer key must be clearly better, as it leaves the needles between behind. */
            if (saved > most_saved * 1.02) {
                most_saved = saved;
                next_len = len;
            }
        }
        key_len = next_len;
    }
}

hay_set_layout hay_set_layout_choose(const hay_needle *needles, size_t count, bool fold,
                                     size_t shuffle_bytes) {
    const census c = take_census(needles, count, fold, shuffle_bytes);
    hay_set_layout layout = {0};
    size_t shortest = 1;
    while (shortest <= LONG && !c.of_len[shortest]) {
        shortest++;
    }
    if (shortest <= LONG) {
        choose_groups(&c, shortest, &layout);
        choose_keys(&c, shortest, count, &layout);
    }
    return layout;
}
