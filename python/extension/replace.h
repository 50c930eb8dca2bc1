/* Replacing: a Replacer's table, and the splicing of a text, which need no GIL. */
#ifndef PYTHON_REPLACE_H
#define PYTHON_REPLACE_H

#include "match.h"

typedef struct {
    PyObject base;
    searcher *searcher;
    PyObject *replacements; /* a tuple of exact str or exact bytes */
    hay_needle *table;      /* their bytes, which lie after it in the same block */
} replacer;

/* Copies a text with its matches replaced. Offsets are those of the whole text, of which `bytes`
 * has the part from `origin` on. */
typedef struct {
    task *task;
    const hay_needle *table;
    size_t step; /* 1 if each needle has an entry in the table, and 0 if they share one */
    const char *bytes;
    uint64_t origin, copied;
    buffer *out;
} splicer;

/* Copies the text up to an offset. These two return whether to go on. */
static inline bool splice_to(splicer *s, uint64_t offset) {
    /* Matches can overlap if the text is changed meanwhile, as a shared mapping may be. */
    const uint64_t from = Py_MIN(s->copied, offset);
    s->copied = offset;
    return task_has_memory(
        s->task, buffer_append(s->out, s->bytes + (from - s->origin), (size_t)(offset - from)));
}

/* A hay_on_match. */
bool splice_match(const hay_match *match, void *context);

/* Takes a table with one entry or, if `step` is 1, with one for each needle. */
PyObject *replace_by_table(const searcher *s, PyObject *object, const text *t,
                           const hay_needle *table, size_t step);

/* False, with an exception, in the mode that has no result. */
bool can_replace(const searcher *s);

/* A Stream that gives matches, or if `r` is not NULL, the replaced text. */
PyObject *new_stream(searcher *s, replacer *r);

#endif
