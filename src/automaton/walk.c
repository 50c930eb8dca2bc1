#include "automaton/automaton.h"

/* Reports a chain of overlapping matches. If it is stopped, scan->pending is the rest. */
static bool report_chain(const hay_output *outputs, hay_scan *scan, uint32_t first, size_t end) {
    for (uint32_t i = first; i; i = outputs[i].next) {
        if (!hay_scan_report(scan, end, outputs[i].len, outputs[i].needle)) {
            scan->pending = outputs[i].next;
            return false;
        }
    }
    scan->pending = 0;
    return true;
}

/* Reports the outputs of a node whose bytes end at `end`. If a leftmost node is stopped,
 * scan->pending is how many it has reported, and it will fail again on the same byte. */
static bool report(const hay_automaton *automaton, hay_scan *scan, uint32_t node, size_t end) {
    const uint32_t output = automaton->trie.nodes[node].output;
    if (!automaton->leftmost) {
        return report_chain(automaton->outputs, scan, output, end);
    }
    const uint32_t total = automaton->outputs[output].total;
    const uint64_t node_start = (uint64_t)end - hay_trie_depth(&automaton->trie, node);
    while (scan->pending < total) {
        const hay_output *next = &automaton->outputs[output + 1 - total + scan->pending++];
        if (!hay_scan_report(scan, node_start + next->start + next->len, next->len, next->needle)) {
            return false;
        }
    }
    scan->pending = 0;
    return true;
}

/* A walk over the text from `begin`, with all that its inner loop needs in registers. */
typedef struct {
    const hay_automaton *automaton;
    const hay_node *nodes;
    const hay_output *outputs;
    hay_scan *scan;
    const uint8_t *text; /* from `begin` on, as are the offsets */
    size_t begin;
    size_t at;
    uint32_t node;
    uint64_t count;
} walker;

HAY_INLINE bool emit(walker *w, bool counting) {
    const hay_node *node = &w->nodes[w->node];
    if (counting) { /* with no branch: entry 0 adds nothing */
        w->count += w->outputs[node->output].total;
        return true;
    }
    return !node->output || report(w->automaton, w->scan, w->node, w->begin + w->at);
}

/* After a failure: can the node's bytes be forgotten, because no candidate starts among them? */
HAY_INLINE bool has_no_candidate(const walker *w, const uint16_t **candidates) {
    const size_t depth = hay_trie_depth(&w->automaton->trie, w->node);
    if (depth > w->at) {
        return false; /* it started before the text that the candidates speak of */
    }
    while (**candidates < w->at - depth) {
        ++*candidates;
    }
    return **candidates >= w->at;
}

typedef enum { WALK_FAILED, WALK_ENDED, WALK_STOPPED } walk_result;

/* Goes down the trie for as long as the text allows. */
HAY_INLINE walk_result descend(walker *w, size_t end, bool leftmost, bool counting) {
    const uint8_t *classes = w->automaton->trie.classes;
    while (w->at < end) {
        const uint32_t cell = w->nodes[w->node].base + classes[w->text[w->at]];
        if (w->nodes[cell].parent != w->node) {
            return !leftmost || emit(w, counting) ? WALK_FAILED : WALK_STOPPED;
        }
        w->node = cell;
        w->at++;
        if (!leftmost && !emit(w, counting)) {
            return WALK_STOPPED;
        }
    }
    return WALK_ENDED;
}

HAY_INLINE walk_result walk_all(walker *w, size_t end, bool leftmost, bool counting) {
    walk_result result = WALK_FAILED;
    while ((result = descend(w, end, leftmost, counting)) == WALK_FAILED) {
        w->at += w->node == HAY_ROOT;
        w->node = w->nodes[w->node].fail;
    }
    return result;
}

HAY_INLINE walk_result walk_candidates(walker *w, size_t end, const uint16_t *candidates,
                                       bool leftmost, bool counting) {
    for (;;) {
        if (w->node == HAY_ROOT) {
            if (*candidates == HAY_NO_CANDIDATE) {
                return WALK_ENDED;
            }
            w->at = *candidates++;
        }
        const walk_result result = descend(w, end, leftmost, counting);
        if (result != WALK_FAILED) {
            return result;
        }
        /* Mostly the next candidate lies ahead, and the failure link need not even be read. */
        if (*candidates >= w->at && w->at >= w->automaton->trie.longest) {
            w->node = HAY_ROOT;
        } else {
            w->node = w->nodes[w->node].fail;
            w->node = has_no_candidate(w, &candidates) ? HAY_ROOT : w->node;
        }
    }
}

HAY_INLINE bool walk(const hay_automaton *automaton, hay_scan *scan, size_t end,
                     const uint16_t *candidates, bool leftmost, bool counting) {
    const size_t begin = scan->pos;
    walker w = {automaton, automaton->trie.nodes, automaton->outputs, scan, scan->text + begin,
                begin,     .node = scan->state};
    const walk_result result =
        candidates ? walk_candidates(&w, end - begin, candidates, leftmost, counting)
                   : walk_all(&w, end - begin, leftmost, counting);
    scan->pos = result == WALK_STOPPED ? begin + w.at : end;
    scan->state = w.node;
    scan->count += w.count;
    return result != WALK_STOPPED;
}

bool hay_automaton_follow(const hay_automaton *automaton, hay_scan *scan, size_t end,
                          const uint16_t *candidates) {
    if (automaton->leftmost) {
        return !hay_scan_only_counts(scan) ? walk(automaton, scan, end, candidates, true, false)
                                           : walk(automaton, scan, end, candidates, true, true);
    }
    if (!report_chain(automaton->outputs, scan, scan->pending, scan->pos)) {
        return false;
    }
    return !hay_scan_only_counts(scan) ? walk(automaton, scan, end, candidates, false, false)
                                       : walk(automaton, scan, end, candidates, false, true);
}

bool hay_automaton_run(const hay_automaton *automaton, hay_scan *scan, size_t end) {
    return hay_automaton_follow(automaton, scan, end, NULL);
}

bool hay_automaton_flush(const hay_automaton *automaton, hay_scan *scan) {
    if (!automaton->leftmost) {
        return report_chain(automaton->outputs, scan, scan->pending, scan->pos);
    }
    while (scan->state != HAY_ROOT) {
        const hay_node *node = &automaton->trie.nodes[scan->state];
        if (scan->more && node->base != HAY_LEAF_BASE) {
            break; /* a longer needle may yet win */
        }
        if (!report(automaton, scan, scan->state, scan->len)) {
            return false;
        }
        scan->state = node->fail;
    }
    return true;
}
