/* Aho-Corasick: a trie whose failure links let it take each text byte once. O(n + z) in every mode.
 *
 * Overlapping, a node reports its outputs when it is entered. In the leftmost modes it reports them
 * when it fails: they are the matches that a greedy search finds in the node's own bytes before it
 * reaches a start that is still open, and the failure link leads to that start's node. So nothing
 * is read again after a match. (The idea is that of "failure pops" in Fast
 * WordPiece Tokenization.) */
#ifndef HAY_AUTOMATON_AUTOMATON_H
#define HAY_AUTOMATON_AUTOMATON_H

#include "automaton/trie.h"
#include "base/scan.h"

typedef struct {
    uint32_t needle;
    uint32_t len;
    uint32_t total; /* how many matches a node that points here reports */
    union {
        uint32_t next;  /* overlapping: the output to report after this one */
        uint32_t start; /* leftmost: its offset in the node's bytes. The node's other outputs are
                           the total - 1 entries before this one. */
    };
} hay_output;

typedef struct {
    hay_trie trie;
    hay_output *outputs; /* entry 0 is empty */
    bool leftmost;
} hay_automaton;

/* Returns false if memory runs out. */
bool hay_automaton_build(hay_automaton *automaton, const hay_needle *needles, size_t count,
                         hay_mode mode, bool fold, hay_arena *arena);

/* Takes in the text from scan->pos up to `end`. This and the rest return false to stop. */
bool hay_automaton_run(const hay_automaton *automaton, hay_scan *scan, size_t end);

/* The same, but jumps over text in which no match is under way. `candidates` holds, as rising
 * offsets from scan->pos, every start before `end` at which a needle may match; and then
 * HAY_NO_CANDIDATE. NULL stands for every start. */
bool hay_automaton_follow(const hay_automaton *automaton, hay_scan *scan, size_t end,
                          const uint16_t *candidates);
enum { HAY_NO_CANDIDATE = UINT16_MAX };

/* At the end of the text, reports the matches that are held back but certain. */
bool hay_automaton_flush(const hay_automaton *automaton, hay_scan *scan);

#endif
