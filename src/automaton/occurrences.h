/* A candidate, and the tests. A walk gives every needle that occurs at a candidate, from the
 * longest down, and this passes over those that the rules reject. The mode chooses only among the
 * rest, so a rejected occurrence hides no other.
 *
 * An occurrence's near end is the one at the candidate. All the occurrences there share it, so it
 * is tested once, before the walk. */
#ifndef HAY_AUTOMATON_OCCURRENCES_H
#define HAY_AUTOMATON_OCCURRENCES_H

#include "automaton/trie_walk.h"
#include "base/scan.h"

typedef struct {
    const hay_trie *trie;
    const hay_scan *scan;
    size_t at;
    bool backward; /* as the trie is, but a constant */
} hay_candidate;

typedef struct {
    uint32_t record; /* 0 for no occurrence */
    size_t len;      /* in the text */
    size_t folded;   /* the needle's length if the walk went by characters, and else 0 */
} hay_occurrence;

HAY_INLINE size_t hay_available_at(const hay_scan *scan, size_t at, bool backward) {
    return backward ? at + 1 - scan->pos : scan->len - at;
}

/* Might a walk by bytes have failed at this depth only because of a character's case? In ASCII text
 * it never has. The test includes the candidate's own byte so that its branch is predictable in
 * text of another script. */
HAY_INLINE bool hay_fails_for_case(const hay_candidate *c, size_t depth) {
    const uint8_t *text = c->scan->text;
    const size_t at = c->backward ? c->at - depth : c->at + depth;
    return c->trie->unicode && depth < hay_available_at(c->scan, c->at, c->backward) &&
           (text[at] | text[c->at]) >= 0x80 && hay_may_fold_at(text, c->scan->len, at);
}

/* Goes on with a walk from the candidate. All zeros is a new one. */
HAY_INLINE hay_walk hay_walk_from(const hay_candidate *c, hay_walk walk, bool ruled) {
    const uint8_t *at = c->scan->text + c->at;
    const size_t available = hay_available_at(c->scan, c->at, c->backward);
    bool by_chars = ruled && walk.folded > 0;
    if (!by_chars) {
        const size_t left = available - walk.depth;
        walk = hay_trie_walk(c->trie, walk, hay_bytes_on(at, left ? walk.depth : 0, c->backward),
                             left, c->backward);
        by_chars = ruled && hay_fails_for_case(c, walk.depth);
        walk = by_chars ? (hay_walk){.steps = walk.steps} : walk;
    }
    if (hay_path_ran_if(HAY_PATH_WALK_BY_CHARS, by_chars)) {
        walk = hay_trie_walk_chars(c->trie, walk, at, available);
    }
    return walk;
}

/* Could more text change what a forward walk has found? The word test needs a character more. */
HAY_INLINE bool hay_walk_is_open(const hay_candidate *c, hay_walk walk, bool ruled) {
    const size_t available = c->scan->len - c->at;
    const size_t len = hay_trie_record(c->trie->records, walk.output)->len;
    /* The kernel hides a last character that is cut short. If the text still ends in one, a later
     * byte has shown that to be invalid. */
    if (ruled && c->trie->utf8 && hay_utf8_whole_len(c->scan->text, c->scan->len) < c->scan->len) {
        walk.open = false;
    }
    return walk.open ||
           (ruled && c->trie->words &&
            (walk.folded ? walk.read == available && len == walk.folded : len == available));
}

/* Does the word test let an occurrence have its first byte at `at`, or else its last? */
HAY_INLINE bool hay_is_apart(const hay_candidate *c, size_t at, bool first) {
    const hay_rules *words = c->trie->words;
    const hay_scan *scan = c->scan;
    return !words || (first ? hay_may_start_at(words, scan->text, scan->len, at)
                            : hay_may_end_at(words, scan->text, scan->len, at + 1));
}

HAY_INLINE bool hay_near_end_passes(const hay_candidate *c) {
    return hay_is_apart(c, c->at, !c->backward);
}

HAY_INLINE bool hay_far_end_passes(const hay_candidate *c, hay_occurrence o) {
    return hay_is_apart(c, c->backward ? c->at + 1 - o.len : c->at + o.len - 1, c->backward);
}

HAY_INLINE const hay_record *hay_record_of(const hay_candidate *c, hay_occurrence o) {
    return hay_trie_record(c->trie->records, o.record);
}

/* The occurrence of a record's needle, given one at the same candidate that is no shorter. */
HAY_INLINE hay_occurrence hay_occurrence_within(const hay_candidate *c, hay_occurrence outer,
                                                uint32_t record) {
    const size_t len = hay_trie_record(c->trie->records, record)->len;
    if (HAY_LIKELY(!outer.folded) || !record) {
        return (hay_occurrence){record, len, 0};
    }
    return (hay_occurrence){
        record, hay_drop_folded(c->scan->text + c->at, outer.len, outer.folded - len, c->backward),
        len};
}

HAY_INLINE hay_occurrence hay_longest_occurrence(const hay_candidate *c, hay_walk walk) {
    return hay_occurrence_within(c, (hay_occurrence){0, walk.read, walk.folded}, walk.output);
}

/* The first occurrence from this one on that passes the tests. */
HAY_INLINE hay_occurrence hay_first_passing(const hay_candidate *c, hay_occurrence o) {
    while (o.record && !hay_far_end_passes(c, o)) {
        hay_path_ran(HAY_PATH_REJECTED);
        o = hay_occurrence_within(c, o, hay_record_of(c, o)->shorter);
    }
    return o;
}

/* The occurrence that a leftmost mode takes, given the longest. */
HAY_INLINE hay_occurrence hay_choose_occurrence(const hay_candidate *c, hay_occurrence longest) {
    hay_occurrence best = hay_first_passing(c, longest);
    for (hay_occurrence o = best; o.record && c->trie->shorter_may_win;) {
        o = hay_first_passing(c, hay_occurrence_within(c, o, hay_record_of(c, o)->next));
        best = o.record && hay_record_of(c, o)->needle < hay_record_of(c, best)->needle ? o : best;
    }
    return best;
}

#endif
