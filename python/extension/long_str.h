/* Searches a long str that is not ASCII. To encode all of it first would take new pages for the
 * copy, which cost more than the encoding and the search together, and a find would pay for text
 * that it never reads. So it is encoded a piece at a time, into one small buffer. */
#ifndef PYTHON_LONG_STR_H
#define PYTHON_LONG_STR_H

#include "task.h"

static inline bool is_long_str(PyObject *object) {
    return PyUnicode_Check(object) && PyUnicode_IS_COMPACT(object) && !PyUnicode_IS_ASCII(object) &&
           PyUnicode_GET_LENGTH(object) >= LONG_TEXT;
}

/* As task_search. The offsets count characters if `wants_offsets`, and else bytes. */
void task_search_str(task *t, const hay_searcher *compiled, PyObject *str, bool wants_offsets,
                     hay_on_match on_match, void *context);

#endif
