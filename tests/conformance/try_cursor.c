/* Cursors: the same matches at any capacity, from a copy, and after a seek either way. */
#include "conformance/harness.h"

#include <stdlib.h>

enum { MOST_CAPACITY = 100 };

/* Takes up to `most` of the right matches from `done` on, and returns how many are then done. */
static size_t pull(const trial *t, hay_cursor *cursor, const match_list *right, size_t done,
                   size_t most) {
    static const size_t capacities[] = {1, 1, 3, 64, MOST_CAPACITY};
    static const hay_match untouched = {7, 7, 7};
    rng *random = &t->h->random;
    const size_t usual = capacities[rng_below(random, 5)];
    bool agrees = true;
    for (bool ended = false; agrees && !ended && most > 0;) {
        const size_t any = rng_below(random, 16) ? usual : rng_below(random, MOST_CAPACITY + 1);
        const size_t capacity = any < most ? any : most;
        const size_t expected = capacity < right->count - done ? capacity : right->count - done;
        hay_match out[MOST_CAPACITY + 1];
        out[expected] = untouched;
        agrees = hay_cursor_next(cursor, out, capacity) == expected &&
                 same_match(&out[expected], &untouched);
        for (size_t i = 0; agrees && i < expected; i++) {
            agrees = same_match(&out[i], &right->items[done++]);
        }
        ended = expected < capacity;
        agrees = agrees && (!ended || hay_cursor_next(cursor, out, 1) == 0);
        most -= capacity;
    }
    expect_of(t, agrees, "a cursor's matches");
    return done;
}

static void seek_and_pull(const trial *t, hay_cursor *cursor, size_t most) {
    const size_t offset = rng_below(&t->h->random, t->p->len + 2);
    const match_list anew =
        is_loose_problem(t->p) ? oracle_loose_occurrences(t->chars, offset) : (match_list){0};
    match_list later = is_loose_problem(t->p) ? anew : *t->occurrences;
    for (; later.count > 0 && later.items->start < offset; later.count--) {
        later.items++;
    }
    const match_list right = oracle_matches(t->p, &later, t->options.mode);
    hay_cursor_seek(cursor, offset);
    pull(t, cursor, &right, 0, most);
    free(right.items);
    free(anew.items);
}

void try_cursor(const trial *t) {
    rng *random = &t->h->random;
    hay_cursor cursor;
    hay_cursor_init(&cursor, t->searcher, t->p->len ? t->p->text : NULL, t->p->len);
    const size_t done = pull(t, &cursor, t->matches, 0, rng_below(random, t->matches->count + 1));

    hay_cursor copy = cursor;
    seek_and_pull(t, &cursor, rng_below(random, MOST_CAPACITY));
    pull(t, &copy, t->matches, done, SIZE_MAX);
    seek_and_pull(t, &copy, (size_t)2 * MOST_CAPACITY);
}
