#include "gunzip.h"

#include <zlib.h>

typedef struct {
    source source;
    source *from;
    z_stream zlib;
    bool in_member; /* a file may have several, as when logs were joined with cat */
    uint8_t input[64 * 1024];
} gzip_source;

/* Is there more to unpack? Zeros after a member are padding, as tape archives have. */
static bool has_input(gzip_source *g) {
    z_stream *z = &g->zlib;
    do {
        if (z->avail_in == 0) {
            z->next_in = g->input;
            z->avail_in = (uInt)source_read(g->from, g->input, sizeof g->input);
            if (z->avail_in == 0) {
                return false;
            }
        }
        for (; !g->in_member && z->avail_in > 0 && *z->next_in == 0; z->avail_in--) {
            z->next_in++;
        }
    } while (z->avail_in == 0);
    return true;
}

static size_t fill(source *self, uint8_t *out, size_t capacity) {
    gzip_source *g = (gzip_source *)self;
    z_stream *z = &g->zlib;
    z->next_out = out;
    z->avail_out = (uInt)(capacity < INT_MAX ? capacity : INT_MAX);
    while (!self->fault && z->avail_out > 0) {
        /* zlib may have output left even when it has taken all its input. */
        const int status = g->in_member ? inflate(z, Z_NO_FLUSH) : Z_BUF_ERROR;
        if (status == Z_STREAM_END) {
            g->in_member = false;
            inflateReset(z);
        } else if (status == Z_BUF_ERROR) {
            if (z->next_out > out && !self->never_waits) {
                break;
            }
            if (!has_input(g)) {
                const bool is_truncated = g->in_member && !g->from->fault;
                self->fault = is_truncated ? "its gzip data is truncated" : g->from->fault;
                break;
            }
            g->in_member = true;
        } else if (status != Z_OK) {
            self->fault = status == Z_MEM_ERROR ? strerror(ENOMEM) : "its gzip data is damaged";
        }
    }
    return (size_t)(z->next_out - out);
}

source *gunzip(source *from) {
    enum { GZIP_ONLY = 16 }; /* added to the window bits, it makes zlib expect a gzip header */
    static gzip_source g;
    if (g.zlib.state ? inflateReset(&g.zlib) != Z_OK
                     : inflateInit2(&g.zlib, GZIP_ONLY + MAX_WBITS) != Z_OK) {
        return NULL;
    }
    g.source = (source){fill, .never_waits = from->never_waits};
    g.from = from;
    g.in_member = false;
    g.zlib.avail_in = 0;
    return &g.source;
}
