/* Prints the offset of each occurrence of a needle in a file, or in standard input. It streams, so
 * its memory is constant however much it reads. Like grep, it exits with 1 if there is none. */
#include "stream_file.h"

#include <inttypes.h>

static bool print_offset(const hay_match *match, void *found) {
    *(bool *)found = true;
    return printf("%" PRIu64 "\n", match->start) > 0;
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 3) {
        return complain("search", "usage", "search NEEDLE [FILE]");
    }
    const hay_needle needle = {argv[1], strlen(argv[1])};
    hay_searcher *searcher = NULL;
    mismatch_check check = {.log = stderr, .program = "search", .needles_name = "the needle"};
    hay_status status = hay_searcher_new(needle.bytes, needle.len, NULL, &searcher);
    if (status == HAY_OK) {
        status = mismatch_start(&check, &needle, 1);
    }
    bool found = false;
    const int trouble =
        status == HAY_OK
            ? stream_file(argc == 3 ? argv[2] : "-", searcher, print_offset, &found, &check)
            : complain("search", "cannot search", hay_status_message(status));
    mismatch_free(&check);
    hay_searcher_free(searcher);
    return trouble ? trouble : !found;
}
