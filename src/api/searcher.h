/* The inside of a searcher, which users see only as an opaque pointer. It is shared by the files of
 * the API that take one. */
#ifndef HAY_API_SEARCHER_H
#define HAY_API_SEARCHER_H

#include "dispatch/engine.h"

struct hay_searcher {
    hay_engine engine;
    /* Searches rows that lie one after another as one text. It has no word test, which would take
     * the next row for part of a word. It is the engine itself if that has none, and NULL if each
     * row needs a find. */
    hay_engine *across_rows;
    hay_rules rules;
    size_t needle_count;
    size_t shortest_match; /* no match is shorter */
    hay_arena arena;       /* holds everything, this struct too */
};

/* These two are as hay_searcher_find. */
bool hay_engine_find_by_scan(const hay_engine *engine, const uint8_t *text, size_t len,
                             hay_match *out);

HAY_INLINE bool hay_engine_find(const hay_engine *engine, const uint8_t *text, size_t len,
                                hay_match *out) {
    return HAY_LIKELY(engine->shortcuts.find) ? engine->shortcuts.find(engine->plan, text, len, out)
                                              : hay_engine_find_by_scan(engine, text, len, out);
}

#endif
