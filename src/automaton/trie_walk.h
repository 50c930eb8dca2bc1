/* Verification: one walk down the trie, which finds the longest needle at one position of the text.
 * Its record leads to all the others there. In a forward trie those are the needles which start at
 * the position, and in a backward trie those whose last byte is there. */
#ifndef HAY_AUTOMATON_TRIE_WALK_H
#define HAY_AUTOMATON_TRIE_WALK_H

#include "automaton/trie.h"

typedef struct {
    uint32_t cell;
    uint32_t output; /* the record of the longest needle so far, or 0 */
    size_t depth;    /* the bytes that have matched */
    bool open;       /* the text ran out, and more of it could give a longer needle */
    bool deferred;   /* the automaton must tell whether there is a longer needle */
} hay_walk;

/* The byte that lies `distance` bytes on, in the trie's direction. */
HAY_INLINE const uint8_t *hay_bytes_on(const uint8_t *at, size_t distance, bool backward) {
    return backward ? at - distance : at + distance;
}

/* Follows a chain for up to `left` bytes from `next`. False if they differ on the way. A chain can
 * be read 8 bytes at a time, as its record lies beside it. */
HAY_INLINE bool hay_walk_chain(hay_walk *walk, const hay_record *record, const uint8_t *next,
                               size_t left, bool fold, bool backward) {
    const size_t goal = hay_min(record->len - walk->depth, left);
    for (size_t done = 0; done < goal; done += QWORD_BYTES) {
        const size_t count = hay_min(goal - done, QWORD_BYTES);
        const size_t to_go = record->len - walk->depth;
        const size_t spare = 8 * (QWORD_BYTES - count);
        uint64_t qword = 0;
        if (HAY_LIKELY(left - done >= QWORD_BYTES)) {
            qword = qword_load(backward ? next - done - (QWORD_BYTES - 1) : next + done);
        } else {
            qword = backward ? qword_load_partial(next + 1 - goal, count) << spare
                             : qword_load_partial(next + done, count);
        }
        qword = (fold ? hay_fold_qword(qword) : qword) ^
                qword_load(backward ? (const uint8_t *)(record + 1) + to_go - QWORD_BYTES
                                    : (const uint8_t *)record - to_go);
        if (backward ? qword >> spare : qword << spare) {
            return false;
        }
        walk->depth += count;
    }
    return true;
}

typedef struct {
    uint32_t cell;
    size_t done;
} hay_descent;

/* Steps from cell to cell for as long as it can, over the bytes from `done` up to `left` that lie
 * on from `text`. */
HAY_INLINE hay_descent hay_descend(const hay_trie *trie, uint32_t cell, const uint8_t *text,
                                   size_t done, size_t left, bool backward) {
    for (uint32_t child = HAY_ROOT;
         done < left && hay_trie_step(trie->cells, cell,
                                      trie->classes[*hay_bytes_on(text, done, backward)], &child);
         done++) {
        cell = child;
    }
    return (hay_descent){cell, done};
}

/* Goes on with a walk at the byte `next`, from which `left` bytes may be read in the trie's
 * direction. All zeros is a new walk. */
HAY_INLINE hay_walk hay_trie_walk(const hay_trie *trie, hay_walk walk, const uint8_t *next,
                                  size_t left, bool backward) {
    const hay_cell *cells = trie->cells;
    const size_t first = walk.depth;
    for (;;) {
        const hay_descent descent =
            hay_descend(trie, walk.cell, next, walk.depth - first, left, backward);
        walk.cell = descent.cell;
        walk.depth = first + descent.done;
        const size_t done = descent.done;
        const uint32_t output = trie->outputs[walk.cell];
        const uint32_t kind = output & HAY_OUTPUT_KIND_MASK;
        if (kind == HAY_OUTPUT_NEEDLE) {
            walk.output = output;
            walk.open = done == left && cells[walk.cell].base != HAY_LEAF_BASE;
            return walk;
        }
        const hay_record *record = hay_trie_record(trie->records, output - kind);
        const bool same =
            done == left || hay_walk_chain(&walk, record, hay_bytes_on(next, done, backward),
                                           left - done, trie->fold, backward);
        const bool passed = walk.depth == record->len;
        if (!passed || kind != HAY_OUTPUT_CHAIN) {
            walk.output = passed && kind == HAY_OUTPUT_TAIL ? output - kind : record->next;
            walk.deferred = passed && kind == HAY_OUTPUT_DEFERRED;
            walk.open = same && !passed;
            return walk;
        }
        walk.cell = record->cell;
    }
}

#endif
