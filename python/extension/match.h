/* Gathers the library's matches without the GIL, and then turns them into Match objects. */
#ifndef PYTHON_MATCH_H
#define PYTHON_MATCH_H

#include "text.h"

/* A list starts with room on the stack for this many. */
enum { STACK_MATCHES = 64 };

typedef struct {
    task *task;
    buffer all; /* of hay_match */
} match_list;

/* A hay_on_match that appends to a match_list. */
bool gather(const hay_match *match, void *list);

static inline size_t match_count(const match_list *list) {
    return list->all.len / sizeof(hay_match);
}

static inline hay_match *match_at(const match_list *list, size_t i) {
    return (hay_match *)(void *)list->all.bytes + i;
}

/* Converts their offsets, as in_chars does. */
void convert_offsets(const match_list *list, char_counter *counter, const char *bytes,
                     uint64_t origin);

PyObject *new_match(const searcher *s, hay_match match);

PyObject *new_match_list(const searcher *s, const match_list *list);

#endif
