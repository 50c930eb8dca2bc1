/* Feeds a file to a stream, for the two examples. ../reader has what reads and checks the file. */
#ifndef EXAMPLES_STREAM_FILE_H
#define EXAMPLES_STREAM_FILE_H

#include "../reader/mismatch.h"
#include "../reader/reader.h"

#include <errno.h>

/* Prints an error, and returns the exit status for it. */
static inline int complain(const char *program, const char *subject, const char *cause) {
    fprintf(stderr, "%s: %s: %s\n", program, subject, cause);
    return 2;
}

/* `print` returns false only if it cannot write. The output is flushed after each chunk, so that
 * matches show as they arrive from a pipe. Returns 0, or 2 after an error. */
static inline int stream_file(const char *path, const hay_searcher *searcher, hay_on_match print,
                              void *context, mismatch_check *check) {
    static uint8_t chunk[64 * 1024];
    hay_stream *stream = NULL;
    const int descriptor = open_input(path);
    if (descriptor < 0 || hay_stream_new(searcher, &stream) != HAY_OK) {
        return complain(check->program, path, strerror(descriptor < 0 ? errno : ENOMEM));
    }
    check->text_name = input_name(path);
    reader text = {check->program, .name = check->text_name};
    reader_start(&text, descriptor);
    bool printed = true;
    for (size_t len = 0; printed && (len = reader_read(&text, chunk, sizeof chunk)) > 0;) {
        printed = hay_stream_feed(stream, chunk, len, print, context) && fflush(stdout) == 0;
        mismatch_feed(check, chunk, len);
    }
    printed = printed && hay_stream_finish(stream, print, context) && fflush(stdout) == 0;
    const char *fault = printed ? reader_finish(&text) : strerror(errno);
    mismatch_finish(check);
    hay_stream_free(stream);
    return fault ? complain(check->program, printed ? path : "standard output", fault) : 0;
}

#endif
