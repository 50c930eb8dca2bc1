#include "unicode/normalize.h"

#include "base/ascii_case.h"
#include "unicode/fold.h"
#include "unicode/utf8.h"

/* A Hangul syllable is a leading consonant (L), a vowel (V) and perhaps a trailing consonant (T).
 * The names are those of the Unicode Standard, section 3.12. */
enum { S_BASE = 0xAC00, L_BASE = 0x1100, V_BASE = 0x1161, T_BASE = 0x11A7 };
enum { L_COUNT = 19, V_COUNT = 21, T_COUNT = 28, S_COUNT = L_COUNT * V_COUNT * T_COUNT };

/* The breve makes another letter of the Cyrillic i, and so is no accent there. */
enum { BREVE = 0x306, CAPITAL_I = 0x418, SMALL_I = 0x438 };

enum { CODE_BITS = 21 };

typedef enum { CANONICAL, FOR_COMPATIBILITY } decomposition_kind;

/* A character's properties, less HAY_NONINITIAL. */
static uint32_t traits_of(uint32_t code) {
    return hay_properties_of(code) & ~(uint32_t)HAY_NONINITIAL;
}

static uint32_t combining_class(uint32_t traits) {
    return traits < HAY_FIRST_DECOMPOSITION ? traits & HAY_COMBINING_CLASS : 0;
}

/* Appends a character's decomposition, and keeps the marks at the end in canonical order. A Hangul
 * syllable stays whole, as it would only be composed again.
 * NOLINTNEXTLINE(misc-no-recursion): decompositions are nested at most three deep */
static void append_decomposed(hay_code_string *out, uint32_t code, decomposition_kind kind) {
    const uint32_t traits = traits_of(code);
    if (traits >= HAY_FIRST_DECOMPOSITION) {
        const uint8_t *entry = hay_decompositions + (traits - HAY_FIRST_DECOMPOSITION);
        if (kind == FOR_COMPATIBILITY || *entry < HAY_FOR_COMPATIBILITY) {
            const size_t len = *entry++ % HAY_FOR_COMPATIBILITY;
            for (size_t at = 0; at < len;) {
                const hay_char part = hay_utf8_decode(entry + at, len - at);
                append_decomposed(out, part.code, kind);
                at += part.len;
            }
            return;
        }
    }
    HAY_ASSERT(out->count < HAY_MOST_UNIT_CODES);
    const uint32_t rank = combining_class(traits);
    size_t at = out->count++;
    for (; rank > 0 && at > 0 && combining_class(traits_of(out->codes[at - 1])) > rank; at--) {
        out->codes[at] = out->codes[at - 1];
    }
    out->codes[at] = code;
}

/* Appends the character's spelling, if the list has one. */
static bool append_spelling(hay_code_string *out, const hay_spelling *list, uint32_t code) {
    while (list->code && list->code != code) {
        list++;
    }
    for (size_t i = 0; i < sizeof list->ascii && list->ascii[i]; i++) {
        out->codes[out->count++] = list->ascii[i];
    }
    return list->code != 0;
}

static void decompose(hay_code_string *out, const hay_code_string *in, decomposition_kind kind) {
    out->count = 0;
    for (size_t i = 0; i < in->count; i++) {
        append_decomposed(out, in->codes[i], kind);
    }
}

static void fold_and_decompose(hay_code_string *out, const hay_code_string *in) {
    out->count = 0;
    for (size_t i = 0; i < in->count; i++) {
        if (in->codes[i] < 0x80) {
            out->codes[out->count++] = hay_fold((uint8_t)in->codes[i], true);
        } else if (!append_spelling(out, hay_full_foldings, in->codes[i])) {
            append_decomposed(out, hay_fold_char(in->codes[i]), FOR_COMPATIBILITY);
        }
    }
}

static void drop_ignored(hay_code_string *out, const hay_code_string *in, bool ignore_accents) {
    uint32_t previous = 0;
    out->count = 0;
    for (size_t i = 0; i < in->count; i++) {
        const uint32_t code = in->codes[i];
        const uint32_t traits = traits_of(code);
        if (traits & HAY_IGNORABLE) {
            continue;
        }
        const bool makes_letter = code == BREVE && (previous == SMALL_I || previous == CAPITAL_I);
        if (ignore_accents && traits & HAY_RESPELLED) {
            append_spelling(out, hay_respellings, code);
        } else if (!ignore_accents || !(traits & HAY_ACCENT) || makes_letter) {
            out->codes[out->count++] = code;
        }
        previous = code;
    }
}

/* The character that two make together, or 0. */
static uint32_t composite_of(uint32_t first, uint32_t second) {
    if (first - L_BASE < L_COUNT && second - V_BASE < V_COUNT) {
        return S_BASE + ((first - L_BASE) * V_COUNT + (second - V_BASE)) * T_COUNT;
    }
    if (first - S_BASE < S_COUNT && (first - S_BASE) % T_COUNT == 0 &&
        second - (T_BASE + 1) < T_COUNT - 1) {
        return first + (second - T_BASE);
    }
    const uint64_t pair = (uint64_t)first << CODE_BITS | second;
    const uint64_t *entry = hay_compositions;
    for (size_t left = hay_composition_count; left > 1; left -= left / 2) {
        entry += hay_select(entry[left / 2] >> CODE_BITS <= pair, left / 2, 0);
    }
    return *entry >> CODE_BITS == pair ? (uint32_t)(*entry & hay_low_bits(CODE_BITS)) : 0;
}

/* Unlike NFC, it joins only neighbours. That is enough for most text, and can be undone. */
static void compose(hay_code_string *unit, bool ascii_case) {
    size_t count = 0;
    for (size_t i = 0; i < unit->count; i++) {
        const uint32_t code = unit->codes[i];
        const uint32_t composite = count > 0 ? composite_of(unit->codes[count - 1], code) : 0;
        if (composite) {
            unit->codes[count - 1] = composite;
        } else {
            unit->codes[count++] = code < 0x80 ? hay_fold((uint8_t)code, ascii_case) : code;
        }
    }
    unit->count = count;
}

void hay_normalize(hay_code_string *unit, hay_case letter_case, bool ignore_accents) {
    hay_code_string decomposed;
    if (letter_case == HAY_CASE_FOLD_UTF8) {
        decompose(&decomposed, unit, CANONICAL);
        fold_and_decompose(unit, &decomposed);
        fold_and_decompose(&decomposed, unit);
    } else {
        decompose(&decomposed, unit, FOR_COMPATIBILITY);
    }
    drop_ignored(unit, &decomposed, ignore_accents);
    compose(unit, letter_case != HAY_CASE_EXACT);
}
