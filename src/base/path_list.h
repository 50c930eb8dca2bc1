/* Every path, with its name. paths.h and paths.c each define HAY_PATH, and include this. */

/* One needle */
HAY_PATH(SCANNER, "scanner")           /* a short text, or the start of a find */
HAY_PATH(BYTE_SCANNER, "byte-scanner") /* a find of one byte or a class, which has no other way */
HAY_PATH(BLOCKS, "blocks")             /* the block loop, which byte classes use too */
HAY_PATH(PREFILTER, "prefilter")       /* on its first probes */
HAY_PATH(LEARNING, "learning")         /* of another anchor */
HAY_PATH(SAMPLING, "sampling")
HAY_PATH(TWO_WAY, "two-way")
HAY_PATH(COUNTING, "counting") /* in vectors, without marking */
HAY_PATH(JUMPS, "jumps")

/* Sets */
HAY_PATH(BYTE_SET, "byte-set")                     /* single bytes, without a trie */
HAY_PATH(SET_SHORT, "set-short")                   /* a short text */
HAY_PATH(SET_SHORT_IN_PLACE, "set-short-in-place") /* and that without a copy */
HAY_PATH(RARE_BYTES, "rare-bytes") /* the five choices of filter, in the order of hay_set_filter */
HAY_PATH(QUICK_KEYS, "quick-keys")
HAY_PATH(KEYS, "keys")
HAY_PATH(WORDS, "words")
HAY_PATH(UNFILTERED, "unfiltered")
HAY_PATH(TEDDY, "teddy") /* the two kinds of pass over keys */
HAY_PATH(GRAMS, "grams")
HAY_PATH(RANGES, "ranges")             /* hits at several distances from their candidates */
HAY_PATH(SIDE_BY_SIDE, "side-by-side") /* the trie's walks in a batch */
HAY_PATH(ONE_BY_ONE, "one-by-one")
HAY_PATH(ONLY_NEEDLE, "only-needle")   /* the filter has compared all of it, so there is no walk */
HAY_PATH(AUTOMATON, "automaton")       /* a set is given one */
HAY_PATH(DEFERRED, "deferred")         /* a walk leaves its candidate to the automaton */
HAY_PATH(NEAR, "near")                 /* a find tries the nearest positions first */
HAY_PATH(NEAR_TOO_FAR, "near-too-far") /* and gives that up, as they have no match */
HAY_PATH(RFIND_BISECTS, "rfind-bisects")
HAY_PATH(RFIND_TIES, "rfind-ties") /* it lists again the matches at the last start */

/* Folding */
HAY_PATH(UNFOLDED_SEGMENT, "unfolded-segment") /* nothing in it changes, so it is not copied */
HAY_PATH(FOLDED_SEGMENT, "folded-segment")
HAY_PATH(UNIT, "unit") /* the table of changes cannot tell, so a whole unit is folded */
HAY_PATH(LARGE_SEGMENT, "large-segment")
HAY_PATH(FOLD_PREFILTER, "fold-prefilter") /* text is skipped without being folded */
HAY_PATH(BEYOND_SEGMENT, "beyond-segment") /* the automaton reads on outside a segment */

/* Conditions */
HAY_PATH(REJECTED, "rejected") /* an occurrence fails the word test at its far end */
HAY_PATH(TERM_REJECTED, "term-rejected")
HAY_PATH(TERM_WAITS, "term-waits") /* a leftmost match waits for a term that is under way */
HAY_PATH(AFFIXES, "affixes")       /* a list of prefixes, or of suffixes, takes one walk */
HAY_PATH(BETWEEN_ZONES, "between-zones")
HAY_PATH(MASKS, "masks")
HAY_PATH(FULL_ROUND, "full-round")

/* Cursors and streams */
HAY_PATH(PREFIX_INDEX, "prefix-index") /* an overlapping set is given one */
HAY_PATH(OPEN_UNTRIED,
         "open-untried") /* a position counts as open, because the steps have run out */
HAY_PATH(LOOK_AHEAD, "look-ahead")
HAY_PATH(LOOK_AHEAD_CUT, "look-ahead-cut") /* it ends before the text does, with no match */
HAY_PATH(TINY_CHUNK, "tiny-chunk")
HAY_PATH(PILED_CHUNKS, "piled-chunks")
HAY_PATH(APPENDED_CHUNK, "appended-chunk")
HAY_PATH(CHUNK_IN_PLACE, "chunk-in-place")
HAY_PATH(CUT_UNITS, "cut-units") /* a stream leaves holes in the text that it keeps */

/* Columns */
HAY_PATH(GUESS_ROWS, "guess-rows")
HAY_PATH(RECHECK_ROWS, "recheck-rows") /* after a match across rows, or one without tests */
HAY_PATH(SKIP_ROW, "skip-row")         /* the rest of a long row that has matched */
HAY_PATH(ROWS_ALONE, "rows-alone")

/* Arrow arrays */
HAY_PATH(VIEW_RUN, "view-run")
HAY_PATH(VIEW_GAPS, "view-gaps")
HAY_PATH(VIEWS_ALONE, "views-alone")
HAY_PATH(VIEWS_IN_PLACE, "views-in-place") /* short rows */
HAY_PATH(VIEWS_RECHECK, "views-recheck")
HAY_PATH(VIEWS_COPIED, "views-copied")
HAY_PATH(DICTIONARY_PART, "dictionary-part")
HAY_PATH(DICTIONARY_BY_ROW, "dictionary-by-row")
HAY_PATH(ROWS_UNMARKED, "rows-unmarked") /* each row of a block has its matches listed */
