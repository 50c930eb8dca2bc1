#include "cache.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

/* The memory limit spares the last few lists, so that a query can use several huge ones. */
enum { MOST_LISTS = 64, SPARED_LISTS = 4, MOST_BYTES = 256 << 20 };

typedef struct {
    list compiled;       /* first, so that a borrowed list leads back to its entry */
    atomic_size_t holds; /* the cache's, and one for each borrower */
    atomic_size_t age;   /* how many lists have been added since this one was used */
    bool is_constant;
} entry;

struct cache {
    pthread_mutex_t lock; /* a pthread_rwlock_t would tie the wheel to the glibc that built it */
    atomic_size_t holds;
    entry *entries[MOST_LISTS];
    size_t count, memory;
};

cache *cache_new(void) {
    cache *c = calloc(1, sizeof *c);
    if (c && pthread_mutex_init(&c->lock, NULL) != 0) {
        free(c);
        return NULL;
    }
    return c ? cache_hold(c) : NULL;
}

cache *cache_hold(cache *c) {
    c->holds++;
    return c;
}

static void release_entry(entry *e) {
    if (--e->holds == 0) {
        list_free(&e->compiled);
        free(e);
    }
}

void cache_release(void *held) {
    cache *c = held;
    if (--c->holds == 0) {
        for (size_t i = 0; i < c->count; i++) {
            release_entry(c->entries[i]);
        }
        pthread_mutex_destroy(&c->lock);
        free(c);
    }
}

void cache_give_back(const list *borrowed) {
    release_entry((entry *)(uintptr_t)borrowed); /* NOLINT(performance-no-int-to-ptr) */
}

static entry *find_entry(const cache *c, const request *r, size_t most_needles) {
    for (size_t i = 0; i < c->count; i++) {
        entry *e = c->entries[i];
        if (list_serves(&e->compiled, r, most_needles)) {
            e->holds++;
            e->age = 0;
            return e;
        }
    }
    return NULL;
}

/* A column with a list for each row must not push out the query's constant list. So those lists go
 * first once they fill half the cache, and else the one that has been unused for longest. */
static void evict(cache *c) {
    size_t varying = 0;
    for (size_t i = 0; i < c->count; i++) {
        varying += !c->entries[i]->is_constant;
    }
    entry **oldest = NULL;
    for (entry **e = c->entries; e < c->entries + c->count; e++) {
        const bool is_spared = (*e)->is_constant && 2 * varying >= c->count;
        if (!is_spared && (!oldest || (*e)->age > (*oldest)->age)) {
            oldest = e;
        }
    }
    if (oldest) {
        c->memory -= (*oldest)->compiled.memory;
        release_entry(*oldest);
        *oldest = c->entries[--c->count];
    }
}

static entry *add_entry(cache *c, request *r, bool is_constant, fault *f) {
    entry *e = calloc(1, sizeof *e);
    if (!e) {
        succeeded(HAY_ERR_MEMORY, f);
        return NULL;
    }
    if (!list_compile(r, &e->compiled, f)) {
        free(e);
        return NULL;
    }
    e->holds = 2;
    e->is_constant = is_constant;
    for (size_t i = 0; i < c->count; i++) {
        c->entries[i]->age++;
    }
    c->memory += e->compiled.memory;
    while (c->count >= MOST_LISTS || (c->count >= SPARED_LISTS && c->memory > MOST_BYTES)) {
        evict(c);
    }
    c->entries[c->count++] = e;
    return e;
}

const list *cache_borrow(cache *c, request *r, bool is_constant, fault *f) {
    /* A long list is guessed from its first needles, and compared outside the lock. */
    enum { FIRST_NEEDLES = 8 };
    pthread_mutex_lock(&c->lock);
    entry *e = find_entry(c, r, FIRST_NEEDLES);
    pthread_mutex_unlock(&c->lock);
    if (e && list_serves(&e->compiled, r, SIZE_MAX)) {
        return &e->compiled;
    }
    if (e) {
        release_entry(e);
    }
    /* The other threads wait here, and then find what the first has compiled. */
    pthread_mutex_lock(&c->lock);
    e = find_entry(c, r, SIZE_MAX);
    e = e ? e : add_entry(c, r, is_constant, f);
    pthread_mutex_unlock(&c->lock);
    return e ? &e->compiled : NULL;
}
