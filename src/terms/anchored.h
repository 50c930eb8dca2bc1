/* Needles that count only at a text's start, or only at its end. One walk of a trie finds them all.
 * Most texts are spared even that, by a Bloom filter of the needles' first or last bytes. */
#ifndef HAY_TERMS_ANCHORED_H
#define HAY_TERMS_ANCHORED_H

#include "automaton/occurrences.h"

typedef struct {
    const uint64_t *bits;
    uint64_t ignored;
    size_t len; /* of the bytes that are hashed: 1 to 16, and no more than any needle has */
    unsigned shift;
    hay_trie trie; /* backward for the text's end */
} hay_anchored;

hay_status hay_anchored_build(hay_anchored *anchored, const hay_needle *needles, size_t count,
                              const hay_rules *rules, bool at_end, hay_arena *arena);

/* The filter's bit for some bytes that are long enough. Sets *high if any of those is not ASCII. */
HAY_INLINE size_t hay_anchored_bit(const hay_anchored *anchored, const uint8_t *bytes, size_t len,
                                   bool *high) {
    const size_t count = anchored->len;
    bytes += anchored->trie.backward ? len - count : 0;
    const uint64_t first = count >= WORD_BYTES ? word_load(bytes) : word_load_partial(bytes, count);
    const uint64_t last = count >= WORD_BYTES ? word_load(bytes + count - WORD_BYTES) : 0;
    *high = (first | last) & word_splat(0x80);
    return (size_t)(((first | anchored->ignored) * HAY_MIX_A +
                     (last | anchored->ignored) * HAY_MIX_B) >>
                    anchored->shift);
}

/* Under Unicode's case, the filter can tell only about ASCII. */
HAY_INLINE bool hay_anchored_may_match(const hay_anchored *anchored, const uint8_t *text,
                                       size_t len) {
    if (len < anchored->len) {
        return anchored->trie.unicode && len > 0;
    }
    bool high = false;
    return hay_bit_test(anchored->bits, hay_anchored_bit(anchored, text, len, &high)) ||
           (high & anchored->trie.unicode);
}

#endif
