#include "conformance/oracle_units.h"

#include "reader/utf8.h"
#include "support/memory.h"
#include "unicode/fold.h"
#include "unicode/normal.h"

enum { MOST_FOLLOWING = 30, LONGEST_UNIT = 160, FIRST_SYLLABLE = 0xAC00, SYLLABLES = 19 * 21 * 28 };

typedef struct {
    size_t count;
    uint32_t codes[LONGEST_UNIT];
} string;

static void add(string *s, uint32_t code) {
    s->codes[s->count++] = code;
}

static uint32_t flags_of(uint32_t code) {
    const uint32_t flags = hay_properties_of(code) % HAY_NONINITIAL;
    return flags < HAY_FIRST_DECOMPOSITION ? flags : 0;
}

/* Appends one level of a character's decomposition. False if it has none. */
static bool add_mapping(string *out, uint32_t code, bool for_compatibility) {
    const uint32_t syllable = code - FIRST_SYLLABLE;
    if (syllable < SYLLABLES) {
        add(out, syllable % 28 ? code - syllable % 28 : 0x1100 + syllable / 28 / 21);
        add(out, syllable % 28 ? 0x11A7 + syllable % 28 : 0x1161 + syllable / 28 % 21);
        return true;
    }
    const uint32_t value = hay_properties_of(code) % HAY_NONINITIAL;
    if (value < HAY_FIRST_DECOMPOSITION) {
        return false;
    }
    const uint8_t *entry = hay_decompositions + (value - HAY_FIRST_DECOMPOSITION);
    if (*entry & HAY_FOR_COMPATIBILITY && !for_compatibility) {
        return false;
    }
    for (size_t at = 0, len = *entry % HAY_FOR_COMPATIBILITY; at < len; add(out, code)) {
        at += utf8_decode(entry + 1 + at, len - at, &code);
    }
    return true;
}

/* NFKD, or else NFD. */
static void decompose(string *s, bool for_compatibility) {
    for (bool changed = true; changed;) {
        const string old = *s;
        changed = false;
        s->count = 0;
        for (size_t i = 0; i < old.count; i++) {
            if (add_mapping(s, old.codes[i], for_compatibility)) {
                changed = true;
            } else {
                add(s, old.codes[i]);
            }
        }
    }
    for (size_t i = 1; i < s->count; i++) {
        const uint32_t code = s->codes[i];
        const uint32_t rank = flags_of(code) & HAY_COMBINING_CLASS;
        if (rank > 0 && rank < (flags_of(s->codes[i - 1]) & HAY_COMBINING_CLASS)) {
            s->codes[i] = s->codes[i - 1];
            s->codes[i - 1] = code;
            i = i > 1 ? i - 2 : 0;
        }
    }
}

static void respell(string *s, const hay_spelling *list) {
    const string old = *s;
    s->count = 0;
    for (size_t i = 0; i < old.count; i++) {
        const hay_spelling *entry = list;
        while (entry->code && entry->code != old.codes[i]) {
            entry++;
        }
        add(s, entry->code ? entry->ascii[0] : old.codes[i]);
        if (entry->ascii[1]) {
            add(s, entry->ascii[1]);
        }
    }
}

static void fold_simply(string *s, bool beyond_ascii) {
    for (size_t i = 0; i < s->count; i++) {
        s->codes[i] = beyond_ascii || s->codes[i] < 0x80 ? hay_fold_char(s->codes[i]) : s->codes[i];
    }
}

static void drop(string *s, uint32_t flag) {
    const string old = *s;
    s->count = 0;
    for (size_t i = 0; i < old.count; i++) {
        const bool is_short_i = flag == HAY_ACCENT && old.codes[i] == 0x306 && i > 0 &&
                                (old.codes[i - 1] == 0x438 || old.codes[i - 1] == 0x418);
        if (!(flags_of(old.codes[i]) & flag) || is_short_i) {
            add(s, old.codes[i]);
        }
    }
}

static bool normalizes(const problem *p) {
    return p->loose.normalize || p->loose.ignore_accents;
}

/* Steps 3 to 5, but for the joining of spaces. */
static void fold_unit(const problem *p, string *s, bool with_case) {
    const bool unicode_case = with_case && p->unicode_case;
    if (normalizes(p)) {
        decompose(s, !unicode_case);
        for (int round = 0; unicode_case && round < 2; round++) {
            respell(s, hay_full_foldings);
            fold_simply(s, true);
            decompose(s, true);
        }
        drop(s, HAY_IGNORABLE);
    }
    if (p->loose.ignore_accents) {
        drop(s, HAY_ACCENT);
        respell(s, hay_respellings);
    }
    if (with_case && (p->fold || p->unicode_case)) {
        fold_simply(s, unicode_case && !normalizes(p));
    }
    for (size_t i = 0; p->loose.ignore_spacing && i < s->count; i++) {
        s->codes[i] = hay_is_white_space(s->codes[i]) ? ' ' : s->codes[i];
    }
}

static uint32_t translated(const problem *p, uint32_t code) {
    for (size_t i = 0; i < p->loose.translate_count; i++) {
        if (p->loose.translate[i].from == code) {
            return p->loose.translate[i].to;
        }
    }
    return code;
}

static bool may_compose(uint32_t code) {
    bool found = code >= 0x1161 && code <= 0x11C2;
    for (size_t i = 0; hay_properties_of(code) & HAY_NONINITIAL && i < hay_composition_count; i++) {
        found |= (hay_compositions[i] >> 21) % (1 << 21) == code;
    }
    return found;
}

/* Steps 1 and 2, for the unit that starts at a character. Returns where it ends. */
static size_t read_unit(const problem *p, const int32_t *text, size_t count, size_t start,
                        string *unit) {
    size_t end = start + 1;
    unit->count = 0;
    add(unit, translated(p, (uint32_t)text[start]));
    for (size_t i = end; normalizes(p) && i < count && text[i] != NO_CHARACTER; i++) {
        const uint32_t code = translated(p, (uint32_t)text[i]);
        if (code == HAY_TO_NOTHING) {
            continue;
        }
        if (unit->count > MOST_FOLLOWING || !(hay_properties_of(code) & HAY_NONINITIAL)) {
            break;
        }
        add(unit, code);
        end = i + 1;
    }
    return end;
}

static void add_folded(folded_string *out, folded_code code) {
    out->codes = with_room(out->codes, out->count, sizeof code);
    out->codes[out->count++] = code;
}

folded_string oracle_fold(const problem *p, const int32_t *text, size_t count, bool with_case) {
    folded_string out = {0};
    bool follows_space = false;
    for (size_t start = 0, end = 0; start < count; start = end) {
        end = start + 1;
        if (text[start] == NO_CHARACTER) {
            add_folded(&out, (folded_code){NO_CHARACTER, start, end});
            follows_space = false;
            continue;
        }
        if (translated(p, (uint32_t)text[start]) == HAY_TO_NOTHING) {
            continue;
        }
        string unit;
        end = read_unit(p, text, count, start, &unit);
        fold_unit(p, &unit, with_case);
        const bool is_space = p->loose.ignore_spacing && unit.count == 1 && unit.codes[0] == ' ';
        if (is_space && follows_space) {
            out.codes[out.count - 1].end = end;
        } else if (unit.count > 0) {
            out.has_stray_mark |= normalizes(p) && out.count > 0 &&
                                  out.codes[out.count - 1].code != NO_CHARACTER &&
                                  may_compose(unit.codes[0]);
            follows_space = is_space;
            for (size_t i = 0; i < unit.count; i++) {
                add_folded(&out, (folded_code){(int32_t)unit.codes[i], i == 0 ? start : SIZE_MAX,
                                               i + 1 == unit.count ? end : SIZE_MAX});
            }
        }
    }
    return out;
}
