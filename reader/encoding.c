#include "encoding.h"

const wide_format wide_formats[WIDE_FORMATS] = {{4, false, "UTF-32LE", "\xFF\xFE\0\0"},
                                                {4, true, "UTF-32BE", "\0\0\xFE\xFF"},
                                                {2, false, "UTF-16LE", "\xFF\xFE"},
                                                {2, true, "UTF-16BE", "\xFE\xFF"}};

/* True from Latin to Arabic. A unit whose low byte is zero is left out: it is more likely a small
 * number in the other byte order. */
static bool is_early_letter(uint32_t unit) {
    return unit < 0x900 && (unit & 0xFF) != 0;
}

/* Also true of the scripts of India and South-East Asia, and of kana. Both bytes of such a unit may
 * be ASCII, so these prove nothing without a space or a line end. */
static bool is_alphabetic(uint32_t unit) {
    return (unit < 0x1100 && (unit & 0xFF) != 0) || (unit > 0x3000 && unit < 0x3100);
}

/* Whether the bytes make plausible text in a format. Nearly any two bytes are valid UTF-16, so
 * without a byte-order mark they must have spaces or line ends, or be one word in an alphabet. */
static bool reads_as_text(const uint8_t *data, size_t len, const wide_format *wide) {
    const size_t units = len / wide->width;
    if (units >= 64 && !memchr(data, 0, len) && read_unit(data, wide) != BYTE_ORDER_MARK) {
        return false; /* it has no space, as the loop below would take longer to tell */
    }
    size_t faults = 0;
    size_t spaces = 0;
    size_t alphabetic = 0;
    size_t early = 0;
    bool in_pair = false;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit = read_unit(data + i * wide->width, wide);
        faults +=
            is_control(unit) || unit > 0x10FFFF || in_pair != ((unit & ~0x3FFU) == LOW_SURROGATE);
        in_pair = (unit & ~0x3FFU) == HIGH_SURROGATE;
        spaces += unit == ' ' || unit == '\n';
        alphabetic += is_alphabetic(unit);
        early += is_early_letter(unit);
    }
    if (units == 0 || 128 * faults > units) {
        return false;
    }
    if (read_unit(data, wide) == BYTE_ORDER_MARK) {
        return true;
    }
    if (2 * alphabetic > units) {
        return units >= 2 && (spaces > 0 || (units < 64 && 2 * early > units));
    }
    return spaces > 0 && !is_utf8(data, len);
}

const wide_format *wide_format_of(const uint8_t *data, size_t len) {
    const size_t sample = len < WIDE_SAMPLE_BYTES ? len : WIDE_SAMPLE_BYTES;
    for (const wide_format *f = wide_formats; f < wide_formats + WIDE_FORMATS; f++) {
        if (reads_as_text(data, sample, f)) {
            return f;
        }
    }
    return NULL;
}

bool is_plainly_wide(const uint8_t *data, size_t len, const wide_format *wide) {
    const size_t units = len / wide->width;
    size_t alphabetic = 0;
    for (size_t i = 0; i < units; i++) {
        alphabetic += is_alphabetic(read_unit(data + i * wide->width, wide));
    }
    return units >= 12 && 10 * alphabetic >= 9 * units;
}

static bool are_8_printable_ascii(const uint8_t *data) {
    uint64_t word = 0;
    memcpy(&word, data, sizeof word);
    return ((word | (word - UINT64_C(0x2020202020202020))) & UINT64_C(0x8080808080808080)) == 0;
}

void count_bytes(byte_counts *counts, const uint8_t *data, size_t len) {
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

encoding_guess guess_encoding(const byte_counts *counts) {
    const size_t invalid = counts->invalid + (counts->pending > 0);
    if (100 * counts->controls > counts->bytes) {
        return GUESS_BINARY;
    }
    if (4 * invalid > counts->valid) {
        return GUESS_CODE_PAGE;
    }
    return counts->valid > 0 ? GUESS_UTF8 : GUESS_ASCII;
}
