#include "conformance/oracle_chars.h"

#include "conformance/oracle_units.h"
#include "support/memory.h"
#include "unicode/fold.h"
#include "unicode/word_chars.h"

#include <string.h>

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

typedef struct {
    decoded string;
    folded_string folded; /* for loose matching */
    hay_term term;        /* only its conditions are used */
} decoded_needle;

struct char_oracle {
    const problem *p;
    decoded_needle *needles;
    bool confuses_words;
    size_t longest_match;
};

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

/* If more bytes may follow, a sequence that is cut short at the end is left out. */
static decoded decode(const problem *p, const uint8_t *bytes, size_t len, bool more_follow) {
    decoded d = {allocate(len + 1, sizeof *d.chars), 0};
    size_t at = 0;
    while (at < len) {
        uint32_t code = bytes[at];
        const size_t taken = is_utf8_problem(p) ? read_sequence(bytes + at, len - at, &code) : 1;
        if (taken > len - at && more_follow) {
            break;
        }
        const bool valid = taken > 0 && taken <= len - at;
        d.chars[d.count++] =
            valid ? classify(p, at, code) : (character){at, NO_CHARACTER, NO_CHARACTER, false};
        at += valid ? taken : 1;
    }
    d.chars[d.count].at = at;
    return d;
}

static folded_string fold_chars(const problem *p, const character *chars, size_t count,
                                bool with_case) {
    int32_t *codes = allocate(count, sizeof *codes);
    for (size_t i = 0; i < count; i++) {
        codes[i] = chars[i].code;
    }
    const folded_string folded = oracle_fold(p, codes, count, with_case);
    free(codes);
    return folded;
}

static folded_string fold_bytes(const problem *p, const uint8_t *bytes, size_t len) {
    const decoded text = decode(p, bytes, len, false);
    const folded_string folded = fold_chars(p, text.chars, text.count, true);
    free(text.chars);
    return folded;
}

bool oracle_takes_needle(const problem *p, hay_needle needle) {
    const folded_string folded = fold_bytes(p, needle.bytes, needle.len);
    free(folded.codes);
    return folded.count > 0 && folded.count <= HAY_MAX_LOOSE_NEEDLE_BYTES / 4 &&
           !folded.has_stray_mark;
}

bool oracle_takes_text(const problem *p) {
    const folded_string folded = fold_bytes(p, p->text, p->len);
    free(folded.codes);
    return !folded.has_stray_mark;
}

bool oracle_may_hold_back(const char_oracle *o, size_t from, size_t seen) {
    /* A folded character has up to four bytes. Then come a space, a cluster and a cut character. */
    enum { MOST_BYTES = 4, LAST_UNITS = 5 };
    const folded_string held = fold_bytes(o->p, o->p->text + from, seen - from);
    size_t units = 0;
    for (size_t i = 0; i < held.count; i++) {
        units += held.codes[i].start != SIZE_MAX;
    }
    free(held.codes);
    bool may = units <= LAST_UNITS;
    for (size_t n = 0; n < o->p->count; n++) {
        may |= units <= MOST_BYTES * o->needles[n].folded.count + LAST_UNITS;
    }
    return may;
}

static bool confuses_words(const problem *p) {
    bool confused = p->unicode_case &&
                    (is_word(p, 'k') != is_word(p, 0x212A) || is_word(p, 's') != is_word(p, 0x17F));
    for (uint32_t letter = 'a'; letter <= 'z'; letter++) {
        confused |= (p->fold || p->unicode_case) && is_word(p, letter) != is_word(p, letter - 32);
    }
    return confused;
}

static size_t encoded_len(uint32_t code) {
    return 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

/* The most bytes in a character that folds to this one. */
static size_t longest_case_of(uint32_t folded) {
    static uint8_t longest[0x20000];
    for (uint32_t code = longest['a'] ? COUNT_OF(longest) : 0; code < COUNT_OF(longest); code++) {
        uint8_t *entry = &longest[hay_fold_char(code)];
        *entry = encoded_len(code) > *entry ? (uint8_t)encoded_len(code) : *entry;
    }
    return folded < COUNT_OF(longest) ? longest[folded] : encoded_len(folded);
}

static size_t longest_match_of(const problem *p, decoded needle) {
    size_t len = 0;
    for (size_t i = 0; p->unicode_case && i < needle.count; i++) {
        len += longest_case_of((uint32_t)needle.chars[i].folded);
    }
    return p->unicode_case ? len : needle.chars[needle.count].at;
}

char_oracle *new_char_oracle(const problem *p) {
    char_oracle *o = allocate(1, sizeof *o);
    *o = (char_oracle){p, allocate(p->count, sizeof *o->needles), confuses_words(p), 0};
    for (size_t n = 0; n < p->count; n++) {
        o->needles[n].string = decode(p, p->needles[n].bytes, p->needles[n].len, false);
        o->needles[n].term = p->terms ? p->terms[n] : (hay_term){.mask = p->mask};
        o->needles[n].folded = is_loose_problem(p)
                                   ? fold_bytes(p, p->needles[n].bytes, p->needles[n].len)
                                   : (folded_string){0};
        const size_t len = longest_match_of(p, o->needles[n].string);
        o->longest_match = len > o->longest_match ? len : o->longest_match;
    }
    return o;
}

void free_char_oracle(char_oracle *o) {
    for (size_t n = 0; n < o->p->count; n++) {
        free(o->needles[n].string.chars);
        free(o->needles[n].folded.codes);
    }
    free(o->needles);
    free(o);
}

size_t oracle_longest_match(const char_oracle *o) {
    return o->longest_match;
}

bool oracle_confuses_words(const char_oracle *o) {
    return o->confuses_words;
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
static inline bool starts_at(const problem *p, const decoded_needle *needle, size_t count,
                             decoded text, size_t start) {
    const hay_term *term = &needle->term;
    bool same = true;
    for (size_t i = 0; same && i < count; i++) {
        const character *found = &text.chars[start + i];
        const character *wanted = &needle->string.chars[i];
        const uint8_t mask = term->mask ? ((const uint8_t *)term->mask)[i] : 0xFF;
        same = mask != 0xFF                        ? (found->code & mask) == (wanted->code & mask)
               : term->flags & HAY_TERM_MATCH_CASE ? found->code == wanted->code
                                                   : found->folded == wanted->folded;
    }
    return same && may_start_at(p, term, text, start);
}

static bool same_codes(const folded_code *a, const folded_code *b, size_t count) {
    size_t i = 0;
    while (i < count && a[i].code == b[i].code) {
        i++;
    }
    return i == count;
}

static bool has_case_of(const problem *p, decoded needle, const character *found, size_t count) {
    const folded_string a = fold_chars(p, needle.chars, needle.count, false);
    const folded_string b = fold_chars(p, found, count, false);
    const bool same = a.count == b.count && same_codes(a.codes, b.codes, a.count);
    free(a.codes);
    free(b.codes);
    return same;
}

static match_list loose_occurrences(const char_oracle *o, const uint8_t *bytes, size_t len,
                                    size_t from) {
    const problem *p = o->p;
    const decoded text = decode(p, bytes, len, false);
    size_t first = 0;
    while (first < text.count && text.chars[first].at < from) {
        first++;
    }
    const folded_string folded = fold_chars(p, text.chars + first, text.count - first, true);
    match_list found = {0};
    for (size_t i = 0; i < folded.count; i++) {
        for (size_t n = 0; folded.codes[i].start != SIZE_MAX && n < p->count; n++) {
            const decoded_needle *needle = &o->needles[n];
            const size_t count = needle->folded.count;
            if (count > folded.count - i ||
                !same_codes(folded.codes + i, needle->folded.codes, count) ||
                folded.codes[i + count - 1].end == SIZE_MAX) {
                continue;
            }
            const size_t start = first + folded.codes[i].start;
            const size_t end = first + folded.codes[i + count - 1].end;
            if (may_start_at(p, &needle->term, text, start) &&
                may_end_at(p, &needle->term, text, end) &&
                (!(needle->term.flags & HAY_TERM_MATCH_CASE) ||
                 has_case_of(p, needle->string, text.chars + start, end - start))) {
                match_list_add(&(hay_match){text.chars[start].at, text.chars[end].at, n}, &found);
            }
        }
    }
    free(folded.codes);
    free(text.chars);
    return found;
}

match_list oracle_loose_occurrences(const char_oracle *o, size_t from) {
    return loose_occurrences(o, o->p->text, o->p->len, from);
}

match_list oracle_char_occurrences(const char_oracle *o, const uint8_t *bytes, size_t len) {
    const problem *p = o->p;
    if (is_loose_problem(p)) {
        return loose_occurrences(o, bytes, len, 0);
    }
    const decoded text = decode(p, bytes, len, false);
    match_list found = {0};
    for (size_t start = 0; start < text.count; start++) {
        for (size_t n = 0; n < p->count; n++) {
            const decoded_needle *needle = &o->needles[n];
            const size_t end = start + needle->string.count;
            if (end <= text.count && starts_at(p, needle, needle->string.count, text, start) &&
                may_end_at(p, &needle->term, text, end)) {
                match_list_add(&(hay_match){text.chars[start].at, text.chars[end].at, n}, &found);
            }
        }
    }
    free(text.chars);
    return found;
}

/* May a match of the needle have to wait for the character after it? */
static bool waits(const problem *p, const decoded_needle *needle) {
    return p->boundary != HAY_ANYWHERE || needle->term.flags & HAY_TERM_AT_END;
}

/* The first start, from `from` on, at which the needle is under way at the text's end; or else that
 * end. Where it will end is left out of account. */
static size_t first_under_way(const problem *p, const decoded_needle *needle, decoded text,
                              size_t from, bool waiting) {
    size_t first = text.chars[text.count].at;
    for (size_t seen = 1; seen <= text.count && seen < needle->string.count + waiting; seen++) {
        const size_t start = text.count - seen;
        if (text.chars[start].at >= from && starts_at(p, needle, seen, text, start)) {
            first = text.chars[start].at;
        }
    }
    return first;
}

bool oracle_char_is_open(const char_oracle *o, hay_mode mode, hay_match match, size_t from,
                         size_t seen) {
    const problem *p = o->p;
    const decoded text = decode(p, p->text, seen, true);
    bool open = false;
    for (size_t n = 0; !open && n < p->count; n++) {
        const bool waiting = waits(p, &o->needles[n]);
        const size_t rival = mode == HAY_OVERLAPPING
                                 ? seen
                                 : first_under_way(p, &o->needles[n], text, from, waiting);
        open = text.chars[text.count].at < match.end + waiting || rival < match.start ||
               (rival == match.start && (mode == HAY_LEFTMOST_LONGEST || n < match.needle));
    }
    free(text.chars);
    return open;
}

size_t oracle_settled(const char_oracle *o, size_t from, size_t seen) {
    const problem *p = o->p;
    const decoded text = decode(p, p->text, seen, true);
    size_t first = text.chars[text.count].at;
    bool any_waits = false;
    for (size_t n = 0; n < p->count; n++) {
        any_waits |= waits(p, &o->needles[n]);
    }
    for (size_t n = 0; n < p->count; n++) {
        const size_t at = first_under_way(p, &o->needles[n], text, from, any_waits);
        first = at < first ? at : first;
    }
    free(text.chars);
    return first;
}
