/* Generates problems from the awkward pieces of text in tokens.h. */
#ifndef CONFORMANCE_TOKEN_PROBLEMS_H
#define CONFORMANCE_TOKEN_PROBLEMS_H

#include "conformance/dealer.h"

/* How many mixes of case and word options there are. The first RULE_KINDS have Unicode's case or
 * whole words, and the last two have neither. */
enum { RULE_KINDS = 14, KINDS_WITH_PLAIN = RULE_KINDS + 2 };

typedef struct {
    size_t rules; /* below KINDS_WITH_PLAIN */
    size_t text_tokens, count, longest;
    size_t rows;   /* how many rows of tokens are in use */
    size_t rarity; /* one token in this many is not the first of its row */
    size_t period; /* of the rows in the text, or 0 */
} rules_shape;

/* A shape of a few tokens, with one of the first `rule_kinds` mixes. */
rules_shape deal_tiny_shape(harness *h, dealer *d, size_t rule_kinds, size_t longest);

/* Gives `check` one problem. Its needles are runs of the text's rows, written with other tokens of
 * those rows. */
void check_tokens(harness *h, dealer *d, rules_shape shape, void (*check)(harness *, problem));

#endif
