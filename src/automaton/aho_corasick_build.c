/* Builds the Aho-Corasick automaton: gives a trie its failure links and outputs. A node's are made
 * from those of shallower nodes, so the nodes are taken in order of depth. */
#include "automaton/aho_corasick.h"

typedef struct {
    const hay_needle *needles;
    const uint32_t *records;
    size_t count;
    bool fold;
    hay_arena *scratch;
} needle_list;

/* Sets a new node's link, and replaces its output by the first trie's record. */
static void link_node(hay_automaton *automaton, const needle_list *list, uint32_t node,
                      uint8_t byte, bool by_suffix) {
    hay_trie *trie = &automaton->trie;
    hay_link *links = automaton->links;
    const uint32_t parent = trie->cells[node].parent;
    uint32_t fail = HAY_ROOT;
    for (uint32_t suffix = parent; suffix != HAY_ROOT && fail == HAY_ROOT;) {
        suffix = links[suffix].fail;
        fail = hay_trie_child(trie, suffix, byte);
    }
    links[node].fail = fail;
    links[node].depth = links[parent].depth + 1;
    const hay_record *own = hay_trie_record(trie->records, trie->outputs[node]);
    trie->outputs[node] = own->len == links[node].depth ? list->records[own->needle]
                                                        : trie->outputs[by_suffix ? fail : parent];
}

/* A needle on its way down the trie. */
typedef struct {
    uint32_t needle, node;
    uint32_t offset; /* in the pool */
} descent;

/* Builds the trie and its links. All the needles go down it together, a byte in each round. With
 * `by_suffix` a node's output is the longest needle that its bytes end with. */
static bool build_links(hay_automaton *automaton, const needle_list *list, bool backward,
                        bool by_suffix, hay_arena *arena) {
    hay_trie *trie = &automaton->trie;
    const hay_trie_options options = {HAY_LEFTMOST_LONGEST, list->fold, backward,
                                      .shortest_chain = SIZE_MAX};
    descent *alive = hay_arena_alloc(list->scratch, list->count, sizeof *alive);
    if (!alive || !hay_trie_build(trie, list->needles, list->count, options, NULL, arena) ||
        !(automaton->links = hay_arena_alloc(arena, trie->size, sizeof *automaton->links))) {
        return false;
    }
    for (uint32_t i = 0, offset = 0; i < list->count; offset += (uint32_t)list->needles[i++].len) {
        alive[i] = (descent){i, HAY_ROOT, offset};
    }
    for (size_t depth = 0, count = list->count; count > 0; depth++) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            descent d = alive[i];
            const uint8_t byte = hay_byte_at_depth(trie, list->needles[d.needle], depth);
            d.node = hay_trie_child(trie, d.node, byte);
            HAY_ASSERT(d.node != HAY_ROOT);
            if (automaton->links[d.node].depth == 0) {
                link_node(automaton, list, d.node, byte, by_suffix);
                automaton->links[d.node].offset = d.offset;
            }
            alive[kept] = d;
            kept += depth + 1 < list->needles[d.needle].len;
        }
        count = kept;
    }
    return true;
}

/* A needle that starts at some place of another is one that ends there, if both are read backwards.
 * So a backward automaton tells. */
static bool fill_inner(uint32_t *inner, const needle_list *list) {
    hay_automaton backward = {0};
    if (!build_links(&backward, list, true, true, list->scratch)) {
        return false;
    }
    for (const hay_needle *n = list->needles; n < list->needles + list->count; inner += n++->len) {
        uint32_t node = HAY_ROOT;
        for (size_t depth = 0; depth < n->len; depth++) {
            node =
                hay_trie_child(&backward.trie, node, hay_byte_at_depth(&backward.trie, *n, depth));
            inner[n->len - 1 - depth] = backward.trie.outputs[node];
        }
    }
    return true;
}

const hay_automaton *hay_automaton_build(const hay_needle *needles, const uint32_t *records,
                                         size_t count, const hay_trie *first, bool with_pool,
                                         hay_arena *arena) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += needles[i].len;
    }
    hay_automaton *automaton = hay_arena_alloc(arena, 1, sizeof *automaton);
    uint8_t *pool = hay_arena_alloc(arena, with_pool ? total : 0, 1);
    uint32_t *inner = hay_arena_alloc(arena, first->backward ? 0 : total, sizeof *inner);
    if (!automaton || !pool || !inner) {
        return NULL;
    }
    automaton->pool = with_pool ? pool : NULL;
    automaton->inner = inner;
    for (size_t i = 0; with_pool && i < count; pool += needles[i++].len) {
        memcpy(pool, needles[i].bytes, needles[i].len);
    }
    hay_arena scratch = hay_arena_scratch(arena);
    const needle_list list = {needles, records, count, first->fold, &scratch};
    const bool built = (first->backward || fill_inner(inner, &list)) &&
                       build_links(automaton, &list, false, first->backward, arena);
    hay_arena_free(scratch);
    return built ? automaton : NULL;
}
