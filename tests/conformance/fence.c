#include "conformance/fence.h"

#include "support/memory.h"

#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>

/* Both are multiples of every page size. */
enum { FENCE_BYTES = 64 * 1024, SLOT_BYTES = 4 * 1024 * 1024 };

static uint8_t *new_slot(void) {
    uint8_t *all =
        mmap(NULL, SLOT_BYTES + 2 * FENCE_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const bool mapped =
        all != MAP_FAILED && mprotect(all + FENCE_BYTES, SLOT_BYTES, PROT_READ | PROT_WRITE) == 0;
    return or_exit(mapped ? all + FENCE_BYTES : NULL);
}

uint8_t *fenced_copy(fence_slot slot, fence_side side, const void *bytes, size_t len) {
    static uint8_t *slots[SLOT_COUNT];
    slots[slot] = slots[slot] ? slots[slot] : new_slot();
    uint8_t *start = or_exit(len <= SLOT_BYTES ? slots[slot] : NULL);
    uint8_t *copy = side == FENCE_BEFORE ? start : start + SLOT_BYTES - len;
    return len ? memcpy(copy, bytes, len) : copy;
}
