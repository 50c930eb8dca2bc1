/* Reads a caller's column as a series of Arrow arrays. A list is copied into such arrays. Any other
 * column lends its own, by Arrow's PyCapsule interface: one array, or a stream of them. */
#ifndef PYTHON_BATCHES_H
#define PYTHON_BATCHES_H

#include "export.h"

typedef struct batch_reader batch_reader;

struct batch_reader {
    /* Runs without the GIL. With a NULL schema, all the array's rows are null. An array of a
     * dictionary's indices comes whole, and any other in slices that are soon done. */
    hay_status (*take)(batch_reader *self, const struct ArrowSchema *schema,
                       const struct ArrowArray *array);
    /* What the rows must be, or EITHER_KIND. It is then set to what they are. */
    text_kind kind;
    task task;
};

/* No array has so many rows that their size in bytes overflows. */
static inline bool is_possible(const struct ArrowArray *array) {
    const uint64_t most = PY_SSIZE_T_MAX / 64;
    return array && array->release && (uint64_t)array->length < most &&
           (uint64_t)array->offset < most;
}

/* A row is null if it is None, or what pandas has for a missing string: NaN or NA. */
bool read_list(batch_reader *reader, PyObject *list);

/* A table with one column counts as that column. */
bool read_arrow(batch_reader *reader, PyObject *column);

#endif
