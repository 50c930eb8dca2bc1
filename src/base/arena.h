/* An arena: heap blocks that are freed together. All of a searcher's memory comes from one, so a
 * build that fails half-way frees the arena and has nothing else to undo.
 *
 * A saved searcher holds these blocks byte for byte. So a struct with padding is filled in place,
 * member by member: an initialiser could bring stray bytes of the stack along. */
#ifndef HAY_BASE_ARENA_H
#define HAY_BASE_ARENA_H

#include "hayrake.h"

/* Single blocks. An allocator that is all zeros is libc's. */
void *hay_allocate_zeroed(const hay_allocator *allocator, size_t size);
void hay_release(const hay_allocator *allocator, void *block, size_t size);

typedef struct {
    hay_allocator allocator;
    union hay_block *blocks;
    size_t bytes; /* all that it holds, headers included */
} hay_arena;

/* These two take a caller's allocator, which may be NULL. */
static inline bool hay_allocator_is_valid(const hay_allocator *allocator) {
    return !allocator || (allocator->allocate && allocator->release);
}

static inline hay_arena hay_arena_new(const hay_allocator *allocator) {
    return (hay_arena){.allocator = allocator ? *allocator : (hay_allocator){0}};
}

/* An empty arena with the same allocator, for what is needed only while building. */
static inline hay_arena hay_arena_scratch(const hay_arena *arena) {
    return (hay_arena){.allocator = arena->allocator};
}

/* A zeroed array, or NULL. */
void *hay_arena_alloc(hay_arena *arena, size_t count, size_t size);

/* As realloc, for one of the arena's arrays: new room is not zeroed, and failure leaves it be. */
void *hay_arena_resize(hay_arena *arena, void *array, size_t count, size_t size);

/* The array that was allocated before this one; for NULL the last; and NULL after the first. */
void *hay_arena_earlier(const hay_arena *arena, const void *array);

size_t hay_arena_size_of(const void *array);

/* By value, so that an arena may live in one of its own blocks. */
void hay_arena_free(hay_arena arena);

#endif
