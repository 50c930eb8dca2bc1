#include "rules/openings.h"

#include "base/open.h"

/* A key has a byte for its kind, and then one for each of up to three characters: the low bits of
 * the folded code. The kind is the number of those, plus these flags, which rule out all the terms
 * of a kind at once. */
enum { KEY_CHARS = 3, ONLY_AT_START = 4, ONLY_AT_WORDS = 8, KIND_SHIFT = 8 * KEY_CHARS };

/* The key of some bytes, with no flags. */
static uint32_t key_of(const hay_rules *rules, const uint8_t *bytes, size_t len) {
    uint32_t key = 0;
    uint32_t count = 0;
    for (size_t at = 0; at < len && count < KEY_CHARS;) {
        const hay_char c = hay_rules_read(rules, bytes + at, len - at);
        key |= (hay_rules_fold(rules, c.code) & 0xFF) << 8 * (KEY_CHARS - ++count);
        at += c.len;
    }
    return count << KIND_SHIFT | key;
}

static uint32_t key_of_term(const hay_term_list *list, const hay_listed_term *term) {
    size_t fixed = term->len;
    if (term->conditions & HAY_TERM_MASKED) {
        const hay_pattern pattern = hay_masked_term(list, term);
        for (fixed = 0; fixed < term->len && hay_is_fixed(&pattern, fixed, list->rules);) {
            fixed++;
        }
    }
    const uint32_t flags = (term->conditions & HAY_TERM_AT_START ? ONLY_AT_START : 0) |
                           (term->conditions & HAY_TERM_NO_WORD_START ? 0 : ONLY_AT_WORDS);
    return flags << KIND_SHIFT | key_of(list->rules, list->pool + term->offset, fixed);
}

/* One pass of a radix sort. */
static void sort_by_byte(uint64_t *to, const uint64_t *from, size_t count, unsigned shift) {
    uint32_t next[256 + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        next[(from[i] >> shift & 0xFF) + 1]++;
    }
    for (size_t byte = 1; byte < 256; byte++) {
        next[byte] += next[byte - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[next[from[i] >> shift & 0xFF]++] = from[i];
    }
}

bool hay_openings_build(hay_openings *openings, hay_arena *arena) {
    const hay_term_list *list = &openings->list;
    hay_arena scratch = hay_arena_scratch(arena);
    uint64_t *entries = hay_arena_alloc(arena, list->count, sizeof *entries);
    uint64_t *spare = entries ? hay_arena_alloc(&scratch, list->count, sizeof *spare) : NULL;
    if (!spare) {
        return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        const uint32_t key = key_of_term(list, &list->terms[i]);
        entries[i] = (uint64_t)key << 32 | i;
        openings->kinds |= UINT32_C(1) << (key >> KIND_SHIFT);
    }
    for (unsigned shift = 32; shift < WORD_BITS; shift += 16) {
        sort_by_byte(spare, entries, list->count, shift);
        sort_by_byte(entries, spare, list->count, shift + 8);
    }
    openings->entries = entries;
    hay_arena_free(scratch);
    return true;
}

/* How many bytes of the term are left when the text ends, if all from `at` on agree with it; or
 * else SIZE_MAX. */
static size_t bytes_to_come(const hay_term_list *list, const hay_listed_term *term,
                            const hay_scan *scan, size_t at, size_t *steps_left) {
    const hay_rules *rules = list->rules;
    size_t done = 0;
    if (term->conditions & HAY_TERM_MASKED) {
        const hay_pattern pattern = hay_masked_term(list, term);
        done = hay_pattern_mismatch(&pattern, scan->text + at, 0,
                                    hay_min(scan->len - at, pattern.len));
        at += done;
    }
    while (!(term->conditions & HAY_TERM_MASKED) && at < scan->len && done < term->len) {
        const hay_char found = hay_rules_read(rules, scan->text + at, scan->len - at);
        const hay_char wanted =
            hay_rules_read(rules, list->pool + term->offset + done, term->len - done);
        if (found.code != wanted.code &&
            (term->conditions & HAY_TERM_MATCH_CASE ||
             hay_rules_fold(rules, found.code) != hay_rules_fold(rules, wanted.code))) {
            break;
        }
        at += found.len;
        done += wanted.len;
    }
    *steps_left = hay_sub_sat(*steps_left, 1 + done);
    return at == scan->len ? term->len - done : SIZE_MAX;
}

static bool is_under_way(const hay_openings *openings, size_t index, const hay_scan *scan,
                         size_t at, size_t *steps_left) {
    const hay_term_list *list = &openings->list;
    const hay_listed_term *term = &list->terms[index];
    const size_t to_come = bytes_to_come(list, term, scan, at, steps_left);
    const bool waits = openings->all_wait || term->conditions & HAY_TERM_AT_END ||
                       !(term->conditions & HAY_TERM_NO_WORD_END);
    /* Another case of the rest may be shorter. */
    const size_t fewest = list->rules->unicode ? to_come > 0 : to_come;
    return to_come != SIZE_MAX && (to_come > 0 || waits) &&
           hay_term_may_start(list, index, scan, at, scan->len + fewest);
}

static size_t first_entry_from(const hay_openings *openings, uint64_t least) {
    size_t begin = 0;
    for (size_t end = openings->list.count; begin < end;) {
        const size_t middle = begin + (end - begin) / 2;
        if (openings->entries[middle] < least) {
            begin = middle + 1;
        } else {
            end = middle;
        }
    }
    return begin;
}

typedef struct {
    const hay_openings *openings;
    size_t last, last_rival;
} query;

static bool is_open(const void *context, const hay_scan *scan, size_t at, size_t *steps_left) {
    const query *q = context;
    const hay_term_list *list = &q->openings->list;
    const uint32_t key = key_of(list->rules, scan->text + at, scan->len - at);
    const uint32_t ruled_out =
        (scan->origin + at > 0 ? ONLY_AT_START : 0) |
        (hay_may_start_at(list->rules, scan->text, scan->len, at) ? 0 : ONLY_AT_WORDS);
    for (uint32_t kinds = q->openings->kinds; kinds; kinds &= kinds - 1) {
        const uint32_t kind = hay_lowest_bit(kinds);
        if (kind & ruled_out) {
            continue;
        }
        /* The keys of this kind that start with as many characters as both have. */
        const size_t shared = hay_min(kind % (KEY_CHARS + 1), key >> KIND_SHIFT);
        const uint64_t rest = hay_low_bits(32 + 8 * (KEY_CHARS - shared));
        const uint64_t least =
            ((uint64_t)kind << KIND_SHIFT | (key & hay_low_bits(KIND_SHIFT))) << 32 & ~rest;
        for (size_t i = first_entry_from(q->openings, least);
             i < list->count && q->openings->entries[i] <= (least | rest); i++) {
            const size_t index = (uint32_t)q->openings->entries[i];
            if ((is_under_way(q->openings, index, scan, at, steps_left) &&
                 (at < q->last || index <= q->last_rival)) ||
                *steps_left == 0) {
                return true;
            }
        }
    }
    return false;
}

size_t hay_openings_find(const hay_openings *openings, const hay_scan *scan, size_t from, size_t to,
                         size_t last_rival) {
    return hay_first_open(is_open, &(query){openings, to - 1, last_rival}, scan, from, to);
}
