/* The driver for Unicode's case and loose matching. It folds the text a segment at a time
 * (fold/segment.h), has another engine search each segment, and maps the matches back to the
 * original text.
 *
 * To search for one needle is several times as fast as to fold. So there a prefilter on the
 * original text skips what cannot hold a match, and only the rest is folded. */
#ifndef HAY_DRIVERS_FOLDED_H
#define HAY_DRIVERS_FOLDED_H

#include "dispatch/engine.h"
#include "fold/needles.h"

/* Every match holds either `part` or one of the `leads`. */
typedef struct {
    hay_engine *part;  /* of the needle, with the bits ignored in which its cases differ */
    hay_engine *leads; /* the lead bytes of that part's variants of another length, or NULL */
} hay_fold_prefilter;

typedef struct {
    hay_engine *inner;
    /* A prefilter whose `part` is NULL is absent. The second takes over where the first passes too
     * much, as in a text that is full of the lead bytes that the first looks for. */
    hay_fold_prefilter prefilters[2];
    size_t longest;       /* of the folded needles */
    size_t longest_match; /* only if there is a prefilter */
    size_t history;       /* the most bytes by which the segments of a backward search overlap */
    size_t kept_behind;   /* the text before a segment that the automaton may have to read */
    bool has_automaton;
    bool is_ascii; /* the first needle is, once folded, so it may match a line of ASCII */
    const hay_changes *changes;
} hay_folded_plan;

/* Fills a zeroed plan, but for its inner engine. False if memory runs out. */
bool hay_folded_plan_build(hay_folded_plan *plan, const hay_folded_needles *folded,
                           const hay_engine_spec *spec, bool with_prefilter, hay_arena *arena);

hay_kernel hay_folded;

typedef bool hay_segment_user(const hay_folded_plan *plan, hay_segment *segment, hay_scan *scan,
                              void *context);

/* Calls a function with a segment that has its room on the stack, and returns its result. */
bool hay_with_segment(hay_segment_user *use, const hay_folded_plan *plan, hay_scan *scan,
                      void *context);

/* Folds up to `span` bytes from the segment's start, which the scan's progress holds, and makes
 * that the scan's text. With no progress so far it starts at the scan's position. */
void hay_enter_segment(const hay_folded_plan *plan, hay_segment *segment, hay_scan *scan,
                       size_t span);

#endif
