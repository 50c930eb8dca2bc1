/* The operations on a whole text. */
#include "conformance/harness.h"
#include "support/memory.h"

#include <string.h>

static bool count_down(const hay_match *match, void *left) {
    (void)match;
    return --*(size_t *)left > 0;
}

/* The first needle's bit is set beforehand, and so is not counted. */
static void try_which(const trial *t, const uint8_t *text) {
    const size_t bytes = t->p->count / 8 + 1;
    uint8_t *seen = allocate(2, bytes);
    uint8_t *right = seen + bytes;
    size_t added = 0;
    seen[0] = right[0] = 1;
    for (size_t i = 0; i < t->matches->count; i++) {
        const size_t needle = t->matches->items[i].needle;
        added += !(right[needle / 8] & 1U << needle % 8);
        right[needle / 8] |= (uint8_t)(1U << needle % 8);
    }
    expect_of(t,
              hay_searcher_which(t->searcher, text, t->p->len, seen) == added &&
                  memcmp(seen, right, bytes) == 0,
              "which");
    free(seen);
}

void try_search(const trial *t) {
    const uint8_t *text = t->p->len ? t->p->text : NULL;
    const size_t len = t->p->len;
    const match_list *right = t->matches;

    match_list listed = {0};
    expect_of(t, hay_searcher_each(t->searcher, text, len, match_list_add, &listed),
              "each's result");
    expect_of(t, same_matches(&listed, right), "each");
    free(listed.items);
    expect_of(t, hay_searcher_count(t->searcher, text, len) == right->count, "count");

    hay_match match;
    const bool found = hay_searcher_find(t->searcher, text, len, &match);
    expect_of(t, same_match(found ? &match : NULL, right->count ? right->items : NULL), "find");
    const bool found_last = hay_searcher_rfind(t->searcher, text, len, &match);
    const bool is_of_each = t->options.mode == HAY_MERGED || has_allowed_terms(t->p);
    const hay_match *last = !is_of_each    ? oracle_last(t->occurrences, t->options.mode)
                            : right->count ? &right->items[right->count - 1]
                                           : NULL;
    expect_of(t, same_match(found_last ? &match : NULL, last), "rfind");

    if (right->count) {
        size_t left = rng_between(&t->h->random, 1, right->count);
        expect_of(t, !hay_searcher_each(t->searcher, text, len, count_down, &left) && left == 0,
                  "stopping each");
    }
    if (rng_below(&t->h->random, 8) == 0) {
        try_which(t, text);
    }
}

void try_one_shot(const trial *t) {
    const problem *p = t->p;
    if (p->count != 1 || p->mask || p->fold || has_rules(p) || t->options.algorithm != HAY_AUTO ||
        t->options.mode != HAY_LEFTMOST_FIRST) {
        return;
    }
    const size_t len = p->needles[0].len;
    const uint8_t *needle = guarded_copy(SLOT_NEEDLE, t->h->side, p->needles[0].bytes, len);
    const hay_match *first = t->matches->items;
    const hay_match *last = oracle_last(t->occurrences, t->options.mode);

    expect_of(t, hay_find(p->text, p->len, needle, len) == (first ? first->start : HAY_NOT_FOUND),
              "hay_find");
    expect_of(t, hay_rfind(p->text, p->len, needle, len) == (last ? last->start : HAY_NOT_FOUND),
              "hay_rfind");
    expect_of(t, hay_count(p->text, p->len, needle, len) == t->matches->count, "hay_count");
    expect_of(t,
              hay_memmem(p->text, p->len, needle, len) == (first ? p->text + first->start : NULL),
              "hay_memmem");
}
