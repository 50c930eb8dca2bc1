/* Runs the rounds of a generated check, and picks the kind of case for each. A choice is dealt from
 * a shuffled deck with a card for each kind, and the rounds go on until every card has been
 * dealt. So a lower effort tries fewer combinations, but never leaves out a kind.
 *
 *     for (dealer d = new_dealer(h, 100); next_round(&d);) {
 *         const size_t count = counts[deal(&d, COUNT_OF(counts))];
 *         const bool fold = one_in(&d, 3);
 */
#ifndef CONFORMANCE_DEALER_H
#define CONFORMANCE_DEALER_H

#include "conformance/harness.h"

enum { MOST_DECKS = 10, MOST_KINDS = 100 };

typedef struct {
    size_t kinds;
    uint8_t cards[MOST_KINDS];
} deck;

typedef struct {
    rng *random;
    size_t round, rounds; /* `round` counts from 1 */
    size_t dealt;         /* in this round */
    deck decks[MOST_DECKS];
} dealer;

/* For so many rounds at full effort. */
dealer new_dealer(harness *h, size_t rounds);

bool next_round(dealer *d);

/* A number below `kinds`. Every round must deal the same choices, in the same order. */
size_t deal(dealer *d, size_t kinds);

/* True once in so many rounds. */
static inline bool one_in(dealer *d, size_t rounds) {
    return deal(d, rounds) == 0;
}

#endif
