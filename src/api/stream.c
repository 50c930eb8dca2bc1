/* A stream is one scan, resumed over each chunk in turn. What the kernel is not done with at the
 * end of a chunk is kept in a buffer. A short chunk is appended to that. Of a long one only enough
 * is appended to get the scan across the boundary, and the rest is searched in place. After a tiny
 * one the kernel runs only if a match may end in it.
 *
 * With loose matching no length is sure to get the scan across. So all the text goes through the
 * buffer, and long units are cut short there (fold/holes.h). */
#include "api/settled.h"
#include "drivers/reselect.h"
#include "fold/holes.h"

struct hay_stream {
    const hay_searcher *searcher;
    const hay_engine *engine;
    hay_allocator allocator;
    hay_scan scan; /* between calls, its text is the buffer */
    bool stopped;
    size_t tiny;     /* the longest chunk that is checked for endings; 0 if the engine has none */
    uint64_t latest; /* the last bytes fed, as hay_endings takes them */
    bool latest_is_stale;
    /* The last answer of first_unsettled, so as not to try the same bytes again. hay_stream_settled
     * takes a const stream, and so that is written through the pointer. */
    uint64_t last_settled, *settled;
    hay_holes holes; /* for loose matching; else it has no arrays */
    size_t cut_len;  /* of the text that the scan was not done with, when that was last cut */
    size_t capacity; /* of the buffer, which has HAY_PADDING more */
    size_t size;     /* of the stream */
    uint8_t *buffer;
    hay_hole arrays[]; /* the holes' two, and after them the buffer */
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

/* With loose matching a chunk is copied in pieces of at least this size, which fit the nearest
 * cache. A scan keeps at most so many more folded bytes than the longest needle: those that a
 * filter needs.
 */
enum { LOOSE_PIECE = HAY_THRESHOLD(16 * 1024), LOOSE_MARGIN = HAY_FOLDED_KEY_REGION + 8 };

static void restart(hay_stream *stream) {
    hay_scan_init(&stream->scan, stream->buffer, 0, stream->engine->overlap);
    stream->scan.more = stream->scan.padded = true;
    stream->stopped = false;
    stream->last_settled = 0;
    if (stream->holes.all) {
        stream->scan.holes = &stream->holes;
        *stream->holes.all = (hay_hole){0, 0};
        stream->holes.count = 1;
        stream->cut_len = 0;
    }
}

HAY_INLINE bool run_stream(hay_stream *stream) {
    return hay_engine_run_to(stream->engine, &stream->scan, stream->scan.len);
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
     * as many have come in, and feeding one at a time stays linear. With loose matching, each
     * folded byte that is kept may be a unit, and have a gap before it. */
    const hay_pipeline *pipeline = &searcher->pipeline;
    const size_t units =
        searcher->matching.equivalence.is_loose ? 2 * (pipeline->longest_match + LOOSE_MARGIN) : 0;
    const size_t capacity = units > 0 ? 2 * units * HAY_LONGEST_CUT_UNIT + LOOSE_PIECE
                                      : 3 * pipeline->engine.longest + (size_t)2 * SHORT_CHUNK;
    const size_t size = sizeof(hay_stream) + 2 * units * sizeof(hay_hole) + capacity + HAY_PADDING;
    hay_stream *stream = pipeline->engine.longest <= SIZE_MAX / 4 + 1
                             ? hay_allocate_zeroed(&searcher->arena.allocator, size)
                             : NULL;
    if (!stream) {
        return HAY_ERR_MEMORY;
    }
    stream->size = size;
    stream->buffer = (uint8_t *)(stream->arrays + 2 * units);
    stream->holes = (hay_holes){units > 0 ? stream->arrays : NULL, stream->arrays + units, 0};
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
    return run_stream(stream);
}

static bool search_in_place(hay_stream *stream, const uint8_t *chunk, size_t len) {
    hay_scan *scan = &stream->scan;
    const size_t bridge = stream->engine->longest + stream->engine->context;
    if (scan->pos < scan->len + stream->engine->context) {
        if (!search_appended(stream, chunk, bridge)) {
            return false;
        }
        /* The bridge was long enough for the scan to move on into the chunk. */
        scan->len -= bridge;
        HAY_ASSERT(scan->pos >= scan->len + stream->engine->context);
    }
    hay_path_ran(HAY_PATH_CHUNK_IN_PLACE);
    scan->origin += scan->len;
    scan->pos -= scan->len;
    scan->text = chunk;
    scan->len = len;
    scan->padded = false;
    if (!run_stream(stream)) {
        return false;
    }
    keep_rest(stream);
    return true;
}

/* Each run folds the kept text again, so the long units in it are shortened whenever it has
 * doubled. */
static bool search_loosely(hay_stream *stream, const uint8_t *chunk, size_t len) {
    hay_scan *scan = &stream->scan;
    while (len > 0 && !stream->stopped) {
        keep_rest(stream);
        const size_t kept = scan->len - scan->pos;
        stream->cut_len = hay_min(stream->cut_len, kept);
        if (hay_path_ran_if(HAY_PATH_CUT_UNITS, kept > 2 * stream->cut_len + SHORT_CHUNK / 4 ||
                                                    scan->len + LOOSE_PIECE > stream->capacity)) {
            stream->cut_len =
                hay_cut_units(&stream->holes, &stream->searcher->matching.equivalence,
                              stream->buffer + scan->pos, kept, scan->origin + scan->pos);
            scan->len = scan->pos + stream->cut_len;
        }
        HAY_ASSERT(scan->len + LOOSE_PIECE <= stream->capacity);
        const size_t piece =
            hay_min(hay_min(len, stream->capacity - scan->len), LOOSE_PIECE + scan->len);
        memcpy(stream->buffer + scan->len, chunk, piece);
        scan->len += piece;
        chunk += piece;
        len -= piece;
        stream->stopped = !run_stream(stream);
    }
    return !stream->stopped;
}

/* The offset before which no occurrence starts that the inner engines are yet to find. */
static uint64_t first_unsettled(const hay_stream *stream) {
    const hay_scan *scan = &stream->scan;
    const uint64_t before = stream->last_settled;
    const size_t from = hay_scan_place_of(scan, before);
    /* A stream that has stopped reports nothing more, and its text may be the caller's chunk. */
    const size_t first =
        stream->stopped ? scan->len : hay_first_unsettled(stream->searcher, scan, from);
    HAY_ASSERT(first <= scan->len);
    const uint64_t settled = hay_uncut_offset(scan->holes, scan->origin + first);
    *stream->settled = settled > before ? settled : before;
    return *stream->settled;
}

static bool search_exactly(hay_stream *stream, const uint8_t *chunk, size_t len) {
    hay_scan *scan = &stream->scan;
    if (scan->len - scan->pos > stream->engine->longest) {
        /* Tiny chunks have piled up. They hold no match, but the buffer needs its room. */
        hay_path_ran(HAY_PATH_PILED_CHUNKS);
        run_stream(stream);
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

static HAY_NOINLINE bool search_chunk(hay_stream *stream, const uint8_t *chunk, size_t len) {
    hay_scan *scan = &stream->scan;
    const bool go_on =
        scan->holes ? search_loosely(stream, chunk, len) : search_exactly(stream, chunk, len);
    /* A kernel keeps more of the text than it has to, so it would end a merged run too late. */
    if (go_on && scan->merge.run.end > 0 && first_unsettled(stream) >= scan->merge.run.end) {
        stream->stopped = !hay_end_run(scan);
    }
    return !stream->stopped;
}

static HAY_NOINLINE bool search_buffer(hay_stream *stream) {
    stream->stopped = !run_stream(stream);
    return !stream->stopped;
}

/* An ending is no longer than any needle. So if one is under way, the scan has kept its bytes. */
static HAY_NOINLINE void reload_latest(hay_stream *stream) {
    const size_t len = stream->scan.len;
    for (size_t at = hay_sub_sat(len, QWORD_BYTES); at < len; at++) {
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
    const hay_match run = stream->scan.merge.run;
    return run.end > 0 && !stream->stopped ? run.start : first_unsettled(stream);
}

bool hay_stream_finish(hay_stream *stream, hay_on_match on_match, void *context) {
    hay_scan_to_callback(&stream->scan, on_match, context);
    stream->scan.more = false;
    const bool completed = !stream->stopped && run_stream(stream);
    restart(stream);
    return completed;
}

void hay_stream_free(hay_stream *stream) {
    if (stream) {
        const hay_allocator allocator = stream->allocator;
        hay_release(&allocator, stream, stream->size);
    }
}
