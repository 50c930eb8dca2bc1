#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef union hay_block {
    struct {
        union hay_block *next;
        size_t bytes;
    };
    max_align_t alignment;
} hay_block;

static bool fits(size_t count, size_t size) {
    return count <= (PTRDIFF_MAX - sizeof(hay_block)) / size;
}

void *hay_arena_alloc(hay_arena *arena, size_t count, size_t size) {
    const size_t bytes = sizeof(hay_block) + count * size;
    hay_block *block = fits(count, size) ? calloc(1, bytes) : NULL;
    if (!block) {
        return NULL;
    }
    block->next = arena->blocks;
    block->bytes = bytes;
    arena->blocks = block;
    arena->bytes += bytes;
    return block + 1;
}

void *hay_arena_resize(hay_arena *arena, void *array, size_t count, size_t size) {
    hay_block **link = &arena->blocks;
    while (*link + 1 != array) {
        link = &(*link)->next;
    }
    const size_t bytes = sizeof(hay_block) + count * size;
    hay_block *block = fits(count, size) ? realloc(*link, bytes) : NULL;
    if (!block) {
        return NULL;
    }
    arena->bytes = arena->bytes - block->bytes + bytes;
    block->bytes = bytes;
    *link = block;
    return block + 1;
}

void hay_arena_free(hay_arena arena) {
    while (arena.blocks) {
        hay_block *next = arena.blocks->next;
        free(arena.blocks);
        arena.blocks = next;
    }
}
