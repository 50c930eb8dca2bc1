/* The steps verify and test, for one candidate. A walk gives every needle that occurs there, from
 * the longest down, and the tests pass over those that fail the border test or their own
 * conditions. The mode chooses only among the rest, so a rejected occurrence hides no other.
 *
 * The leftmost modes order their matches by start, so their trie is forward and a candidate is a
 * first byte. Overlapping matches are ordered by end, so their trie is backward and a candidate is
 * a last byte. An occurrence's near end is the one at the candidate, and its far end the other. */
#ifndef HAY_AUTOMATON_OCCURRENCES_H
#define HAY_AUTOMATON_OCCURRENCES_H

#include "automaton/aho_corasick.h"
#include "conditions/prefix_index.h"

/* The terms whose near end is excused from the word test, by the classes of their nearest two
 * bytes. A candidate inside a word is walked only if its two entries share a bit. */
typedef struct {
    uint8_t buckets[2][HAY_MOST_CLASSES];
} hay_excused;

/* The tables of the steps after the filter: verify, test and select. */
typedef struct {
    /* Each of these may be NULL. */
    const hay_matching *words;     /* if occurrences must be whole words */
    const hay_prefix_index *terms; /* if some needles have conditions of their own */
    const hay_excused *excused;
    const hay_automaton *automaton;

    const hay_matching *matching;
    size_t history;       /* a backward search keeps so many bytes before its next candidate */
    uint32_t only_record; /* of the only needle, if the filter compares all of it; else 0 */
    bool has_flags;       /* some record may have one of HAY_RECORD_FLAGS */
    bool awaits_next;     /* a test may need the character after an occurrence */
    hay_trie trie;
} hay_verifier;

typedef struct {
    const hay_verifier *verifier;
    hay_scan *scan;
    size_t at;
    bool backward; /* as the trie is, but a constant */
} hay_candidate;

HAY_INLINE const hay_record *hay_record_at(const hay_candidate *c, uint32_t offset) {
    return hay_trie_record(c->verifier->trie.records, offset);
}

/* How many bytes a walk from a candidate may read. */
HAY_INLINE size_t hay_available_at(const hay_scan *scan, size_t at, bool backward) {
    HAY_ASSERT(at < scan->len && (!backward || at >= scan->pos));
    return backward ? at + 1 - scan->pos : scan->len - at;
}

/* Verifies the candidate, by going on with a walk from it. All zeros is a new walk. */
HAY_INLINE hay_walk hay_verify(const hay_candidate *c, hay_walk walk) {
    const hay_verifier *v = c->verifier;
    const size_t available = hay_available_at(c->scan, c->at, c->backward);
    HAY_ASSERT(walk.deferred || walk.depth <= available);
    const size_t left = walk.deferred ? 0 : available - walk.depth;
    const uint8_t *next = hay_bytes_on(c->scan->text + c->at, left ? walk.depth : 0, c->backward);
    walk = hay_trie_walk(&v->trie, walk, next, left, c->backward);
    if (HAY_UNLIKELY(walk.deferred)) {
        const hay_answer answer =
            hay_automaton_answer(v->automaton, &v->trie, v->words, c->scan, c->at, walk.output);
        walk.output = answer.record;
        walk.open = answer.open;
    }
    return walk;
}

/* The place in the scan's text that lies `len` bytes from the candidate's near end. */
HAY_INLINE size_t hay_place_at(const hay_candidate *c, size_t len) {
    return c->backward ? c->at + 1 - len : c->at + len;
}

/* The place in the original text of the near end if `len` is 0, and else of the far end. */
HAY_INLINE size_t hay_border_at(const hay_candidate *c, size_t len, bool is_near) {
    return hay_original_place(c->scan, hay_place_at(c, len), is_near != c->backward);
}

/* The border test, of the same: an occurrence may not split a unit, and must pass the word test. */
HAY_INLINE bool hay_passes_border_test(const hay_candidate *c, size_t len, bool is_near) {
    if (hay_splits_unit(c->scan, hay_place_at(c, len))) {
        return false;
    }
    if (!c->verifier->words) {
        return true;
    }
    const hay_text text = hay_original_text(c->scan);
    return hay_is_word_border(c->verifier->words, text.bytes, text.len,
                              hay_border_at(c, len, is_near), is_near != c->backward);
}

/* Could a term lie here whose near end is excused from the word test? */
HAY_INLINE bool hay_may_be_excused(const hay_candidate *c) {
    const hay_verifier *v = c->verifier;
    if (HAY_LIKELY(!v->excused)) {
        return false;
    }
    const uint8_t *first = c->scan->text + c->at;
    const bool has_second = hay_available_at(c->scan, c->at, c->backward) > 1;
    const uint8_t second = *hay_bytes_on(first, has_second, c->backward);
    const bool shares_bucket = v->excused->buckets[0][v->trie.classes[*first]] &
                               v->excused->buckets[1][v->trie.classes[second]];
    return shares_bucket | !has_second;
}

/* Could any occurrence pass the test at its near end? That is asked before the walk. */
HAY_INLINE bool hay_is_worth_a_walk(const hay_candidate *c) {
    const bool passes = hay_passes_border_test(c, 0, true);
    return passes | hay_may_be_excused(c);
}

/* The tests of a needle without conditions, at a candidate that is worth a walk, or that seems so
 * in a segment with edits. */
HAY_INLINE bool hay_plain_needle_passes(const hay_candidate *c, const hay_record *record) {
    const bool near_passes = HAY_LIKELY(!c->verifier->excused && !hay_has_edits(c->scan)) ||
                             hay_passes_border_test(c, 0, true);
    return near_passes & hay_passes_border_test(c, record->len, false);
}

/* The first occurrence, from this record on, that passes the tests; 0 if none does. */
HAY_INLINE uint32_t hay_first_passing(const hay_candidate *c, uint32_t offset) {
    while (offset) {
        const hay_record *record = hay_record_at(c, offset);
        if (HAY_UNLIKELY(record->fallback & HAY_HAS_CONDITIONS) && c->verifier->terms) {
            const hay_text text = hay_original_text(c->scan);
            const size_t near = hay_border_at(c, 0, true);
            const size_t far = hay_border_at(c, record->len, false);
            if (!hay_splits_unit(c->scan, hay_place_at(c, 0)) &&
                !hay_splits_unit(c->scan, hay_place_at(c, record->len)) &&
                hay_term_passes(&c->verifier->terms->list, record->needle, &text,
                                hay_min(near, far), hay_max(near, far))) {
                break;
            }
            offset = record->next;
        } else if (hay_path_ran_if(HAY_PATH_REJECTED, !hay_plain_needle_passes(c, record))) {
            offset = hay_record_fallback(record);
        } else {
            break;
        }
    }
    return offset;
}

#endif
