/* The steps of compiling a searcher that saving takes again. */
#ifndef PYTHON_COMPILE_H
#define PYTHON_COMPILE_H

#include "needles.h"

/* Describes the searcher to the library. Returns the array that `out` points at, which the caller
 * frees with PyMem_Free. */
void *make_spec(searcher *s, hay_save_spec *out);

/* Raises the exception for a failure to compile the spec. True for HAY_OK. */
bool check_compiled(const searcher *s, hay_status status, const hay_save_spec *spec);

#endif
