#include "task.h"

#include <time.h>

/* Taking the GIL from a busy thread takes 5 ms, so the checks cost at most 5% of the time. */
#define SECONDS_BETWEEN_CHECKS 0.1

double seconds_now(void) {
    struct timespec now = {0};
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

bool task_check(task *t) {
    const double now = seconds_now();
    t->checked = t->checked > 0 ? t->checked : now;
    /* The clock may have been set back. */
    if (t->status == TASK_RUNNING && fabs(now - t->checked) >= SECONDS_BETWEEN_CHECKS) {
        if (t->state) {
            PyEval_RestoreThread(t->state);
        }
        t->status = PyErr_CheckSignals() == 0 ? TASK_RUNNING : TASK_INTERRUPTED;
        t->state = t->state ? PyEval_SaveThread() : NULL;
        t->checked = now;
    }
    return t->status == TASK_RUNNING;
}

bool task_feed(task *t, hay_stream *stream, const char *bytes, size_t len, hay_on_match on_match,
               void *context) {
    for (; len > PIECE_BYTES; bytes += PIECE_BYTES, len -= PIECE_BYTES) {
        if (!hay_stream_feed(stream, bytes, PIECE_BYTES, on_match, context) || !task_check(t)) {
            return false;
        }
    }
    return hay_stream_feed(stream, bytes, len, on_match, context);
}

void task_search_in_pieces(task *t, const hay_searcher *compiled, const char *bytes, size_t len,
                           hay_on_match on_match, void *context) {
    hay_stream *stream = NULL;
    if (task_has_memory(t, hay_stream_new(compiled, &stream) == HAY_OK) &&
        task_feed(t, stream, bytes, len, on_match, context)) {
        hay_stream_finish(stream, on_match, context);
    }
    hay_stream_free(stream);
}
