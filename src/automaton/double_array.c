#include "automaton/double_array.h"

/* How far behind the last cell in use a base is sought. Holes further back are given up, which
 * bounds the search. */
enum { SEARCHED_CELLS = 512 };

/* Makes room for so many cells, and for placing the next family of children. */
static bool reserve(hay_double_array *a, size_t cells) {
    const size_t margin = (size_t)4 * HAY_MOST_CLASSES;
    if (cells + margin <= a->capacity) {
        return true;
    }
    const size_t capacity = ((cells + cells / 2) / margin + 2) * margin;
    if (capacity >= HAY_NO_NODE) {
        return false;
    }
    a->cells = hay_arena_resize(a->arena, a->cells, capacity, sizeof *a->cells);
    a->outputs = hay_arena_resize(a->arena, a->outputs, capacity, sizeof *a->outputs);
    a->taken = hay_arena_resize(a->scratch, a->taken, capacity / QWORD_BITS, sizeof *a->taken);
    if (!a->cells || !a->outputs || !a->taken) {
        return false;
    }
    memset(a->taken + a->capacity / QWORD_BITS, 0, (capacity - a->capacity) / 8);
    a->capacity = capacity;
    return true;
}

static void raise_top(hay_double_array *a, size_t top) {
    hay_cell *restrict cells = a->cells;
    uint32_t *restrict outputs = a->outputs;
    for (size_t cell = a->top; cell < top; cell++) {
        cells[cell] = (hay_cell){.parent = HAY_NO_NODE};
        outputs[cell] = 0;
    }
    a->top = hay_max(a->top, top);
}

/* A bit for each of the 64 cells from `cell` on, set if it is free. */
static uint64_t free_cells(const hay_double_array *a, size_t cell) {
    const uint64_t *qwords = a->taken + cell / QWORD_BITS;
    const size_t shift = cell % QWORD_BITS;
    return ~(qwords[0] >> shift | qwords[1] << 1 << (QWORD_BITS - 1 - shift));
}

static uint32_t find_base(hay_double_array *a, const uint8_t *classes, size_t count) {
    a->first_free = hay_max(a->first_free, hay_sub_sat(a->top, SEARCHED_CELLS));
    while (!free_cells(a, a->first_free)) {
        a->first_free += QWORD_BITS;
    }
    a->first_free += hay_lowest_bit(free_cells(a, a->first_free));

    size_t base = hay_max(hay_sub_sat(a->first_free, classes[0]), HAY_LEAF_BASE + 1);
    for (;; base += QWORD_BITS) {
        uint64_t fitting = UINT64_MAX;
        for (size_t i = 0; i < count && fitting; i++) {
            fitting &= free_cells(a, base + classes[i]);
        }
        if (fitting) {
            return (uint32_t)(base + hay_lowest_bit(fitting));
        }
    }
}

bool hay_double_array_init(hay_double_array *array, size_t expected, hay_arena *arena,
                           hay_arena *scratch) {
    *array = (hay_double_array){.first_free = HAY_ROOT + 1, .arena = arena, .scratch = scratch};
    array->cells = hay_arena_alloc(arena, 0, sizeof *array->cells);
    array->outputs = hay_arena_alloc(arena, 0, sizeof *array->outputs);
    array->taken = hay_arena_alloc(scratch, 0, sizeof *array->taken);
    if (!array->cells || !array->outputs || !array->taken || !reserve(array, expected)) {
        return false;
    }
    raise_top(array, HAY_ROOT + 1);
    return true;
}

uint32_t hay_double_array_place(hay_double_array *array, const uint8_t *classes, size_t count,
                                uint32_t parent) {
    if (!reserve(array, array->top)) {
        return 0;
    }
    const uint32_t base = find_base(array, classes, count);
    raise_top(array, (size_t)base + classes[count - 1] + 1);
    for (size_t i = 0; i < count; i++) {
        const uint32_t cell = base + classes[i];
        array->cells[cell].parent = parent;
        hay_bit_set(array->taken, cell);
    }
    return base;
}

bool hay_double_array_finish(hay_double_array *array, hay_trie *trie) {
    raise_top(array, hay_max(array->top, HAY_MOST_CLASSES) + HAY_MOST_CLASSES);
    trie->size = array->top;
    trie->cells = hay_arena_resize(array->arena, array->cells, array->top, sizeof *array->cells);
    trie->outputs =
        hay_arena_resize(array->arena, array->outputs, array->top, sizeof *array->outputs);
    return trie->cells && trie->outputs;
}
