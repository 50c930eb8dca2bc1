#include "base/pattern.h"

static uint8_t ignored_bits(uint8_t byte, uint8_t mask, bool fold) {
    return fold && mask == 0xFF && hay_is_letter(byte) ? HAY_CASE_BIT : (uint8_t)~mask;
}

bool hay_has_wildcards(const uint8_t *mask, size_t len) {
    for (size_t i = 0; mask && i < len; i++) {
        if (mask[i] != 0xFF) {
            return true;
        }
    }
    return false;
}

void hay_pattern_write(uint8_t *out, const uint8_t *needle, const uint8_t *mask, size_t len,
                       bool fold) {
    for (size_t i = 0; i < len; i++) {
        out[len + i] = ignored_bits(needle[i], mask ? mask[i] : 0xFF, fold);
        out[i] = needle[i] | out[len + i];
    }
}

static hay_pattern_kind kind_of(const uint8_t *needle, const uint8_t *mask, size_t len, bool fold) {
    if (hay_has_wildcards(mask, len)) {
        return HAY_PATTERN_MASKED;
    }
    for (size_t i = 0; fold && i < len; i++) {
        if (hay_is_letter(needle[i])) {
            return HAY_PATTERN_FOLDED;
        }
    }
    return HAY_PATTERN_EXACT;
}

bool hay_pattern_init(hay_pattern *pattern, const uint8_t *needle, const uint8_t *mask, size_t len,
                      bool fold, hay_arena *arena) {
    const hay_pattern_kind kind = kind_of(needle, mask, len, fold);
    uint8_t *bytes = hay_arena_alloc(arena, len, kind == HAY_PATTERN_EXACT ? 1 : 2);
    if (!bytes) {
        return false;
    }
    memset(pattern, 0, sizeof *pattern);
    pattern->bytes = bytes;
    pattern->len = len;
    pattern->kind = kind;
    if (kind == HAY_PATTERN_EXACT) {
        memcpy(bytes, needle, len);
        return true;
    }
    hay_pattern_write(bytes, needle, mask, len, fold);
    pattern->ignored = bytes + len;
    return true;
}
