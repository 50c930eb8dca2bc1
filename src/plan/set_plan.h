/* All that is compiled from a set of needles, or from one needle under the rules, and the one place
 * that chooses its parts:
 *
 *   a byte class   alone, if every needle is one byte;
 *   a trie         otherwise, which verifies the candidates that a filter finds;
 *   the filters    for one needle its own kernel; else on keys, and on rare bytes if there are any;
 *   Aho-Corasick   as the trie's fallback, if the needles overlap themselves enough to need one. */
#ifndef HAY_PLAN_SET_PLAN_H
#define HAY_PLAN_SET_PLAN_H

#include "automaton/aho_corasick.h"
#include "automaton/only_needle.h"
#include "plan/needle_plan.h"
#include "plan/variants.h"

/* Most lines and packets are no longer than this. */
enum { HAY_LINE_BYTES = 256, HAY_PACKET_BYTES = 1536 };

typedef struct {
    hay_byte_class bytes;
    uint32_t needle_of[256];
} hay_byte_set;

typedef struct {
    const hay_byte_set *byte_set; /* if not NULL, the rest is unused */
    /* Each of these may be NULL. */
    const hay_needle_plan *piece; /* of the only needle, at its candidate; then there are no keys */
    const hay_only_needle *only;  /* if that piece is all of it */
    const hay_rare_bytes *rare;
    const hay_strays *strays;
    const hay_automaton *automaton;

    size_t filter_reach; /* the most folded bytes, from a candidate on, that a filter depends on */
    size_t batch;        /* how many candidates the trie takes between two checks of its budget */
    size_t short_text;   /* the most bytes that can be searched with no tuning and no budget */
    bool dense;          /* a text like the needles has a match every few bytes */
    hay_key_filter keys;
    hay_trie trie;
} hay_set_plan;

/* The plan keeps a pointer to the rules. */
hay_status hay_set_plan_compile(const hay_set_plan **out, const hay_needle *needles, size_t count,
                                hay_mode mode, const hay_rules *rules, size_t shuffle_entries,
                                hay_arena *arena);

#endif
