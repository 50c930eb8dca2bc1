/* Reads the value of a flag that translates one character: X=Y, or X= for nothing. */
#ifndef READER_TRANSLATION_H
#define READER_TRANSLATION_H

#include <hayrake.h>

/* Adds the value to a list that has room for it. Returns what is wrong with it, or NULL. */
const char *add_translation(hay_translation *list, size_t *count, const char *value);

#endif
