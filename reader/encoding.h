/* Guesses what bytes are: UTF-16, UTF-32, UTF-8, text in a code page such as CP1252, or binary. */
#ifndef READER_ENCODING_H
#define READER_ENCODING_H

#include "utf8.h"

/* Text has few of these, and binary data many. Backspace, ^Z and escape do turn up in text. */
static inline bool is_control(uint32_t code) {
    return code < '\b' || (code > '\r' && code < ' ' && code != 0x1A && code != 0x1B);
}

/* ---- UTF-16 and UTF-32, which show in the first bytes ---- */

enum { WIDE_SAMPLE_BYTES = 1024 };
enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, BYTE_ORDER_MARK = 0xFEFF };

typedef struct {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
    const char *name; /* as iconv has it */
    const char *mark; /* its byte-order mark, of one unit */
} wide_format;

enum { WIDE_FORMATS = 4 };
static const wide_format wide_formats[WIDE_FORMATS] = {{4, false, "UTF-32LE", "\xFF\xFE\0\0"},
                                                       {4, true, "UTF-32BE", "\0\0\xFE\xFF"},
                                                       {2, false, "UTF-16LE", "\xFF\xFE"},
                                                       {2, true, "UTF-16BE", "\xFE\xFF"}};

static inline uint32_t read_unit(const uint8_t *at, const wide_format *wide) {
    uint32_t unit = 0;
    for (size_t i = 0; i < wide->width; i++) {
        unit = unit << 8 | at[wide->big_endian ? i : wide->width - 1 - i];
    }
    return unit;
}

/* True from Latin to Arabic. A unit whose low byte is zero is left out: it is more likely a small
 * number in the other byte order. */
static inline bool is_alphabetic(uint32_t unit) {
    return unit < 0x900 && (unit & 0xFF) != 0;
}

/* Whether the bytes make plausible text in a format. Nearly any two bytes are valid UTF-16, so
 * without a byte-order mark they must have spaces or line ends, or be one word in an alphabet. */
static inline bool reads_as_text(const uint8_t *data, size_t len, const wide_format *wide) {
    const size_t units = len / wide->width;
    size_t faults = 0;
    size_t spaces = 0;
    size_t alphabetic = 0;
    bool in_pair = false;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit = read_unit(data + i * wide->width, wide);
        faults +=
            is_control(unit) || unit > 0x10FFFF || in_pair != ((unit & ~0x3FFU) == LOW_SURROGATE);
        in_pair = (unit & ~0x3FFU) == HIGH_SURROGATE;
        spaces += unit == ' ' || unit == '\n';
        alphabetic += is_alphabetic(unit);
    }
    if (units == 0 || 128 * faults > units) {
        return false;
    }
    if (read_unit(data, wide) == BYTE_ORDER_MARK) {
        return true;
    }
    if (2 * alphabetic > units) {
        return units >= 2 && (spaces > 0 || units < 64);
    }
    return spaces > 0 && !is_utf8(data, len);
}

/* The format, if the bytes may well be UTF-16 or UTF-32; else NULL. */
static inline const wide_format *wide_format_of(const uint8_t *data, size_t len) {
    const size_t sample = len < WIDE_SAMPLE_BYTES ? len : WIDE_SAMPLE_BYTES;
    for (const wide_format *f = wide_formats; f < wide_formats + WIDE_FORMATS; f++) {
        if (reads_as_text(data, sample, f)) {
            return f;
        }
    }
    return NULL;
}

/* A stricter test for bytes that read as text: a few words or more, nearly all in an alphabet. */
static inline bool is_plainly_wide(const uint8_t *data, size_t len, const wide_format *wide) {
    const size_t units = len / wide->width;
    size_t alphabetic = 0;
    for (size_t i = 0; i < units; i++) {
        alphabetic += is_alphabetic(read_unit(data + i * wide->width, wide));
    }
    return units >= 12 && 10 * alphabetic >= 9 * units;
}

/* ---- UTF-8 and code pages, which differ only outside ASCII, however late that comes ---- */

/* Start from all zeros. */
typedef struct {
    uint64_t bytes, controls;
    size_t valid, invalid; /* UTF-8 sequences outside ASCII */
    size_t pending;        /* continuation bytes still to come, perhaps in the next chunk */
} byte_counts;

/* Counting is far slower than searching, so it stops once more would not change the guess. */
static inline bool counted_enough(const byte_counts *counts) {
    return counts->valid + counts->invalid >= 4096;
}

static inline bool are_8_printable_ascii(const uint8_t *data) {
    uint64_t word = 0;
    memcpy(&word, data, sizeof word);
    return ((word | (word - UINT64_C(0x2020202020202020))) & UINT64_C(0x8080808080808080)) == 0;
}

static inline void count_bytes(byte_counts *counts, const uint8_t *data, size_t len) {
    byte_counts c = *counts;
    for (size_t i = 0; i < len && !counted_enough(&c); i++, c.bytes++) {
        for (; c.pending == 0 && len - i > 8 && are_8_printable_ascii(data + i); i += 8) {
            c.bytes += 8;
        }
        if (c.pending > 0 && utf8_is_continuation(data[i])) {
            c.valid += --c.pending == 0;
        } else if (c.pending > 0 || data[i] < ' ' || data[i] >= 0x80) {
            const size_t length = utf8_length(data[i]);
            c.invalid += c.pending > 0 || length == 0;
            c.pending = length > 0 ? length - 1 : 0;
            c.controls += is_control(data[i]);
        }
    }
    *counts = c;
}

typedef enum { GUESS_BINARY, GUESS_ASCII, GUESS_UTF8, GUESS_CODE_PAGE } encoding_guess;

/* A code page makes a valid sequence now and then, and damaged UTF-8 has a few invalid ones. */
static inline encoding_guess guess_encoding(const byte_counts *counts) {
    const size_t invalid = counts->invalid + (counts->pending > 0);
    if (100 * counts->controls > counts->bytes) {
        return GUESS_BINARY;
    }
    if (4 * invalid > counts->valid) {
        return GUESS_CODE_PAGE;
    }
    return counts->valid > 0 ? GUESS_UTF8 : GUESS_ASCII;
}

#endif
