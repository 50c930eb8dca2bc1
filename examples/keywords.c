/* Finds all the keywords of a list in one pass over a file, or over standard input, and prints the
 * offset and keyword of each match. Like grep, it exits with 1 if there is none. */
#include "../reader/lines.h"
#include "stream_file.h"

#include <inttypes.h>

typedef struct {
    const hay_needle *keywords;
    bool found;
} printer;

static bool print_match(const hay_match *match, void *context) {
    printer *p = context;
    const hay_needle keyword = p->keywords[match->needle];
    p->found = true;
    printf("%" PRIu64 "\t", match->start);
    fwrite(keyword.bytes, 1, keyword.len, stdout);
    return putchar('\n') != EOF;
}

static int search(const line_list *list, const char *list_path, const char *path) {
    const hay_options options = {.mode = HAY_OVERLAPPING};
    hay_searcher *searcher = NULL;
    mismatch_check check = {stderr, "keywords", .needles_name = input_name(list_path)};
    hay_status status = hay_searcher_new_set(list->lines, list->count, &options, &searcher);
    if (status == HAY_OK) {
        status = mismatch_start(&check, list->lines, list->count);
    }
    printer p = {list->lines, false};
    const int trouble = status == HAY_OK
                            ? stream_file(path, searcher, print_match, &p, &check)
                            : complain("keywords", list_path, hay_status_message(status));
    mismatch_free(&check);
    hay_searcher_free(searcher);
    return trouble ? trouble : !p.found;
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 3) {
        return complain("keywords", "usage", "keywords LIST [FILE]");
    }
    const char *path = argc == 3 ? argv[2] : "-";
    if (strcmp(argv[1], "-") == 0 && strcmp(path, "-") == 0) {
        return complain("keywords", "usage", "the list and the text cannot both be standard input");
    }
    line_list list;
    const char *fault = read_list(&list, &(reader){.program = "keywords"}, argv[1]);
    if (!fault && list.count == 0) {
        fault = "it is empty: it needs one keyword a line";
    }
    warn_of_trailing_space("keywords", list.lines, list.count);
    const int result = fault ? complain("keywords", argv[1], fault) : search(&list, argv[1], path);
    free_list(&list);
    return result;
}
