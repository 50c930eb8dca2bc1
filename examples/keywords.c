/* Finds all the keywords of a list in one pass over a file, or over standard input, and prints the
 * offset and keyword of each match. Like grep, it exits with 1 if there is none. */
#include "input.h"
#include "lines.h"
#include "mismatch.h"

#include <errno.h>
#include <inttypes.h>

enum { FOUND, NOT_FOUND, TROUBLE };

typedef struct {
    uint8_t *list;
    hay_needle *keywords;
    hay_searcher *searcher;
    hay_stream *stream;
    mismatch_check check;
    bool found;
} search;

static int complain(const char *subject, const char *cause) {
    fprintf(stderr, "keywords: %s: %s\n", subject, cause);
    return TROUBLE;
}

static bool print_match(const hay_match *match, void *context) {
    search *s = context;
    const hay_needle keyword = s->keywords[match->needle];
    s->found = true;
    printf("%" PRIu64 "\t", match->start);
    fwrite(keyword.bytes, 1, keyword.len, stdout);
    return putchar('\n') != EOF;
}

/* Returns NULL, or what went wrong. */
static const char *compile(search *s, FILE *list) {
    size_t len = 0;
    s->list = read_all(list, &len);
    if (!s->list) {
        return strerror(errno);
    }
    const char *encoding = wide_encoding(s->list, len);
    if (encoding) {
        static char advice[80];
        snprintf(advice, sizeof advice, "it is %s: convert it with iconv -f %s -t UTF-8", encoding,
                 encoding);
        return advice;
    }
    size_t count = split_lines(s->list, len, NULL);
    if (count == 0) {
        return "it is empty: it needs one keyword a line";
    }
    s->keywords = calloc(count, sizeof *s->keywords);
    if (!s->keywords) {
        return hay_status_message(HAY_ERR_MEMORY);
    }
    count = split_lines(s->list, len, s->keywords);
    warn_of_trailing_space("keywords", s->keywords, count);

    const hay_options options = {.mode = HAY_OVERLAPPING};
    hay_searcher *searcher = NULL;
    hay_stream *stream = NULL;
    hay_status status = hay_searcher_new_set(s->keywords, count, &options, &searcher);
    if (status == HAY_OK) {
        status = hay_stream_new(searcher, &stream);
    }
    if (status == HAY_OK) {
        status = mismatch_start(&s->check, s->keywords, count);
    }
    s->searcher = searcher;
    s->stream = stream;
    return status == HAY_OK ? NULL : hay_status_message(status);
}

static bool load_list(search *s, const char *name) {
    FILE *list = strcmp(name, "-") == 0 ? stdin : fopen(name, "rb");
    const char *fault = list ? compile(s, list) : strerror(errno);
    if (fault) {
        complain(name, fault);
    }
    if (list && list != stdin) {
        fclose(list);
    }
    return !fault;
}

/* The output is flushed after each chunk, so that matches show as they arrive from a pipe. */
static int scan(search *s, const char *name) {
    static uint8_t chunk[64 * 1024];
    const int input = open_input(name);
    if (input < 0) {
        return complain(name, strerror(errno));
    }
    ssize_t len = 0;
    while ((len = read(input, chunk, sizeof chunk)) > 0) {
        if (!hay_stream_feed(s->stream, chunk, (size_t)len, print_match, s) ||
            fflush(stdout) != 0) {
            return complain("standard output", strerror(errno));
        }
        mismatch_feed(&s->check, chunk, (size_t)len);
    }
    if (len < 0) {
        return complain(name, strerror(errno));
    }
    if (!hay_stream_finish(s->stream, print_match, s) || fflush(stdout) != 0) {
        return complain("standard output", strerror(errno));
    }
    mismatch_finish(&s->check);
    return s->found ? FOUND : NOT_FOUND;
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 3) {
        return complain("usage", "keywords LIST [FILE]");
    }
    const char *list = argv[1];
    const char *text = argc == 3 ? argv[2] : "-";
    if (strcmp(list, "-") == 0 && strcmp(text, "-") == 0) {
        return complain("usage", "the list and the text cannot both be standard input");
    }
    search s = {.check = {.log = stderr,
                          .program = "keywords",
                          .text_name = input_name(text),
                          .needles_name = input_name(list)}};
    const int result = load_list(&s, list) ? scan(&s, text) : TROUBLE;
    mismatch_free(&s.check);
    hay_stream_free(s.stream);
    hay_searcher_free(s.searcher);
    free(s.keywords);
    free(s.list);
    return result;
}
