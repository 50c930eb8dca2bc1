#include "utf8.h"

static inline char *encode_char(char *out, Py_UCS4 code) {
    const size_t len = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = len - 1; i > 0; i--, code >>= 6) {
        out[i] = (char)(0x80 | (code & 0x3F));
    }
    out[0] = (char)(len == 1 ? code : 0xFF00U >> len | code);
    return out + len;
}

/* For a code below U+0800, with no branch: in most scripts, spaces come at random. */
static inline char *encode_short_char(char *out, Py_UCS4 code) {
    const Py_UCS4 two = code >= 0x80;
    out[0] = (char)(code ^ ((code ^ (0xC0 | code >> 6)) & (0 - two)));
    out[1] = (char)(0x80 | (code & 0x3F));
    return out + 1 + two;
}

/* Compilers vectorise the loops over a block. */
static inline Py_ALWAYS_INLINE char *encode_as(char *restrict out, const void *restrict chars,
                                               int kind, size_t count) {
    enum { BLOCK = 16 };
    Py_ssize_t at = 0;
    for (; (Py_ssize_t)count - at >= BLOCK; at += BLOCK) {
        Py_UCS4 any = 0;
        for (Py_ssize_t i = 0; i < BLOCK; i++) {
            any |= PyUnicode_READ(kind, chars, at + i);
        }
        if (any < 0x80) {
            for (Py_ssize_t i = 0; i < BLOCK; i++) {
                out[i] = (char)PyUnicode_READ(kind, chars, at + i);
            }
            out += BLOCK;
            continue;
        }
        for (Py_ssize_t i = 0; i < BLOCK; i++) {
            const Py_UCS4 code = PyUnicode_READ(kind, chars, at + i);
            out = code < 0x800 ? encode_short_char(out, code) : encode_char(out, code);
        }
    }
    for (; at < (Py_ssize_t)count; at++) {
        const Py_UCS4 code = PyUnicode_READ(kind, chars, at);
        out = code < 0x800 ? encode_short_char(out, code) : encode_char(out, code);
    }
    return out;
}

char *encode_utf8(char *out, const void *chars, size_t width, size_t count) {
    return width == 1   ? encode_as(out, chars, PyUnicode_1BYTE_KIND, count)
           : width == 2 ? encode_as(out, chars, PyUnicode_2BYTE_KIND, count)
                        : encode_as(out, chars, PyUnicode_4BYTE_KIND, count);
}

/* Compilers vectorise a block well, as its count fits a byte. */
size_t count_chars(const char *bytes, size_t len) {
    enum { BLOCK = 240 };
    const uint64_t ones = UINT64_C(0x0101010101010101);
    size_t continuations = 0;
    size_t at = 0;
    for (; len - at >= BLOCK; at += BLOCK) {
        uint8_t in_block = 0;
        for (size_t i = 0; i < BLOCK; i++) {
            in_block = (uint8_t)(in_block + ((int8_t)bytes[at + i] < -64));
        }
        continuations += in_block;
    }
    for (uint64_t word = 0; len - at >= sizeof word; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        continuations += (size_t)((word >> 7 & ~word >> 6 & ones) * ones >> 56);
    }
    for (; at < len; at++) {
        continuations += is_continuation(bytes[at]);
    }
    return len - continuations;
}
