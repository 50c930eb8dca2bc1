/* A stream is one scan, resumed over each chunk in turn. What the kernel is not done with at the
 * end of a chunk is kept, and joined to the start of the next; the rest is searched in place. */
#include "api/searcher.h"

#include <stdlib.h>

struct hay_stream {
    const hay_engine *engine;
    hay_scan scan; /* between calls, its text is the buffer */
    bool stopped;
    size_t capacity;
    uint8_t buffer[];
};

/* Room for the history, as much of a chunk, and as much again: so bytes are moved down only after
 * as many have come in, and feeding one at a time stays linear. */
enum { CAPACITY_IN_HISTORIES = 3 };

static void restart(hay_stream *stream) {
    stream->scan = hay_engine_scan(stream->engine, stream->buffer, 0, NULL, NULL);
    stream->scan.more = true;
    stream->stopped = false;
}

hay_status hay_stream_new(const hay_searcher *searcher, hay_stream **out) {
    if (!out) {
        return HAY_ERR_ARGUMENT;
    }
    *out = NULL;
    if (!searcher) {
        return HAY_ERR_ARGUMENT;
    }
    const size_t capacity = CAPACITY_IN_HISTORIES * searcher->engine.history;
    hay_stream *stream = malloc(sizeof *stream + capacity);
    if (!stream) {
        return HAY_ERR_MEMORY;
    }
    stream->engine = &searcher->engine;
    stream->capacity = capacity;
    restart(stream);
    *out = stream;
    return HAY_OK;
}

/* Moves what the scan is not done with to the start of the buffer. */
static void keep_rest(hay_stream *stream) {
    hay_scan *scan = &stream->scan;
    scan->len -= scan->pos;
    memmove(stream->buffer, scan->text + scan->pos, scan->len);
    scan->text = stream->buffer;
    scan->origin += scan->pos;
    scan->pos = 0;
}

/* Most seams have no match, and for one needle a find says so sooner than a scan. */
static bool search_seam(const hay_engine *engine, hay_scan *scan) {
    if (engine->find &&
        !engine->find(engine->plan, scan->text + scan->pos, scan->len - scan->pos, NULL)) {
        hay_scan_seek(scan, hay_scan_starts(scan, engine->longest));
        return true;
    }
    return hay_engine_run(engine, scan);
}

static bool search_chunk(hay_stream *stream, const uint8_t *chunk, size_t len) {
    hay_scan *scan = &stream->scan;
    if (scan->pos < scan->len) {
        const size_t joined = hay_min(len, stream->engine->history);
        if (scan->len + joined > stream->capacity) {
            keep_rest(stream);
        }
        const size_t seam = scan->len;
        memcpy(stream->buffer + seam, chunk, joined);
        scan->len += joined;
        if (joined == len) {
            return hay_engine_run(stream->engine, scan);
        }
        if (!search_seam(stream->engine, scan)) {
            return false;
        }
        scan->len = seam; /* a whole needle's worth was joined, so the scan has passed the seam */
    }
    scan->origin += scan->len;
    scan->pos -= scan->len;
    scan->text = chunk;
    scan->len = len;
    if (!hay_engine_run(stream->engine, scan)) {
        return false;
    }
    keep_rest(stream);
    return true;
}

bool hay_stream_feed(hay_stream *stream, const void *chunk, size_t len, hay_on_match on_match,
                     void *context) {
    stream->scan.on_match = on_match;
    stream->scan.context = context;
    stream->stopped = stream->stopped || (len > 0 && !search_chunk(stream, chunk, len));
    return !stream->stopped;
}

bool hay_stream_finish(hay_stream *stream, hay_on_match on_match, void *context) {
    stream->scan.on_match = on_match;
    stream->scan.context = context;
    stream->scan.more = false;
    const bool completed = !stream->stopped && hay_engine_run(stream->engine, &stream->scan);
    restart(stream);
    return completed;
}

void hay_stream_free(hay_stream *stream) {
    free(stream);
}
