/* A searcher's own table of what folding does to each character, and the filter that finds those
 * characters in a text. A character has to change only if it could be part of a match, before or
 * after. So a text in another script than the needles' is mostly searched in place. */
#ifndef HAY_FOLD_CHANGES_H
#define HAY_FOLD_CHANGES_H

#include "conditions/words.h"
#include "plan/key_filter.h"

/* A change is 0 if the character stays. Else its low three bytes are XORed with the character's.
 * One that gets shorter is filled up, with spaces if it is a space that joins others. */
enum {
    HAY_CHANGED_BYTES = 0xFFFFFF,
    HAY_SHRINKS = 1 << 24,
    HAY_HIDES_WORD = 1 << 25, /* as hay_hides_word says */
    HAY_NEEDS_UNIT = 1 << 26  /* the table cannot tell, so hay_fold_unit must */
};
enum { HAY_FILLING = 0xFF };

/* Characters that differ only in their last six bits share a block of changes. Those of four bytes
 * share one if their first two bytes do, and then all its changes are alike. */
enum { HAY_CHANGES_BLOCK = 64, HAY_CHANGES_KEYS = 256 + 21 * 64 };

/* How to look up a character, given its first byte. This spares a branch on its length. */
typedef struct {
    uint16_t key; /* of its block, to which the next field's bits of its second byte are added */
    uint8_t second_bits;
    uint8_t last_shift;     /* to the byte whose low six bits give its place in the block */
    uint32_t continuations; /* the top two bits of each byte that has to continue it */
} hay_lead;

typedef struct {
    const hay_matching *matching;
    const uint32_t *blocks; /* the first has no change */
    hay_first_stage filter; /* on a character's first two or three bytes */
    size_t ascii_passes;    /* how many of its passes a text of ASCII needs */
    hay_lead leads[256];
    uint16_t block_of[HAY_CHANGES_KEYS];
} hay_changes;

/* A bit for each character in the folded needles, by its code modulo the size. */
typedef struct {
    uint64_t bits[(1 << 16) / QWORD_BITS];
} hay_alphabet;

HAY_INLINE size_t hay_alphabet_bit(uint32_t code, bool ascii_case) {
    return code < 0x80 ? hay_fold((uint8_t)code, ascii_case) : code % (8 * sizeof(hay_alphabet));
}

/* NULL if memory runs out. The result keeps a pointer to `matching`. */
const hay_changes *hay_changes_build(const hay_matching *matching, const hay_alphabet *alphabet,
                                     size_t shuffle_entries, hay_arena *arena);

/* The word test looks at the original text, but the filter on words at the folded one. Could that
 * filter miss a word beside this unit? It could if the unit ends in no word character, but folds to
 * one or to nothing, as a superscript digit and a soft hyphen do. */
bool hay_hides_word(const hay_matching *matching, const uint8_t *original, const hay_unit *unit);

/* These take a text's next four bytes, with the first lowest. */
HAY_INLINE size_t hay_block_key(const hay_changes *changes, uint32_t bytes) {
    const hay_lead *lead = &changes->leads[bytes & 0xFF];
    return (size_t)lead->key + (bytes >> 8 & lead->second_bits);
}

/* `blocks` are those of the changes, which a loop keeps in a register. */
HAY_INLINE uint32_t hay_change_in(const hay_changes *changes, const uint32_t *blocks,
                                  uint32_t bytes) {
    const hay_lead *lead = &changes->leads[bytes & 0xFF];
    const size_t block = changes->block_of[hay_block_key(changes, bytes)];
    const uint32_t change =
        blocks[block * HAY_CHANGES_BLOCK + (bytes >> lead->last_shift) % HAY_CHANGES_BLOCK];
    return HAY_UNLIKELY((bytes ^ 0x808000) & lead->continuations) ? 0 : change;
}

HAY_INLINE uint32_t hay_change_of(const hay_changes *changes, uint32_t bytes) {
    return hay_change_in(changes, changes->blocks, bytes);
}

/* The next four of `available` bytes, or zeros for those that are missing. */
HAY_INLINE uint32_t hay_load_char(const uint8_t *text, size_t available) {
    return (uint32_t)(HAY_LIKELY(available >= 4) ? qword_load_exactly(text, 4)
                                                 : qword_load_partial(text, available));
}

#endif
