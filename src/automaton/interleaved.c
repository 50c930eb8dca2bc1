/* The overlapping automaton on text that is dense with candidates, where nearly every step would
 * mispredict. A step without a branch has to wait for its loads instead, so several stretches of
 * the text are walked side by side, each from the root. Soon after its start each walk is in the
 * state that it should have been in, so only those first steps are walked again. */
#include "automaton/automaton.h"

/* As many lanes as the registers hold. They note the node after each byte, on the stack. */
enum { LANES = 4, LANE_BYTES = 512, BLOCK_BYTES = LANES * LANE_BYTES };

typedef struct {
    size_t at;
    uint32_t node;
} lane;

/* Takes a byte, or follows a failure link. */
HAY_INLINE void step(const hay_trie *trie, const uint8_t *text, uint32_t *visited, lane *l) {
    const hay_node *node = &trie->nodes[l->node];
    const uint32_t cell = node->base + trie->classes[text[l->at]];
    const uint32_t found = trie->nodes[cell].parent == l->node;
    const uint32_t taken = found | (l->node == HAY_ROOT);
    l->node = node->fail ^ ((node->fail ^ cell) & (0 - found)); /* ?: might become a branch */
    visited[l->at] = l->node;
    l->at += taken;
}

static void walk_block(const hay_trie *trie, const uint8_t *text, uint32_t *restrict visited,
                       uint32_t first_node) {
    lane lanes[LANES];
    HAY_UNROLL
    for (size_t i = 0; i < LANES; i++) {
        lanes[i] = (lane){i * LANE_BYTES, i == 0 ? first_node : HAY_ROOT};
    }
    for (size_t steps = LANE_BYTES; steps > 0;) { /* as many as no lane can overrun */
        for (; steps > 0; steps--) {
            HAY_UNROLL
            for (size_t i = 0; i < LANES; i++) {
                step(trie, text, visited, &lanes[i]);
            }
        }
        steps = LANE_BYTES;
        HAY_UNROLL
        for (size_t i = 0; i < LANES; i++) {
            steps = hay_min(steps, (i + 1) * LANE_BYTES - lanes[i].at);
        }
    }
    HAY_UNROLL
    for (size_t i = 0; i < LANES; i++) {
        while (lanes[i].at < (i + 1) * LANE_BYTES) {
            step(trie, text, visited, &lanes[i]);
        }
    }
}

/* Walks on from the end of the lane before, until it meets the path that this lane took. */
static void fix_up_lane(const hay_trie *trie, const uint8_t *text, uint32_t *visited,
                        size_t start) {
    lane truth = {start, visited[start - 1]};
    for (size_t at = start; at < start + LANE_BYTES; at++) {
        const uint32_t guess = visited[at];
        while (truth.at == at) {
            step(trie, text, visited, &truth);
        }
        if (truth.node == guess) {
            return;
        }
    }
}

static bool report_block(const hay_automaton *automaton, hay_scan *scan, const uint32_t *visited) {
    const hay_node *nodes = automaton->trie.nodes;
    if (!scan->on_match) {
        uint64_t count = 0;
        for (size_t at = 0; at < BLOCK_BYTES; at++) {
            count += automaton->outputs[nodes[visited[at]].output].total;
        }
        scan->count += count;
        return true;
    }
    uint16_t ends[BLOCK_BYTES];
    size_t count = 0;
    for (size_t at = 0; at < BLOCK_BYTES; at++) {
        ends[count] = (uint16_t)at;
        count += nodes[visited[at]].output != 0;
    }
    for (size_t i = 0; i < count; i++) {
        if (!hay_automaton_report(automaton, scan, visited[ends[i]], scan->pos + ends[i] + 1)) {
            return false;
        }
    }
    return true;
}

bool hay_automaton_run_lanes(const hay_automaton *automaton, hay_scan *scan, size_t end) {
    uint32_t visited[BLOCK_BYTES];
    for (; end - scan->pos >= BLOCK_BYTES; scan->pos += BLOCK_BYTES) {
        const uint8_t *text = scan->text + scan->pos;
        walk_block(&automaton->trie, text, visited, scan->state);
        for (size_t start = LANE_BYTES; start < BLOCK_BYTES; start += LANE_BYTES) {
            fix_up_lane(&automaton->trie, text, visited, start);
        }
        if (!report_block(automaton, scan, visited)) {
            return false;
        }
        scan->state = visited[BLOCK_BYTES - 1];
    }
    return hay_automaton_run(automaton, scan, end);
}
