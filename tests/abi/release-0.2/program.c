/* A program for release 0.2, which calls every function that its headers added. The headers beside
 * it are that release's, and none of these files may ever be changed to suit a later library. */
#include <hayrake/arrow.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int failures;

static void expect(bool holds, const char *what) {
    if (!holds) {
        printf("wrong: %s\n", what);
        failures++;
    }
}

static void *take(void *held, size_t size) {
    *(size_t *)held += size;
    return malloc(size);
}

static void give_back(void *held, void *block, size_t size) {
    *(size_t *)held -= size;
    free(block);
}

static void keep_schema(struct ArrowSchema *schema) {
    (void)schema;
}

static void keep_array(struct ArrowArray *array) {
    (void)array;
}

static void try_arrow(const hay_searcher *searcher) {
    const void *buffers[] = {NULL, (const int32_t[]){0, 3, 7, 10}, "newnewsNEW"};
    const struct ArrowSchema schema = {"u", .release = keep_schema};
    const struct ArrowArray array = {3, .n_buffers = 3, .buffers = buffers, .release = keep_array};
    uint8_t bitmaps[2] = {0};
    uint8_t scratch[1];
    expect(hay_arrow_contains(searcher, &schema, &array, &bitmaps[0]) == HAY_OK &&
               hay_arrow_contains_scratch(searcher, &schema, &array, &bitmaps[1], scratch, 1) ==
                   HAY_OK &&
               bitmaps[0] == 5 && bitmaps[1] == 5,
           "Arrow");
}

int main(void) {
    static const char text[] = "\xD0\x96 news, New";
    const hay_needle needles[] = {{"new", 3}, {"\xD0\xB6", 2}};
    const hay_options options = {.letter_case = HAY_CASE_FOLD_UTF8,
                                 .boundary = HAY_WHOLE_WORDS_UTF8};
    size_t held = 0;
    const hay_allocator allocator = {take, give_back, &held};
    hay_searcher *words = NULL;
    hay_searcher *masked = NULL;
    if (hay_searcher_new_set_with(needles, 2, &options, &allocator, &words) != HAY_OK ||
        hay_searcher_new_masked_with("n?w", "\xFF\0\xFF", 3, NULL, &allocator, &masked) != HAY_OK) {
        return 1;
    }
    hay_cursor cursor;
    hay_match matches[3];
    hay_cursor_init(&cursor, words, text, 12);
    expect(hay_cursor_next(&cursor, matches, 3) == 2 && matches[1].start == 9, "a cursor");
    hay_cursor_seek(&cursor, 2);
    expect(hay_cursor_next(&cursor, matches, 1) == 1 && matches[0].needle == 0, "a seek");

    char out[16] = "";
    size_t len = 0;
    expect(hay_searcher_replace(masked, text, 12, &(hay_needle){"*", 1}, 1, out, 15, &len) ==
                   HAY_OK &&
               strcmp(out + 2, " *s, New") == 0,
           "replace");
    try_arrow(words);
    hay_searcher_free(words);
    hay_searcher_free(masked);
    expect(held == 0, "the allocator");
    printf("the program for release 0.2: %d wrong\n", failures);
    return failures > 0;
}
