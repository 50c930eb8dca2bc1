/* Allocation for programs that have no better answer to running out than to say so and end. */
#ifndef SUPPORT_MEMORY_H
#define SUPPORT_MEMORY_H

#include <stdio.h>
#include <stdlib.h>

static inline void *or_exit(void *memory) {
    if (!memory) {
        fputs("out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

/* Zeroed, and never NULL, even for no items. */
static inline void *allocate(size_t count, size_t size) {
    return or_exit(calloc(count ? count : 1, size));
}

/* Makes room for one more item in an array that this alone has grown. */
static inline void *with_room(void *array, size_t count, size_t size) {
    return count & (count - 1) ? array : or_exit(realloc(array, (count ? 2 * count : 1) * size));
}

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
