/* The tables of the filter for whole words. A token is a longest run of word characters. Where a
 * whole word starts with one, so does a token of the text, and the tokens that follow are the
 * needle's too. So the filter hashes the text once for each token, and not for each byte.
 *
 * A needle's key is a span of its first few tokens, with what lies between them; or of its last,
 * where candidates are last bytes. The keys are in a Bloom filter. A needle that has no key, such
 * as one that starts with a sign or is excused from the word test, is left to Teddy or grams. */
#ifndef HAY_PLAN_WORD_FILTER_H
#define HAY_PLAN_WORD_FILTER_H

#include "conditions/prefix_index.h"
#include "plan/key_filter.h"

/* A key must fit in one load of the tokens' bitmap, from any bit of a byte on, and in the overlap
 * of two folded segments. */
enum { HAY_LONGEST_SPAN = 56 };
_Static_assert((size_t)HAY_LONGEST_SPAN <= HAY_FOLDED_KEY_REGION,
               "segments overlap by less than a key");

/* Up to this length, the tokens that are too short for any key are dropped without a hash. */
enum { HAY_TESTED_TOKEN_LEN = 4 };

typedef struct {
    hay_byte_class ascii;     /* the ASCII characters that tokens consist of */
    const hay_matching *wide; /* if not NULL, tokens also hold its word characters beyond ASCII */
    /* The needles' commonest lead bytes, each with the second bytes that make it a word character.
     * Most alphabets of two bytes a letter have two, and then need no decoding. */
    uint8_t leads[2];
    hay_byte_class seconds[2];

    /* The byte at each key's near end: its first, or its last in a backward search. It is tested
     * only if tokens are ASCII. */
    hay_byte_class nearest;

    /* How many tokens a key has. The first is the fewest that any has. The second is 0, or a larger
     * count for the needles that have as many, which costs a second hash for each token. */
    size_t tokens[2];
    size_t shortest; /* of the keys' nearest tokens */
    size_t reach;    /* the bytes from a candidate on that decide whether it is found */
    size_t cycles;   /* for a KiB of prose */

    /* By a span's length less one: the bits of its first and of its last 8 bytes that count. */
    uint64_t first_bits[QWORD_BITS + 1], last_bits[QWORD_BITS + 1];
    const uint64_t *bloom;
    unsigned shift;

    hay_first_stage keyless; /* for the needles without a key; it may have no passes */
} hay_word_filter;

/* Hashes first[0] to first[last] by the 8 bytes at each end, so it reads up to 7 outside a short
 * span. */
HAY_INLINE uint64_t hay_span_hash(const hay_word_filter *filter, const uint8_t *first,
                                  size_t last) {
    return ((qword_load(first) & filter->first_bits[last]) +
            (qword_load(first + last - (QWORD_BYTES - 1)) & filter->last_bits[last]) * HAY_MIX_B) *
           HAY_MIX_A;
}

/* A hash has two bits in one entry of the Bloom filter, so that a look-up takes one load. */
HAY_INLINE unsigned hay_bloom_bit(uint64_t hash, size_t which) {
    return (hash >> (which ? 32 : 38)) % QWORD_BITS;
}

HAY_INLINE bool hay_may_be_key(const hay_word_filter *filter, uint64_t hash) {
    const uint64_t entry = filter->bloom[hash >> filter->shift];
    return entry >> hay_bloom_bit(hash, 0) & entry >> hay_bloom_bit(hash, 1) & 1;
}

/* Sets *out, unless too many needles have no key. Empty ones are left out. `terms` gives their
 * conditions, or is NULL. False if memory runs out. */
bool hay_word_filter_build(const hay_word_filter **out, const hay_set_spec *spec,
                           const hay_matching *words, const hay_prefix_index *terms,
                           hay_arena *arena, hay_arena *scratch);

#endif
