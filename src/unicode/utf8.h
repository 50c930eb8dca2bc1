/* Decodes and encodes UTF-8. A text may hold anything, so a byte that starts no well-formed
 * sequence (table 3-7 of the Unicode Standard) is taken alone, and decoding goes on at the next. */
#ifndef HAY_UNICODE_UTF8_H
#define HAY_UNICODE_UTF8_H

#include "base/qword.h"

enum { HAY_LONGEST_CHAR = 4 };

/* Values past the last code point, which no table has an entry for. */
enum {
    HAY_ILL_FORMED = 0x110000,
    HAY_CUT_SHORT /* well-formed so far, but the bytes end within it */
};

typedef struct {
    uint32_t code;
    uint32_t len; /* 1 if it is no character */
} hay_char;

HAY_INLINE bool hay_is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

HAY_INLINE hay_char hay_utf8_decode_long(const uint8_t *bytes, size_t available) {
    const uint8_t lead = bytes[0];
    if (lead < 0xC2 || lead > 0xF4) {
        return (hay_char){HAY_ILL_FORMED, 1};
    }
    const uint32_t len = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    /* The second byte's range keeps out overlong forms, surrogates, and values past the last. */
    uint8_t least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    uint8_t most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    uint32_t code = lead & 0x7FU >> len;
    for (size_t i = 1; i < len; i++, least = 0x80, most = 0xBF) {
        if (i == available) {
            return (hay_char){HAY_CUT_SHORT, 1};
        }
        if (bytes[i] < least || bytes[i] > most) {
            return (hay_char){HAY_ILL_FORMED, 1};
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return (hay_char){code, len};
}

/* The first character, where `available` is not 0. */
HAY_INLINE hay_char hay_utf8_decode(const uint8_t *bytes, size_t available) {
    const uint8_t lead = bytes[0];
    if (lead < 0x80) {
        return (hay_char){lead, 1};
    }
    if (lead >= 0xC2 && lead < 0xE0 && available > 1 && hay_is_continuation(bytes[1])) {
        return (hay_char){(lead & 0x1FU) << 6 | (bytes[1] & 0x3FU), 2};
    }
    return hay_utf8_decode_long(bytes, available);
}

/* Where the character starts that the byte at `at` is part of, if it is part of one. */
HAY_INLINE size_t hay_utf8_lead(const uint8_t *bytes, size_t at) {
    const size_t first = hay_sub_sat(at, HAY_LONGEST_CHAR - 1);
    while (at > first && hay_is_continuation(bytes[at])) {
        at--;
    }
    return at;
}

/* The last character, where `len` is not 0. */
HAY_INLINE hay_char hay_utf8_decode_last(const uint8_t *bytes, size_t len) {
    const size_t back = len - hay_utf8_lead(bytes, len - 1);
    const hay_char last = hay_utf8_decode(bytes + len - back, back);
    return last.len == back ? last : (hay_char){HAY_ILL_FORMED, 1};
}

/* `len`, which is not 0, less the bytes of a last character that is cut short. */
HAY_INLINE size_t hay_utf8_whole_len(const uint8_t *bytes, size_t len) {
    const size_t lead = hay_utf8_lead(bytes, len - 1);
    return hay_utf8_decode(bytes + lead, len - lead).code == HAY_CUT_SHORT ? lead : len;
}

/* How many bytes at the start are ASCII. */
HAY_INLINE size_t hay_ascii_prefix(const uint8_t *bytes, size_t len) {
    size_t at = 0;
    while (len - at >= QWORD_BYTES && !(qword_load(bytes + at) & qword_splat(0x80))) {
        at += QWORD_BYTES;
    }
    while (at < len && bytes[at] < 0x80) {
        at++;
    }
    return at;
}

HAY_INLINE size_t hay_utf8_len(uint32_t code) {
    return 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

/* A code point's bytes as a number, with the first lowest. */
HAY_INLINE uint32_t hay_utf8_encode(uint32_t code) {
    if (code < 0x80) {
        return code;
    }
    const size_t len = hay_utf8_len(code);
    uint32_t bytes = 0;
    for (size_t i = 1; i < len; i++, code >>= 6) {
        bytes = (bytes | 0x80 | (code & 0x3F)) << 8;
    }
    return bytes | (0xFF00U >> len & 0xFF) | code;
}

HAY_INLINE bool hay_utf8_is_valid(const uint8_t *bytes, size_t len) {
    for (size_t at = 0; at < len;) {
        const hay_char c = hay_utf8_decode(bytes + at, len - at);
        if (c.code >= HAY_ILL_FORMED) {
            return false;
        }
        at += c.len;
    }
    return true;
}

#endif
