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
extern const wide_format wide_formats[WIDE_FORMATS];

static inline uint32_t read_unit(const uint8_t *at, const wide_format *wide) {
    uint32_t unit = 0;
    for (size_t i = 0; i < wide->width; i++) {
        unit = unit << 8 | at[wide->big_endian ? i : wide->width - 1 - i];
    }
    return unit;
}

/* The format, if the bytes may well be UTF-16 or UTF-32; else NULL. */
const wide_format *wide_format_of(const uint8_t *data, size_t len);

/* A stricter test for bytes that read as text: a few words or more, nearly all in an alphabet. */
bool is_plainly_wide(const uint8_t *data, size_t len, const wide_format *wide);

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

void count_bytes(byte_counts *counts, const uint8_t *data, size_t len);

typedef enum { GUESS_BINARY, GUESS_ASCII, GUESS_UTF8, GUESS_CODE_PAGE } encoding_guess;

/* A code page makes a valid sequence now and then, and damaged UTF-8 has a few invalid ones. */
encoding_guess guess_encoding(const byte_counts *counts);

#endif
