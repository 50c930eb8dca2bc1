#include "conformance/oracle.h"

#include "conformance/oracle_chars.h"
#include "support/memory.h"

bool match_list_add(const hay_match *match, void *list) {
    match_list *matches = list;
    matches->items = with_room(matches->items, matches->count, sizeof *match);
    matches->items[matches->count++] = *match;
    return true;
}

static uint8_t folded(const problem *p, uint8_t byte) {
    return p->fold && byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte - 'A' + 'a') : byte;
}

/* Does the byte match the needle's at index `i`, though they are not equal? */
static bool passes_for(const problem *p, uint8_t byte, const uint8_t *needle, size_t i) {
    const uint8_t mask = p->mask ? p->mask[i] : 0xFF;
    return mask == 0xFF ? folded(p, byte) == folded(p, needle[i])
                        : (byte & mask) == (needle[i] & mask);
}

static inline bool same_bytes(const problem *p, const uint8_t *window, const uint8_t *needle,
                              size_t len) {
    for (size_t i = 0; i < len; i++) {
        if (window[i] != needle[i] && !passes_for(p, window[i], needle, i)) {
            return false;
        }
    }
    return true;
}

static uint64_t hash(const problem *p, const uint8_t *bytes, size_t len) {
    uint64_t value = 0;
    for (size_t i = 0; i < len; i++) {
        value = (value * 256 + folded(p, bytes[i])) % 1000000007;
    }
    return value;
}

static match_list occurrences_by_hash(const problem *p) {
    match_list found = {0};
    uint64_t *hashes = allocate(p->count, sizeof *hashes);
    for (size_t n = 0; n < p->count; n++) {
        hashes[n] = hash(p, p->needles[n].bytes, p->needles[n].len);
    }
    for (size_t start = 0; start < p->len; start++) {
        for (size_t n = 0; n < p->count; n++) {
            const size_t len = p->needles[n].len;
            if (len <= p->len - start && hash(p, p->text + start, len) == hashes[n]) {
                match_list_add(&(hay_match){start, start + len, n}, &found);
            }
        }
    }
    free(hashes);
    return found;
}

/* A needle can occur only where the text has the key of its first byte. */
static uint8_t key_of(const problem *p, const uint8_t *bytes) {
    return p->mask ? 0 : folded(p, bytes[0]);
}

static match_list occurrences_by_bytes(const problem *p) {
    /* The needles with each key form a list, in the order of their indices. p->count ends it. */
    size_t first[256];
    size_t *next = allocate(p->count, sizeof *next);
    for (size_t key = 0; key < COUNT_OF(first); key++) {
        first[key] = p->count;
    }
    for (size_t n = p->count; n-- > 0;) {
        const uint8_t key = key_of(p, p->needles[n].bytes);
        next[n] = first[key];
        first[key] = n;
    }

    match_list found = {0};
    for (size_t start = 0; start < p->len; start++) {
        const uint8_t *window = p->text + start;
        for (size_t n = first[key_of(p, window)]; n < p->count; n = next[n]) {
            const hay_needle needle = p->needles[n];
            if (needle.len <= p->len - start && same_bytes(p, window, needle.bytes, needle.len)) {
                match_list_add(&(hay_match){start, start + needle.len, n}, &found);
            }
        }
    }
    free(next);
    return found;
}

match_list oracle_occurrences(const problem *p, bool by_hash) {
    if (!has_rules(p)) {
        return by_hash ? occurrences_by_hash(p) : occurrences_by_bytes(p);
    }
    char_oracle *o = new_char_oracle(p);
    const match_list found = oracle_char_occurrences(o, p->text, p->len);
    free_char_oracle(o);
    return found;
}

/* Between two needles at one start. */
static bool beats(hay_match a, hay_match b, hay_mode mode) {
    const bool by_length = mode == HAY_LEFTMOST_LONGEST || mode == HAY_MERGED;
    return by_length && a.end != b.end ? a.end > b.end : a.needle < b.needle;
}

static int by_end_start_needle(const void *left, const void *right) {
    const hay_match *a = left;
    const hay_match *b = right;
    if (a->end != b->end) {
        return a->end < b->end ? -1 : 1;
    }
    if (a->start != b->start) {
        return a->start < b->start ? -1 : 1;
    }
    return a->needle < b->needle ? -1 : 1;
}

static void drop_allowed(const problem *p, match_list *matches) {
    size_t kept = 0;
    for (size_t i = 0; i < matches->count; i++) {
        if (!p->terms || !(p->terms[matches->items[i].needle].flags & HAY_TERM_ALLOW)) {
            matches->items[kept++] = matches->items[i];
        }
    }
    matches->count = kept;
}

match_list oracle_matches(const problem *p, const match_list *occurrences, hay_mode mode) {
    match_list chosen = {0};
    for (size_t i = 0; i < occurrences->count; i++) {
        const hay_match next = occurrences->items[i];
        hay_match *last = chosen.count ? &chosen.items[chosen.count - 1] : NULL;
        if (mode == HAY_OVERLAPPING || !last || next.start >= last->end) {
            match_list_add(&next, &chosen);
        } else if (next.start == last->start && beats(next, *last, mode)) {
            *last = next;
        } else if (mode == HAY_MERGED && next.end > last->end) {
            last->end = next.end;
        }
    }
    drop_allowed(p, &chosen);
    if (mode == HAY_OVERLAPPING && chosen.count) {
        qsort(chosen.items, chosen.count, sizeof *chosen.items, by_end_start_needle);
    }
    return chosen;
}

const hay_match *oracle_last(const match_list *occurrences, hay_mode mode) {
    const hay_match *last = NULL;
    for (size_t i = 0; i < occurrences->count; i++) {
        const hay_match *next = &occurrences->items[i];
        last = !last || next->start > last->start || beats(*next, *last, mode) ? next : last;
    }
    return last;
}

bool oracle_is_open(const problem *p, hay_mode mode, hay_match match, size_t from, size_t seen,
                    bool by_hash) {
    for (size_t n = 0; n < p->count; n++) {
        const hay_needle needle = p->needles[n];
        const size_t earliest = seen >= from + needle.len ? seen - needle.len + 1 : from;
        for (size_t start = earliest; start <= match.start; start++) {
            const hay_match rival = {start, start + needle.len, n};
            if ((start < match.start || beats(rival, match, mode)) &&
                (by_hash || same_bytes(p, p->text + start, needle.bytes, seen - start))) {
                return true;
            }
        }
    }
    return false;
}
