/* Verifies the needles that the trie defers: those that would make its walks read the same text
 * again and again, and those that are too long for a folded segment. They get an Aho-Corasick
 * automaton, a second trie whose failure links let it read each byte of the text once.
 *
 * It answers the question that a walk answers: which is the longest needle at this candidate? The
 * answer is a record of the first trie, so the tests and the selection need not know who gave it.
 * While the candidates rise, all the answers together take time in proportion to the text. */
#ifndef HAY_AUTOMATON_AHO_CORASICK_H
#define HAY_AUTOMATON_AHO_CORASICK_H

#include "automaton/trie_walk.h"
#include "base/scan.h"

typedef struct {
    uint32_t fail; /* the node for the longest proper suffix of this one's bytes */
    uint32_t depth;
    uint32_t offset; /* where some needle that starts with those bytes lies in the pool */
} hay_link;

typedef struct {
    /* The automaton's own trie, which is forward and has no chains. A node's output is the longest
     * needle that its bytes start with; or if the set's trie is backward, that they end with. */
    hay_trie trie;
    hay_link *links; /* for each cell */
    uint8_t *pool;   /* the needles' bytes, one after another, if it was asked for; else NULL */
    /* If the first trie is forward: for each byte of the pool, the longest needle that starts there
     * and ends within the same needle. */
    uint32_t *inner;
} hay_automaton;

/* Takes the deferred needles, and their records in the first trie. NULL if memory runs out. */
const hay_automaton *hay_automaton_build(const hay_needle *needles, const uint32_t *records,
                                         size_t count, const hay_trie *first, bool with_pool,
                                         hay_arena *arena);

typedef struct {
    uint32_t record; /* in the first trie; 0 for none */
    bool open;       /* as in a walk */
} hay_answer;

/* The longest needle at the candidate `at`, where the first trie has deferred a walk that found the
 * record `walked`. With a pool and `words`, it may pass over one that must fail the word test. */
hay_answer hay_automaton_answer(const hay_automaton *automaton, const hay_trie *first,
                                const hay_matching *words, hay_scan *scan, size_t at,
                                uint32_t walked);

#endif
