#include "translation.h"

#include "utf8.h"

/* Reads a character, which may be written as \n, \r, \t or U+ and hex digits. Returns where it
 * ends, or NULL if there is none. */
static const char *read_character(const char *at, uint32_t *code) {
    static const char escapes[] = "n\nr\rt\t";
    const size_t digits = strncmp(at, "U+", 2) == 0 ? strspn(at + 2, "0123456789abcdefABCDEF") : 0;
    if (digits > 0) {
        *code = 0;
        for (const char *digit = at + 2; digit < at + 2 + digits; digit++) {
            *code =
                16 * *code + (uint32_t)(*digit <= '9' ? *digit - '0' : (*digit | 0x20) - 'a' + 10);
        }
        return digits <= 6 && is_scalar_value(*code) ? at + 2 + digits : NULL;
    }
    for (const char *escape = escapes; *at == '\\' && *escape; escape += 2) {
        if (at[1] == escape[0]) {
            *code = (uint32_t)escape[1];
            return at + 2;
        }
    }
    const size_t len = *at ? utf8_decode((const uint8_t *)at, strlen(at), code) : 0;
    return len > 0 ? at + len : NULL;
}

const char *add_translation(hay_translation *list, size_t *count, const char *value) {
    hay_translation added = {0, HAY_TO_NOTHING};
    const char *rest = read_character(value, &added.from);
    rest = rest && *rest == '=' ? rest + 1 : NULL;
    rest = rest && *rest ? read_character(rest, &added.to) : rest;
    if (!rest || *rest) {
        return "it takes a character in UTF-8, then =, and then another character or nothing";
    }
    for (size_t i = 0; i < *count; i++) {
        if (list[i].from == added.from && list[i].to != added.to) {
            return "that character has another translation already";
        }
    }
    list[(*count)++] = added;
    return NULL;
}
