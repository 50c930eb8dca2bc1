/* The options of loose matching, as Python gives them and sees them. */
#ifndef PYTHON_LOOSE_H
#define PYTHON_LOOSE_H

#include "extension.h"

/* Gives the searcher's options the flags in `loose`, and a mapping's translation, which may be
 * None. */
bool set_loose(searcher *s, hay_loose loose, PyObject *translate);

/* A new dict from each translated character to another, or to None. */
PyObject *translation_of(const searcher *s);

#endif
