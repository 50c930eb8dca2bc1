/* Keeps compiled lists for all the threads of a database. DuckDB's stable API tells a function
 * nothing of its query, and hands it the list with every batch, so lists are known by content. */
#ifndef HAY_SQL_CACHE_H
#define HAY_SQL_CACHE_H

#include "list.h"

typedef struct cache cache;

/* NULL if there is no memory. It is freed when each hold, and this first one, has been released. */
cache *cache_new(void);
cache *cache_hold(cache *c);
void cache_release(void *held);

/* The list for the request, compiled if need be, or NULL with a fault. Give it back after use.
 * `is_constant` says that a whole batch shares it, so it is likely to be needed again. */
const list *cache_borrow(cache *c, request *r, bool is_constant, fault *f);
void cache_give_back(const list *borrowed);

#endif
