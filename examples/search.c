/* Prints the offset of each occurrence of a needle in a file, or in standard input. It streams, so
 * its memory is constant however much it reads. Like grep, it exits with 1 if there is none. */
#include "input.h"
#include "mismatch.h"

#include <hayrake.h>

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { FOUND, NOT_FOUND, TROUBLE };

static int complain(const char *subject, const char *cause) {
    fprintf(stderr, "search: %s: %s\n", subject, cause);
    return TROUBLE;
}

static bool print_offset(const hay_match *match, void *found) {
    *(bool *)found = true;
    return printf("%" PRIu64 "\n", match->start) > 0;
}

/* The output is flushed after each chunk, so that matches show as they arrive from a pipe. */
static int search(hay_stream *stream, mismatch_check *check, int input, const char *name) {
    static uint8_t chunk[64 * 1024];
    bool found = false;
    ssize_t len = 0;
    while ((len = read(input, chunk, sizeof chunk)) > 0) {
        if (!hay_stream_feed(stream, chunk, (size_t)len, print_offset, &found) ||
            fflush(stdout) != 0) {
            return complain("standard output", strerror(errno));
        }
        mismatch_feed(check, chunk, (size_t)len);
    }
    if (len < 0) {
        return complain(name, strerror(errno));
    }
    hay_stream_finish(stream, print_offset, &found);
    mismatch_finish(check);
    return found ? FOUND : NOT_FOUND;
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 3) {
        return complain("usage", "search NEEDLE [FILE]");
    }
    const hay_needle needle = {argv[1], strlen(argv[1])};
    const char *name = argc == 3 ? argv[2] : "-";
    const int input = open_input(name);
    if (input < 0) {
        return complain(name, strerror(errno));
    }

    hay_searcher *searcher = NULL;
    hay_stream *stream = NULL;
    mismatch_check check = {.log = stderr,
                            .program = "search",
                            .text_name = input_name(name),
                            .needles_name = "the needle"};
    hay_status status = hay_searcher_new(needle.bytes, needle.len, NULL, &searcher);
    if (status == HAY_OK) {
        status = hay_stream_new(searcher, &stream);
    }
    if (status == HAY_OK) {
        status = mismatch_start(&check, &needle, 1);
    }
    const int result = status == HAY_OK ? search(stream, &check, input, name)
                                        : complain("cannot search", hay_status_message(status));
    mismatch_free(&check);
    hay_stream_free(stream);
    hay_searcher_free(searcher);
    return result;
}
