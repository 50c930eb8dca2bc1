/* A cursor is a scan that the caller keeps, and that writes its matches to the caller's array.
 *
 * Starting a kernel costs as much as several matches do. So for a caller that takes only a few at a
 * time, the cursor finds a batch ahead and hands them out from a buffer. */
#include "api/searcher.h"

/* Batches grow up to the buffer's size, and start again from 1 after a seek, which drops them. A
 * batch looks no further than this for more than its first match. */
enum { BUFFERED_MATCHES = 64, LOOKAHEAD_BYTES = HAY_THRESHOLD(512 * 1024) };

/* A cursor's state holds no pointer into itself, so that the caller can copy it. */
typedef struct HAY_MAY_ALIAS {
    size_t next, buffered; /* buffer[next, buffered) is yet to be handed out */
    size_t batch;
    const hay_engine *engine;
    hay_scan scan;
    hay_match buffer[BUFFERED_MATCHES];
} cursor_state;

_Static_assert(sizeof(cursor_state) <= sizeof(hay_cursor), "a cursor's size is part of the ABI");
_Static_assert(_Alignof(cursor_state) <= _Alignof(hay_cursor), "and so is its alignment");

HAY_INLINE cursor_state *state_of(hay_cursor *cursor) {
    return (cursor_state *)(void *)cursor;
}

void hay_cursor_init(hay_cursor *cursor, const hay_searcher *searcher, const void *text,
                     size_t len) {
    cursor_state *c = state_of(cursor);
    c->next = c->buffered = 0;
    c->batch = 1;
    c->engine = &searcher->pipeline.engine;
    hay_scan_init(&c->scan, text, len, c->engine->overlap);
}

void hay_cursor_seek(hay_cursor *cursor, size_t offset) {
    cursor_state *c = state_of(cursor);
    c->next = c->buffered = 0;
    c->batch = 1;
    hay_scan_seek(&c->scan, hay_min(offset, c->scan.len));
}

/* Fills the buffer from the text just ahead, which it passes off as the start of a stream. */
static void look_ahead(cursor_state *c) {
    hay_scan *scan = &c->scan;
    const size_t end =
        scan->pos + hay_min(scan->len - scan->pos, c->engine->longest + LOOKAHEAD_BYTES);
    hay_scan_to_array(scan, c->buffer, c->batch);
    hay_engine_run_to(c->engine, scan, end);
    c->next = 0;
    c->buffered = c->batch - scan->room;
    hay_path_ran_if(HAY_PATH_LOOK_AHEAD_CUT, end < scan->len && c->buffered == 0);
}

static size_t take_buffered(cursor_state *c, hay_match *out, size_t capacity) {
    size_t taken = 0;
    while (taken < capacity && c->next < c->buffered) {
        out[taken++] = c->buffer[c->next++];
    }
    return taken;
}

static HAY_NOINLINE size_t take_any(cursor_state *c, hay_match *out, size_t capacity) {
    size_t taken = take_buffered(c, out, capacity);
    if (taken == capacity) {
        return taken;
    }
    if (capacity - taken < c->batch && capacity < BUFFERED_MATCHES / 2 &&
        hay_path_taken(HAY_PATH_LOOK_AHEAD, true)) {
        look_ahead(c);
        taken += take_buffered(c, out + taken, capacity - taken);
    }
    c->batch = hay_min(4 * c->batch, BUFFERED_MATCHES);
    return taken < capacity
               ? taken + hay_engine_fill(c->engine, &c->scan, out + taken, capacity - taken)
               : taken;
}

size_t hay_cursor_next(hay_cursor *cursor, hay_match *out, size_t capacity) {
    cursor_state *c = state_of(cursor);
    if (HAY_LIKELY(capacity == 1 && c->next < c->buffered)) {
        *out = c->buffer[c->next++];
        return 1;
    }
    return take_any(c, out, capacity);
}
