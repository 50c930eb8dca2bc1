/* Spells characters as symbols, so that a search under the rules becomes an exact search for the
 * needles' symbols among the text's. A character is spelt as the bytes of its folded form.
 *
 * For whole words, two marks come before those bytes: "a match may end here" if the character is no
 * word character, and "a match may start here" if the one before is none. For unsplit words, both
 * come if either is none. The end of a text has the first mark. A needle is spelt from its first
 * start mark to its last end mark, so it occurs only where both its boundaries hold, and a mode
 * never sees one that the word test rejects. */
#ifndef HAY_RULES_SPELLING_H
#define HAY_RULES_SPELLING_H

#include "base/arena.h"
#include "rules/rules.h"

/* UTF-8 has none of these bytes. Elsewhere they are spelt as the escape and their low bits. */
enum { HAY_ESCAPE = 0xFD, HAY_MAY_END = 0xFE, HAY_MAY_START = 0xFF };

typedef struct {
    uint64_t symbols; /* the first lowest */
    uint32_t count;
    bool word;    /* the character is a word character */
    bool resized; /* its folded form has another length */
} hay_spelling;

HAY_INLINE void hay_spelling_write(uint8_t *out, hay_spelling spelling) {
    for (size_t i = 0; i < spelling.count; i++) {
        out[i] = (uint8_t)(spelling.symbols >> 8 * i);
    }
}

/* The UTF-8 of a code point. What is none becomes the escape, which no needle then has. */
HAY_INLINE hay_spelling hay_spell_code(uint32_t code) {
    return code >= HAY_ILL_FORMED
               ? (hay_spelling){HAY_ESCAPE, .count = 1}
               : (hay_spelling){hay_utf8_encode(code), .count = (uint32_t)hay_utf8_len(code)};
}

HAY_INLINE hay_spelling hay_spell_folded(hay_char c) {
    return hay_spell_code(hay_fold_char(c.code));
}

HAY_INLINE void hay_spell_before(hay_spelling *spelling, bool wanted, uint8_t symbol) {
    spelling->symbols = wanted ? spelling->symbols << 8 | symbol : spelling->symbols;
    spelling->count += wanted;
}

HAY_INLINE hay_spelling hay_spell(const hay_rules *rules, hay_char c, bool marked,
                                  bool after_word) {
    hay_spelling spelling = rules->unicode ? hay_spell_folded(c)
                            : rules->utf8  ? hay_spell_code(c.code)
                                           : (hay_spelling){c.code, .count = 1};
    spelling.word = hay_rules_is_word(rules, c.code);
    spelling.resized = spelling.count != c.len;
    if (marked) {
        if (HAY_UNLIKELY(!rules->utf8 && c.code >= HAY_ESCAPE)) {
            spelling.symbols = c.code & 3;
            hay_spell_before(&spelling, true, HAY_ESCAPE);
        }
        const bool both = rules->boundary == HAY_UNSPLIT_WORDS && !(after_word && spelling.word);
        hay_spell_before(&spelling, both || !after_word, HAY_MAY_START);
        hay_spell_before(&spelling, both || !spelling.word, HAY_MAY_END);
    }
    return spelling;
}

HAY_INLINE hay_spelling hay_spell_end(bool marked) {
    return (hay_spelling){.symbols = HAY_MAY_END, .count = marked};
}

/* Spells the needles, into the arena. An ASCII letter may keep its case. */
hay_status hay_spell_needles(const hay_rules *rules, const hay_needle *needles, size_t count,
                             bool marked, hay_arena *arena, const hay_needle **out);

#endif
