/* How far a search has come, beyond its scan's position. Each struct belongs to the one layer that
 * its comment names. All zeros is the start, and a seek sets them all back to that. */
#ifndef HAY_BASE_PROGRESS_H
#define HAY_BASE_PROGRESS_H

#include "hayrake.h"

/* For KMP and Two-Way. */
typedef struct {
    size_t matched; /* how many bytes from the position on are known to equal the needle's */
} hay_needle_progress;

/* For Rabin-Karp. */
typedef struct {
    size_t hashed;          /* how many bytes from the position on have been hashed */
    uint32_t hash;          /* of those bytes, for one needle */
    uint32_t last_reported; /* 1 + a set's needle, if the scan stopped among matches with one end */
} hay_hash_progress;

/* For a set's selection step (automaton/select.h). */
typedef struct {
    size_t decided;       /* how many candidates from the position on are done with */
    uint32_t next_record; /* the next occurrence at the last of those, if the scan stopped there */
    uint32_t cell, depth; /* where the trie's walk stands, while the scan waits for more text */
    bool is_deferred;     /* and whether the automaton has taken over from that walk */
} hay_select_progress;

/* For the Aho-Corasick automaton. */
typedef struct {
    uint64_t head; /* the offset of the next byte that it will read */
    uint32_t node; /* its state after the bytes before that */
} hay_automaton_progress;

/* The border between two characters, as an offset in the folded text and in the original. */
typedef struct {
    uint64_t folded, original;
} hay_border;

/* For the folding step (fold/segment.h). */
typedef struct {
    size_t span;      /* how much text the next segment takes. While it is 0, the rest is unset. */
    hay_border start; /* of the next segment */
    size_t lead_in;   /* where in that segment the search goes on */
    uint64_t floor;   /* the folded offset at which the search began */
    /* The last places outside a segment that were read, and mapped. The next call starts from
     * there, which keeps their total cost linear. */
    hay_border read, mapped;
    uint64_t resized; /* the folded offset of the last edit in any earlier segment */
} hay_fold_progress;

/* For the search of masked terms (drivers/masks.c). */
typedef struct {
    uint64_t next_rank; /* the matches of lower rank at the next candidate have been reported */
    uint64_t clear_to;  /* no masked term occurs at a candidate before this offset */
} hay_mask_progress;

/* For HAY_MERGED (drivers/reselect.c). */
typedef struct {
    hay_match run; /* which later occurrences may yet join. While its end is 0, there is none. */
} hay_merge_progress;

#endif
