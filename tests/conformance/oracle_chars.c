#include "conformance/oracle_chars.h"

#include "support/memory.h"
#include "unicode/fold.h"
#include "unicode/word_chars.h"

#include <string.h>

enum { INVALID = -1 };

typedef struct {
    size_t at;
    int32_t code, folded;
    bool word;
} character;

/* An entry after the last character has the place where they end. */
typedef struct {
    character *chars;
    size_t count;
} decoded;

/* Is some code point in a range written with exactly `len` bytes? */
static bool has_encoding(uint32_t least, uint32_t most, size_t len) {
    static const uint32_t firsts[] = {0, 0, 0x80, 0x800, 0x10000, 0x110000};
    return most >= firsts[len] && least < firsts[len + 1] && !(least >= 0xD800 && most <= 0xDFFF);
}

/* The length of the sequence at the start, which may be more than `len`; 0 if it is invalid. */
static size_t read_sequence(const uint8_t *bytes, size_t len, uint32_t *code) {
    size_t ones = 0;
    while (ones < 8 && bytes[0] & 0x80U >> ones) {
        ones++;
    }
    *code = bytes[0] & 0x7FU >> ones;
    if (ones <= 1 || ones > 4) {
        return ones == 0;
    }
    uint32_t most = *code;
    for (size_t i = 1; i < ones; i++) {
        if (i < len && bytes[i] >> 6 != 2) {
            return 0;
        }
        *code = *code << 6 | (i < len ? bytes[i] & 0x3FU : 0);
        most = most << 6 | (i < len ? bytes[i] & 0x3FU : 0x3F);
    }
    return has_encoding(*code, most, ones) ? ones : 0;
}

static bool is_listed(const char *list, uint32_t code) {
    return list && code > 0 && code < 0x80 && strchr(list, (int)code);
}

static bool is_word(const problem *p, uint32_t code) {
    if (p->boundary == HAY_ANYWHERE || is_listed(p->non_word_chars, code)) {
        return false;
    }
    if (code < 0x80) {
        return (code >= 'A' && code <= 'Z') || (code >= 'a' && code <= 'z') ||
               (code >= '0' && code <= '9') || code == '_' || is_listed(p->word_chars, code);
    }
    return p->boundary != HAY_WHOLE_WORDS_ASCII && hay_is_word_char(code) &&
           !(p->boundary == HAY_UNSPLIT_WORDS && hay_is_unspaced_char(code));
}

static character classify(const problem *p, size_t at, uint32_t code) {
    const bool upper = code >= 'A' && code <= 'Z';
    const uint32_t folded =
        p->unicode_case ? hay_fold_char(code) : code + (p->fold && upper ? 32 : 0);
    return (character){at, (int32_t)code, (int32_t)folded, is_word(p, code)};
}

/* If the bytes `go_on`, a sequence that is cut short at their end is left out. */
static decoded decode(const problem *p, const uint8_t *bytes, size_t len, bool go_on) {
    decoded d = {allocate(len + 1, sizeof *d.chars), 0};
    size_t at = 0;
    while (at < len) {
        uint32_t code = bytes[at];
        const size_t taken = is_utf8_problem(p) ? read_sequence(bytes + at, len - at, &code) : 1;
        if (taken > len - at && go_on) {
            break;
        }
        const bool valid = taken > 0 && taken <= len - at;
        d.chars[d.count++] =
            valid ? classify(p, at, code) : (character){at, INVALID, INVALID, false};
        at += valid ? taken : 1;
    }
    d.chars[d.count].at = at;
    return d;
}

static hay_term term_of(const problem *p, size_t needle) {
    return p->terms ? p->terms[needle] : (hay_term){.mask = p->mask};
}

static bool may_start_at(const problem *p, const hay_term *term, decoded text, size_t start) {
    if (text.chars[start].at < term->min_start || (term->flags & HAY_TERM_AT_START && start > 0)) {
        return false;
    }
    return term->flags & HAY_TERM_NO_WORD_START || start == 0 || !text.chars[start - 1].word ||
           (p->boundary == HAY_UNSPLIT_WORDS && !text.chars[start].word);
}

static bool may_end_at(const problem *p, const hay_term *term, decoded text, size_t end) {
    if ((term->max_end && text.chars[end].at > term->max_end) ||
        (term->flags & HAY_TERM_AT_END && end < text.count)) {
        return false;
    }
    return term->flags & HAY_TERM_NO_WORD_END || !text.chars[end].word ||
           (p->boundary == HAY_UNSPLIT_WORDS && !text.chars[end - 1].word);
}

/* Do the needle's first `count` characters stand at `start`, where an occurrence may start? */
static bool starts_at(const problem *p, const hay_term *term, decoded text, size_t start,
                      decoded needle, size_t count) {
    bool same = true;
    for (size_t i = 0; same && i < count; i++) {
        const character found = text.chars[start + i];
        const uint8_t mask = term->mask ? ((const uint8_t *)term->mask)[i] : 0xFF;
        same = mask != 0xFF ? (found.code & mask) == (needle.chars[i].code & mask)
               : term->flags & HAY_TERM_MATCH_CASE ? found.code == needle.chars[i].code
                                                   : found.folded == needle.chars[i].folded;
    }
    return same && may_start_at(p, term, text, start);
}

match_list oracle_char_occurrences(const problem *p) {
    const decoded text = decode(p, p->text, p->len, false);
    decoded *needles = allocate(p->count, sizeof *needles);
    match_list found = {0};
    for (size_t n = 0; n < p->count; n++) {
        needles[n] = decode(p, p->needles[n].bytes, p->needles[n].len, false);
    }
    for (size_t start = 0; start < text.count; start++) {
        for (size_t n = 0; n < p->count; n++) {
            const size_t end = start + needles[n].count;
            const hay_term term = term_of(p, n);
            if (end <= text.count &&
                starts_at(p, &term, text, start, needles[n], needles[n].count) &&
                may_end_at(p, &term, text, end)) {
                match_list_add(&(hay_match){text.chars[start].at, text.chars[end].at, n}, &found);
            }
        }
    }
    for (size_t n = 0; n < p->count; n++) {
        free(needles[n].chars);
    }
    free(needles);
    free(text.chars);
    return found;
}

/* May a match of the needle have to wait for the character after it? */
static bool waits(const problem *p, size_t needle) {
    return p->boundary != HAY_ANYWHERE || term_of(p, needle).flags & HAY_TERM_AT_END;
}

/* The first start, from `from` on, at which the needle is under way at the text's end; or else that
 * end. Where it will end is left out of account. */
static size_t first_under_way(const problem *p, size_t n, decoded text, size_t from, bool waiting) {
    const decoded needle = decode(p, p->needles[n].bytes, p->needles[n].len, false);
    const hay_term term = term_of(p, n);
    size_t first = text.chars[text.count].at;
    for (size_t seen = 1; seen <= text.count && seen < needle.count + waiting; seen++) {
        const size_t at = text.chars[text.count - seen].at;
        first =
            at >= from && starts_at(p, &term, text, text.count - seen, needle, seen) ? at : first;
    }
    free(needle.chars);
    return first;
}

bool oracle_char_is_open(const problem *p, hay_mode mode, hay_match match, size_t from,
                         size_t seen) {
    const decoded text = decode(p, p->text, seen, true);
    bool open = false;
    for (size_t n = 0; !open && n < p->count; n++) {
        const size_t rival =
            mode == HAY_OVERLAPPING ? seen : first_under_way(p, n, text, from, waits(p, n));
        open = text.chars[text.count].at < match.end + waits(p, n) || rival < match.start ||
               (rival == match.start && (mode == HAY_LEFTMOST_LONGEST || n < match.needle));
    }
    free(text.chars);
    return open;
}

size_t oracle_settled(const problem *p, size_t from, size_t seen) {
    const decoded text = decode(p, p->text, seen, true);
    size_t first = text.chars[text.count].at;
    bool any_waits = false;
    for (size_t n = 0; n < p->count; n++) {
        any_waits |= waits(p, n);
    }
    for (size_t n = 0; n < p->count; n++) {
        const size_t at = first_under_way(p, n, text, from, any_waits);
        first = at < first ? at : first;
    }
    free(text.chars);
    return first;
}

bool oracle_confuses_words(const problem *p) {
    bool confused = p->unicode_case &&
                    (is_word(p, 'k') != is_word(p, 0x212A) || is_word(p, 's') != is_word(p, 0x17F));
    for (uint32_t letter = 'a'; letter <= 'z'; letter++) {
        confused |= (p->fold || p->unicode_case) && is_word(p, letter) != is_word(p, letter - 32);
    }
    return confused;
}
