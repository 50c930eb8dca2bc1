#include "plan/set_layout.h"

#include "base/pattern.h"

#include <float.h>

/* The widest filter, eight grams of 16 bytes, needs this much. Longer needles count as
 * this long. */
enum { LONG = HAY_MAX_KEY_LEN + HAY_MAX_GRAM_WINDOW - 1 };

/* Costs in cycles, measured on Zen 5 and Ice Lake. Only their ratios matter. */
#define SAMPLE_CYCLES 1.1      /* hash a word and look it up */
#define SECOND_WORD_CYCLES 0.4 /* hash a second word with it */
#define LOOK_UP_CYCLES 0.8     /* look up a gram that was hashed in a vector */
#define PAIR_CYCLES 1.5        /* hash a vector of pairs */
#define SHUFFLE_CYCLES 1.4     /* look up one vector at one offset */
#define PASS_CYCLES 0.04       /* the rest of a filter's work, for a byte */
#define CANDIDATE_CYCLES 8.0   /* list a start and seek the second opinion */
#define WALK_CYCLES 60.0       /* run the automaton from a start */

/* Letters go together, so each further byte of a gram tells less than the first did. Alphabets as
 * small as DNA's are close to independent. */
#define CORRELATION 1.6
#define SMALL_ALPHABET_ODDS 0.2

/* A longer key leaves the needles below it behind, so it has to be this much better to
 * be chosen. */
#define CLEARLY_BETTER 1.02

typedef struct {
    size_t from_len[LONG + 2]; /* how many needles have at least each length */
    double odds[LONG + 1]; /* that a string of each length occurs at a given place in the text */
    size_t shuffle_bytes;
} set_stats;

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

static set_stats gather_stats(const hay_needle *needles, size_t count, bool fold,
                              size_t shuffle_bytes) {
    set_stats c = {.odds = {1, coincidence(needles, count, fold)}, .shuffle_bytes = shuffle_bytes};
    for (size_t i = 0; i < count; i++) {
        c.from_len[hay_min(needles[i].len, LONG)]++;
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

/* The first length from `len` on that some needle has, or LONG + 1. */
static size_t next_len(const set_stats *c, size_t len) {
    while (len <= LONG && c->from_len[len] == c->from_len[len + 1]) {
        len++;
    }
    return len;
}

static estimate cheaper(estimate a, estimate b) {
    return b.cycles < a.cycles ? b : a;
}

static estimate best_shuffle(const set_stats *c, hay_group group) {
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

static double sample_cycles(const set_stats *c, hay_group group) {
    if (group.kind == HAY_FILTER_PAIRS) {
        const size_t grams_a_vector = c->shuffle_bytes / 2;
        return LOOK_UP_CYCLES +
               PAIR_CYCLES * (double)hay_pairs_for(group.gram_len) / (double)grams_a_vector;
    }
    return SAMPLE_CYCLES + (group.gram_len > WORD_BYTES ? SECOND_WORD_CYCLES : 0);
}

static estimate best_grams(const set_stats *c, hay_group group, hay_filter_kind kind) {
    const bool pairs = kind == HAY_FILTER_PAIRS;
    estimate best = {.cycles = DBL_MAX};
    group.kind = kind;
    group.table_bits = table_bits_for(group.count);
    if (pairs && group.table_bits > HAY_PAIR_BITS) {
        group.table_bits = HAY_PAIR_BITS;
    }
    const double collisions = (double)group.count / (double)((size_t)1 << group.table_bits);

    while (group.gram_len < hay_min(group.min_len, pairs ? 2 * HAY_MAX_PAIRS : HAY_MAX_KEY_LEN)) {
        group.gram_len++;
        group.window = hay_min(group.min_len - group.gram_len + 1, HAY_MAX_GRAM_WINDOW);
        const double hit = at_most_one((double)group.count * c->odds[group.gram_len] + collisions);
        const double sample = sample_cycles(c, group);
        const size_t longest_stride = pairs ? hay_min(group.window, 2) : group.window;
        for (group.stride = 1; group.stride <= longest_stride; group.stride *= 2) {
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

/* For the needles from `min_len` bytes up to but not including `end_len`. */
static estimate best_filter(const set_stats *c, size_t min_len, size_t end_len) {
    const hay_group group = {.min_len = min_len,
                             .count = c->from_len[min_len] - c->from_len[end_len]};
    estimate best = best_grams(c, group, HAY_FILTER_GRAMS);
    if (c->shuffle_bytes) {
        best = cheaper(best, best_grams(c, group, HAY_FILTER_PAIRS));
        best = cheaper(best, best_shuffle(c, group));
    }
    best.cycles += PASS_CYCLES;
    return best;
}

/* Dynamic programming over the lengths: best[len][k] is the cheapest way to cover the needles from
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
        layout->groups[layout->group_count++] = best_filter(c, len, end).group;
        len = end;
    }
}

/* Starts with the shortest needle's length, and adds a longer key for as long as the walks that it
 * saves pay for another look-up. */
static void choose_keys(const set_stats *c, hay_set_layout *layout) {
    double matching = 0;
    for (size_t len = 1; len <= LONG; len++) {
        matching += (double)(c->from_len[len] - c->from_len[len + 1]) * c->odds[len];
    }
    size_t key_len = hay_min(layout->groups[0].min_len, HAY_MAX_KEY_LEN);
    while (key_len && layout->key_count < HAY_MAX_KEYS) {
        const double passing = c->odds[key_len];
        double most_saved = matching * CANDIDATE_CYCLES / 2;
        size_t len = layout->key_lens[layout->key_count++] = key_len;
        for (key_len = 0; ++len <= HAY_MAX_KEY_LEN;) {
            const double saved = (double)c->from_len[len] * (passing - c->odds[len]) * WALK_CYCLES;
            if (saved > most_saved * CLEARLY_BETTER) {
                most_saved = saved;
                key_len = len;
            }
        }
    }
}

hay_set_layout hay_set_layout_choose(const hay_needle *needles, size_t count, bool fold,
                                     size_t shuffle_bytes) {
    const set_stats c = gather_stats(needles, count, fold, shuffle_bytes);
    hay_set_layout layout = {0};
    choose_groups(&c, &layout);
    choose_keys(&c, &layout);
    return layout;
}
