#include "parse.h"

#include "reader/utf8.h"
#include "support/memory.h"

#include <ctype.h>
#include <string.h>

static bool is_separator(char c) {
    return isspace((unsigned char)c) || c == ',' || c == ':';
}

/* Shifts in one digit or wildcard. False if it is neither. */
static bool take_digit(char c, uint8_t *value, uint8_t *mask) {
    static const char digits[] = "0123456789abcdef";
    const char *digit = c ? strchr(digits, tolower((unsigned char)c)) : NULL;
    *value = (uint8_t)(*value << 4 | (digit ? digit - digits : 0));
    *mask = (uint8_t)(*mask << 4 | (digit ? 0xF : 0));
    return digit || c == '?';
}

const char *parse_hex(const char *hex, uint8_t *needle, uint8_t *mask, size_t *len) {
    size_t count = 0;
    for (size_t at = 0; hex[at];) {
        const bool starts_token = at == 0 || is_separator(hex[at - 1]);
        if (is_separator(hex[at])) {
            at++;
            continue;
        }
        if ((starts_token && hex[at] == '0' && tolower((unsigned char)hex[at + 1]) == 'x') ||
            (hex[at] == '\\' && hex[at + 1] == 'x')) {
            at += 2;
        }
        uint8_t value = 0;
        uint8_t known = 0;
        *len = at;
        if (!take_digit(hex[at++], &value, &known)) {
            return "expected a hex digit or ?";
        }
        if (!hex[at] || is_separator(hex[at])) {
            if (known || !starts_token) { /* a lone ? is a whole byte, as disassemblers write it */
                return "a byte needs two digits";
            }
        } else if (!take_digit(hex[at++], &value, &known)) {
            ++*len;
            return "expected a hex digit or ?";
        }
        needle[count] = value;
        mask[count++] = known;
    }
    *len = count;
    return NULL;
}

char *printable(bytes raw, size_t most) {
    const size_t shown = raw.len < most ? raw.len : most;
    char *text = allocate(shown + 2, 4);
    char *out = text;
    size_t at = 0;
    while (at < shown) {
        uint32_t code = 0;
        const size_t len = utf8_decode(raw.data + at, raw.len - at, &code);
        if (len == 0 || code < ' ' || code == 0x7F) {
            out += snprintf(out, 5, "\\x%02x", raw.data[at++]);
        } else {
            out = mempcpy(out, raw.data + at, len);
            at += len;
        }
    }
    if (at < raw.len) {
        memcpy(out, "...", 4);
    }
    return text;
}
