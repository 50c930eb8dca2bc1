/* The needles of a set as a trie, stored in a double array (Aoe, 1989): the child of a node for a
 * byte is the cell at the node's base plus the byte's class, if that cell names the node as its
 * parent. So a step is one addition and one comparison, however many children there are.
 *
 * Most of a long needle is a chain: a run of nodes with one child each. As in a radix tree, a chain
 * is kept as plain bytes, at one byte each instead of a cell, and is compared 8 bytes at a time. */
#ifndef HAY_AUTOMATON_TRIE_H
#define HAY_AUTOMATON_TRIE_H

#include "base/arena.h"
#include "conditions/words.h"

enum { HAY_ROOT = 0, HAY_LEAF_BASE = 0, HAY_MOST_CLASSES = 256 };
#define HAY_NO_NODE UINT32_MAX

typedef struct {
    /* Where its children start; HAY_LEAF_BASE if it has none. If a chain follows, this holds the
     * node's depth instead, or 0 if that is 256 or more. */
    uint32_t base;
    uint32_t parent; /* HAY_NO_NODE in the root, in vacant cells and after a chain */
} hay_cell;

/* Each cell has an output: the offset of a record, plus one of these kinds. */
enum {
    HAY_OUTPUT_NEEDLE,   /* the longest needle that ends on the way here; offset 0 if none does */
    HAY_OUTPUT_TAIL,     /* a chain follows, at whose end is the record's needle and nothing else */
    HAY_OUTPUT_CHAIN,    /* a chain follows, and leads to the record's cell */
    HAY_OUTPUT_DEFERRED, /* a chain follows, and only deferred needles go on with it */
    HAY_OUTPUT_KIND_MASK = 3
};

/* A record stands for a needle or a chain. The needles' records that follow one another by `next`
 * are all the needles that occur at one candidate, longest first. A chain's bytes lie in the text's
 * order: before its record, or after it in a backward trie. */
typedef struct {
    union {
        uint32_t needle;
        uint32_t cell;
    };
    uint32_t len;  /* of the needle, or the depth at the chain's end */
    uint32_t next; /* the offset of a duplicate of the needle, or else of the next shorter one */
    /* Where to go on if the needle fails the word test, plus the flags below. It passes over the
     * duplicates, and over the shorter needles that end inside a word of this one. */
    uint32_t fallback;
} hay_record;

enum {
    HAY_HAS_CONDITIONS = 1, /* the needle is a term with conditions of its own */
    HAY_MAY_LOSE = 2,       /* in HAY_LEFTMOST_FIRST, to a shorter needle with a lower index */
    HAY_RECORD_FLAGS = 3
};

typedef struct {
    hay_cell *cells;
    uint32_t *outputs; /* apart from the cells, as a walk reads only its last */
    uint8_t *records;
    size_t size;           /* every base plus every class lies below this */
    size_t depth;          /* no walk goes deeper */
    bool fold;             /* ASCII's case is ignored */
    bool backward;         /* the needles are entered from their last byte to their first */
    unsigned unused_class; /* that of the bytes in no needle; 256 if there are none */
    uint8_t classes[256];  /* bytes that no needle tells apart share a class */
} hay_trie;

typedef struct {
    hay_mode mode;
    bool fold;
    bool backward;
    bool has_units; /* an occurrence fails if it ends inside a unit of the text (fold/unit.h) */
    size_t shortest_chain; /* shorter ones stay cells, which are quicker to walk side by side */
    /* Each of these may be NULL. The arrays go by needle. */
    const hay_matching *words;
    const uint8_t *conditions; /* a term's, as hay_term_conditions gives them */
    const bool *deferred;      /* if a needle is, so is every needle that starts with it */
    size_t deferring_depth;    /* the deepest that a chain follows deferred needles */
} hay_trie_options;

/* Leaves out the empty needles, and those that could never be reported in the mode. For each of the
 * rest it sets the entry of `record_of`, if that is given. Returns false if memory runs out. */
bool hay_trie_build(hay_trie *trie, const hay_needle *needles, size_t count,
                    hay_trie_options options, uint32_t *record_of, hay_arena *arena);

/* A needle's byte at a depth of the trie. */
HAY_INLINE uint8_t hay_byte_at_depth(const hay_trie *trie, hay_needle needle, size_t depth) {
    return ((const uint8_t *)needle.bytes)[trie->backward ? needle.len - 1 - depth : depth];
}

HAY_INLINE const hay_record *hay_trie_record(const uint8_t *records, uint32_t offset) {
    return (const hay_record *)(const void *)(records + offset);
}

HAY_INLINE uint32_t hay_record_fallback(const hay_record *record) {
    return record->fallback & ~(uint32_t)HAY_RECORD_FLAGS;
}

/* Has the node a child for the class? Sets *cell to where it would lie, so that a caller need not
 * branch. */
HAY_INLINE bool hay_trie_step(const hay_cell *cells, uint32_t node, uint32_t byte_class,
                              uint32_t *cell) {
    *cell = cells[node].base + byte_class;
    return cells[*cell].parent == node;
}

/* HAY_ROOT, which is no node's child, if there is none. */
HAY_INLINE uint32_t hay_trie_child(const hay_trie *trie, uint32_t node, uint8_t byte) {
    uint32_t cell = HAY_ROOT;
    return hay_trie_step(trie->cells, node, trie->classes[byte], &cell) ? cell : HAY_ROOT;
}

#endif
