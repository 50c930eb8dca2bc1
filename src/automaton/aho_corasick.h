/* The Aho-Corasick automaton: a trie whose failure links let it take each text byte once, so that
 * every mode is O(n + z) whatever the needles. It is a set's fallback. Walking the trie from each
 * candidate is faster and far smaller, but reads the text again where needles overlap themselves.
 *
 * Overlapping, a node reports its outputs when it is entered. In the leftmost modes it reports them
 * when it fails: they are the matches that a greedy search finds in the node's own bytes before it
 * reaches a start that is still open, and the failure link leads to that start's node. These are
 * the "failure pops" of Song et al., Fast WordPiece Tokenization. docs/algorithms.md has an
 * example.
 *
 * Under the rules it takes the text's spelling (rules/spelling.h), and else its bytes.
 *
 * In the scan, `state` is the node after the text up to pos + known, and its bytes start at `pos`.
 * At the root, any `known` bytes are a backward trie's: the matches that end in them are done. */
#ifndef HAY_AUTOMATON_AHO_CORASICK_H
#define HAY_AUTOMATON_AHO_CORASICK_H

#include "automaton/trie.h"
#include "base/scan.h"

typedef struct {
    uint32_t needle;
    uint32_t total; /* how many matches a node that points here reports */
    union {
        uint32_t next; /* overlapping: the output to report after this one */
        /* Leftmost: its offset in the node's bytes. The node's other outputs are the total - 1
         * entries before this one. */
        uint32_t start;
    };
} hay_output;

typedef struct {
    uint32_t fail, depth;
} hay_link;

typedef struct {
    uint32_t symbols; /* in a needle's spelling */
    uint32_t bytes;   /* in the folded needle */
    uint32_t shorter; /* overlapping: the output after those of the needle and its duplicates */
} hay_needle_info;

typedef struct {
    hay_trie trie;   /* forward and with no chains. A cell's output is an index into `outputs`. */
    hay_link *links; /* for each cell */
    hay_output *outputs; /* entry 0 is empty */
    hay_needle_info *needles;
    const hay_rules *rules; /* NULL without them */
    hay_mode mode;
    /* Whole words are either spelt with marks, or tested at each occurrence. The latter is for
     * needles that have no one spelling with marks: see `confused` in hay_rules. */
    bool marked, tested;
    bool pops; /* it is linked for a leftmost mode. With tests it never is. */
} hay_automaton;

/* Takes folded needles. *out stays NULL for a leftmost mode with tests, if a needle lies within
 * another: the automaton would be no quicker than the trie then. */
hay_status hay_automaton_build(const hay_automaton **out, const hay_needle *needles, size_t count,
                               hay_mode mode, const hay_rules *rules, hay_arena *arena);

/* Takes in the text up to `end`, which lies beyond pos + known unless it is the text's. There it
 * also reports the matches that it holds back, if they are certain. False means stop. */
bool hay_automaton_run(const hay_automaton *automaton, hay_scan *scan, size_t end);

/* Gives the scan back to the trie, which reads the bytes of the match under way again. Refuses if
 * there are more than `most` of them. */
bool hay_automaton_hand_back(const hay_automaton *automaton, hay_scan *scan, size_t most);

#endif
