/* Reads a caller's column as a series of Arrow arrays. A list is copied into such arrays. Any other
 * column lends its own, by Arrow's PyCapsule interface: one array, or a stream of them. */
#ifndef PYTHON_BATCHES_H
#define PYTHON_BATCHES_H

#include "column.h"

typedef struct batch_reader batch_reader;

struct batch_reader {
    /* Runs without the GIL. With a NULL schema, all the array's rows are null. */
    hay_status (*take)(batch_reader *self, const struct ArrowSchema *schema,
                       const struct ArrowArray *array);
    /* What the rows must be, or EITHER_KIND. It is then set to what they are. */
    text_kind kind;
    task task;
};

bool read_list(batch_reader *reader, PyObject *list);

/* A table with one column counts as that column. */
bool read_arrow(batch_reader *reader, PyObject *column);

#endif
