#include "base/arena.h"

#include "base/qword.h"

#include <stdlib.h>

/* The header takes 16 bytes, so that an array is aligned as its block is, up to that. MSVC has no
 * max_align_t in C, and no array needs more. */
typedef union hay_block {
    struct {
        union hay_block *next;
        size_t bytes;
    };
    uint64_t room[2];
} hay_block;

void *hay_allocate_zeroed(const hay_allocator *allocator, size_t size) {
    if (!allocator->allocate) {
        return calloc(1, size);
    }
    void *block = allocator->allocate(allocator->context, size);
    return block ? memset(block, 0, size) : NULL;
}

void hay_release(const hay_allocator *allocator, void *block, size_t size) {
    if (allocator->allocate) {
        allocator->release(allocator->context, block, size);
    } else {
        free(block);
    }
}

static hay_block *reallocate(const hay_allocator *allocator, hay_block *old, size_t size) {
    if (!allocator->allocate) {
        return realloc(old, size);
    }
    hay_block *block = allocator->allocate(allocator->context, size);
    if (block) {
        memcpy(block, old, hay_min(old->bytes, size));
        hay_release(allocator, old, old->bytes);
    }
    return block;
}

static bool fits(size_t count, size_t size) {
    return count <= (PTRDIFF_MAX - sizeof(hay_block)) / size;
}

void *hay_arena_alloc(hay_arena *arena, size_t count, size_t size) {
    const size_t bytes = sizeof(hay_block) + count * size;
    hay_block *block = fits(count, size) ? hay_allocate_zeroed(&arena->allocator, bytes) : NULL;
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
    hay_block *block = fits(count, size) ? reallocate(&arena->allocator, *link, bytes) : NULL;
    if (!block) {
        return NULL;
    }
    arena->bytes = arena->bytes - block->bytes + bytes;
    block->bytes = bytes;
    *link = block;
    return block + 1;
}

void *hay_arena_earlier(const hay_arena *arena, const void *array) {
    hay_block *block = array ? ((const hay_block *)array)[-1].next : arena->blocks;
    return block ? block + 1 : NULL;
}

size_t hay_arena_size_of(const void *array) {
    return ((const hay_block *)array)[-1].bytes - sizeof(hay_block);
}

void hay_arena_free(hay_arena arena) {
    while (arena.blocks) {
        hay_block *next = arena.blocks->next;
        hay_release(&arena.allocator, arena.blocks, arena.blocks->bytes);
        arena.blocks = next;
    }
}
