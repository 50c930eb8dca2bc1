/* Places a trie's nodes in its double array (Aoe, 1989), which trie.h describes. The children of a
 * node lie at fixed distances from its base, so this looks for the first base at which they all
 * fall on vacant cells. It looks only among the latest cells, which keeps the build linear. */
#ifndef HAY_AUTOMATON_DOUBLE_ARRAY_H
#define HAY_AUTOMATON_DOUBLE_ARRAY_H

#include "automaton/trie.h"

typedef struct {
    hay_cell *cells;
    uint32_t *outputs;
    uint64_t *taken;   /* a bit for each cell */
    size_t capacity;   /* of those three */
    size_t first_free; /* no cell before this one is to be used */
    size_t top;        /* no cell from this one on is in use */
    hay_arena *arena, *scratch;
} hay_double_array;

/* Starts with the root alone, and room for the `expected` cells. They live in `arena`. False if
 * memory runs out. */
bool hay_double_array_init(hay_double_array *array, size_t expected, hay_arena *arena,
                           hay_arena *scratch);

/* Takes a cell for each of the classes, which rise. Returns their base; 0 if memory runs out. */
uint32_t hay_double_array_place(hay_double_array *array, const uint8_t *classes, size_t count,
                                uint32_t parent);

/* Trims the cells, and hands them to the trie. False if memory runs out. */
bool hay_double_array_finish(hay_double_array *array, hay_trie *trie);

#endif
