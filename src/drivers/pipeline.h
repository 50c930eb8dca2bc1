/* Puts a searcher's engines together. At the heart is the engine for one needle or a set, which
 * sees only bytes. Around it go the drivers that the options and the terms call for. A driver is an
 * engine that runs other engines, its parts, on stretches of the text. From the outside in:
 *
 *   reselect for HAY_MERGED, or if some terms are allowed;
 *   zones    if some terms can occur only in part of the text;
 *   folded   under Unicode's case or loose matching; or
 *   masks    if some terms have wildcards, which cannot go with that. */
#ifndef HAY_DRIVERS_PIPELINE_H
#define HAY_DRIVERS_PIPELINE_H

#include "drivers/folded.h"

typedef struct {
    hay_engine engine;
    /* Searches rows that lie one after another as one text, and finds a match in every row that has
     * one. It has no tests, for which the next row would be part of the text. Its filter
     * on words takes the rows' ends for word boundaries, so the scan's `rows` must be set. It is
     * the engine itself if that needs no context, and NULL if each row needs a find. */
    hay_engine *across_rows;

    /* hay_stream_settled looks for unfinished needles in the first of these three that is not
     * NULL. */
    const hay_prefix_index *index;
    const hay_pattern *pattern;
    const hay_set_plan *set;
    const hay_folded_plan *folded; /* or NULL */
    size_t longest_match; /* with loose matching there is none, and this is the longest needle */
} hay_pipeline;

/* Fills a zeroed pipeline from checked arguments. `terms` gives the needles' conditions, and is
 * NULL if they have none. `matching` is the spec's, which folding the needles may simplify. */
hay_status hay_pipeline_build(hay_pipeline *pipeline, const hay_engine_spec *spec,
                              hay_matching *matching, const hay_term *terms, hay_arena *arena);

/* Puts the driver for HAY_MERGED around a pipeline of HAY_LEFTMOST_LONGEST, or if there are
 * `allowed` needles, the driver for those. False if memory runs out. */
bool hay_pipeline_reselect(hay_pipeline *pipeline, const uint64_t *allowed, hay_arena *arena);

enum { HAY_MOST_PARTS = 4 };

/* Lists where an engine keeps the pointers to its parts, which may be NULL. Returns how many. */
size_t hay_engine_parts(const hay_engine *engine, hay_engine *const *parts[HAY_MOST_PARTS]);

/* Calls a function for each engine, after its parts. It may be given one engine twice. */
void hay_pipeline_for_each(hay_pipeline *pipeline, void (*call)(hay_engine *, void *),
                           void *context);

/* Sets the code of each engine of HAY_AUTO to that of a tier, or with NULL clears it. */
void hay_pipeline_bind(hay_pipeline *pipeline, const hay_tier *tier);

#endif
