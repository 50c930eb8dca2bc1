/* The inside of a searcher, which users see only as an opaque pointer. It is shared by the files of
 * the API that take one. */
#ifndef HAY_API_SEARCHER_H
#define HAY_API_SEARCHER_H

#include "drivers/pipeline.h"
#include "plan/endings.h"

struct hay_searcher {
    hay_pipeline pipeline;
    hay_matching matching;
    hay_endings endings; /* for streams */
    size_t needle_count;
    size_t shortest_match; /* no match is shorter */
    hay_arena arena;       /* holds everything, this struct too */
};

#endif
