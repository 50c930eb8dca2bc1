#include "terms/cores.h"

#include "plan/commonness.h"

/* A part's trie is walked from a core's end, and its filter looks there. So the last few bytes
 * count most. Without that, the cell signatures/scattered/1000 of the suite terms has half the
 * speed. */
enum { LAST_BYTES = 3, LAST_WEIGHT = 4 };

void hay_rarity_guess(hay_rarity *rarity, const hay_term_list *list) {
    uint32_t counts[256];
    uint64_t total = 0;
    for (size_t byte = 0; byte < 256; byte++) {
        counts[byte] = hay_commonness[byte] + 1U;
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
            (uint16_t)(1 + hay_log2_scaled(total, 16) - hay_log2_scaled(counts[byte], 16));
    }
}

static size_t least_wild_byte(const hay_pattern *pattern) {
    size_t best = 0;
    for (size_t i = 1; i < pattern->len; i++) {
        best = hay_popcount(pattern->ignored[i]) < hay_popcount(pattern->ignored[best]) ? i : best;
    }
    return best;
}

/* A byte that repeats the one before tells little: texts have long runs of padding. */
static unsigned bits_told(const hay_rarity *rarity, const uint8_t *run, size_t i) {
    return i > 0 && run[i] == run[i - 1] ? 1 : rarity->of[run[i]];
}

hay_run hay_choose_core(const hay_pattern *pattern, const hay_rules *rules,
                        const hay_rarity *rarity) {
    hay_run best = {0, 0};
    uint64_t best_score = 0;
    for (size_t begin = 0, len = 0; begin < pattern->len; begin += len + 1) {
        const uint8_t *run = pattern->bytes + begin;
        uint64_t all = 0;
        uint64_t last = 0;
        for (len = 0; begin + len < pattern->len && hay_is_fixed(pattern, begin + len, rules);
             len++) {
            all += bits_told(rarity, run, len);
            last += bits_told(rarity, run, len);
            last -= len >= LAST_BYTES ? bits_told(rarity, run, len - LAST_BYTES) : 0;
            if (all + LAST_WEIGHT * last > best_score) {
                best = (hay_run){begin, len + 1};
                best_score = all + LAST_WEIGHT * last;
            }
        }
    }
    return best.len ? best : (hay_run){least_wild_byte(pattern), 0};
}
