#include "rules/spelling.h"

/* Returns how many symbols it takes. With `out` NULL, it only counts them. */
static uint64_t spell_needle(const hay_rules *rules, hay_needle needle, bool marked, uint8_t *out) {
    const uint8_t *bytes = needle.bytes;
    uint64_t len = 0;
    bool after_word = false;
    for (size_t at = 0; at <= needle.len;) {
        const hay_char c =
            at < needle.len ? hay_rules_read(rules, bytes + at, needle.len - at) : (hay_char){0, 1};
        hay_spelling spelling =
            at < needle.len ? hay_spell(rules, c, marked, after_word) : hay_spell_end(marked);
        /* An end mark before the first character would belong to the match before. */
        if (marked && at == 0 && (uint8_t)spelling.symbols == HAY_MAY_END) {
            spelling.symbols >>= 8;
            spelling.count--;
        }
        if (out) {
            hay_spelling_write(out + len, spelling);
        }
        len += spelling.count;
        after_word = spelling.word;
        at += c.len;
    }
    return len;
}

/* Without marks, a needle in ASCII can stay as it is: the trie folds its letters. */
static bool stays(hay_needle needle, bool marked) {
    return !marked && hay_ascii_prefix(needle.bytes, needle.len) == needle.len;
}

hay_status hay_spell_needles(const hay_rules *rules, const hay_needle *needles, size_t count,
                             bool marked, hay_arena *arena, const hay_needle **out) {
    hay_needle *spelt = hay_arena_alloc(arena, count, sizeof *spelt);
    uint64_t total = 0;
    uint64_t written = 0;
    for (size_t i = 0; spelt && i < count; i++) {
        const bool same = stays(needles[i], marked);
        const uint64_t len = same ? needles[i].len : spell_needle(rules, needles[i], marked, NULL);
        spelt[i] = (hay_needle){same ? needles[i].bytes : NULL, (size_t)len};
        total += len;
        written += same ? 0 : len;
    }
    if (total > HAY_MAX_NEEDLE_BYTES) {
        return HAY_ERR_LIMIT;
    }
    uint8_t *symbols = spelt ? hay_arena_alloc(arena, (size_t)written, 1) : NULL;
    if (!symbols) {
        return HAY_ERR_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        if (!spelt[i].bytes) {
            spelt[i].bytes = symbols;
            symbols += spell_needle(rules, needles[i], marked, symbols);
        }
    }
    *out = spelt;
    return HAY_OK;
}
