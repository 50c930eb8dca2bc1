/* Gives a trie its failure links and outputs. Each node's come from shallower ones. */
#include "automaton/automaton.h"

typedef struct {
    const hay_trie *trie;
    hay_node *nodes;
    const uint32_t *duplicates;
    hay_output *outputs;
    size_t used, capacity;
    hay_arena *arena;
} linker;

/* The index of the first of `count` new, empty outputs, or 0 if memory runs out. */
static uint32_t new_outputs(linker *l, size_t count) {
    if (count >= UINT32_MAX - l->used) {
        return 0;
    }
    if (l->used + count > l->capacity) {
        l->capacity = hay_max(l->used + count, l->capacity + l->capacity / 2);
        l->outputs = hay_arena_resize(l->arena, l->outputs, l->capacity, sizeof *l->outputs);
        if (!l->outputs) {
            return 0;
        }
    }
    memset(l->outputs + l->used, 0, count * sizeof *l->outputs);
    l->used += count;
    return (uint32_t)(l->used - count);
}

static uint32_t class_of(const linker *l, uint32_t node) {
    return node - l->nodes[l->nodes[node].parent].base;
}

/* Each needle takes one output, so there is room for them from the start. */
static void link_overlapping(linker *l, uint32_t index) {
    hay_node *node = &l->nodes[index];
    const uint32_t byte_class = class_of(l, index);
    for (uint32_t suffix = node->parent; suffix != HAY_ROOT && node->fail == HAY_ROOT;) {
        suffix = l->nodes[suffix].fail;
        node->fail = hay_trie_child(l->nodes, suffix, byte_class);
    }

    const uint32_t inherited = l->nodes[node->fail].output;
    uint32_t own = 0;
    for (uint32_t duplicate = node->output; duplicate; duplicate = l->duplicates[duplicate - 1]) {
        own++;
    }
    const uint32_t first = own ? (uint32_t)l->used : inherited;
    l->used += own;
    for (uint32_t i = 0, duplicate = node->output; i < own;
         i++, duplicate = l->duplicates[duplicate - 1]) {
        l->outputs[first + i] = (hay_output){.needle = duplicate - 1,
                                             .len = hay_trie_depth(l->trie, index),
                                             .total = own - i + l->outputs[inherited].total,
                                             .next = i + 1 < own ? first + i + 1 : inherited};
    }
    node->output = first;
}

/* Adds a match to a node's outputs. A child's list extends its parent's, so lists share their room,
 * which comes in powers of two. One moves only when it is full, or another took its next entry. */
static bool append(linker *l, hay_node *node, hay_output match) {
    const uint32_t total = l->outputs[node->output].total;
    const bool full = (total & (total - 1)) == 0;
    uint32_t entry = node->output + 1;
    if (full || l->outputs[entry].total) {
        const uint32_t moved = new_outputs(l, (size_t)1 << hay_log2_ceil(total + 1));
        if (!moved) {
            return false;
        }
        memcpy(l->outputs + moved, l->outputs + entry - total, total * sizeof *l->outputs);
        entry = moved + total;
    }
    match.total = total + 1;
    l->outputs[entry] = match;
    node->output = entry;
    return true;
}

/* Adds the outputs of a suffix of the node's parent. */
static bool append_all(linker *l, hay_node *node, uint32_t suffix) {
    const uint32_t last = l->nodes[suffix].output;
    for (uint32_t left = l->outputs[last].total; left > 0; left--) {
        hay_output match = l->outputs[last + 1 - left];
        match.start += hay_trie_depth(l->trie, node->parent) - hay_trie_depth(l->trie, suffix);
        if (!append(l, node, match)) {
            return false;
        }
    }
    return true;
}

static bool link_leftmost(linker *l, uint32_t index) {
    hay_node *node = &l->nodes[index];
    if (node->output) { /* its own needle covers it whole, and leaves nothing open */
        const hay_output match = {.needle = node->output - 1,
                                  .len = hay_trie_depth(l->trie, index)};
        node->output = 0;
        return append(l, node, match);
    }
    const uint32_t byte_class = class_of(l, index);
    node->output = l->nodes[node->parent].output;
    for (uint32_t suffix = node->parent; suffix != HAY_ROOT && node->fail == HAY_ROOT;) {
        suffix = l->nodes[suffix].fail;
        node->fail = hay_trie_child(l->nodes, suffix, byte_class);
        if (node->fail == HAY_ROOT && !append_all(l, node, suffix)) {
            return false;
        }
    }
    return true;
}

/* Lists the nodes but the root, shallowest first, by a counting sort. A 0 ends the list. */
static uint32_t *order_by_depth(const hay_trie *trie, hay_arena *scratch) {
    uint32_t *order = hay_arena_alloc(scratch, trie->size, sizeof *order);
    uint32_t *next = hay_arena_alloc(scratch, trie->longest + 1, sizeof *next);
    if (!order || !next) {
        return NULL;
    }
    for (uint32_t i = 0; i < trie->size; i++) {
        next[hay_trie_depth(trie, i)]++;
    }
    for (uint32_t depth = 1, sum = 0; depth <= trie->longest; depth++) {
        sum += next[depth];
        next[depth] = sum - next[depth];
    }
    for (uint32_t i = 0; i < trie->size; i++) {
        if (hay_trie_depth(trie, i) > 0) {
            order[next[hay_trie_depth(trie, i)]++] = i;
        }
    }
    return order;
}

static bool link_all(hay_automaton *automaton, linker l, const uint32_t *order) {
    l.outputs = hay_arena_alloc(l.arena, l.capacity, sizeof *l.outputs);
    if (!l.outputs) {
        return false;
    }
    for (; *order; order++) {
        if (!automaton->leftmost) {
            link_overlapping(&l, *order);
        } else if (!link_leftmost(&l, *order)) {
            return false;
        }
    }
    automaton->outputs = hay_arena_resize(l.arena, l.outputs, l.used, sizeof *l.outputs);
    return automaton->outputs != NULL;
}

bool hay_automaton_build(hay_automaton *automaton, const hay_needle *needles, size_t count,
                         hay_mode mode, bool fold, hay_arena *arena) {
    hay_trie *trie = &automaton->trie;
    hay_arena scratch = {0};

    automaton->leftmost = mode != HAY_OVERLAPPING;

    uint32_t *duplicates = hay_arena_alloc(&scratch, count, sizeof *duplicates);
    const uint32_t *order =
        duplicates && hay_trie_build(trie, needles, count, mode, fold, duplicates, arena)
            ? order_by_depth(trie, &scratch)
            : NULL;
    const linker l = {trie,      trie->nodes,           duplicates,
                      .used = 1, .capacity = count + 1, .arena = arena};
    const bool built = order && link_all(automaton, l, order);
    hay_arena_free(scratch);
    return built;
}
