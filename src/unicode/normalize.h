/* Normalises one unit of text: a character, and the noninitial ones that go with it. The result is
 * NFKD, less what the options ignore, and then composed again. So two units give the same result
 * exactly if they would have without that last step, and most text in NFC stays as it is. */
#ifndef HAY_UNICODE_NORMALIZE_H
#define HAY_UNICODE_NORMALIZE_H

#include "hayrake.h"
#include "unicode/normal.h"

/* A unit ends after so many noninitial characters, as in UAX #15's stream-safe format. */
enum { HAY_MOST_NONINITIALS = 30 };

enum {
    HAY_MOST_UNIT_CODES = HAY_LONGEST_NFKD + HAY_MOST_NONINITIALS * HAY_LONGEST_NONINITIAL_NFKD
};

typedef struct {
    size_t count;
    uint32_t codes[HAY_MOST_UNIT_CODES];
} hay_code_string;

/* HAY_CASE_FOLD_UTF8 means full case folding here, as in D146 of the Unicode Standard. */
void hay_normalize(hay_code_string *unit, hay_case letter_case, bool ignore_accents);

#endif
