/* Bitmaps of candidates, and their conversion to lists of positions. Bit i of a qword stands for
 * the i-th position after the qword's base. A filter that fills a bitmap need not branch on the
 * text, and the listing, done as in simdjson, hardly does. */
#ifndef HAY_SIMD_BITS_TMPL_H
#define HAY_SIMD_BITS_TMPL_H

#include "base/scan.h"
#include "simd/vec/vec.h"

/* A group is the text that shares one test in the cheapest filters. */
enum {
    GROUP_QWORDS = 2,
    GROUP_BYTES = GROUP_QWORDS * QWORD_BITS,
    GROUP_VECS = GROUP_BYTES / VEC_BYTES
};

/* The hardware's own prefetcher stops at each page, and loses track during verification. */
enum { PREFETCH_DISTANCE = 2048 };

HAY_INLINE void prefetch_group(const uint8_t *text) {
    hay_prefetch((uintptr_t)text + PREFETCH_DISTANCE);
    hay_prefetch((uintptr_t)text + PREFETCH_DISTANCE + QWORD_BITS);
}

/* Text that comes from memory also waits for each page's address to be translated. A prefetch of a
 * page's first line, far ahead, has that done in time. It gains a third in `memory`. */
enum { PAGE_BYTES = 4096, PAGE_PREFETCH_DISTANCE = 8 * PAGE_BYTES };

/* Prefetches one line from each page ahead of a loop that is about to read `len` bytes. */
HAY_INLINE void prefetch_pages(const uint8_t *text, size_t len) {
    const uintptr_t first = ((uintptr_t)text | (PAGE_BYTES - 1)) + 1 + PAGE_PREFETCH_DISTANCE;
    for (size_t at = 0; at < len; at += PAGE_BYTES) {
        hay_prefetch(first + at);
    }
}

typedef enum { FORWARD, BACKWARD } direction;

HAY_INLINE unsigned nearest_bit(uint64_t bits, direction way) {
    return way == FORWARD ? hay_lowest_bit(bits) : hay_highest_bit(bits);
}

/* The offset of the `count` starts that come after `done` of `starts`, in the search's order. */
HAY_INLINE size_t next_starts(size_t starts, size_t done, size_t count, direction way) {
    return way == FORWARD ? done : starts - done - count;
}

/* Clears the bits of the positions before `pos`. */
HAY_INLINE uint64_t bits_from(uint64_t bits, size_t base, size_t pos) {
    const size_t gone = hay_sub_sat(pos, base);
    return bits & (0 - (uint64_t)(gone < QWORD_BITS)) << gone % QWORD_BITS;
}

/* Clears the lowest bit, which is a match, and the others that lie less than `step` after it. */
HAY_INLINE uint64_t bits_after_match(uint64_t bits, size_t step) {
    /* Shifted, the lowest bit is the first that is left open; negated, it covers the rest. */
    return step < QWORD_BITS ? bits & (0 - ((bits & (0 - bits)) << step)) : 0;
}

/* The most qwords in a bitmap; the most groups that are prefiltered at once; and the bits after
 * which a bitmap that is to be listed takes no more groups. */
#ifdef HAY_SMALL_STACK
enum { SMALL_STACK = 1, MOST_QWORDS = 12, MOST_GROUPS = 4, MOST_LISTED = 16 };
#else
enum { SMALL_STACK = 0, MOST_QWORDS = 256, MOST_GROUPS = QWORD_BITS, MOST_LISTED = 640 };
#endif

typedef struct {
    size_t count;      /* of the qwords */
    size_t population; /* of their set bits */
} bitmap_size;

/* The qwords of a bitmap that may have bits, each with the position of its bit 0. */
typedef struct {
    uint64_t bits[MOST_QWORDS];
    uint32_t base[MOST_QWORDS];
    bitmap_size size;
} sparse_bitmap;

/* The size is apart so that it stays in registers. A qword is added even if it is zero: if a
 * store's address depends on the text, later loads have to wait, which halves the speed. */
HAY_INLINE void add_qword(sparse_bitmap *map, bitmap_size *size, uint64_t bits, size_t base) {
    HAY_ASSERT(size->count < MOST_QWORDS);
    map->bits[size->count] = bits;
    map->base[size->count++] = (uint32_t)base;
    size->population += hay_popcount(bits);
}

/* A bit for each of up to 64 qwords, set if the qword is not zero. */
HAY_INLINE uint64_t occupied_qwords(const uint64_t *qwords, size_t count) {
    uint64_t occupied = 0;
    size_t i = 0;
    for (; i + VEC_QWORDS <= count; i += VEC_QWORDS) {
        occupied |= nonzero_qwords(qwords + i) << i;
    }
    for (; i < count; i++) {
        occupied |= (uint64_t)(qwords[i] != 0) << i;
    }
    return occupied;
}

static HAY_NOINLINE size_t KERNEL(drop_empty_qwords)(sparse_bitmap *map, size_t count) {
    size_t kept = 0;
    for (size_t first = 0; first < count; first += QWORD_BITS) {
        uint64_t occupied = occupied_qwords(map->bits + first, hay_min(count - first, QWORD_BITS));
        for (; occupied; occupied &= occupied - 1) {
            const size_t w = first + hay_lowest_bit(occupied);
            map->bits[kept] = map->bits[w];
            map->base[kept++] = map->base[w];
        }
    }
    return kept;
}

/* Ends the adding of qwords, and drops those that are zero if they may be many. */
HAY_INLINE void finish_bitmap(sparse_bitmap *map, bitmap_size size) {
    enum { FEW_QWORDS = 4 }; /* not worth a call */
    if (size.population == 0) {
        size.count = 0;
    } else if (size.count > FEW_QWORDS && size.population < 2 * size.count) {
        size.count = KERNEL(drop_empty_qwords)(map, size.count);
    }
    map->size = size;
}

/* Listing may write this many entries past the last. */
enum { LIST_SLACK = 12 };

/* With little stack, no bitmap is listed whole: verification lists one match at a time. */
typedef uint32_t position_list[SMALL_STACK ? 1 : MOST_LISTED + GROUP_BYTES + LIST_SLACK];

/* Writes `batch` positions whatever the qword holds, as simdjson does. A loop that stopped at its
 * last bit would be mispredicted once a qword. Returns how many bits it has. */
HAY_INLINE size_t list_qword(uint32_t *restrict list, uint64_t bits, size_t base, size_t batch) {
    const size_t count = hay_popcount(bits);
    do {
        HAY_UNROLL
        for (size_t i = 0; i < batch; i++) {
            *list++ = (uint32_t)base + hay_lowest_bit_or_any(bits);
            bits &= bits - 1;
        }
    } while (bits);
    return count;
}

HAY_INLINE void list_in_batches(uint32_t *restrict list, const sparse_bitmap *map, size_t batch) {
    for (size_t w = 0; w < map->size.count; w++) {
        list += list_qword(list, map->bits[w], map->base[w], batch);
    }
}

/* Lists the positions of the set bits. */
static HAY_NOINLINE void KERNEL(list_bits)(uint32_t *restrict list, const sparse_bitmap *map) {
    HAY_ASSERT(map->size.population <= MOST_LISTED + GROUP_BYTES);
    if (2 * map->size.population <= 3 * map->size.count) {
        list_in_batches(list, map, 3);
    } else if (map->size.population <= 4 * map->size.count) {
        list_in_batches(list, map, LIST_SLACK / 2);
    } else {
        list_in_batches(list, map, LIST_SLACK);
    }
}

#endif
