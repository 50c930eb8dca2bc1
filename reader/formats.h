/* Tells the formats whose text cannot be searched as it lies, by their first bytes. */
#ifndef READER_FORMATS_H
#define READER_FORMATS_H

#include "source.h"

typedef enum { GZIP, ZSTD, XZ, BZIP2, NO_CODEC } codec;

typedef struct {
    codec codec;
    const char *advice; /* for a program that cannot unpack it */
} packed_format;

/* NULL for any other bytes. It waits for more of them only while those so far fit a format. */
const packed_format *packed_format_of(source *s);

/* The same for some bytes at hand. */
const packed_format *packed_format_in(const uint8_t *bytes, size_t len);

/* The format whose byte-order mark the source starts with, or NULL. */
const wide_format *marked_format_of(source *s);

#endif
