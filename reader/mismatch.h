/* Warns when a text and its needles spell the same characters with different bytes: the text may be
 * UTF-16 or UTF-32 that the reader has left as it is, only one side is UTF-8, or their normal forms
 * differ.
 *
 * The text may come in chunks of any size. For normal forms it searches again with loose matching,
 * so it warns only of a match that was really missed. That takes time only once a needle or the
 * text has shown a combining mark. */
#ifndef READER_MISMATCH_H
#define READER_MISMATCH_H

#include "encoding.h"

#include <hayrake.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A line that two chunks share is put together again, up to this length. */
enum { MOST_JOINED_BYTES = 4096 };

/* The caller sets the first seven fields, and leaves the rest zero. */
typedef struct {
    FILE *log;
    const char *program, *text_name, *needles_name;
    hay_options options; /* of the search */
    /* The needles in HAY_LEFTMOST_LONGEST. If it is NULL, the check may compile them itself. */
    const hay_searcher *needles;
    const char *normalize_flag; /* the program's own, or NULL */

    const hay_needle *list; /* the needles, which must outlive the check */
    size_t count;
    bool utf8_needles, code_page_needles; /* an ASCII needle is neither */
    bool warned_of_encoding;
    uint8_t head[WIDE_SAMPLE_BYTES];
    size_t head_len;
    byte_counts counts;

    hay_searcher *marks; /* finds a combining mark; NULL if normal forms cannot matter */
    bool needles_have_marks, warned_of_normal_form;
    hay_searcher *normalized, *own_needles; /* compiled at their first use */
    uint64_t offset;                        /* of `joined` in the text */
    size_t joined_len;
    uint8_t joined[MOST_JOINED_BYTES];
} mismatch_check;

/* ---- Normal forms ---- */

/* The first bytes of the marks that most often compose: accents, Arabic's hamza, the nukta,
 * Hangul's vowels, and kana's voicing. */
static inline hay_status compile_marks(hay_searcher **out) {
    static const hay_needle starts[] = {{"\xCC", 1},     {"\xCD", 1},         {"\xD9\x93", 2},
                                        {"\xD9\x94", 2}, {"\xD9\x95", 2},     {"\xE0\xA4\xBC", 3},
                                        {"\xE1\x85", 2}, {"\xE3\x82\x99", 3}, {"\xE3\x82\x9A", 3}};
    return hay_searcher_new_set(starts, sizeof starts / sizeof *starts, NULL, out);
}

/* Compiles the needles beyond ASCII for loose matching. False if that fails, and then there is no
 * warning. */
static inline bool compile_normalized(mismatch_check *check) {
    hay_options loosened = check->options;
    loosened.mode = HAY_LEFTMOST_LONGEST;
    if (!check->needles) {
        hay_searcher_new_set(check->list, check->count, &loosened, &check->own_needles);
        check->needles = check->own_needles;
    }
    hay_loose loose = hay_options_get_loose(&loosened);
    loose.normalize = true;
    hay_options_set_loose(&loosened, &loose);
    hay_needle *chosen = calloc(check->count, sizeof *chosen);
    size_t count = 0;
    for (size_t i = 0, index = 0; chosen && i < check->count; i++) {
        chosen[count] = check->list[i];
        count += !is_ascii(chosen[count].bytes, chosen[count].len) &&
                 hay_check_needles(&chosen[count], 1, &loosened, &index) == HAY_OK;
    }
    if (chosen && check->needles) {
        hay_searcher_new_set(chosen, count, &loosened, &check->normalized);
    }
    free(chosen);
    return check->normalized != NULL;
}

/* Is a loose match one that the needles miss, because of a mark? */
static inline bool is_missed(const mismatch_check *check, const uint8_t *found, size_t len) {
    hay_match exact;
    return (check->needles_have_marks || hay_searcher_find(check->marks, found, len, NULL)) &&
           !(hay_searcher_find(check->needles, found, len, &exact) &&
             exact.end - exact.start == len);
}

/* Takes the text's next lines, and warns once at most. */
static inline void check_normal_form(mismatch_check *check, const uint8_t *lines, size_t len) {
    const uint64_t offset = check->offset;
    check->offset += len;
    if (check->warned_of_normal_form ||
        !(check->needles_have_marks || hay_searcher_find(check->marks, lines, len, NULL))) {
        return;
    }
    if (!check->normalized && !compile_normalized(check)) {
        check->warned_of_normal_form = true;
        return;
    }
    hay_cursor cursor;
    hay_cursor_init(&cursor, check->normalized, lines, len);
    for (hay_match match; hay_cursor_next(&cursor, &match, 1) == 1;) {
        if (is_missed(check, lines + match.start, (size_t)(match.end - match.start))) {
            fprintf(
                check->log,
                "%s: %s and %s differ in Unicode normalisation (NFC against NFD), which hides a "
                "match at offset %" PRIu64 ": %s%s\n",
                check->program, check->text_name, check->needles_name, offset + match.start,
                check->normalize_flag ? "give " : "convert both with uconv -x nfc",
                check->normalize_flag ? check->normalize_flag : "");
            check->warned_of_normal_form = true;
            return;
        }
    }
}

/* Adds to the line that is not finished yet, and checks that whenever it ends or fills its room. */
static inline void join_line(mismatch_check *check, const uint8_t *text, size_t len) {
    for (size_t taken = 0; len > 0; text += taken, len -= taken) {
        const size_t room = sizeof check->joined - check->joined_len;
        taken = len < room ? len : room;
        memcpy(check->joined + check->joined_len, text, taken);
        check->joined_len += taken;
        if (taken == room || text[taken - 1] == '\n') {
            check_normal_form(check, check->joined, check->joined_len);
            check->joined_len = 0;
        }
    }
}

static inline void feed_normal_form(mismatch_check *check, const uint8_t *chunk, size_t len) {
    const size_t first = hay_find(chunk, len, "\n", 1);
    const size_t begin = first == HAY_NOT_FOUND ? len : first + 1;
    const size_t end = first == HAY_NOT_FOUND ? len : hay_rfind(chunk, len, "\n", 1) + 1;
    join_line(check, chunk, begin);
    check_normal_form(check, chunk + begin, end - begin);
    join_line(check, chunk + end, len - end);
}

/* ---- Encodings ---- */

static inline void warn_if_wide(mismatch_check *check) {
    const wide_format *wide = wide_format_of(check->head, check->head_len);
    if (wide && !check->warned_of_encoding) {
        fprintf(check->log,
                "%s: %s may be %s, and is searched as bytes: to search its text, convert it with "
                "iconv -f %s -t UTF-8\n",
                check->program, check->text_name, wide->name, wide->name);
        check->warned_of_encoding = true;
    }
}

static inline void warn_if_code_page(mismatch_check *check) {
    const encoding_guess text = guess_encoding(&check->counts);
    const bool in_text = text == GUESS_CODE_PAGE && check->utf8_needles;
    const bool in_needles = text == GUESS_UTF8 && check->code_page_needles;
    if ((in_text || in_needles) && !check->warned_of_encoding) {
        fprintf(check->log,
                "%s: %s is not UTF-8 but %s is, and search is by bytes: convert it with "
                "iconv -f ENCODING -t UTF-8, where ENCODING may be CP1252\n",
                check->program, in_text ? check->text_name : check->needles_name,
                in_text ? check->needles_name : check->text_name);
        check->warned_of_encoding = true;
    }
}

/* ---- The check: start it, feed it each chunk, finish it, and free it ---- */

/* Free the check even if this fails. With no needles, it looks only for UTF-16 and UTF-32. */
static inline hay_status mismatch_start(mismatch_check *check, const hay_needle *needles,
                                        size_t count) {
    check->list = needles;
    check->count = count;
    const hay_loose loose = hay_options_get_loose(&check->options);
    const bool normalizes = loose.normalize || loose.ignore_accents;
    for (const hay_needle *needle = needles; needle < needles + count; needle++) {
        if (is_ascii(needle->bytes, needle->len)) {
            continue;
        }
        if (!is_utf8(needle->bytes, needle->len)) {
            check->code_page_needles = true;
            continue;
        }
        check->utf8_needles = true;
        if (!normalizes && !check->marks && compile_marks(&check->marks) != HAY_OK) {
            return HAY_ERR_MEMORY;
        }
        check->needles_have_marks |=
            check->marks && hay_searcher_find(check->marks, needle->bytes, needle->len, NULL);
    }
    return HAY_OK;
}

/* Warns as soon as it can, because a pipe may never end. */
static inline void mismatch_feed(mismatch_check *check, const uint8_t *chunk, size_t len) {
    const size_t room = sizeof check->head - check->head_len;
    const size_t taken = len < room ? len : room;
    if (taken > 0) {
        memcpy(check->head + check->head_len, chunk, taken);
        check->head_len += taken;
        if (taken == room) {
            warn_if_wide(check);
        }
    }
    if (check->utf8_needles || check->code_page_needles) {
        count_bytes(&check->counts, chunk, len);
        if (counted_enough(&check->counts)) {
            warn_if_code_page(check);
        }
    }
    if (check->marks) {
        feed_normal_form(check, chunk, len);
    }
}

/* Leaves the check ready for another text. */
static inline void mismatch_finish(mismatch_check *check) {
    warn_if_wide(check);
    warn_if_code_page(check);
    if (check->marks) {
        check_normal_form(check, check->joined, check->joined_len);
    }
    check->warned_of_encoding = check->warned_of_normal_form = false;
    check->offset = check->head_len = check->joined_len = 0;
    check->counts = (byte_counts){0};
}

static inline void mismatch_free(mismatch_check *check) {
    hay_searcher_free(check->marks);
    hay_searcher_free(check->normalized);
    hay_searcher_free(check->own_needles);
}

#endif
