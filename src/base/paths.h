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

/* Each has its name in paths.c. */
typedef enum {
    /* One needle */
    HAY_PATH_SCANNER,      /* a short text, or the start of a find */
    HAY_PATH_BYTE_SCANNER, /* a find of one byte or a class, which has no other way */
    HAY_PATH_BLOCKS,       /* the block loop, which byte classes use too */
    HAY_PATH_PREFILTER,    /* on its first probes */
    HAY_PATH_LEARNING,     /* of another anchor */
    HAY_PATH_SAMPLING,
    HAY_PATH_TWO_WAY,
    HAY_PATH_COUNTING, /* in vectors, without marking */
    HAY_PATH_JUMPS,

    /* Sets */
    HAY_PATH_BYTE_SET,           /* single bytes, without a trie */
    HAY_PATH_SET_SHORT,          /* a short text */
    HAY_PATH_SET_SHORT_IN_PLACE, /* and that without a copy */
    HAY_PATH_RARE_BYTES,         /* the four choices of filter, in the order of hay_set_filter */
    HAY_PATH_QUICK_KEYS,
    HAY_PATH_KEYS,
    HAY_PATH_UNFILTERED,
    HAY_PATH_TEDDY, /* the two kinds of pass over keys */
    HAY_PATH_GRAMS,
    HAY_PATH_RANGES,       /* hits at several distances from their candidates */
    HAY_PATH_SIDE_BY_SIDE, /* the trie's walks in a batch */
    HAY_PATH_ONE_BY_ONE,
    HAY_PATH_AUTOMATON, /* a set is given one */
    HAY_PATH_HAND_OVER, /* from the trie to the automaton */
    HAY_PATH_HAND_BACK,
    HAY_PATH_NEAR,         /* a find tries the nearest positions first */
    HAY_PATH_NEAR_TOO_FAR, /* and gives that up, as they have no match */
    HAY_PATH_RFIND_BISECTS,
    HAY_PATH_RFIND_TIES, /* it lists again the matches at the last start */

    /* The rules */
    HAY_PATH_ONLY_NEEDLE,   /* its candidates are not walked */
    HAY_PATH_STRAYS,        /* a block is filtered in a copy, with its strays folded */
    HAY_PATH_WALK_BY_CHARS, /* a walk is done again, with the text folded */
    HAY_PATH_REJECTED,      /* an occurrence fails the test of its far end */
    HAY_PATH_MARKED_WORDS,  /* the automaton's two ways with whole words */
    HAY_PATH_TESTED_WORDS,

    /* Terms */
    HAY_PATH_ANCHORED_TERMS, /* a part is found by one walk */
    HAY_PATH_TERM_ENGINE,    /* or by an engine */
    HAY_PATH_ANCHORED_FIND,  /* a set is given one with no scan */
    HAY_PATH_TERM_REJECTED,
    HAY_PATH_FULL_ROUND,
    HAY_PATH_TERM_WAITS, /* a leftmost match, for more text */

    /* Cursors and streams */
    HAY_PATH_OPENINGS,     /* an overlapping set is given them */
    HAY_PATH_OPEN_UNTRIED, /* a position counts as open, because the steps have run out */
    HAY_PATH_LOOK_AHEAD,
    HAY_PATH_LOOK_AHEAD_CUT, /* it ends before the text does, with no match */
    HAY_PATH_TINY_CHUNK,
    HAY_PATH_PILED_CHUNKS,
    HAY_PATH_APPENDED_CHUNK,
    HAY_PATH_CHUNK_IN_PLACE,

    /* Columns */
    HAY_PATH_GUESS_ROWS,
    HAY_PATH_RECHECK_ROWS, /* after a match across rows */
    HAY_PATH_SKIP_ROW,     /* the rest of a long row that has matched */
    HAY_PATH_ROWS_ALONE,
    HAY_PATH_VERIFY_ROWS, /* for whole words */

    /* Arrow arrays */
    HAY_PATH_VIEW_RUN,
    HAY_PATH_VIEW_GAPS,
    HAY_PATH_VIEWS_ALONE,
    HAY_PATH_VIEWS_IN_PLACE, /* short rows */
    HAY_PATH_VIEWS_RECHECK,
    HAY_PATH_VIEWS_COPIED,
    HAY_PATH_DICTIONARY_PART,
    HAY_PATH_DICTIONARY_BY_ROW,
    HAY_PATH_ROWS_UNMARKED, /* each row of a block has its matches listed */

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

/* For a path that runs whenever it is wanted. */
HAY_INLINE bool hay_path_taken(hay_path path, bool chosen) {
    return hay_path_ran_if(path, hay_path_wanted(path, chosen));
}

#endif
