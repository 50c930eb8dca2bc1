/* Finds all the keywords of a list in one pass over a file, or over standard input, and prints the
 * offset and keyword of each match. Like grep, it exits with 1 if there is none. */
#include "lines.h"

#include <errno.h>
#include <inttypes.h>

enum { FOUND, NOT_FOUND, TROUBLE };

typedef struct {
    uint8_t *list;
    hay_needle *keywords;
    hay_searcher *searcher;
    hay_stream *stream;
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
    if (wide_encoding(s->list, len)) {
        static char advice[80];
        const char *encoding = wide_encoding(s->list, len);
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
    s->searcher = searcher;
    s->stream = stream;
    return status == HAY_OK ? NULL : hay_status_message(status);
}

static const char *scan(search *s, FILE *text) {
    static char chunk[64 * 1024];
    size_t len = 0;
    do {
        len = fread(chunk, 1, sizeof chunk, text);
    } while (len > 0 && hay_stream_feed(s->stream, chunk, len, print_match, s));
    hay_stream_finish(s->stream, print_match, s);
    return ferror(text) ? strerror(errno) : NULL;
}

/* Runs a step on a file, and says so if it fails. */
static bool with_file(search *s, const char *name, const char *(*step)(search *, FILE *)) {
    FILE *file = strcmp(name, "-") == 0 ? stdin : fopen(name, "rb");
    const char *fault = file ? step(s, file) : strerror(errno);
    if (fault) {
        complain(name, fault);
    }
    if (file && file != stdin) {
        fclose(file);
    }
    return !fault;
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 3) {
        return complain("usage", "keywords LIST [FILE]");
    }
    search s = {0};
    int result = TROUBLE;
    if (with_file(&s, argv[1], compile) && with_file(&s, argc == 3 ? argv[2] : "-", scan)) {
        result = s.found ? FOUND : NOT_FOUND;
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        result = complain("standard output", strerror(errno));
    }
    hay_stream_free(s.stream);
    hay_searcher_free(s.searcher);
    free(s.keywords);
    free(s.list);
    return result;
}
