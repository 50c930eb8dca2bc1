#include "plan/byte_class.h"

/* The first byte of the class from `byte` on, or 256. */
static size_t next_member(const hay_byte_class *bytes, size_t byte) {
    const bool *found = memchr(bytes->has + byte, true, 256 - byte);
    return found ? (size_t)(found - bytes->has) : 256;
}

/* False if two bytes of the class need the same entry. */
static bool fill_look_up(hay_byte_class *bytes, size_t entries) {
    uint8_t *table = bytes->low[0].entries;
    const size_t last = entries - 1; /* their number is a power of two */
    for (size_t i = 0; i < entries; i++) {
        table[i] = (uint8_t)(i ^ 1); /* equal to no byte that looks it up */
    }
    for (size_t byte = next_member(bytes, 0); byte < 256; byte = next_member(bytes, byte + 1)) {
        if ((table[byte & last] & last) == (byte & last)) {
            return false;
        }
        table[byte & last] = (uint8_t)byte;
    }
    return true;
}

size_t hay_byte_class_fill_nibbles(hay_byte_class *bytes) {
    size_t used = 0;
    memset(bytes->low, 0, sizeof bytes->low);
    memset(bytes->high, 0, sizeof bytes->high);
    for (size_t high = 0; high < 16; high++) {
        if (!memchr(bytes->has + 16 * high, true, 16)) {
            continue;
        }
        const uint8_t bit = (uint8_t)(1U << used % 8);
        for (size_t i = 0; i < sizeof(hay_shuffle_table); i++) {
            bytes->low[used / 8].entries[i] |= bytes->has[16 * high + i % 16] ? bit : 0;
            bytes->high[used / 8].entries[i] |= i % 16 == high ? bit : 0;
        }
        used++;
    }
    return used;
}

void hay_byte_class_compile(hay_byte_class *bytes, size_t shuffle_entries) {
    size_t count = 0;
    for (size_t byte = next_member(bytes, 0); byte < 256; byte = next_member(bytes, byte + 1)) {
        if (count++ < sizeof bytes->few) {
            memset(bytes->few + count - 1, (int)byte, sizeof bytes->few - (count - 1));
        }
    }
    bytes->count = count;
    if (shuffle_entries && fill_look_up(bytes, shuffle_entries)) {
        bytes->form = memchr(bytes->has + 0x80, true, 0x80) ? HAY_CLASS_LOOK_UP : HAY_CLASS_ASCII;
    } else if (count > 0 && count <= sizeof bytes->few) {
        bytes->form = HAY_CLASS_FEW;
    } else if (shuffle_entries) {
        bytes->form = hay_byte_class_fill_nibbles(bytes) <= 8 ? HAY_CLASS_NIBBLES : HAY_CLASS_WIDE;
    } else {
        bytes->form = HAY_CLASS_SCALAR;
    }
}
