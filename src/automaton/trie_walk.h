/* One walk down the trie, which finds the longest needle at one position of the text. In a forward
 * trie that is a needle which starts there, and in a backward trie one whose last byte is there. */
#ifndef HAY_AUTOMATON_TRIE_WALK_H
#define HAY_AUTOMATON_TRIE_WALK_H

#include "automaton/trie.h"
#include "base/pattern.h"

typedef struct {
    uint32_t cell;
    uint32_t output; /* the record of the longest needle so far, or 0 */
    size_t depth;    /* the bytes that have matched */
    bool open;       /* the text ran out, and more of it could give a longer needle */
    size_t steps;    /* the work done: cells, and words of chains */
} hay_walk;

/* Follows a chain up to the depth `goal`. False if the text differs on the way. */
HAY_INLINE bool hay_walk_chain(hay_walk *walk, const hay_record *record, const uint8_t *at,
                               size_t goal, bool fold, bool backward) {
    while (walk->depth < goal) {
        const size_t count = hay_min(goal - walk->depth, WORD_BYTES);
        const size_t after = walk->depth + count;
        const uint8_t *text = backward ? at + 1 - after : at + walk->depth;
        const uint8_t *chain = backward ? (const uint8_t *)(record + 1) + (record->len - after)
                                        : (const uint8_t *)record - (record->len - walk->depth);
        const bool whole = count == WORD_BYTES;
        const uint64_t word = whole ? word_load(text) : word_load_partial(text, count);
        walk->steps++;
        if ((fold ? hay_fold_word(word) : word) !=
            (whole ? word_load(chain) : word_load_partial(chain, count))) {
            return false;
        }
        walk->depth = after;
    }
    return true;
}

/* Goes on with a walk from the byte at `at`, from which `available` bytes may be read in the trie's
 * direction. All zeros is a new walk. */
HAY_INLINE hay_walk hay_trie_walk(const hay_trie *trie, hay_walk walk, const uint8_t *at,
                                  size_t available, bool backward) {
    const hay_cell *cells = trie->cells;
    for (;; walk.steps++) {
        const hay_cell *cell = &cells[walk.cell];
        const uint32_t kind = cell->output & HAY_OUTPUT_KINDS;
        walk.output = cell->output;
        if (kind != HAY_OUTPUT_NEEDLE) {
            const hay_record *record = hay_trie_record(trie->records, cell->output - kind);
            const bool same = hay_walk_chain(&walk, record, at, hay_min(record->len, available),
                                             trie->fold, backward);
            const bool passed = walk.depth == record->len;
            if (passed && kind == HAY_OUTPUT_CHAIN) {
                walk.cell = record->cell;
                continue;
            }
            walk.output = passed ? cell->output - kind : record->next;
            walk.open = same && !passed;
            return walk;
        }
        if (HAY_UNLIKELY(walk.depth == available)) {
            walk.open = cell->base != HAY_LEAF_BASE;
            return walk;
        }
        const uint32_t next =
            cell->base + trie->classes[*(backward ? at - walk.depth : at + walk.depth)];
        if (cells[next].parent != walk.cell) {
            return walk;
        }
        walk.cell = next;
        walk.depth++;
    }
}

#endif
