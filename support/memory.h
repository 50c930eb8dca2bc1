/* Allocation for the tests and the benchmark, which print a message and exit if memory runs out. */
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

/* Makes room for one more item. The capacity doubles whenever `count` is a power of two, so the
 * array must start as NULL and grow only through this function. */
static inline void *with_room(void *array, size_t count, size_t size) {
    return count & (count - 1) ? array : or_exit(realloc(array, (count ? 2 * count : 1) * size));
}

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
