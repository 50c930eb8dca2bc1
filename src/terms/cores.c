#include "terms/cores.h"

#include "plan/commonness.h"

/* The table weighs as much as this many thousand bytes of terms. */
enum { TABLE_WEIGHT = 1 };

/* Sixteen times the logarithm to base 2, on a straight line between the powers of two. */
static unsigned log2_in_sixteenths(uint64_t value) {
    const unsigned whole = hay_highest_bit(value);
    return 16 * whole + (unsigned)((value << 4 >> whole) - 16);
}

void hay_rarity_guess(hay_rarity *rarity, const hay_term_list *list) {
    uint32_t counts[256];
    uint64_t total = 0;
    for (size_t byte = 0; byte < 256; byte++) {
        counts[byte] = TABLE_WEIGHT * (hay_commonness[byte] + 1U);
        total += counts[byte];
    }
    for (const hay_listed_term *term = list->terms; term < list->terms + list->count; term++) {
        for (size_t i = 0; term->conditions & HAY_TERM_MASKED && i < term->len; i++) {
            const hay_pattern pattern = hay_masked_term(list, term);
            const bool counts_here = hay_is_fixed(&pattern, i, list->rules);
            counts[pattern.bytes[i]] += counts_here;
            total += counts_here;
        }
    }
    for (size_t byte = 0; byte < 256; byte++) {
        rarity->of[byte] =
            (uint16_t)(1 + log2_in_sixteenths(total) - log2_in_sixteenths(counts[byte]));
    }
}

static size_t least_wild_byte(const hay_pattern *pattern) {
    size_t best = 0;
    for (size_t i = 1; i < pattern->len; i++) {
        best = hay_popcount(pattern->ignored[i]) < hay_popcount(pattern->ignored[best]) ? i : best;
    }
    return best;
}

hay_run hay_choose_core(const hay_pattern *pattern, const hay_rules *rules,
                        const hay_rarity *rarity) {
    hay_run best = {0, 0};
    uint64_t best_bits = 0;
    uint64_t bits = 0;
    for (size_t i = 0, begin = 0; i < pattern->len; i++) {
        if (!hay_is_fixed(pattern, i, rules)) {
            begin = i + 1;
            bits = 0;
            continue;
        }
        /* A byte that repeats the last tells little: texts have long runs of padding. */
        bits += i > begin && pattern->bytes[i] == pattern->bytes[i - 1]
                    ? 1
                    : rarity->of[pattern->bytes[i]];
        if (bits > best_bits) {
            best = (hay_run){begin, i + 1 - begin};
            best_bits = bits;
        }
    }
    return best.len ? best : (hay_run){least_wild_byte(pattern), 0};
}
