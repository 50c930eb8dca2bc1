#include "base/paths.h"

#ifdef HAY_PATH_CONTROL
hay_path_control hay_paths[HAY_PATH_COUNT + 1] = {
    /* One needle */
    [HAY_PATH_SCANNER] = {.name = "scanner"},
    [HAY_PATH_BYTE_SCANNER] = {.name = "byte-scanner"},
    [HAY_PATH_BLOCKS] = {.name = "blocks"},
    [HAY_PATH_PREFILTER] = {.name = "prefilter"},
    [HAY_PATH_LEARNING] = {.name = "learning"},
    [HAY_PATH_SAMPLING] = {.name = "sampling"},
    [HAY_PATH_TWO_WAY] = {.name = "two-way"},
    [HAY_PATH_COUNTING] = {.name = "counting"},
    [HAY_PATH_JUMPS] = {.name = "jumps"},

    /* Sets */
    [HAY_PATH_BYTE_SET] = {.name = "byte-set"},
    [HAY_PATH_SET_SHORT] = {.name = "set-short"},
    [HAY_PATH_SET_SHORT_IN_PLACE] = {.name = "set-short-in-place"},
    [HAY_PATH_RARE_BYTES] = {.name = "rare-bytes"},
    [HAY_PATH_QUICK_KEYS] = {.name = "quick-keys"},
    [HAY_PATH_KEYS] = {.name = "keys"},
    [HAY_PATH_UNFILTERED] = {.name = "unfiltered"},
    [HAY_PATH_TEDDY] = {.name = "teddy"},
    [HAY_PATH_GRAMS] = {.name = "grams"},
    [HAY_PATH_RANGES] = {.name = "ranges"},
    [HAY_PATH_SIDE_BY_SIDE] = {.name = "side-by-side"},
    [HAY_PATH_ONE_BY_ONE] = {.name = "one-by-one"},
    [HAY_PATH_AUTOMATON] = {.name = "automaton"},
    [HAY_PATH_HAND_OVER] = {.name = "hand-over"},
    [HAY_PATH_HAND_BACK] = {.name = "hand-back"},
    [HAY_PATH_NEAR] = {.name = "near"},
    [HAY_PATH_NEAR_TOO_FAR] = {.name = "near-too-far"},
    [HAY_PATH_RFIND_BISECTS] = {.name = "rfind-bisects"},
    [HAY_PATH_RFIND_TIES] = {.name = "rfind-ties"},

    /* The rules */
    [HAY_PATH_ONLY_NEEDLE] = {.name = "only-needle"},
    [HAY_PATH_STRAYS] = {.name = "strays"},
    [HAY_PATH_WALK_BY_CHARS] = {.name = "walk-by-chars"},
    [HAY_PATH_REJECTED] = {.name = "rejected"},
    [HAY_PATH_MARKED_WORDS] = {.name = "marked-words"},
    [HAY_PATH_TESTED_WORDS] = {.name = "tested-words"},

    /* Terms */
    [HAY_PATH_ANCHORED_TERMS] = {.name = "anchored-terms"},
    [HAY_PATH_TERM_ENGINE] = {.name = "term-engine"},
    [HAY_PATH_ANCHORED_FIND] = {.name = "anchored-find"},
    [HAY_PATH_TERM_REJECTED] = {.name = "term-rejected"},
    [HAY_PATH_FULL_ROUND] = {.name = "full-round"},
    [HAY_PATH_TERM_WAITS] = {.name = "term-waits"},

    /* Cursors and streams */
    [HAY_PATH_OPENINGS] = {.name = "openings"},
    [HAY_PATH_OPEN_UNTRIED] = {.name = "open-untried"},
    [HAY_PATH_LOOK_AHEAD] = {.name = "look-ahead"},
    [HAY_PATH_LOOK_AHEAD_CUT] = {.name = "look-ahead-cut"},
    [HAY_PATH_TINY_CHUNK] = {.name = "tiny-chunk"},
    [HAY_PATH_PILED_CHUNKS] = {.name = "piled-chunks"},
    [HAY_PATH_APPENDED_CHUNK] = {.name = "appended-chunk"},
    [HAY_PATH_CHUNK_IN_PLACE] = {.name = "chunk-in-place"},

    /* Columns */
    [HAY_PATH_GUESS_ROWS] = {.name = "guess-rows"},
    [HAY_PATH_RECHECK_ROWS] = {.name = "recheck-rows"},
    [HAY_PATH_SKIP_ROW] = {.name = "skip-row"},
    [HAY_PATH_ROWS_ALONE] = {.name = "rows-alone"},
    [HAY_PATH_VERIFY_ROWS] = {.name = "verify-rows"},

    /* Arrow arrays */
    [HAY_PATH_VIEW_RUN] = {.name = "view-run"},
    [HAY_PATH_VIEW_GAPS] = {.name = "view-gaps"},
    [HAY_PATH_VIEWS_ALONE] = {.name = "views-alone"},
    [HAY_PATH_VIEWS_IN_PLACE] = {.name = "views-in-place"},
    [HAY_PATH_VIEWS_RECHECK] = {.name = "views-recheck"},
    [HAY_PATH_VIEWS_COPIED] = {.name = "views-copied"},
    [HAY_PATH_DICTIONARY_PART] = {.name = "dictionary-part"},
    [HAY_PATH_DICTIONARY_BY_ROW] = {.name = "dictionary-by-row"},
    [HAY_PATH_ROWS_UNMARKED] = {.name = "rows-unmarked"},
};
#endif
