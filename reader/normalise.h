/* Converts a needle to Unicode's normal forms (UAX #15), in the scripts of compositions.h and in
 * Hangul. NFC spells an accented letter as one character, and NFD as a base and combining marks. */
#ifndef READER_NORMALISE_H
#define READER_NORMALISE_H

#include "compositions.h"
#include "utf8.h"

typedef enum { NFC, NFD } normal_form;

/* Neither form is more than this many times as long as the UTF-8 that it came from. */
enum { NORMAL_FORM_GROWTH = 3 };

/* A Hangul syllable is a leading consonant (L), a vowel (V) and perhaps a trailing consonant (T).
 * Its code is computed from theirs. The names are those of the Unicode Standard, section 3.12. */
enum { S_BASE = 0xAC00, L_BASE = 0x1100, V_BASE = 0x1161, T_BASE = 0x11A7 };
enum { L_COUNT = 19, V_COUNT = 21, T_COUNT = 28, S_COUNT = L_COUNT * V_COUNT * T_COUNT };

typedef struct {
    uint32_t base, mark; /* the mark is 0 if the character does not decompose */
} decomposition;

/* NULL if the character is not one of the table's marks. */
static inline const combining_mark *find_mark(uint32_t code) {
    /* Most letters lie in this gap between the table's accents and its kana marks. */
    if (code >= 0x370 && code < 0x3099) {
        return NULL;
    }
    for (size_t i = 0; i < COMBINING_MARK_COUNT && combining_marks[i].code <= code; i++) {
        if (combining_marks[i].code == code) {
            return &combining_marks[i];
        }
    }
    return NULL;
}

/* The table, indexed by letter. The first call builds it, as a list may have a million needles. */
static inline const decomposition *decompositions(void) {
    static decomposition by_letter[COMPOSED_LIMIT];
    static bool built;
    for (size_t i = 0; !built && i < COMBINING_MARK_COUNT; i++) {
        for (const uint_least16_t *pair = combining_marks[i].pairs; *pair; pair += PAIR_STRIDE) {
            by_letter[pair[1]] = (decomposition){pair[0], combining_marks[i].code};
        }
    }
    built = true;
    return by_letter;
}

static inline decomposition decompose(uint32_t code) {
    const uint32_t s = code - S_BASE;
    if (s >= S_COUNT) {
        return code < COMPOSED_LIMIT ? decompositions()[code] : (decomposition){0, 0};
    }
    if (s % T_COUNT > 0) {
        return (decomposition){code - s % T_COUNT, T_BASE + s % T_COUNT};
    }
    return (decomposition){L_BASE + s / T_COUNT / V_COUNT, V_BASE + s / T_COUNT % V_COUNT};
}

/* The character that two make together, or 0. */
static inline uint32_t compose(uint32_t base, uint32_t next) {
    if (base - L_BASE < L_COUNT && next - V_BASE < V_COUNT) {
        return S_BASE + ((base - L_BASE) * V_COUNT + (next - V_BASE)) * T_COUNT;
    }
    if (base - S_BASE < S_COUNT && (base - S_BASE) % T_COUNT == 0 && next > T_BASE &&
        next < T_BASE + T_COUNT) {
        return base + (next - T_BASE);
    }
    const combining_mark *mark = find_mark(next);
    for (size_t i = 0; mark && mark->pairs[i]; i += PAIR_STRIDE) {
        if (mark->pairs[i] == base) {
            return mark->pairs[i + 1];
        }
    }
    return 0;
}

static inline uint8_t combining_class(uint32_t code) {
    const combining_mark *mark = find_mark(code);
    return mark ? mark->combining_class : 0;
}

/* Appends a character, or puts a mark in its place among the marks at the end. */
static inline void append_in_order(uint32_t *codes, size_t *count, uint32_t code) {
    const uint8_t rank = combining_class(code);
    size_t at = (*count)++;
    for (; rank > 0 && at > 0 && combining_class(codes[at - 1]) > rank; at--) {
        codes[at] = codes[at - 1];
    }
    codes[at] = code;
}

static inline void append_decomposed(uint32_t *codes, size_t *count, uint32_t code) {
    uint32_t marks[3]; /* no letter has more, and the last comes off first */
    size_t depth = 0;
    for (decomposition d = decompose(code); d.mark; d = decompose(code)) {
        marks[depth++] = d.mark;
        code = d.base;
    }
    append_in_order(codes, count, code);
    while (depth > 0) {
        append_in_order(codes, count, marks[--depth]);
    }
}

/* Writes valid UTF-8 to `out` in a normal form, and returns its length there. `out` and `codes`,
 * which is scratch space, each have room for NORMAL_FORM_GROWTH * len items. */
static inline size_t normalise(normal_form form, const uint8_t *utf8, size_t len, uint32_t *codes,
                               uint8_t *out) {
    size_t count = 0;
    for (size_t at = 0; at < len;) {
        uint32_t code = 0;
        at += utf8_decode(utf8 + at, len - at, &code);
        append_decomposed(codes, &count, code);
    }
    size_t written = 0;
    for (size_t i = 0; i < count;) {
        uint32_t code = codes[i++];
        while (form == NFC && i < count && compose(code, codes[i])) {
            code = compose(code, codes[i++]);
        }
        written += utf8_encode(code, out + written);
    }
    return written;
}

#endif
