/* Decodes, encodes and validates UTF-8. */
#ifndef READER_UTF8_H
#define READER_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline bool starts_with_utf8_mark(const uint8_t *data, size_t len) {
    return len >= 3 && memcmp(data, "\xEF\xBB\xBF", 3) == 0;
}

static inline bool is_scalar_value(uint32_t code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

static inline bool utf8_is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

/* The length of a character that starts with this byte, or 0 if none does. */
static inline size_t utf8_length(uint8_t lead) {
    if (lead < 0x80) {
        return 1;
    }
    return lead < 0xC2 || lead > 0xF4 ? 0 : 2U + (lead >= 0xE0) + (lead >= 0xF0);
}

/* Reads the character that starts here. Returns its length, or 0 if it is not valid. */
static inline size_t utf8_decode(const uint8_t *at, size_t available, uint32_t *code) {
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const size_t len = utf8_length(at[0]);
    *code = len == 1 ? at[0] : at[0] & (0x7FU >> len);
    for (size_t i = 1; i < len; i++) {
        if (i == available || !utf8_is_continuation(at[i])) {
            return 0;
        }
        *code = *code << 6 | (at[i] & 0x3FU);
    }
    return *code >= least[len] && is_scalar_value(*code) ? len : 0;
}

/* Writes a character, and returns its length. */
static inline size_t utf8_encode(uint32_t code, uint8_t *out) {
    static const uint8_t lead[] = {[2] = 0xC0, [3] = 0xE0, [4] = 0xF0};
    const size_t len = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = len - 1; i > 0; i--, code >>= 6) {
        out[i] = (uint8_t)(0x80 | (code & 0x3F));
    }
    out[0] = (uint8_t)(lead[len] | code);
    return len;
}

/* It takes a word at a time, and the last word overlaps the others. */
static inline bool is_ascii(const uint8_t *data, size_t len) {
    uint64_t all = 0;
    uint64_t word = 0;
    if (len < sizeof word) {
        for (size_t i = 0; i < len; i++) {
            all |= data[i];
        }
        return all < 0x80;
    }
    for (size_t at = 0; at < len - sizeof word; at += sizeof word) {
        memcpy(&word, data + at, sizeof word);
        all |= word;
    }
    memcpy(&word, data + len - sizeof word, sizeof word);
    return ((all | word) & UINT64_C(0x8080808080808080)) == 0;
}

static inline bool is_utf8(const uint8_t *data, size_t len) {
    uint32_t code = 0;
    for (size_t at = is_ascii(data, len) ? len : 0, step = 0; at < len; at += step) {
        step = utf8_decode(data + at, len - at, &code);
        if (step == 0) {
            return false;
        }
    }
    return true;
}

#endif
