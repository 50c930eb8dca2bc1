/* The paths of cursors, streams, columns and Arrow arrays. The harness cuts a text into chunks and
 * rows at random, so this cuts each of a few texts often enough to take them all. */
#include "conformance/generators.h"

enum { LEN = 5000, STREAMS = 8, COLUMNS = 300 };

static void check_often(harness *h, problem p, operations done, size_t times) {
    h->skipped = DO_EVERYTHING ^ done;
    forget_paths();
    for (; times > 0; times--) {
        h->side = any_side(h);
        check_problem(h, p);
    }
    h->skipped = 0;
}

static void check_chunks(harness *h, problem p) {
    check_often(h, p, DO_STREAM | DO_CURSOR, STREAMS);
    expect_path(h, HAY_PATH_LOOK_AHEAD);
    expect_path(h, HAY_PATH_APPENDED_CHUNK);
    expect_path(h, HAY_PATH_CHUNK_IN_PLACE);
    (has_rules(&p) ? expect_no_path : expect_path)(h, HAY_PATH_TINY_CHUNK);
}

static void check_rows(harness *h, problem p) {
    check_often(h, p, DO_COLUMN, COLUMNS);
    expect_path(h, HAY_PATH_GUESS_ROWS);
    expect_path(h, HAY_PATH_ROWS_ALONE);
    expect_path(h, HAY_PATH_VIEW_RUN);
    expect_path(h, HAY_PATH_VIEWS_ALONE);
    expect_path(h, HAY_PATH_DICTIONARY_PART);
    expect_path(h, HAY_PATH_DICTIONARY_BY_ROW);
    expect_path(h, has_rules(&p) ? HAY_PATH_RECHECK_ROWS : HAY_PATH_VIEW_GAPS);
    expect_path(h, has_rules(&p) ? HAY_PATH_VIEWS_COPIED : HAY_PATH_VIEWS_IN_PLACE);
}

void check_operation_paths(harness *h) {
    /* The last is also in a view's padding. */
    static const hay_needle needles[] = {{"ab", 2}, {"ba b", 4}, {"a\0", 2}};
    uint8_t text[LEN];
    fill_random(text, LEN / 4, "ab ", &h->random);
    fill_random(text + LEN / 4, LEN - LEN / 4, "abcdefghijkl ", &h->random);
    const problem one = {text, LEN, needles, .count = 1};
    const problem set = {text, LEN, needles, .count = COUNT_OF(needles)};
    const problem words = {text, LEN, needles, 2, .boundary = HAY_WHOLE_WORDS_ASCII};
    h->auto_only = true;
    check_chunks(h, one);
    check_chunks(h, set);
    check_chunks(h, words);
    check_rows(h, one);
    check_rows(h, words);
    check_rows(h, set);
    expect_path(h, HAY_PATH_RECHECK_ROWS);
    expect_path(h, HAY_PATH_VIEWS_RECHECK);
    expect_path(h, HAY_PATH_VIEWS_COPIED);

    /* In long rows with few matches, the scan goes on and only passes over the rest of a row. */
    memset(text, '.', LEN);
    for (size_t at = 0; at < LEN; at += LEN / 5) {
        memcpy(text + at, needles->bytes, needles->len);
    }
    check_often(h, one, DO_COLUMN, COLUMNS / 3);
    expect_path(h, HAY_PATH_SKIP_ROW);
}
