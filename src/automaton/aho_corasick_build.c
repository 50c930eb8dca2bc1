/* Builds the Aho-Corasick automaton: gives a trie its failure links and outputs. A node's are made
 * from those of shallower nodes, so the nodes are taken in order of depth. In the leftmost modes
 * the outputs are the failure pops that aho_corasick.h describes. */
#include "automaton/aho_corasick.h"

#include "rules/spelling.h"

typedef struct {
    const hay_trie *trie;
    const hay_cell *nodes;
    uint32_t *output_of; /* at first as the trie has them */
    hay_link *links;
    hay_output *outputs;
    hay_needle_info *needles;
    size_t used;
    /* For each node, in a leftmost mode: how many pops it has; and the length of the longest list
     * that starts with those, or 0 once a child has taken over the room for it. */
    uint32_t *totals, *rooms;
} linker;

static uint32_t class_of(const linker *l, uint32_t node) {
    return node - l->nodes[l->nodes[node].parent].base;
}

/* The trie's record, if that is of a needle which ends at this very node; else NULL. */
static const hay_record *own_needle(const linker *l, uint32_t node, uint32_t offset) {
    const hay_record *record = hay_trie_record(l->trie->records, offset);
    return record->len == l->links[node].depth ? record : NULL;
}

/* Each needle takes one output, so there is room for them from the start. */
static void link_overlapping(linker *l, uint32_t index) {
    uint32_t *fail = &l->links[index].fail;
    const uint32_t byte_class = class_of(l, index);
    for (uint32_t suffix = l->nodes[index].parent; suffix != HAY_ROOT && *fail == HAY_ROOT;) {
        suffix = l->links[suffix].fail;
        *fail = hay_trie_child(l->nodes, suffix, byte_class);
    }

    const uint32_t first = (uint32_t)l->used;
    for (const hay_record *own = own_needle(l, index, l->output_of[index]); own;
         own = own_needle(l, index, own->next)) {
        l->outputs[l->used++] = (hay_output){.needle = own->needle};
        l->needles[own->needle].shorter = l->output_of[*fail];
    }
    l->output_of[index] = l->output_of[*fail];
    for (uint32_t i = (uint32_t)l->used; i-- > first; l->output_of[index] = i) {
        l->outputs[i].next = l->output_of[index];
        l->outputs[i].total = l->outputs[l->output_of[index]].total + 1;
    }
}

/* Sets a leftmost node's link. Returns how many pops it adds to its parent's, and writes them to
 * `added` unless that is NULL. */
static uint32_t link_leftmost(const linker *l, uint32_t index, hay_output *added) {
    const uint32_t byte_class = class_of(l, index);
    const uint32_t parent = l->nodes[index].parent;
    uint32_t fail = HAY_ROOT;
    uint32_t count = 0;
    for (uint32_t suffix = parent; suffix != HAY_ROOT && fail == HAY_ROOT;) {
        suffix = l->links[suffix].fail;
        fail = hay_trie_child(l->nodes, suffix, byte_class);
        const uint32_t total = fail == HAY_ROOT ? l->totals[suffix] : 0;
        for (uint32_t i = 0; added && i < total; i++) {
            added[count + i] = l->outputs[l->output_of[suffix] + 1 - total + i];
            added[count + i].start += l->links[parent].depth - l->links[suffix].depth;
            added[count + i].total = l->totals[parent] + count + i + 1;
        }
        count += total;
    }
    l->links[index].fail = fail;
    return count;
}

/* A node's pops extend its parent's, unless a needle of its own covers it whole. So the child that
 * will need the most room goes on in its parent's list, and the others copy that. Returns how many
 * outputs all the lists take, which is at most one for each needle and each needle byte. */
static size_t count_pops(const linker *l, const uint32_t *order, size_t nodes) {
    size_t outputs = 0;
    for (size_t i = 0; i < nodes; i++) {
        const uint32_t node = order[i];
        l->totals[node] = own_needle(l, node, l->output_of[node])
                              ? 1
                              : l->totals[l->nodes[node].parent] + link_leftmost(l, node, NULL);
    }
    for (size_t i = nodes; i-- > 0;) {
        const uint32_t node = order[i];
        const uint32_t parent = l->nodes[node].parent;
        const bool extends = l->totals[parent] > 0 && !own_needle(l, node, l->output_of[node]);
        const uint32_t room = l->rooms[node] = (uint32_t)hay_max(l->rooms[node], l->totals[node]);
        outputs += extends ? hay_min(room, l->rooms[parent]) : room;
        l->rooms[parent] = extends ? (uint32_t)hay_max(room, l->rooms[parent]) : l->rooms[parent];
    }
    return outputs;
}

static void list_pops(linker *l, uint32_t index) {
    const hay_record *own = own_needle(l, index, l->output_of[index]);
    const uint32_t parent = l->nodes[index].parent;
    const uint32_t inherited = own ? 0 : l->totals[parent];
    size_t first = l->output_of[parent] + 1 - inherited;
    if (l->totals[index] == 0) {
        l->output_of[index] = 0;
        return;
    }
    if (inherited > 0 && l->rooms[index] == l->rooms[parent]) {
        l->rooms[parent] = 0;
    } else {
        memcpy(l->outputs + l->used, l->outputs + first, inherited * sizeof *l->outputs);
        first = l->used;
        l->used += l->rooms[index];
    }
    if (own) {
        l->outputs[first] = (hay_output){.needle = own->needle, .total = 1};
    } else {
        link_leftmost(l, index, l->outputs + first + inherited);
    }
    l->output_of[index] = (uint32_t)(first + l->totals[index] - 1);
}

/* Climbs from each node to one whose depth is known, and fills in the depths on the way. */
static void find_depths(const hay_trie *trie, hay_link *links) {
    for (uint32_t i = 0; i < trie->size; i++) {
        uint32_t depth = 0;
        uint32_t known = i;
        for (; trie->cells[known].parent != HAY_NO_NODE && !links[known].depth; depth++) {
            known = trie->cells[known].parent;
        }
        depth += links[known].depth;
        for (uint32_t node = i; node != known; node = trie->cells[node].parent) {
            links[node].depth = depth--;
        }
    }
}

/* Lists the nodes but the root, shallowest first, by a counting sort. */
static uint32_t *order_by_depth(const hay_trie *trie, const hay_link *links, size_t *count,
                                hay_arena *scratch) {
    uint32_t *order = hay_arena_alloc(scratch, trie->size, sizeof *order);
    uint32_t *next = hay_arena_alloc(scratch, trie->longest + 1, sizeof *next);
    if (!order || !next) {
        return NULL;
    }
    for (uint32_t i = 0; i < trie->size; i++) {
        next[links[i].depth]++;
    }
    for (uint32_t depth = 1, sum = 0; depth <= trie->longest; depth++) {
        sum += next[depth];
        next[depth] = sum - next[depth];
    }
    for (uint32_t i = 0; i < trie->size; i++) {
        if (links[i].depth > 0) {
            order[next[links[i].depth]++] = i;
            ++*count;
        }
    }
    return order;
}

static bool link_all(hay_automaton *automaton, size_t count, hay_arena *arena, hay_arena *scratch) {
    const hay_trie *trie = &automaton->trie;
    linker l = {trie, trie->cells, trie->outputs, .needles = automaton->needles, .used = 1};
    l.links = automaton->links = hay_arena_alloc(arena, trie->size, sizeof *l.links);
    l.totals = hay_arena_alloc(scratch, automaton->pops ? trie->size : 0, sizeof *l.totals);
    l.rooms = hay_arena_alloc(scratch, automaton->pops ? trie->size : 0, sizeof *l.rooms);
    if (!l.links || !l.totals || !l.rooms) {
        return false;
    }
    find_depths(trie, l.links);
    size_t nodes = 0;
    const uint32_t *order = order_by_depth(trie, l.links, &nodes, scratch);
    if (!order) {
        return false;
    }
    const size_t outputs = 1 + (automaton->pops ? count_pops(&l, order, nodes) : count);
    l.outputs = automaton->outputs = hay_arena_alloc(arena, outputs, sizeof *l.outputs);
    for (size_t i = 0; l.outputs && i < nodes; i++) {
        (automaton->pops ? list_pops : link_overlapping)(&l, order[i]);
    }
    HAY_ASSERT(l.used <= outputs);
    return l.outputs != NULL;
}

static hay_status build(hay_automaton *automaton, const hay_needle *needles, size_t count,
                        bool fold, hay_arena *arena, hay_arena *scratch) {
    const hay_needle *spelt = needles;
    const hay_status status = automaton->marked ? hay_spell_needles(automaton->rules, needles,
                                                                    count, true, scratch, &spelt)
                                                : HAY_OK;
    if (status != HAY_OK) {
        return status;
    }
    const hay_trie_options options = {automaton->pops ? automaton->mode : HAY_OVERLAPPING, fold,
                                      .shortest_chain = SIZE_MAX};
    automaton->needles = hay_arena_alloc(arena, count, sizeof *automaton->needles);
    for (size_t i = 0; automaton->needles && i < count; i++) {
        automaton->needles[i] =
            (hay_needle_info){(uint32_t)spelt[i].len, (uint32_t)needles[i].len, 0};
    }
    return automaton->needles &&
                   hay_trie_build(&automaton->trie, spelt, count, options, NULL, arena) &&
                   link_all(automaton, count, arena, scratch)
               ? HAY_OK
               : HAY_ERR_MEMORY;
}

/* Does a needle of an overlapping automaton lie within another? */
static bool has_nested_needles(const hay_automaton *automaton) {
    const hay_trie *trie = &automaton->trie;
    for (size_t node = 0; node < trie->size; node++) {
        if (trie->outputs[automaton->links[node].fail] ||
            (trie->outputs[node] && trie->cells[node].base != HAY_LEAF_BASE)) {
            return true;
        }
    }
    return false;
}

hay_status hay_automaton_build(const hay_automaton **out, const hay_needle *needles, size_t count,
                               hay_mode mode, const hay_rules *rules, hay_arena *arena) {
    hay_automaton *automaton = hay_arena_alloc(arena, 1, sizeof *automaton);
    if (!automaton) {
        return HAY_ERR_MEMORY;
    }
    automaton->rules = hay_rules_apply(rules) ? rules : NULL;
    automaton->mode = mode;
    automaton->tested = rules->confused;
    automaton->marked = rules->boundary != HAY_ANYWHERE && !automaton->tested;
    automaton->pops = mode != HAY_OVERLAPPING && !automaton->tested;
    hay_arena scratch = hay_arena_scratch(arena);
    hay_status status = HAY_OK;
    bool serves = true;
    /* Only a built automaton shows whether needles nest. That one goes in scratch memory, as an
     * arena cannot give back a part. */
    if (automaton->tested && mode != HAY_OVERLAPPING) {
        status = build(automaton, needles, count, rules->fold, &scratch, &scratch);
        serves = status == HAY_OK && !has_nested_needles(automaton);
    }
    status = serves ? build(automaton, needles, count, rules->fold, arena, &scratch) : status;
    *out = serves ? automaton : NULL;
    hay_arena_free(scratch);
    return status;
}
