/* Builds the trie from the top down, as a radix sort would: the needles that share a node are split
 * by their next byte. Depth first, so that a needle's own tail lies in neighbouring cells. */
#include "automaton/trie.h"

#include "base/pattern.h"

enum { CLASSES = 256 };

/* How far behind the last cell in use a base is sought. Holes further back are given up, which
 * bounds the search. */
enum { SEARCH_WINDOW = 512 };

/* Up to this many needles, insertion sort beats clearing and summing a count for each class. */
enum { INSERTION_SORT_MAX = 24 };

typedef struct {
    uint32_t needle;
    uint32_t byte_class; /* of its byte at the depth being split */
} member;

typedef struct {
    uint32_t node, depth;
    uint32_t begin, end; /* its members, in rising order of needle */
} branch;

typedef struct {
    hay_trie *trie;
    const hay_needle *needles;
    hay_mode mode;
    uint32_t *duplicates;
    member *members, *spare;
    /* A stack of disjoint runs of members, so never deeper than there are needles. */
    branch *pending;
    size_t pending_count;
    uint64_t *taken;   /* a bit for each cell */
    size_t capacity;   /* of the cells and of `taken` */
    size_t first_free; /* no cell before this one is to be used */
    size_t top;        /* no cell from this one on is in use */
    hay_arena *arena, scratch;
} builder;

static void assign_classes(uint8_t classes[CLASSES], const hay_needle *needles, size_t count,
                           bool fold) {
    bool seen[CLASSES] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint8_t *bytes = needles[i].bytes;
        for (size_t j = 0; j < needles[i].len; j++) {
            seen[hay_fold(bytes[j], fold)] = true;
        }
    }
    uint8_t numbers[CLASSES];
    unsigned used = 0;
    for (unsigned byte = 0; byte < CLASSES; byte++) {
        numbers[byte] = (uint8_t)used;
        used += seen[byte];
    }
    for (unsigned byte = 0; byte < CLASSES; byte++) {
        const uint8_t folded = hay_fold((uint8_t)byte, fold);
        classes[byte] = seen[folded] ? numbers[folded] : (uint8_t)used;
    }
}

static size_t depth_size(const hay_trie *trie) {
    return trie->longest <= UINT8_MAX ? sizeof(uint8_t) : sizeof(uint32_t);
}

static bool resize_cells(builder *b, size_t count) {
    hay_trie *trie = b->trie;
    trie->nodes = hay_arena_resize(b->arena, trie->nodes, count, sizeof *trie->nodes);
    trie->depths = hay_arena_resize(b->arena, trie->depths, count, depth_size(trie));
    return trie->nodes && trie->depths;
}

/* Makes sure that the next family of children, and the search for its place, stay in bounds. */
static bool reserve(builder *b) {
    const size_t margin = (size_t)4 * CLASSES;
    if (b->top + margin <= b->capacity) {
        return true;
    }
    const size_t capacity = b->capacity + hay_max(b->capacity / 2 / margin, 2) * margin;
    if (capacity >= HAY_NO_NODE || !resize_cells(b, capacity)) {
        return false;
    }
    b->taken = hay_arena_resize(&b->scratch, b->taken, capacity / WORD_BITS, sizeof *b->taken);
    if (b->taken) {
        memset(b->taken + b->capacity / WORD_BITS, 0, (capacity - b->capacity) / 8);
    }
    b->capacity = capacity;
    return b->taken != NULL;
}

static void set_cell(hay_trie *trie, size_t cell, uint32_t parent, uint32_t depth) {
    trie->nodes[cell] = (hay_node){.parent = parent};
    if (depth_size(trie) == sizeof(uint8_t)) {
        ((uint8_t *)trie->depths)[cell] = (uint8_t)depth;
    } else {
        ((uint32_t *)trie->depths)[cell] = depth;
    }
}

static void raise_top(builder *b, size_t top) {
    for (; b->top < top; b->top++) {
        set_cell(b->trie, b->top, HAY_NO_NODE, 0);
    }
}

/* A bit for each of the 64 cells from `cell` on, set if it is free. */
static uint64_t free_cells(const builder *b, size_t cell) {
    const uint64_t *words = b->taken + cell / WORD_BITS;
    const size_t shift = cell % WORD_BITS;
    return ~(words[0] >> shift | words[1] << 1 << (WORD_BITS - 1 - shift));
}

/* The lowest base in the window at which the children, in rising order of class, all fit. */
static uint32_t find_base(builder *b, const uint8_t *classes, size_t count) {
    b->first_free = hay_max(b->first_free, hay_sub_sat(b->top, SEARCH_WINDOW));
    while (!free_cells(b, b->first_free)) {
        b->first_free += WORD_BITS;
    }
    b->first_free += hay_lowest_bit(free_cells(b, b->first_free));

    size_t base = hay_max(hay_sub_sat(b->first_free, classes[0]), HAY_LEAF_BASE + 1);
    for (;; base += WORD_BITS) {
        uint64_t fitting = UINT64_MAX;
        for (size_t i = 0; i < count && fitting; i++) {
            fitting &= free_cells(b, base + classes[i]);
        }
        if (fitting) {
            return (uint32_t)(base + hay_lowest_bit(fitting));
        }
    }
}

static bool add_children(builder *b, branch at, const uint8_t *classes, size_t count) {
    if (!reserve(b)) {
        return false;
    }
    const uint32_t base = find_base(b, classes, count);
    raise_top(b, (size_t)base + classes[count - 1] + 1);
    b->trie->nodes[at.node].base = base;
    for (size_t i = 0; i < count; i++) {
        const uint32_t cell = base + classes[i];
        set_cell(b->trie, cell, at.node, at.depth + 1);
        b->taken[cell / WORD_BITS] |= UINT64_C(1) << cell % WORD_BITS;
    }
    return true;
}

/* Stable, so that each class keeps its needles in order. */
static void sort_by_class(member *members, size_t count, member *spare) {
    if (count <= INSERTION_SORT_MAX) {
        for (size_t i = 1; i < count; i++) {
            const member moving = members[i];
            size_t j = i;
            for (; j > 0 && members[j - 1].byte_class > moving.byte_class; j--) {
                members[j] = members[j - 1];
            }
            members[j] = moving;
        }
        return;
    }
    uint32_t next[CLASSES + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        next[members[i].byte_class + 1]++;
    }
    for (size_t i = 1; i < CLASSES; i++) {
        next[i] += next[i - 1];
    }
    for (size_t i = 0; i < count; i++) {
        spare[next[members[i].byte_class]++] = members[i];
    }
    memcpy(members, spare, count * sizeof *members);
}

/* Hands the node the needles that end at it. Returns how many go on, now at the front. */
static size_t settle(builder *b, branch at) {
    hay_node *node = &b->trie->nodes[at.node];
    uint32_t *link = &node->output;
    size_t kept = at.begin;
    for (size_t i = at.begin; i < at.end; i++) {
        const uint32_t index = b->members[i].needle;
        const hay_needle needle = b->needles[index];
        if (needle.len > at.depth) {
            const uint8_t byte = ((const uint8_t *)needle.bytes)[at.depth];
            b->members[kept++] = (member){index, b->trie->classes[byte]};
        } else if (b->mode == HAY_OVERLAPPING || !node->output) {
            *link = index + 1;
            link = &b->duplicates[index];
            if (b->mode == HAY_LEFTMOST_FIRST) {
                break; /* wherever the later ones match, so does this one, and it wins */
            }
        }
    }
    return kept - at.begin;
}

static bool split(builder *b, branch at) {
    const size_t count = settle(b, at);
    if (count == 0) {
        return true;
    }
    member *members = b->members + at.begin;
    sort_by_class(members, count, b->spare);

    uint8_t classes[CLASSES];
    branch *children = b->pending + b->pending_count;
    size_t child_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0 || members[i].byte_class != members[i - 1].byte_class) {
            classes[child_count] = (uint8_t)members[i].byte_class;
            children[child_count++].begin = at.begin + i;
        }
        children[child_count - 1].end = at.begin + i + 1;
    }
    if (!add_children(b, at, classes, child_count)) {
        return false;
    }
    for (size_t i = 0; i < child_count; i++) {
        children[i].node = b->trie->nodes[at.node].base + classes[i];
        children[i].depth = at.depth + 1;
    }
    b->pending_count += child_count;
    return true;
}

static bool grow(builder *b, size_t count) {
    b->members = hay_arena_alloc(&b->scratch, 2 * count, sizeof *b->members);
    b->pending = hay_arena_alloc(&b->scratch, count + 1, sizeof *b->pending);
    b->taken = hay_arena_alloc(&b->scratch, 0, sizeof *b->taken);
    b->trie->nodes = hay_arena_alloc(b->arena, 0, sizeof *b->trie->nodes);
    b->trie->depths = hay_arena_alloc(b->arena, 0, 1);
    if (!b->members || !b->pending || !b->taken || !b->trie->nodes || !b->trie->depths ||
        !reserve(b)) {
        return false;
    }
    b->spare = b->members + count;
    for (uint32_t i = 0; i < count; i++) {
        b->members[i].needle = i;
    }
    raise_top(b, HAY_ROOT + 1);
    b->first_free = HAY_ROOT + 1;
    b->pending[b->pending_count++] = (branch){HAY_ROOT, .end = (uint32_t)count};
    while (b->pending_count > 0) {
        if (!split(b, b->pending[--b->pending_count])) {
            return false;
        }
    }
    raise_top(b, b->top + CLASSES);
    b->trie->size = b->top;
    return resize_cells(b, b->top);
}

bool hay_trie_build(hay_trie *trie, const hay_needle *needles, size_t count, hay_mode mode,
                    bool fold, uint32_t *duplicates, hay_arena *arena) {
    builder b = {.trie = trie, .needles = needles, .mode = mode, .arena = arena};
    b.duplicates = duplicates;
    trie->longest = 0;
    for (size_t i = 0; i < count; i++) {
        trie->longest = hay_max(trie->longest, needles[i].len);
    }
    assign_classes(trie->classes, needles, count, fold);
    const bool built = grow(&b, count);
    hay_arena_free(b.scratch);
    return built;
}
