/* An arena: heap blocks that are freed together. All of a searcher's memory comes from one, so a
 * build that fails half-way frees the arena and has nothing else to undo. */
#ifndef HAY_BASE_ARENA_H
#define HAY_BASE_ARENA_H

#include <stddef.h>

typedef struct {
    union hay_block *blocks;
    size_t bytes; /* all that it holds, headers included */
} hay_arena;

/* A zeroed array, or NULL. */
void *hay_arena_alloc(hay_arena *arena, size_t count, size_t size);

/* As realloc, for one of the arena's arrays: new room is not zeroed, and failure leaves it be. */
void *hay_arena_resize(hay_arena *arena, void *array, size_t count, size_t size);

/* By value, so that an arena may live in one of its own blocks. */
void hay_arena_free(hay_arena arena);

#endif
