/* A source that gives UTF-16 or UTF-32 as UTF-8. An invalid unit becomes U+FFFD. */
#ifndef READER_WIDE_H
#define READER_WIDE_H

#include "source.h"

typedef struct {
    source source;
    source *from;
    const wide_format *format;
    /* How many of the last bytes could be text of single bytes, and of those how many are ASCII.
     * Programs that append to a log often write such text after UTF-16. */
    size_t narrow_run, ascii_run;
    size_t since_line_feed; /* the bytes after the last 0x0A */
    size_t next, len;       /* the bytes of `units` in [next, len) are yet to be converted */
    uint8_t units[16 * 1024];
} wide_source;

void wide_source_init(wide_source *wide, source *from, const wide_format *format);

#endif
