#include "utf8.h"

static inline char *encode_char(char *out, Py_UCS4 code) {
    if (code < 0x800) {
        out[0] = (char)(code < 0x80 ? code : 0xC0 | code >> 6);
        out[1] = (char)(0x80 | (code & 0x3F));
        return out + 1 + (code >= 0x80);
    }
    if (code >= 0x10000) {
        *out++ = (char)(0xF0 | code >> 18);
    }
    out[0] = (char)(code >= 0x10000 ? 0x80 | (code >> 12 & 0x3F) : 0xE0 | code >> 12);
    out[1] = (char)(0x80 | (code >> 6 & 0x3F));
    out[2] = (char)(0x80 | (code & 0x3F));
    return out + 3;
}

/* For characters below U+0800, with no branch: in most scripts, spaces come at random. */
static inline Py_ALWAYS_INLINE char *encode_short_chars(char *restrict out,
                                                        const void *restrict chars, int kind) {
    uint8_t pairs[BLOCK_CHARS][2];
    uint8_t lens[BLOCK_CHARS];
    for (Py_ssize_t i = 0; i < BLOCK_CHARS; i++) {
        const uint16_t code = (uint16_t)PyUnicode_READ(kind, chars, i);
        pairs[i][0] = (uint8_t)(code < 0x80 ? code : 0xC0 | code >> 6);
        pairs[i][1] = (uint8_t)(0x80 | (code & 0x3F));
        lens[i] = (uint8_t)(1 + (code >= 0x80));
    }
    for (size_t i = 0; i < BLOCK_CHARS; i++) {
        memcpy(out, pairs[i], 2);
        out += lens[i];
    }
    return out;
}

/* Compilers vectorise the loops over a block. */
static inline Py_ALWAYS_INLINE char *encode_block(char *restrict out, const void *restrict chars,
                                                  int kind) {
    Py_UCS4 any = 0;
    for (Py_ssize_t i = 0; i < BLOCK_CHARS; i++) {
        any |= PyUnicode_READ(kind, chars, i);
    }
    if (any < 0x80) {
        for (Py_ssize_t i = 0; i < BLOCK_CHARS; i++) {
            out[i] = (char)PyUnicode_READ(kind, chars, i);
        }
        return out + BLOCK_CHARS;
    }
    if (any < 0x800) {
        return encode_short_chars(out, chars, kind);
    }
    for (Py_ssize_t i = 0; i < BLOCK_CHARS; i++) {
        out = encode_char(out, PyUnicode_READ(kind, chars, i));
    }
    return out;
}

/* The last characters are padded with NULs, which take a byte each. */
static inline Py_ALWAYS_INLINE char *encode_as(char *out, const char *chars, int kind,
                                               size_t count) {
    Py_UCS4 last[BLOCK_CHARS];
    const size_t whole = count - count % BLOCK_CHARS;
    for (size_t at = 0; at < count; at += BLOCK_CHARS) {
        const char *block = chars + at * (size_t)kind;
        if (at == whole) {
            memset(last, 0, BLOCK_CHARS * (size_t)kind);
            block = memcpy(last, block, (count - whole) * (size_t)kind);
        }
        out = encode_block(out, block, kind);
    }
    return count > whole ? out - (BLOCK_CHARS - (count - whole)) : out;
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
