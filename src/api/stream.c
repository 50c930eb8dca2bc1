/* A stream is one scan, resumed over each chunk in turn. What the kernel is not done with at the
 * end of a chunk is kept in a buffer. A short chunk is appended to that. Of a long one only enough
 * is appended to get the scan across the boundary, and the rest is searched in place. After a tiny
 * one the kernel runs only if a match may end in it. */
#include "api/settled.h"

struct hay_stream {
    const hay_searcher *searcher;
    const hay_engine *engine;
    hay_allocator allocator;
    hay_scan scan; /* between calls, its text is the buffer */
    bool stopped;
    size_t tiny;     /* the longest chunk that is checked for endings; 0 if the engine has none */
    uint64_t latest; /* the last bytes fed, as hay_endings takes them */
    bool latest_is_stale;
    /* hay_stream_settled keeps its last answer, so as not to try the same bytes again. It takes a
     * const stream, and so writes that through the pointer. */
    uint64_t last_settled, *settled;
    size_t capacity;
    uint8_t buffer[]; /* with HAY_PADDING more than the capacity */
};

/* Copying a chunk this short costs less than a second run of the kernel: `pieces
 * stream/6-alerts/400`. */
enum { SHORT_CHUNK = HAY_THRESHOLD(512) };

/* If nothing is kept from the last chunk, a search in place takes only one run too. Then a chunk is
 * copied only if it is shorter than a vector. */
enum { SHORT_LONE_CHUNK = HAY_THRESHOLD(31) };

/* Up to these lengths, looking for an ending at each byte costs less than a run of the kernel:
 * `pieces stream/word/1` and `stream/6-alerts/16`. */
enum { TINY_FOR_PER_NEEDLE = 6, TINY_FOR_PER_SET = 20 };

static void restart(hay_stream *stream) {
    hay_scan_init(&stream->scan, stream->buffer, 0, stream->engine->overlap);
    stream->scan.more = stream->scan.padded = true;
    stream->stopped = false;
    stream->last_settled = 0;
}

HAY_INLINE bool run(hay_stream *stream) {
    return hay_engine_run_to(stream->engine, &stream->scan, stream->scan.len);
}

static size_t size_for(size_t capacity) {
    return sizeof(hay_stream) + capacity + HAY_PADDING;
}

hay_status hay_stream_new(const hay_searcher *searcher, hay_stream **out) {
    if (!out) {
        return HAY_ERR_ARGUMENT;
    }
    *out = NULL;
    if (!searcher) {
        return HAY_ERR_ARGUMENT;
    }
    /* Room for what is kept, for a chunk, and for as much again: so bytes are moved down only after
     * as many have come in, and feeding one at a time stays linear. */
    const size_t capacity = 3 * searcher->pipeline.engine.longest + (size_t)2 * SHORT_CHUNK;
    hay_stream *stream = searcher->pipeline.engine.longest <= SIZE_MAX / 4 + 1
                             ? hay_allocate_zeroed(&searcher->arena.allocator, size_for(capacity))
                             : NULL;
    if (!stream) {
        return HAY_ERR_MEMORY;
    }
    stream->searcher = searcher;
    stream->engine = &searcher->pipeline.engine;
    stream->settled = &stream->last_settled;
    stream->allocator = searcher->arena.allocator;
    stream->capacity = capacity;
    if (searcher->endings.bits) {
        stream->tiny = searcher->pipeline.engine.single ? TINY_FOR_PER_NEEDLE : TINY_FOR_PER_SET;
    }
    restart(stream);
    *out = stream;
    return HAY_OK;
}

/* Moves what the scan is not done with, and its context, to the start of the buffer. */
static void keep_rest(hay_stream *stream) {
    hay_scan *scan = &stream->scan;
    const size_t dropped = hay_sub_sat(scan->pos, stream->engine->context);
    scan->len -= dropped;
    HAY_ASSERT(scan->len <= stream->capacity);
    if (scan->len > 0) {
        memmove(stream->buffer, scan->text + dropped, scan->len);
    }
    scan->text = stream->buffer;
    scan->padded = true;
    scan->origin += dropped;
    scan->pos -= dropped;
}

HAY_INLINE bool search_appended(hay_stream *stream, const uint8_t *bytes, size_t len) {
    hay_scan *scan = &stream->scan;
    if (scan->len + len > stream->capacity) {
        keep_rest(stream);
    }
    HAY_ASSERT(scan->text == stream->buffer && scan->len + len <= stream->capacity);
    memcpy(stream->buffer + scan->len, bytes, len);
    scan->len += len;
    return run(stream);
}

static bool search_in_place(hay_stream *stream, const uint8_t *chunk, size_t len) {
    hay_scan *scan = &stream->scan;
    const size_t bridge = stream->engine->longest + stream->engine->context;
    if (scan->pos < scan->len + stream->engine->context) {
        if (!search_appended(stream, chunk, bridge)) {
            return false;
        }
        /* With that much more text, the scan has moved on into the chunk. */
        scan->len -= bridge;
        HAY_ASSERT(scan->pos >= scan->len + stream->engine->context);
    }
    hay_path_ran(HAY_PATH_CHUNK_IN_PLACE);
    scan->origin += scan->len;
    scan->pos -= scan->len;
    scan->text = chunk;
    scan->len = len;
    scan->padded = false;
    if (!run(stream)) {
        return false;
    }
    keep_rest(stream);
    return true;
}

static HAY_NOINLINE bool search_chunk(hay_stream *stream, const uint8_t *chunk, size_t len) {
    hay_scan *scan = &stream->scan;
    if (scan->len - scan->pos > stream->engine->longest) {
        /* Tiny chunks have piled up. They hold no match, but the buffer needs its room. */
        hay_path_ran(HAY_PATH_PILED_CHUNKS);
        run(stream);
    }
    stream->latest_is_stale = true;
    const bool keeps_nothing = stream->engine->single && scan->pos == scan->len;
    const size_t most_appended =
        keeps_nothing ? SHORT_LONE_CHUNK : stream->engine->longest + SHORT_CHUNK;
    stream->stopped = hay_path_ran_if(HAY_PATH_APPENDED_CHUNK, len <= most_appended)
                          ? !search_appended(stream, chunk, len)
                          : !search_in_place(stream, chunk, len);
    return !stream->stopped;
}

static HAY_NOINLINE bool search_buffer(hay_stream *stream) {
    stream->stopped = !run(stream);
    return !stream->stopped;
}

/* An ending is no longer than any needle. So if one is under way, the scan has kept its bytes. */
static HAY_NOINLINE void reload_latest(hay_stream *stream) {
    const size_t len = stream->scan.len;
    for (size_t at = hay_sub_sat(len, WORD_BYTES); at < len; at++) {
        stream->latest = hay_endings_shift_in(stream->latest, stream->buffer[at]);
    }
    stream->latest_is_stale = false;
}

bool hay_stream_feed(hay_stream *stream, const void *chunk, size_t len, hay_on_match on_match,
                     void *context) {
    hay_scan *scan = &stream->scan;
    if (len == 0 || stream->stopped) {
        return !stream->stopped;
    }
    hay_scan_to_callback(scan, on_match, context);
    /* A kernel that waits may hold back a match, which any byte can make certain. */
    if (len > stream->tiny || scan->waits || scan->len + len > stream->capacity ||
        !hay_path_taken(HAY_PATH_TINY_CHUNK, true)) {
        return search_chunk(stream, chunk, len);
    }
    if (HAY_UNLIKELY(stream->latest_is_stale)) {
        reload_latest(stream);
    }
    const hay_endings endings = stream->searcher->endings;
    uint8_t *end = stream->buffer + scan->len;
    uint64_t latest = stream->latest;
    bool may_end = false;
    scan->len += len;
    for (size_t i = 0; i < len; i++) {
        end[i] = ((const uint8_t *)chunk)[i];
        latest = hay_endings_shift_in(latest, end[i]);
        may_end |= hay_endings_may_end(&endings, latest);
    }
    stream->latest = latest;
    return !may_end || search_buffer(stream);
}

uint64_t hay_stream_settled(const hay_stream *stream) {
    const hay_scan *scan = &stream->scan;
    const uint64_t before = stream->last_settled;
    const size_t from = before > scan->origin ? (size_t)(before - scan->origin) : 0;
    /* A stream that has stopped reports nothing more, and its text may be the caller's chunk. */
    const size_t first =
        stream->stopped ? scan->len : hay_first_unsettled(stream->searcher, scan, from);
    HAY_ASSERT(first <= scan->len && from <= scan->len);
    *stream->settled = scan->origin + hay_max(first, from);
    return *stream->settled;
}

bool hay_stream_finish(hay_stream *stream, hay_on_match on_match, void *context) {
    hay_scan_to_callback(&stream->scan, on_match, context);
    stream->scan.more = false;
    const bool completed = !stream->stopped && run(stream);
    restart(stream);
    return completed;
}

void hay_stream_free(hay_stream *stream) {
    if (stream) {
        const hay_allocator allocator = stream->allocator;
        hay_release(&allocator, stream, size_for(stream->capacity));
    }
}
