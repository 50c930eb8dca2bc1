/* Finds room in a trie's double array for each family of children: the first base at which they
 * all fall on vacant cells. */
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

/* Starts with the root alone. The cells live in `arena`. False if memory runs out. */
bool hay_double_array_init(hay_double_array *array, hay_arena *arena, hay_arena *scratch);

/* Takes a cell for each of the classes, which rise. Returns their base; 0 if memory runs out. */
uint32_t hay_double_array_place(hay_double_array *array, const uint8_t *classes, size_t count,
                                uint32_t parent);

/* Trims the cells, and hands them to the trie. False if memory runs out. */
bool hay_double_array_finish(hay_double_array *array, hay_trie *trie);

#endif
