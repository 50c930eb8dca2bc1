/* A source that gives text in an encoding that the user has named as UTF-8, by iconv. An invalid
 * byte becomes U+FFFD. */
#ifndef CLI_CONVERT_H
#define CLI_CONVERT_H

#include "reader/source.h"

#include <iconv.h>

typedef struct {
    source source;
    source *from; /* NULL unless it is in use */
    iconv_t converter;
    size_t unit;      /* how many bytes to skip where they are invalid */
    bool is_at_start; /* where a byte-order mark is dropped */
    size_t next, len; /* the bytes of `input` in [next, len) are yet to be converted */
    char input[16 * 1024];
} convert_source;

/* The name "none" asks for the bytes as they are, even if they are compressed. */
bool is_no_encoding(const char *name);

bool is_known_encoding(const char *name);

/* Returns the source to read: its own, or `from` if the encoding is UTF-8. */
source *convert_source_init(convert_source *c, const char *encoding, source *from);

/* It may also be given one that is all zeros. */
void convert_source_end(convert_source *c);

#endif
