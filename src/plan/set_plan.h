/* All that is compiled from a set of needles, or from one needle as a whole word, and the one place
 * that chooses its parts:
 *
 *   a byte class   alone, if every needle is one byte;
 *   a trie         otherwise, which verifies the candidates that a filter finds;
 *   the filters    for one needle its own search; else on keys, on rare bytes if there are any,
 *                  and on whole words if they are many;
 *   Aho-Corasick   for only those needles that the trie must defer to it. */
#ifndef HAY_PLAN_SET_PLAN_H
#define HAY_PLAN_SET_PLAN_H

#include "automaton/select.h"
#include "plan/needle_plan.h"
#include "plan/word_filter.h"

/* Most lines and packets are no longer than this. */
enum { HAY_LINE_BYTES = 256, HAY_PACKET_BYTES = 1536 };

typedef struct {
    hay_byte_class bytes;
    uint32_t needle_of[256];
} hay_byte_set;

typedef struct {
    const hay_byte_set *byte_set;  /* if not NULL, the rest is unused */
    const hay_needle_plan *needle; /* if not NULL, it is the filter, and there are no keys */
    const hay_rare_bytes *rare;    /* may be NULL */
    const hay_word_filter *words;  /* likewise */
    size_t filter_reach;  /* the most bytes, from a candidate on, that a filter depends on */
    size_t short_text;    /* the most bytes that can be searched with no tuning */
    bool has_words_first; /* a short text is filtered by its words */
    bool dense;           /* a text like the needles has a match every few bytes */
    hay_key_filter keys;
    hay_verifier verifier;
} hay_set_plan;

typedef struct {
    const hay_needle *needles; /* folded, if the text is. Empty ones are left out. */
    size_t count;
    hay_mode mode;
    bool backward;
    bool is_walked_once;           /* in each text, so that it needs no filter */
    const hay_matching *matching;  /* this and the next must live as long as the plan */
    const hay_prefix_index *terms; /* the needles' conditions, or NULL */
    size_t shuffle_entries;
} hay_set_source;

/* NULL if memory runs out. */
hay_set_plan *hay_set_plan_compile(const hay_set_source *source, hay_arena *arena);

/* A copy of the plan that shares its trie, but whose filters look only for the source's needles. */
hay_set_plan *hay_set_plan_narrow(const hay_set_plan *plan, const hay_set_source *source,
                                  hay_arena *arena);

#endif
