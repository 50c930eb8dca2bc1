/* Prints the offset of each occurrence of a needle in a file, or in standard input. It streams, so
 * its memory is constant however much it reads. Like grep, it exits with 1 if there is none. */
#include <hayrake.h>

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#ifndef O_BINARY /* only Windows tells text files from others */
#define O_BINARY 0
#endif

enum { FOUND, NOT_FOUND, TROUBLE };

static int complain(const char *subject, const char *cause) {
    fprintf(stderr, "search: %s: %s\n", subject, cause);
    return TROUBLE;
}

static bool print_offset(const hay_match *match, void *found) {
    *(bool *)found = true;
    return printf("%" PRIu64 "\n", match->start) > 0;
}

/* read, unlike fread, hands over what a pipe has so far, so matches show as they arrive. */
static int search(hay_stream *stream, int input, const char *name) {
    static char chunk[64 * 1024];
    bool found = false;
    ssize_t len = 0;
    while ((len = read(input, chunk, sizeof chunk)) > 0) {
        if (!hay_stream_feed(stream, chunk, (size_t)len, print_offset, &found) ||
            fflush(stdout) != 0) {
            return complain("standard output", strerror(errno));
        }
    }
    if (len < 0) {
        return complain(name, strerror(errno));
    }
    hay_stream_finish(stream, print_offset, &found);
    return found ? FOUND : NOT_FOUND;
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 3) {
        return complain("usage", "search NEEDLE [FILE]");
    }
    const char *name = argc == 3 ? argv[2] : "-";
    const int input = strcmp(name, "-") == 0 ? STDIN_FILENO : open(name, O_RDONLY | O_BINARY);
    if (input < 0) {
        return complain(name, strerror(errno));
    }

    hay_searcher *searcher = NULL;
    hay_stream *stream = NULL;
    hay_status status = hay_searcher_new(argv[1], strlen(argv[1]), NULL, &searcher);
    if (status == HAY_OK) {
        status = hay_stream_new(searcher, &stream);
    }
    const int result = status == HAY_OK ? search(stream, input, name)
                                        : complain("cannot search", hay_status_message(status));
    hay_stream_free(stream);
    hay_searcher_free(searcher);
    return result;
}
