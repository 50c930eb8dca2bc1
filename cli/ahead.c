#include "ahead.h"

#include "output.h"

/* To start a thread takes as long as to search a few blocks for one term: see `bench/compare
 * command`, tree/1. So a file gets helpers only once it has had this many. */
enum { BLOCKS_BEFORE_HELP = 8 };

enum { RING = MOST_THREADS * BLOCKS_PER_THREAD };

struct helper {
    block_queue *queue;
    pthread_t thread;
    own_block own[BLOCKS_PER_THREAD];
    helper *next;
};

static block *with_selection(const block_queue *q, block *b) {
    if (!b->has_nul && q->input->options->show != SHOW_REPLACED) {
        select_lines(q->input->options, q->set, b);
    }
    return b;
}

/* Reads and searches the next block, unless that cannot be begun now. It needs the mutex, and lets
 * go of it meanwhile. */
static bool work_on_block(block_queue *q, own_block *own) {
    own_block *b = own;
    while (b < own + BLOCKS_PER_THREAD && b->is_in_use) {
        b++;
    }
    if (b == own + BLOCKS_PER_THREAD || q->is_over || q->is_reading) {
        return false;
    }
    const uint64_t index = q->claimed++;
    const bool has_source = q->input->source;
    b->is_in_use = true;
    q->is_reading = has_source;
    pthread_mutex_unlock(&q->mutex);
    read_block(q->input, index, &b->block);
    if (has_source) {
        pthread_mutex_lock(&q->mutex);
        q->is_reading = false;
        q->is_over |= b->block.is_last;
        pthread_cond_broadcast(&q->has_changed);
        pthread_mutex_unlock(&q->mutex);
    }
    with_selection(q, &b->block);
    pthread_mutex_lock(&q->mutex);
    q->is_over |= b->block.is_last;
    q->ready[index % RING] = b;
    pthread_cond_broadcast(&q->has_changed);
    return true;
}

static void *help(void *self) {
    helper *h = self;
    block_queue *q = h->queue;
    pthread_mutex_lock(&q->mutex);
    while (!q->is_over) {
        if (!work_on_block(q, h->own)) {
            pthread_cond_wait(&q->has_changed, &q->mutex);
        }
    }
    pthread_mutex_unlock(&q->mutex);
    thread_rests();
    return NULL;
}

/* A helper could not be called back from a read that waits. */
static void add_helper(block_queue *q) {
    if (q->taken < BLOCKS_BEFORE_HELP || q->helper_count + 1 == MOST_THREADS ||
        may_wait_for(q->input) || !has_spare_thread()) {
        return;
    }
    helper *h = or_fail(calloc(1, sizeof *h));
    h->queue = q;
    h->next = q->helpers;
    if (start_spare_thread(&h->thread, help, h)) {
        q->helpers = h;
        q->helper_count++;
    } else {
        free(h);
    }
}

block *first_block(block_queue *q, int descriptor, const struct stat *facts, const char *name) {
    pthread_mutex_init(&q->mutex, NULL);
    pthread_cond_init(&q->has_changed, NULL);
    q->claimed = q->taken = 1;
    q->is_over = false;
    q->current = q->own;
    q->current->is_in_use = true;
    start_input(q->input, descriptor, facts, name, &q->current->block);
    return with_selection(q, &q->current->block);
}

block *next_block(block_queue *q) {
    pthread_mutex_lock(&q->mutex);
    if (!q->is_over) {
        add_helper(q);
    }
    q->current->is_in_use = false;
    pthread_cond_broadcast(&q->has_changed);
    own_block **slot = &q->ready[q->taken++ % RING];
    while (!*slot) {
        if (!work_on_block(q, q->own)) {
            pthread_cond_wait(&q->has_changed, &q->mutex);
        }
    }
    q->current = *slot;
    *slot = NULL;
    pthread_mutex_unlock(&q->mutex);
    return &q->current->block;
}

static void free_blocks(own_block *own) {
    for (size_t i = 0; i < BLOCKS_PER_THREAD; i++) {
        free_block(&own[i].block);
    }
}

void end_blocks(block_queue *q) {
    pthread_mutex_lock(&q->mutex);
    q->is_over = true;
    pthread_cond_broadcast(&q->has_changed);
    pthread_mutex_unlock(&q->mutex);
    for (helper *h = NULL; (h = q->helpers); q->helper_count--) {
        pthread_join(h->thread, NULL);
        q->helpers = h->next;
        free_blocks(h->own);
        free(h);
    }
    for (; q->taken < q->claimed; q->taken++) {
        q->ready[q->taken % RING] = NULL;
    }
    for (size_t i = 0; i < BLOCKS_PER_THREAD; i++) {
        q->own[i].is_in_use = false;
    }
    pthread_cond_destroy(&q->has_changed);
    pthread_mutex_destroy(&q->mutex);
}

void free_block_queue(block_queue *q) {
    free_blocks(q->own);
}
