/* A path is one of the ways in which a search can go. A build with HAY_PATH_CONTROL counts how
 * often each runs, and can force one or switch it off. So a test can show that it has reached its
 * subject, and the benchmark what a path is worth. In any other build all this compiles to nothing.
 *
 * A setting never changes an answer, but it may cost the linear bound. It has no effect on a path
 * that is only counted, nor where a path cannot serve. */
#ifndef HAY_BASE_PATHS_H
#define HAY_BASE_PATHS_H

#include "base/compiler.h"
#include "base/relaxed.h"
#include "hayrake.h"

typedef enum {
#define HAY_PATH(id, label) HAY_PATH_##id,
#include "base/path_list.h"
#undef HAY_PATH
    HAY_PATH_COUNT
} hay_path;

typedef enum { HAY_PATH_AS_CHOSEN, HAY_PATH_FORCED, HAY_PATH_OFF } hay_path_setting;

typedef struct {
    const char *name;
    hay_path_setting setting;
    HAY_RELAXED(size_t) runs;
} hay_path_control;

#ifdef HAY_PATH_CONTROL

/* By hay_path, and then one with no name. Threads may search at once, though they can then lose
 * counts. A setting must not change while any search runs. */
HAY_API extern hay_path_control hay_paths[HAY_PATH_COUNT + 1];

HAY_INLINE void hay_path_ran(hay_path path) {
    HAY_STORE_RELAXED(&hay_paths[path].runs, HAY_LOAD_RELAXED(&hay_paths[path].runs) + 1);
}

/* Should the search take a path that it could take? `chosen` is its own opinion. */
HAY_INLINE bool hay_path_wanted(hay_path path, bool chosen) {
    const hay_path_setting setting = hay_paths[path].setting;
    return setting == HAY_PATH_AS_CHOSEN ? chosen : setting == HAY_PATH_FORCED;
}

#else

HAY_INLINE void hay_path_ran(hay_path path) {
    (void)path;
}

HAY_INLINE bool hay_path_wanted(hay_path path, bool chosen) {
    (void)path;
    return chosen;
}

#endif

/* Counts a run if `ran`, and returns that. */
HAY_INLINE bool hay_path_ran_if(hay_path path, bool ran) {
    if (ran) {
        hay_path_ran(path);
    }
    return ran;
}

/* Decides whether a path runs, and records it if so, for a path with no further condition. */
HAY_INLINE bool hay_path_taken(hay_path path, bool chosen) {
    return hay_path_ran_if(path, hay_path_wanted(path, chosen));
}

#endif
