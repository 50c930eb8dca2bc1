/* Verifies many candidates at once. A single walk ends in a mispredicted branch, and waits for each
 * of its loads in turn. Here each round takes all the walks that are still alive one byte further,
 * with no branch on the text, and the loads of different walks overlap. */
#ifndef HAY_AUTOMATON_SIDE_BY_SIDE_H
#define HAY_AUTOMATON_SIDE_BY_SIDE_H

#include "automaton/select.h"

/* In a trie this large the records are not in the nearer caches, so they are prefetched. */
enum { UNCACHED_CELLS = 64 * 1024 };

/* Candidates at base + offsets[i], or at base + i if there are no offsets. */
typedef struct {
    const hay_verifier *verifier;
    hay_scan *scan;
    size_t base;
    const uint32_t *offsets;
    size_t count;
} batch;

HAY_INLINE size_t offset_of(const batch *b, size_t i) {
    return b->offsets ? b->offsets[i] : i;
}

/* Candidates whose walks have ended at a cell, as offsets from the batch's base. Separate arrays
 * take fewer instructions to fill than an array of structs. */
typedef struct {
    uint32_t at[HAY_TRIE_BATCH];
    uint32_t cell[HAY_TRIE_BATCH];
} walk_ends;

/* As hay_is_worth_a_walk, but it may err towards yes. To map a place through a segment's edits
 * takes as long as a walk, so there it asks the folded text, unless that hides words. */
HAY_INLINE bool seems_worth_a_walk(const hay_candidate *c) {
    const hay_matching *words = c->verifier->words;
    const hay_scan *scan = c->scan;
    const bool passes =
        HAY_UNLIKELY(hay_has_edits(scan)) && words && !scan->segment->hides_words
            ? hay_is_word_border(words, scan->text, scan->len, hay_place_at(c, 0), !c->backward)
            : hay_passes_border_test(c, 0, true);
    return passes | hay_may_be_excused(c);
}

/* Walks until no cell has the next byte, which may be where a chain starts. A candidate that fails
 * at once gets no entry. Returns how many entries there are. */
HAY_INLINE size_t walk_side_by_side(const batch *b, walk_ends *restrict ends, bool backward,
                                    bool words) {
    const hay_trie *trie = &b->verifier->trie;
    const hay_cell *cells = trie->cells;
    const size_t lowest = offset_of(b, 0);
    const uint8_t *text = b->scan->text + (b->base + lowest);
    /* The walks that are alive. A place is a position in `text` times HAY_TRIE_BATCH, plus the
     * walk's entry. */
    uint32_t nodes[HAY_TRIE_BATCH];
    uint32_t places[HAY_TRIE_BATCH];
    size_t count = 0;
    HAY_UNROLL_TWICE
    for (size_t i = 0; i < b->count; i++) { /* the first step, or else the word test */
        const size_t at = offset_of(b, i) - lowest;
        const hay_candidate c = {b->verifier, b->scan, b->base + lowest + at, backward};
        HAY_ASSERT(at < UINT32_MAX / HAY_TRIE_BATCH);
        nodes[count] = HAY_ROOT;
        const bool lives =
            words ? seems_worth_a_walk(&c)
                  : hay_trie_step(cells, HAY_ROOT, trie->classes[text[at]], &nodes[count]);
        places[count] = (uint32_t)(at * HAY_TRIE_BATCH + count);
        ends->at[count] = (uint32_t)(at + lowest);
        count += lives;
    }

    for (size_t depth = !words, first = 0, end = count; first < end; depth++) {
        /* Positions rise, so only the walk at one end can have run out of text. */
        const uint32_t edge = places[backward ? first : end - 1];
        if (hay_available_at(b->scan, b->base + lowest + edge / HAY_TRIE_BATCH, backward) ==
            depth) {
            ends->cell[edge % HAY_TRIE_BATCH] = nodes[backward ? first : end - 1];
            first += backward;
            end -= !backward;
        }
        const ptrdiff_t ahead = backward ? -(ptrdiff_t)depth : (ptrdiff_t)depth;
        size_t alive = 0;
        for (size_t i = first; i < end; i++) {
            const uint32_t node = nodes[i];
            const uint32_t place = places[i];
            const uint8_t byte = text[(ptrdiff_t)(place / HAY_TRIE_BATCH) + ahead];
            const bool lives = hay_trie_step(cells, node, trie->classes[byte], &nodes[alive]);
            ends->cell[place % HAY_TRIE_BATCH] = node;
            places[alive] = place;
            alive += lives;
        }
        first = 0;
        end = alive;
    }
    for (size_t i = 0; trie->size >= UNCACHED_CELLS && i < count; i++) {
        hay_prefetch((uintptr_t)trie->records + trie->outputs[ends->cell[i]]);
    }
    return count;
}

/* Keeps the entries whose cell has an output. Returns how many. */
HAY_INLINE size_t keep_outputs(const hay_trie *trie, walk_ends *restrict ends, size_t count) {
    size_t kept = 0;
    HAY_UNROLL_TWICE
    for (size_t i = 0; i < count; i++) {
        const uint32_t cell = ends->cell[i];
        ends->at[kept] = ends->at[i];
        ends->cell[kept] = cell;
        kept += trie->outputs[cell] != 0;
    }
    return kept;
}

/* The walk with which to go on from a cell that a chain follows. */
HAY_INLINE hay_walk walk_at_chain(const hay_trie *trie, uint32_t cell) {
    const uint32_t depth = trie->cells[cell].base;
    return (hay_walk){.cell = depth ? cell : HAY_ROOT, .depth = depth};
}

#endif
