/* The needles of a set as a trie in a double array: the child of a node for a byte is the cell at
 * the node's base plus the byte's class, if that cell names the node as its parent. So a step is
 * one addition and one comparison, and a node takes one cell however many children it has. */
#ifndef HAY_AUTOMATON_TRIE_H
#define HAY_AUTOMATON_TRIE_H

#include "base/arena.h"
#include "base/word.h"
#include "hayrake.h"

enum { HAY_ROOT = 0, HAY_LEAF_BASE = 0 };
#define HAY_NO_NODE UINT32_MAX

typedef struct {
    uint32_t base;
    uint32_t parent; /* HAY_NO_NODE in the root and in vacant cells */
    uint32_t output; /* 0 for none. In a bare trie: 1 + the lowest needle that ends here. */
    uint32_t fail;   /* left for the automaton */
} hay_node;

typedef struct {
    hay_node *nodes;
    void *depths; /* of each node: a byte if `longest` fits in one, else a uint32_t */
    size_t longest;
    size_t size;          /* every base plus every class lies below this */
    uint8_t classes[256]; /* bytes that no needle tells apart share a class */
} hay_trie;

/* Leaves out the needles that can never be reported in the mode. In both leftmost modes the winner
 * at a start is then simply the longest.
 *
 * `duplicates` has a zeroed entry for each needle. In HAY_OVERLAPPING it receives 1 + the next
 * needle with the same bytes. Returns false if memory runs out. */
bool hay_trie_build(hay_trie *trie, const hay_needle *needles, size_t count, hay_mode mode,
                    bool fold, uint32_t *duplicates, hay_arena *arena);

HAY_INLINE uint32_t hay_trie_depth(const hay_trie *trie, uint32_t node) {
    return trie->longest <= UINT8_MAX ? ((const uint8_t *)trie->depths)[node]
                                      : ((const uint32_t *)trie->depths)[node];
}

/* HAY_ROOT, which is no node's child, if there is none. */
HAY_INLINE uint32_t hay_trie_child(const hay_node *nodes, uint32_t node, uint32_t byte_class) {
    const uint32_t cell = nodes[node].base + byte_class;
    return nodes[cell].parent == node ? cell : HAY_ROOT;
}

#endif
