/* The type Column: the answer for a column's rows, in Arrow's layout. It lends itself to any Arrow
 * library without a copy. */
#ifndef PYTHON_COLUMN_H
#define PYTHON_COLUMN_H

#include "text.h"

#include <hayrake/arrow.h>
#include <stdatomic.h>

typedef enum { OF_BOOLS, OF_INTEGERS, OF_STRINGS, OF_BINARIES, OF_MATCHES } column_kind;

/* The buffers of the first four kinds. Matches have one of int64_t for each of their fields. */
enum { VALIDITY, ITEMS, DATA, MATCH_FIELDS = 4 };

/* It has its own reference count, since a library may release an array from any thread, without the
 * GIL. */
typedef struct {
    atomic_size_t references;
    column_kind kind;
    size_t rows;
    buffer buffers[MATCH_FIELDS];
} column_data;

column_data *column_data_new(column_kind kind);
void column_data_release(column_data *data);

/* Takes the reference to the data. */
PyObject *new_column(const module_state *module, column_data *data);

/* The names of the capsules in Arrow's PyCapsule interface. */
extern const char schema_name[], array_name[];

#endif
