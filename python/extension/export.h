/* Lends a column's data by Arrow's PyCapsule interface. */
#ifndef PYTHON_EXPORT_H
#define PYTHON_EXPORT_H

#include "column.h"

/* The names of the interface's capsules. */
extern const char schema_name[], array_name[];

/* The capsules of a schema and an array. `requested` is None, or a schema's capsule. The data comes
 * in that representation if it has one such, and else in its own. Another number of fields is an
 * error. */
PyObject *export_capsules(column_data *data, PyObject *requested);

#endif
