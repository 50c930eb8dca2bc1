/* Takes in a caller's needles, terms and replacements, and names the one that is wrong. */
#ifndef PYTHON_NEEDLES_H
#define PYTHON_NEEDLES_H

#include "text.h"

/* A tuple of exact str, exact bytes or Term. Sets *kind, unless there are none. */
PyObject *keep_needles(PyObject *given, const module_state *module, text_kind *kind);

/* A tuple of exact str or exact bytes, and one of those. */
PyObject *keep_replacements(PyObject *given, text_kind *kind);
PyObject *keep_replacement(PyObject *given, text_kind kind);

/* The rows of a column as a new sequence, or else a new reference to what is given. */
PyObject *rows_of(PyObject *given);

/* The bytes of one of those, which live as long as it does. */
bool bytes_of(PyObject *string, const char *what, Py_ssize_t index, hay_needle *out);

/* The same for a needle that may be a Term. It also checks that the options allow it. */
bool read_term(const searcher *s, Py_ssize_t index, hay_term *out);

#endif
