/* Hands out a file's blocks in order, with their lines selected. In a large file, spare threads
 * read and search the blocks ahead, a few each. All that depends on earlier lines is left to the
 * caller, so the output is that of one thread. */
#ifndef CLI_AHEAD_H
#define CLI_AHEAD_H

#include "select.h"
#include "threads.h"

/* A thread uses only its own blocks, which thus stay in its cache. */
enum { BLOCKS_PER_THREAD = 4 };

typedef struct {
    block block; /* first, so that a pointer to it is one to this */
    bool is_in_use;
} own_block;

typedef struct helper helper;

/* Set the first two fields, and leave the rest zero. It can then serve one file after another. */
typedef struct {
    const term_set *set;
    input *input;
    own_block own[BLOCKS_PER_THREAD];
    helper *helpers;
    size_t helper_count;

    /* While there are helpers, the mutex guards the rest, and whether a block is in use. */
    pthread_mutex_t mutex;
    pthread_cond_t has_changed;
    uint64_t claimed, taken; /* how many blocks have been begun, and handed out */
    bool is_reading;         /* from a source, which only one thread may do at a time */
    bool is_over;            /* no more blocks are to be begun */
    own_block *current;
    own_block *ready[MOST_THREADS * BLOCKS_PER_THREAD]; /* by their index, modulo that */
} block_queue;

/* A binary block's lines are not selected yet, as that changes its bytes. Nor are any when
 * replacing. A block lasts until the next call. The second function must not be called after the
 * last block. */
block *first_block(block_queue *q, int descriptor, const struct stat *facts, const char *name);
block *next_block(block_queue *q);

/* Ends the file's helpers. */
void end_blocks(block_queue *q);

void free_block_queue(block_queue *q);

#endif
