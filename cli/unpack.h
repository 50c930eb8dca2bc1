/* A source of what another has compressed. That may be several members, as when logs were joined
 * with cat. Any other bytes after a member pass as they are, as with zcat -f. */
#ifndef CLI_UNPACK_H
#define CLI_UNPACK_H

#include "codecs.h"

typedef struct {
    source source;
    source *from;
    const decompressor *decompressor; /* of the member; NULL once other bytes have followed one */
    void *state;                      /* NULL between members */
    transfer transfer;
    uint8_t input[64 * 1024];
} unpack_source;

/* False if this build lacks the codec. */
bool unpack_source_init(unpack_source *u, codec compression, source *from);

/* It may also be given one that is all zeros. */
void unpack_source_end(unpack_source *u);

#endif
