/* The data for Unicode's normal forms (UAX #15), and for ignoring accents and spacing.
 * scripts/unicode/make_tables.py makes the tables, and explains their two stages. */
#ifndef HAY_UNICODE_NORMAL_H
#define HAY_UNICODE_NORMAL_H

#include "base/qword.h"

enum { HAY_NORMAL_BLOCK = 64 };

/* A character's properties. Less the bit HAY_NONINITIAL, they are either HAY_FIRST_DECOMPOSITION
 * plus an offset into hay_decompositions, or else a combining class and three flags. */
enum {
    HAY_COMBINING_CLASS = 0xFF,
    HAY_IGNORABLE = 0x100, /* a Default_Ignorable_Code_Point */
    HAY_ACCENT = 0x200,
    HAY_RESPELLED = 0x400, /* it is in hay_respellings */
    HAY_FIRST_DECOMPOSITION = 0x800,
    /* The character belongs to the unit before it: it is ignorable, or its NFKD starts with a
     * character that has a combining class or NFC_Quick_Check=Maybe. */
    HAY_NONINITIAL = 0x8000
};

/* The most code points in a character's NFKD, and in that of a noninitial one. */
enum { HAY_LONGEST_NFKD = 18, HAY_LONGEST_NONINITIAL_NFKD = 3 };

/* The table ends here. Beyond it, only the ignorables of plane 14 have any property. */
extern const uint32_t hay_normal_end;
enum { HAY_LAST_IGNORABLES = 0xE0000, HAY_LAST_IGNORABLES_COUNT = 0x1000 };

extern const uint16_t hay_normal_index[];
extern const uint16_t hay_normal_blocks[];

/* Each entry is a byte with its length and this flag, and then one level of decomposition in UTF-8.
 * Hangul's syllables have none, as theirs are computed. */
extern const uint8_t hay_decompositions[];
enum { HAY_FOR_COMPATIBILITY = 0x80 };

/* Sorted. From the top, each has 21 bits for two characters and for the one that they make. */
extern const uint64_t hay_compositions[];
extern const size_t hay_composition_count;

/* A character that becomes one or two ASCII ones. A list of these ends with a code of 0. */
typedef struct {
    uint32_t code;
    uint8_t ascii[2];
} hay_spelling;

/* Full case folding of the characters that have no decomposition. */
extern const hay_spelling hay_full_foldings[];

/* Letters such as the o with a stroke, whose accent no normal form takes apart, and curly quotes.
 */
extern const hay_spelling hay_respellings[];

HAY_INLINE uint32_t hay_properties_of(uint32_t code) {
    if (code >= hay_normal_end) {
        return code - HAY_LAST_IGNORABLES < HAY_LAST_IGNORABLES_COUNT
                   ? HAY_NONINITIAL | HAY_IGNORABLE
                   : 0;
    }
    const size_t block = hay_normal_index[code / HAY_NORMAL_BLOCK];
    return hay_normal_blocks[block * HAY_NORMAL_BLOCK + code % HAY_NORMAL_BLOCK];
}

/* The characters with the property White_Space, and then 0. The function is quicker than a search.
 */
extern const uint16_t hay_white_space[];

HAY_INLINE bool hay_is_white_space(uint32_t code) {
    if (code < 0x1680) {
        return code == ' ' || code - '\t' <= '\r' - '\t' || code == 0x85 || code == 0xA0;
    }
    return code == 0x1680 || code - 0x2000 <= 0xA || code == 0x2028 || code == 0x2029 ||
           code == 0x202F || code == 0x205F || code == 0x3000;
}

#endif
