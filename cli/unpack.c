#include "unpack.h"

#include <assert.h>
#include <errno.h>

/* No format needs more of its first bytes to be told. */
enum { LONGEST_SIGNATURE = 10 };

static size_t unread(const unpack_source *u) {
    return (size_t)(u->transfer.in_end - u->transfer.in);
}

/* Adds to the unread input, which must be short. False at its end. */
static bool read_more(unpack_source *u) {
    const size_t kept = unread(u);
    memmove(u->input, u->transfer.in, kept);
    const size_t added = source_read(u->from, u->input + kept, sizeof u->input - kept);
    u->transfer.in = u->input;
    u->transfer.in_end = u->input + kept + added;
    return added > 0;
}

/* Finds out what follows a member. Zeros are padding, as tape archives and xz have. False if
 * nothing does. */
static bool start_next(unpack_source *u) {
    do {
        while (unread(u) > 0 && *u->transfer.in == 0) {
            u->transfer.in++;
        }
    } while (unread(u) < LONGEST_SIGNATURE && read_more(u));
    if (unread(u) == 0) {
        return false;
    }
    const packed_format *format = packed_format_in(u->transfer.in, unread(u));
    u->decompressor = format ? decompressor_for(format->codec) : NULL;
    if (u->decompressor && !(u->state = u->decompressor->start_member())) {
        u->source.fault = strerror(ENOMEM);
    } else if (format && !u->decompressor) {
        u->source.fault = format->advice;
    }
    return !u->source.fault;
}

static bool pass_on(unpack_source *u) {
    transfer *t = &u->transfer;
    if (unread(u) == 0 && !read_more(u)) {
        return false;
    }
    for (; t->in < t->in_end && t->out < t->out_end; t->in++) {
        *t->out++ = *t->in;
        if (is_control(*t->in)) {
            u->source.doubt =
                "has binary data after what is compressed, which may be a damaged part";
        }
    }
    return true;
}

/* False if it can do no more with the input so far. */
static bool decompress(unpack_source *u) {
    const transfer before = u->transfer;
    const step_result result = u->decompressor->step(u->state, &u->transfer);
    if (result == STEP_ENDS_MEMBER) {
        unpack_source_end(u);
    } else if (result != STEP_GOES_ON) {
        u->source.fault = result == STEP_LACKS_MEMORY ? strerror(ENOMEM) : u->decompressor->damaged;
    }
    return result != STEP_GOES_ON || unread(u) > 0 || u->transfer.out > before.out;
}

static size_t fill(source *self, uint8_t *out, size_t capacity) {
    unpack_source *u = (unpack_source *)self;
    u->transfer.out = out;
    u->transfer.out_end = out + capacity;
    for (bool goes_on = true; goes_on && !self->fault && u->transfer.out < u->transfer.out_end;) {
        assert(u->decompressor || !u->state);
        if (u->state && decompress(u)) {
            continue;
        }
        if (u->transfer.out > out && !self->never_waits) {
            break;
        }
        goes_on = u->state ? read_more(u) : u->decompressor ? start_next(u) : pass_on(u);
        if (!goes_on && !self->fault) {
            assert(u->decompressor || !u->state);
            self->fault = u->state && !u->from->fault ? u->decompressor->truncated : u->from->fault;
        }
    }
    return (size_t)(u->transfer.out - out);
}

bool unpack_source_init(unpack_source *u, codec compression, source *from) {
    u->source = (source){fill, .never_waits = from->never_waits};
    u->from = from;
    u->decompressor = decompressor_for(compression);
    u->transfer.in = u->transfer.in_end = u->input;
    return u->decompressor != NULL;
}

void unpack_source_end(unpack_source *u) {
    if (u->state) {
        u->decompressor->end_member(u->state);
        u->state = NULL;
    }
}
