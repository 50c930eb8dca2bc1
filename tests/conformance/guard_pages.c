#include "conformance/guard_pages.h"

#include "support/memory.h"

#include <stdbool.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#endif

/* Both are multiples of every page size. */
enum { GUARD_BYTES = 64 * 1024, SLOT_BYTES = 4 * 1024 * 1024 };

static uint8_t *map_guarded(size_t size) {
#ifdef _WIN32
    uint8_t *all = VirtualAlloc(NULL, size + 2 * GUARD_BYTES, MEM_RESERVE, PAGE_NOACCESS);
    const bool mapped = all && VirtualAlloc(all + GUARD_BYTES, size, MEM_COMMIT, PAGE_READWRITE);
#else
    uint8_t *all =
        mmap(NULL, size + (size_t)2 * GUARD_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const bool mapped =
        all != MAP_FAILED && mprotect(all + GUARD_BYTES, size, PROT_READ | PROT_WRITE) == 0;
#endif
    return or_exit(mapped ? all + GUARD_BYTES : NULL);
}

static size_t room_for(size_t len) {
    return (len / GUARD_BYTES + 1) * GUARD_BYTES;
}

static uint8_t *read_only_pages;

uint8_t *read_only_copy(guard_side side, const void *bytes, size_t len) {
    const size_t size = room_for(len);
    read_only_pages = map_guarded(size);
    uint8_t *copy = memcpy(read_only_pages + (side == GUARD_BEFORE ? 0 : size - len), bytes, len);
#ifdef _WIN32
    const bool locked = VirtualProtect(read_only_pages, size, PAGE_READONLY, &(DWORD){0});
#else
    const bool locked = mprotect(read_only_pages, size, PROT_READ) == 0;
#endif
    return or_exit(locked ? copy : NULL);
}

void free_read_only_copy(size_t len) {
#ifdef _WIN32
    (void)len;
    VirtualFree(read_only_pages - GUARD_BYTES, 0, MEM_RELEASE);
#else
    munmap(read_only_pages - GUARD_BYTES, room_for(len) + (size_t)2 * GUARD_BYTES);
#endif
}

uint8_t *guarded_copy(guard_slot slot, guard_side side, const void *bytes, size_t len) {
    static uint8_t *slots[SLOT_COUNT];
    slots[slot] = slots[slot] ? slots[slot] : map_guarded(SLOT_BYTES);
    uint8_t *start = or_exit(len <= SLOT_BYTES ? slots[slot] : NULL);
    uint8_t *copy = side == GUARD_BEFORE ? start : start + SLOT_BYTES - len;
    return len ? memcpy(copy, bytes, len) : copy;
}
