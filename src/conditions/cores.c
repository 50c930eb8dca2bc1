#include "conditions/cores.h"

#include "plan/commonness.h"

/* The cores' trie is walked from a core's end, and its filter looks there. So the last few bytes
 * count most. Without that, the cell signatures/scattered/1000 of the suite terms has half the
 * speed. */
enum { LAST_BYTES = 3, LAST_WEIGHT = 4 };

/* The information in each byte value, in sixteenths of a bit: the rarer, the more. */
typedef struct {
    uint16_t of[256];
} rarities;

typedef struct {
    size_t begin, len; /* if `len` is 0, `begin` is the byte that accepts the fewest values */
} byte_run;

/* Guesses from the table of commonness, and from the terms, which come from texts like the one
 * that will be searched. */
static void guess_rarities(rarities *rarity, const hay_term_list *list) {
    uint32_t counts[256];
    uint64_t total = 0;
    for (size_t byte = 0; byte < 256; byte++) {
        counts[byte] = hay_commonness[byte] + 1U;
        total += counts[byte];
    }
    for (const hay_listed_term *term = list->terms; term < list->terms + list->count; term++) {
        for (size_t i = 0; term->conditions & HAY_TERM_MASKED && i < term->len; i++) {
            const hay_pattern pattern = hay_masked_term(list, term);
            const bool counts_here = hay_is_fixed(&pattern, i, list->matching);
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
static unsigned bits_told(const rarities *rarity, const uint8_t *run, size_t i) {
    return i > 0 && run[i] == run[i - 1] ? 1 : rarity->of[run[i]];
}

static byte_run choose_run(const hay_pattern *pattern, const hay_matching *matching,
                           const rarities *rarity) {
    byte_run best = {0, 0};
    uint64_t best_score = 0;
    for (size_t begin = 0, len = 0; begin < pattern->len; begin += len + 1) {
        const uint8_t *run = pattern->bytes + begin;
        uint64_t all = 0;
        uint64_t last = 0;
        for (len = 0; begin + len < pattern->len && hay_is_fixed(pattern, begin + len, matching);
             len++) {
            all += bits_told(rarity, run, len);
            last += bits_told(rarity, run, len);
            last -= len >= LAST_BYTES ? bits_told(rarity, run, len - LAST_BYTES) : 0;
            if (all + LAST_WEIGHT * last > best_score) {
                best = (byte_run){begin, len + 1};
                best_score = all + LAST_WEIGHT * last;
            }
        }
    }
    return best.len ? best : (byte_run){least_wild_byte(pattern), 0};
}

/* While the list has no arrays, cores are only counted. */
static void add_core(hay_core_list *out, const uint8_t *bytes, const hay_pattern *pattern,
                     byte_run run, size_t term) {
    if (out->needles) {
        const size_t end = run.begin + hay_max(run.len, 1);
        const size_t width = hay_min(pattern->len, QWORD_BYTES);
        const size_t first = end + width <= pattern->len || 2 * run.begin + run.len < pattern->len
                                 ? hay_min(end + 1, pattern->len - width)
                                 : hay_sub_sat(run.begin, width + 1);
        out->needles[out->count] = (hay_needle){bytes, end - run.begin};
        out->cores[out->count] = (hay_core){qword_load_partial(pattern->bytes + first, width),
                                            qword_load_partial(pattern->ignored + first, width),
                                            (uint32_t)first,
                                            (uint32_t)term,
                                            (uint32_t)pattern->len,
                                            (uint32_t)(pattern->len - end)};
    }
    out->count++;
}

static void add_cores(hay_core_list *out, const hay_term_list *list, uint32_t left_out,
                      const rarities *rarity, const uint8_t *every_byte) {
    for (size_t i = 0; i < list->count; i++) {
        if ((list->terms[i].conditions & (HAY_TERM_MASKED | left_out)) != HAY_TERM_MASKED) {
            continue;
        }
        const hay_pattern pattern = hay_masked_term(list, &list->terms[i]);
        const byte_run run = choose_run(&pattern, list->matching, rarity);
        if (run.len > 0) {
            add_core(out, pattern.bytes + run.begin, &pattern, run, i);
        }
        for (size_t byte = 0; run.len == 0 && byte < 256; byte++) {
            if (hay_pattern_accepts(&pattern, run.begin, (uint8_t)byte)) {
                add_core(out, &every_byte[byte], &pattern, run, i);
            }
        }
    }
}

bool hay_cores_choose(hay_core_list *out, const hay_term_list *list, uint32_t left_out,
                      hay_arena *arena, hay_arena *scratch) {
    uint8_t *every_byte = hay_arena_alloc(scratch, 256, 1);
    if (!every_byte) {
        return false;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        every_byte[byte] = (uint8_t)byte;
    }
    rarities rarity;
    guess_rarities(&rarity, list);
    hay_core_list counted = {0};
    add_cores(&counted, list, left_out, &rarity, every_byte);
    *out = (hay_core_list){hay_arena_alloc(scratch, counted.count, sizeof *out->needles),
                           .cores = hay_arena_alloc(arena, counted.count, sizeof *out->cores)};
    if (out->needles && out->cores) {
        add_cores(out, list, left_out, &rarity, every_byte);
    }
    return out->needles && out->cores;
}
