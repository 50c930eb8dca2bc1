/* Copies of buffers that lie against an unreadable page, so that reading past them faults. */
#ifndef CONFORMANCE_GUARD_PAGES_H
#define CONFORMANCE_GUARD_PAGES_H

#include <stddef.h>
#include <stdint.h>

typedef enum { GUARD_AFTER, GUARD_BEFORE } guard_side;

/* Each slot holds one copy at a time. */
typedef enum { SLOT_TEXT, SLOT_NEEDLE, SLOT_MASK, SLOT_CHUNK, SLOT_COUNT } guard_slot;

uint8_t *guarded_copy(guard_slot slot, guard_side side, const void *bytes, size_t len);

/* A copy of any length that cannot be written either. There is one at a time. */
uint8_t *read_only_copy(guard_side side, const void *bytes, size_t len);
void free_read_only_copy(size_t len);

/* Overwrites a copy. memset is slow here, as its masked stores reach into the unreadable page. */
static inline void wipe(uint8_t *copy, size_t len) {
    for (size_t i = 0; i < len; i++) {
        ((volatile uint8_t *)copy)[i] = 0x55;
    }
}

#endif
