#include "long_str.h"

#include "utf8.h"

/* A piece and its UTF-8 stay in the nearest caches. */
enum { PIECE_CHARS = 16 * 1024 };

typedef struct {
    buffer kept; /* the UTF-8 from `origin` on, which has not settled */
    uint64_t origin;
    char_counter counter;
    hay_on_match on_match;
    void *context;
} encoder;

static bool relay_in_chars(const hay_match *match, void *context) {
    encoder *e = context;
    const hay_match converted = in_chars(&e->counter, e->kept.bytes, e->origin, *match);
    return e->on_match(&converted, e->context);
}

/* `chars` is the number of all those that have been encoded. */
static void drop_before(encoder *e, uint64_t offset, size_t chars) {
    const size_t dropped = (size_t)(offset - e->origin);
    e->kept.len -= dropped;
    memmove(e->kept.bytes, e->kept.bytes + dropped, dropped ? e->kept.len : 0);
    e->origin = offset;
    if (e->counter.at < offset) {
        e->counter = (char_counter){offset, chars - count_chars(e->kept.bytes, e->kept.len)};
    }
}

void task_search_str(task *t, const hay_searcher *compiled, PyObject *str, bool wants_offsets,
                     hay_on_match on_match, void *context) {
    const size_t length = (size_t)PyUnicode_GET_LENGTH(str);
    const size_t width = PyUnicode_KIND(str);
    encoder e = {.on_match = on_match, .context = context};
    on_match = wants_offsets ? relay_in_chars : on_match;
    context = wants_offsets ? &e : context;
    hay_stream *stream = NULL;
    bool goes_on = task_has_memory(t, hay_stream_new(compiled, &stream) == HAY_OK);
    for (size_t done = 0; goes_on && done < length;) {
        const size_t count = Py_MIN(length - done, (size_t)PIECE_CHARS);
        if (!task_has_memory(t, buffer_reserve(&e.kept, most_utf8_bytes(width, count)))) {
            break;
        }
        char *piece = e.kept.bytes + e.kept.len;
        const char *chars = (const char *)PyUnicode_DATA(str) + done * width;
        const size_t len = (size_t)(encode_utf8(piece, chars, width, count) - piece);
        e.kept.len += len;
        done += count;
        goes_on = hay_stream_feed(stream, piece, len, on_match, context) &&
                  (done < length ? task_check(t) : hay_stream_finish(stream, on_match, context));
        if (goes_on && done < length) {
            drop_before(&e, wants_offsets ? hay_stream_settled(stream) : e.origin + e.kept.len,
                        done);
        }
    }
    hay_stream_free(stream);
    buffer_free(&e.kept);
}
