/* What folding does to a text, one unit at a time. A unit is the least that a match can cover: a
 * character, with `normalize` also its marks, and with `ignore_spacing` a whole run of spaces. Here
 * a run of all that folds to nothing counts as one unit too, a gap.
 *
 * This is the definition, and is slow. fold/changes.h holds its results for single characters. */
#ifndef HAY_FOLD_UNIT_H
#define HAY_FOLD_UNIT_H

#include "unicode/fold.h"
#include "unicode/normalize.h"
#include "unicode/utf8.h"

/* The options that say which strings are equal. */
typedef struct {
    const hay_translation *translation; /* sorted */
    size_t translation_count;
    uint64_t translated[4]; /* a bit for the low byte of each character in that */
    hay_case letter_case;
    bool normalize, ignore_accents, ignore_spacing;
    bool is_loose; /* it has any of the four options of loose matching */
} hay_equivalence;

typedef struct {
    size_t original_len;
    size_t len;
    bool is_open; /* more text could make it longer, and then the other fields mean nothing */
    uint8_t bytes[HAY_MOST_UNIT_CODES * HAY_LONGEST_CHAR];
} hay_unit;

/* Folds the unit that starts a text of `len` bytes, which is not 0. `more` says whether the text
 * may go on. An invalid byte is a unit of its own, and becomes 0xFF. Without `normalize`, ASCII
 * letters keep their case, which every kernel can ignore. */
void hay_fold_unit(hay_unit *unit, const hay_equivalence *how, const uint8_t *text, size_t len,
                   bool more);

/* The character after translation, or HAY_TO_NOTHING. */
HAY_INLINE uint32_t hay_translate(const hay_equivalence *how, uint32_t code) {
    if (!hay_bit_test(how->translated, code % 256)) {
        return code;
    }
    const hay_translation *entry = how->translation;
    for (size_t left = how->translation_count; left > 1; left -= left / 2) {
        entry += hay_select(entry[left / 2].from <= code, left / 2, 0);
    }
    return entry->from == code ? entry->to : code;
}

/* Can the character, once translated, be part of the unit before it? */
HAY_INLINE bool hay_is_noninitial(const hay_equivalence *how, uint32_t translated) {
    return how->normalize && hay_properties_of(translated) & HAY_NONINITIAL;
}

/* Is a character sure to start a unit, and to fold to itself if it is all of that unit? */
HAY_INLINE bool hay_is_stable(const hay_equivalence *how, uint32_t code) {
    const bool may_fold =
        code >= 0x80 &&
        ((how->normalize && (hay_properties_of(code) || code == hay_full_foldings->code)) ||
         (how->letter_case == HAY_CASE_FOLD_UTF8 && hay_fold_char(code) != code));
    return !may_fold && hay_translate(how, code) == code &&
           !(how->ignore_spacing && hay_is_white_space(code));
}

/* Does a unit start with the first of `len` bytes, whatever stands before them? */
bool hay_starts_unit(const hay_equivalence *how, const uint8_t *text, size_t len);

/* Where the text's last cluster starts: the last unit, before spaces and gaps are joined. */
size_t hay_last_cluster(const hay_equivalence *how, const uint8_t *text, size_t len);

/* Do two texts fold alike if their case is left as it is? */
bool hay_fold_alike_with_case(const hay_equivalence *how, hay_needle a, hay_needle b);

#endif
