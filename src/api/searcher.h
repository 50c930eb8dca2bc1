/* The inside of a searcher, which users see only as an opaque pointer. It is shared by the files of
 * the API that take one. */
#ifndef HAY_API_SEARCHER_H
#define HAY_API_SEARCHER_H

#include "dispatch/engine.h"

struct hay_searcher {
    hay_engine engine;
    hay_arena arena; /* holds everything, this struct too */
};

#endif
