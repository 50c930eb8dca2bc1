/* A program for release 0.3, which calls every function that its headers added. The headers beside
 * it are that release's, and none of these files may ever be changed to suit a later library. */
#include <hayrake/arrow.h>
#include <hayrake/save.h>

#include <stdio.h>
#include <string.h>

static int failures;

static void expect(bool holds, const char *what) {
    if (!holds) {
        printf("wrong: %s\n", what);
        failures++;
    }
}

static void keep_schema(struct ArrowSchema *schema) {
    (void)schema;
}

static void keep_array(struct ArrowArray *array) {
    (void)array;
}

static bool add_place(const hay_row *row, const hay_match *match, void *sum) {
    *(uint64_t *)sum += 100 * row->index + match->end;
    return true;
}

static bool go_on(const hay_match *match, void *context) {
    return match || context;
}

static void try_searcher(const hay_searcher *searcher) {
    uint8_t seen = 0;
    expect(hay_searcher_which(searcher, "us-NEW US", 9, &seen) == 1 && seen == 2, "which");

    const void *buffers[] = {NULL, (const int32_t[]){0, 2, 7}, "usa NEW"};
    const struct ArrowSchema schema = {"u", .release = keep_schema};
    const struct ArrowArray array = {2, .n_buffers = 3, .buffers = buffers, .release = keep_array};
    uint64_t sum = 0;
    expect(hay_arrow_each(searcher, &schema, &array, add_place, NULL, &sum) == HAY_OK && sum == 105,
           "Arrow");

    hay_stream *stream = NULL;
    expect(hay_stream_new(searcher, &stream) == HAY_OK &&
               hay_stream_feed(stream, "so ne", 5, go_on, NULL) && hay_stream_settled(stream) == 3,
           "settled");
    hay_stream_free(stream);
}

static uint64_t saved[1 << 17];
static size_t saved_len;

static bool append(const void *bytes, size_t len, void *context) {
    (void)context;
    if (len > sizeof saved - saved_len) {
        return false;
    }
    memcpy((char *)saved + saved_len, bytes, len);
    saved_len += len;
    return true;
}

int main(void) {
    const hay_term terms[] = {{"new", .len = 3}, {"US", 2, .flags = HAY_TERM_MATCH_CASE}};
    hay_save_spec spec = {.terms = terms, .count = 2, .note = {"hi", 2}};
    spec.options.letter_case = HAY_CASE_FOLD_ASCII;
    spec.options.boundary = HAY_WHOLE_WORDS_ASCII;
    hay_searcher *searcher = NULL;
    hay_loaded loaded;
    if (hay_options_set_word_char(&spec.options, '-', true) != HAY_OK ||
        hay_searcher_new_terms(terms, 2, &spec.options, NULL, &searcher) != HAY_OK ||
        hay_save(&spec, NULL, append, NULL) != HAY_OK ||
        hay_load(saved, saved_len, HAY_TRUSTED, NULL, &loaded) != HAY_OK) {
        puts("wrong: making, saving or loading a searcher");
        return 1;
    }
    expect(loaded.in_place && loaded.count == 2 && loaded.note.len == 2, "what was loaded");
    expect(hay_saved_term(saved, 1).flags == HAY_TERM_MATCH_CASE, "a saved term");
    try_searcher(searcher);
    try_searcher(loaded.searcher);
    hay_searcher_free(searcher);
    hay_searcher_free(loaded.searcher);
    return failures > 0;
}
