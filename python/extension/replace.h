/* Replacing: a Replacer's table, and the splicing of a text, which need no GIL. */
#ifndef PYTHON_REPLACE_H
#define PYTHON_REPLACE_H

#include "match.h"

/* A table of replacements is one block, which is saved as it is. For each needle, and then once
 * more, it has a little-endian offset of 8 bytes. Those bound the replacements, which follow. */
static inline uint64_t table_offset(const char *table, size_t index) {
    const uint8_t *at = (const uint8_t *)table + 8 * index;
    return at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 | (uint64_t)at[3] << 24 |
           (uint64_t)at[4] << 32 | (uint64_t)at[5] << 40 | (uint64_t)at[6] << 48 |
           (uint64_t)at[7] << 56;
}

static inline hay_needle table_entry(const char *table, size_t index) {
    const uint64_t begin = table_offset(table, index);
    return (hay_needle){table + begin, (size_t)(table_offset(table, index + 1) - begin)};
}

typedef struct {
    PyObject base;
    searcher *searcher;
    Py_buffer table;
    text_kind kind; /* of the texts that it takes */
} replacer;

/* A table of the searcher's own needles, which lasts as long as that does. */
const char *needle_table_of(searcher *s);

/* A result starts with room on the stack for this many bytes. */
enum { STACK_BYTES = 2048 };

/* Copies a text with its matches replaced. Offsets are those of the whole text, of which `bytes`
 * has the part from `origin` on. */
typedef struct {
    task *task;
    const char *table;
    hay_needle only; /* the replacement for every needle, if the table is NULL */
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

/* `t` is borrowed from `object`, which is returned if nothing matches. `table` and `only` are as in
 * a splicer. */
PyObject *replace_by_table(const searcher *s, PyObject *object, const text *t, const char *table,
                           hay_needle only);

/* False, with an exception, for a searcher whose matches overlap. */
bool can_replace(const searcher *s);

/* False, with an exception, unless `count` replacements are one for each needle. */
bool has_one_for_each(const searcher *s, Py_ssize_t count);

/* A Stream that gives matches, or if `r` is not NULL, the replaced text. */
PyObject *new_stream(searcher *s, replacer *r);

#endif
