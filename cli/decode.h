/* A reader with all the command's decoders: for compression, and for an encoding that is named. */
#ifndef CLI_DECODE_H
#define CLI_DECODE_H

#include "convert.h"
#include "reader/reader.h"
#include "unpack.h"

/* Start from all zeros. It can then serve one file after another. */
typedef struct {
    reader reader; /* first, so that a pointer to it is one to this */
    unpack_source unpacked;
    convert_source converted;
} decoder;

/* Returns the source of the file's text. `encoding` may be NULL. Unless it is a list, a file in a
 * format that is not decoded gives its bytes, and leaves the reader's `advice` set. */
source *start_decoding(decoder *d, int descriptor, const char *name, const char *encoding,
                       bool is_list);

void end_decoding(decoder *d);

#endif
