/* Gives changed bytes the length and the checksum that they should have, so that a loader goes on
 * to read their fields. */
#ifndef TESTS_SAVED_MEND_H
#define TESTS_SAVED_MEND_H

#include "save/format.h"

/* `len` must be that of at least one stripe and a checksum. */
static inline void mend(uint8_t *saved, size_t len) {
    const size_t summed = len - HAY_CHECKSUM_BYTES;
    hay_store_little(saved + HAY_AT_TOTAL_LEN, len, 8);
    hay_store_little(saved + summed,
                     hay_checksum_value(hay_checksum_add((hay_checksum){{0}}, saved, summed)), 8);
}

#endif
