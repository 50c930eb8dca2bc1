/* The decompressors, behind one interface. Each is there only if its library was at the build. */
#ifndef CLI_CODECS_H
#define CLI_CODECS_H

#include "reader/formats.h"

/* A step moves each pointer past what it has read or written. */
typedef struct {
    uint8_t *in, *in_end;
    uint8_t *out, *out_end;
} transfer;

typedef enum { STEP_GOES_ON, STEP_ENDS_MEMBER, STEP_FINDS_DAMAGE, STEP_LACKS_MEMORY } step_result;

/* A member is what one run of the compressor has written. A file may have several. */
typedef struct {
    const char *truncated, *damaged; /* its faults */
    void *(*start_member)(void);     /* NULL if memory runs out */
    step_result (*step)(void *state, transfer *t);
    void (*end_member)(void *state);
} decompressor;

/* NULL if this build lacks it. */
const decompressor *decompressor_for(codec compression);

#endif
