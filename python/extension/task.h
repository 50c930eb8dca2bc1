/* A task is work that may run without the GIL. Now and then it takes the GIL back to let Python
 * handle signals, so that Ctrl-C can end it. */
#ifndef PYTHON_TASK_H
#define PYTHON_TASK_H

#include "buffer.h"

/* Taking the GIL back can mean waiting for another thread, so less work than this keeps it. */
enum { LONG_TEXT = 32 * 1024, LONG_NEEDLES = 1024 };

/* A task looks at the clock after so many bytes of text, or so many matches. A search may test and
 * reject hundreds of terms at each byte, and even then a piece takes well under a second. */
enum { PIECE_BYTES = 128 * 1024, PIECE_MATCHES = 64 * 1024 };

typedef struct {
    PyThreadState *state; /* NULL if it holds the GIL */
    double checked;       /* when it last handled signals; 0 at first */
    size_t ticks;
    enum { TASK_RUNNING, TASK_INTERRUPTED, TASK_OUT_OF_MEMORY } status;
} task;

static inline task task_begin(bool release_gil) {
    return (task){release_gil ? PyEval_SaveThread() : NULL, .status = TASK_RUNNING};
}

/* Takes the GIL back. False if the task has failed, and then an exception is set. */
static inline bool task_end(const task *t) {
    if (t->state) {
        PyEval_RestoreThread(t->state);
    }
    if (t->status == TASK_OUT_OF_MEMORY) {
        PyErr_NoMemory();
    }
    return t->status == TASK_RUNNING;
}

double seconds_now(void);

/* The next three return whether to go on. This one handles signals if it is time to. */
bool task_check(task *t);

static inline bool task_tick(task *t) {
    return ++t->ticks % PIECE_MATCHES != 0 || task_check(t);
}

/* Takes the result of a call that allocates. */
static inline bool task_has_memory(task *t, bool succeeded) {
    if (!succeeded) {
        t->status = TASK_OUT_OF_MEMORY;
    }
    return succeeded;
}

/* As hay_stream_feed, in pieces. */
bool task_feed(task *t, hay_stream *stream, const char *bytes, size_t len, hay_on_match on_match,
               void *context);

void task_search_in_pieces(task *t, const hay_searcher *compiled, const char *bytes, size_t len,
                           hay_on_match on_match, void *context);

/* As hay_searcher_each. The callback should call task_tick. */
static inline void task_search(task *t, const hay_searcher *compiled, const char *bytes, size_t len,
                               hay_on_match on_match, void *context) {
    if (len <= PIECE_BYTES) {
        hay_searcher_each(compiled, bytes, len, on_match, context);
    } else {
        task_search_in_pieces(t, compiled, bytes, len, on_match, context);
    }
}

#endif
