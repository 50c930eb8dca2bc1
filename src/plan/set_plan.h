/* What the set kernel knows of its needles: filters that say where one may start, and the automaton
 * that decides. The needles are split into groups by length, each with a filter of its own, so that
 * one short needle does not blunt the filter for the long ones. */
#ifndef HAY_PLAN_SET_PLAN_H
#define HAY_PLAN_SET_PLAN_H

#include "automaton/automaton.h"
#include "plan/set_layout.h"

/* No filter reads more than this many bytes from a start. */
enum { HAY_SET_REACH = 32 };

/* A byte of buckets for each byte value, in the forms that vector shuffles can look up. */
typedef struct {
    uint8_t low_nibble[16], high_nibble[16];
    uint8_t low_six_bits[64];
} hay_byte_buckets;

/* Hashes a fixed number of bytes, from 1 to 16, though it always reads at least a word. */
typedef struct {
    uint64_t multiplier; /* shifted left, so that the bytes past the key drop out of the product */
    size_t gap;          /* to the second word; 0 if the key fits in one */
} hay_key;

/* Hashes a few pairs of bytes in 16-bit arithmetic, which vectorises. */
typedef struct {
    uint16_t ignored[HAY_MAX_PAIRS]; /* case bits, and all the bits past the key */
    uint16_t entries;                /* every hash is below this */
} hay_pair_key;

typedef struct {
    hay_group group;
    /* HAY_FILTER_SHUFFLE (known as Teddy): the needles lie in eight buckets, and a start passes if
     * some bucket has each of the next bytes at its offset. */
    const hay_byte_buckets *buckets;
    /* HAY_FILTER_GRAMS: in a gram's entry, bit window - 1 - i is set if no needle has the gram at
     * offset i. So a sample of the text vetoes up to `window` starts with one shift and one OR. */
    const uint8_t *vetoes;
    hay_key gram;
    unsigned shift;
    /* HAY_FILTER_PAIRS: the same vetoes, under this hash. */
    hay_pair_key pair_key;
} hay_filter;

typedef struct {
    hay_automaton automaton;
    hay_filter filters[HAY_MAX_GROUPS];
    size_t filter_count;
    uint64_t ignored; /* bits that are set in every word before it is hashed */
    size_t shortest;  /* no needle is shorter */
    size_t span;      /* the bytes from a start on that decide whether it is a candidate */
    /* A second opinion on what passes: a bit for each needle's prefix, under the longest key that
     * it fills. */
    const uint64_t *prefixes;
    unsigned prefix_shift;
    hay_key keys[HAY_MAX_KEYS];
    size_t key_count;
} hay_set_plan;

HAY_INLINE uint64_t hay_key_hash(hay_key key, const uint8_t *at, uint64_t ignored, bool two_words) {
    const uint64_t first = (word_load(at) | ignored) * key.multiplier;
    return two_words ? first + (word_load(at + key.gap) | ignored) * HAY_MIX_B : first;
}

/* A product's low byte owes nothing to the pair's high one, so it is folded in between pairs.
 * Without that, Cyrillic in UTF-8 would have all its letters in eight bits. */
HAY_INLINE uint16_t hay_pair_hash(const hay_pair_key *key, const uint8_t *at, size_t pairs) {
    const uint32_t golden_ratio = 0x9E37;
    uint16_t hash = 0;
    HAY_UNROLL
    for (size_t i = 0; i < pairs; i++) {
        uint16_t pair;
        memcpy(&pair, at + 2 * i, sizeof pair);
        const uint16_t folded = hash ^ hash >> 8;
        hash = (uint16_t)((uint16_t)(folded + (pair | key->ignored[i])) * golden_ratio);
    }
    return (uint16_t)((uint32_t)hash * key->entries >> HAY_PAIR_BITS);
}

/* `shuffle_bytes` is the width of the ISA's byte shuffle, or 0. NULL if memory runs out. */
const hay_set_plan *hay_set_plan_compile(const hay_needle *needles, size_t count, hay_mode mode,
                                         bool fold, size_t shuffle_bytes, hay_arena *arena);

#endif
