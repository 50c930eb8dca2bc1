#include "conditions/prefix_index.h"

#include "base/open.h"
#include "unicode/fold.h"

/* A key has a byte for its kind, and then one for each of up to three characters: the low bits of
 * the folded code. The kind is the number of those, plus these flags, which rule out all the terms
 * of a kind at once. */
enum { KEY_CHARS = 3, ONLY_AT_START = 4, ONLY_AT_WORDS = 8, KIND_SHIFT = 8 * KEY_CHARS };

static hay_char first_char(const hay_matching *matching, const uint8_t *bytes, size_t len) {
    return matching->utf8 ? hay_utf8_decode(bytes, len) : (hay_char){bytes[0], 1};
}

static uint32_t folded_code(const hay_matching *matching, uint32_t code) {
    return matching->folds ? hay_fold_char(code)
           : code < 0x80   ? hay_fold((uint8_t)code, matching->ascii_case)
                           : code;
}

/* The key of some bytes, with no flags. */
static uint32_t key_of(const hay_matching *matching, const uint8_t *bytes, size_t len) {
    uint32_t key = 0;
    uint32_t count = 0;
    for (size_t at = 0; at < len && count < KEY_CHARS;) {
        const hay_char c = first_char(matching, bytes + at, len - at);
        key |= (folded_code(matching, c.code) & 0xFF) << 8 * (KEY_CHARS - ++count);
        at += c.len;
    }
    return count << KIND_SHIFT | key;
}

static uint32_t key_of_term(const hay_term_list *list, const hay_listed_term *term) {
    size_t fixed = term->len;
    if (term->conditions & HAY_TERM_MASKED) {
        const hay_pattern pattern = hay_masked_term(list, term);
        for (fixed = 0; fixed < term->len && hay_is_fixed(&pattern, fixed, list->matching);) {
            fixed++;
        }
    }
    const uint32_t flags = (term->conditions & HAY_TERM_AT_START ? ONLY_AT_START : 0) |
                           (term->conditions & HAY_TERM_NO_WORD_START ? 0 : ONLY_AT_WORDS);
    return flags << KIND_SHIFT | key_of(list->matching, list->pool + term->offset, fixed);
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

bool hay_prefix_index_build(hay_prefix_index *index, hay_arena *arena) {
    const hay_term_list *list = &index->list;
    hay_arena scratch = hay_arena_scratch(arena);
    uint64_t *entries = hay_arena_alloc(arena, list->count, sizeof *entries);
    uint64_t *spare = entries ? hay_arena_alloc(&scratch, list->count, sizeof *spare) : NULL;
    if (!spare) {
        return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        const uint32_t key = key_of_term(list, &list->terms[i]);
        entries[i] = (uint64_t)key << 32 | i;
        index->kinds |= UINT32_C(1) << (key >> KIND_SHIFT);
    }
    for (unsigned shift = 32; shift < QWORD_BITS; shift += 16) {
        sort_by_byte(spare, entries, list->count, shift);
        sort_by_byte(entries, spare, list->count, shift + 8);
    }
    index->entries = entries;
    hay_arena_free(scratch);
    return true;
}

/* How many bytes of the term are left when the text ends, if all from `at` on agree with it; or
 * else SIZE_MAX. */
static size_t bytes_to_come(const hay_term_list *list, const hay_listed_term *term,
                            const hay_text *text, size_t at, size_t *steps_left) {
    const hay_matching *matching = list->matching;
    const uint8_t *bytes = list->pool + term->offset;
    const hay_pattern pattern = term->conditions & HAY_TERM_MASKED ? hay_masked_term(list, term)
                                                                   : (hay_pattern){.bytes = bytes};
    size_t done =
        hay_pattern_mismatch(&pattern, text->bytes + at, 0, hay_min(text->len - at, term->len));
    done = matching->utf8 && done < term->len ? hay_utf8_lead(bytes, done) : done;
    at += done;
    while (!(term->conditions & HAY_TERM_MASKED) && at < text->len && done < term->len) {
        const hay_char found = first_char(matching, text->bytes + at, text->len - at);
        const hay_char wanted = first_char(matching, bytes + done, term->len - done);
        if (found.code != wanted.code &&
            (term->conditions & HAY_TERM_MATCH_CASE ||
             folded_code(matching, found.code) != folded_code(matching, wanted.code))) {
            break;
        }
        at += found.len;
        done += wanted.len;
    }
    *steps_left = hay_sub_sat(*steps_left, 1 + done);
    return at == text->len ? term->len - done : SIZE_MAX;
}

static bool is_under_way(const hay_prefix_index *index, size_t term_index, const hay_text *text,
                         size_t at, size_t *steps_left) {
    const hay_term_list *list = &index->list;
    const hay_listed_term *term = &list->terms[term_index];
    const size_t to_come = bytes_to_come(list, term, text, at, steps_left);
    const bool waits = index->all_wait || term->conditions & HAY_TERM_AT_END ||
                       hay_term_has_word_test(list, term_index, false);
    /* Another case of the rest may be shorter. */
    const size_t fewest = list->matching->folds ? to_come > 0 : to_come;
    return to_come != SIZE_MAX && (to_come > 0 || waits) &&
           hay_term_may_start(list, term_index, text, at, text->len + fewest);
}

static size_t first_entry_from(const hay_prefix_index *index, uint64_t least) {
    size_t begin = 0;
    for (size_t end = index->list.count; begin < end;) {
        const size_t middle = begin + (end - begin) / 2;
        if (index->entries[middle] < least) {
            begin = middle + 1;
        } else {
            end = middle;
        }
    }
    return begin;
}

typedef struct {
    const hay_prefix_index *index;
    const hay_text *text;
    size_t last, last_rival;
} query;

static bool is_open(const void *context, size_t at, size_t *steps_left) {
    const query *q = context;
    const hay_text *text = q->text;
    const hay_term_list *list = &q->index->list;
    const uint32_t key = key_of(list->matching, text->bytes + at, text->len - at);
    const uint32_t ruled_out =
        (text->origin + at > 0 ? ONLY_AT_START : 0) |
        (hay_is_word_border(list->matching, text->bytes, text->len, at, true) ? 0 : ONLY_AT_WORDS);
    for (uint32_t kinds = q->index->kinds; kinds; kinds &= kinds - 1) {
        const uint32_t kind = hay_lowest_bit(kinds);
        if (kind & ruled_out) {
            continue;
        }
        /* The keys of this kind that start with as many characters as both have. */
        const size_t shared = hay_min(kind % (KEY_CHARS + 1), key >> KIND_SHIFT);
        const uint64_t rest = hay_low_bits(32 + 8 * (KEY_CHARS - shared));
        const uint64_t least =
            ((uint64_t)kind << KIND_SHIFT | (key & hay_low_bits(KIND_SHIFT))) << 32 & ~rest;
        for (size_t i = first_entry_from(q->index, least);
             i < list->count && q->index->entries[i] <= (least | rest); i++) {
            const size_t term_index = (uint32_t)q->index->entries[i];
            if ((is_under_way(q->index, term_index, text, at, steps_left) &&
                 (at < q->last || term_index <= q->last_rival)) ||
                *steps_left == 0) {
                return true;
            }
        }
    }
    return false;
}

size_t hay_prefix_index_find(const hay_prefix_index *index, const hay_text *text, size_t from,
                             size_t to, size_t last_rival) {
    return hay_first_open(is_open, &(query){index, text, to - 1, last_rival}, from, to);
}
