/* Warns when a text and its needles spell the same characters with different bytes: the text may be
 * UTF-16 or UTF-32 that the reader has left as it is, only one side is UTF-8, or their normal forms
 * differ.
 *
 * The text may come in chunks of any size. For normal forms it searches for the needles' other
 * spellings, so it warns only of a match that was really missed. */
#ifndef READER_MISMATCH_H
#define READER_MISMATCH_H

#include "encoding.h"
#include "normalise.h"

#include <hayrake.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The caller sets the first six fields, and leaves the rest zero. */
typedef struct {
    FILE *log;
    const char *program, *text_name, *needles_name;
    hay_options options; /* of the search */
    /* The needles in HAY_LEFTMOST_LONGEST. If it is NULL, the check may compile them itself. */
    const hay_searcher *needles;

    bool utf8_needles, code_page_needles; /* an ASCII needle is neither */
    bool warned_of_encoding;
    uint8_t head[WIDE_SAMPLE_BYTES];
    size_t head_len;
    byte_counts counts;
    hay_searcher *spellings; /* NULL if the needles have no other spellings */
    hay_stream *stream;
} mismatch_check;

/* ---- Normal forms ---- */

/* `needles` reports the longest match. */
static inline bool is_needle(const hay_searcher *needles, const uint8_t *data, size_t len) {
    hay_match match;
    return hay_searcher_find(needles, data, len, &match) && match.end - match.start == len;
}

/* Compiles the NFC and NFD forms of the needles, less those that are needles themselves. The
 * needles are valid UTF-8, and have `total` bytes. */
static inline hay_status compile_spellings(mismatch_check *check, const hay_needle *needles,
                                           size_t count, size_t total) {
    hay_needle *others = calloc(count, 2 * sizeof *others);
    uint8_t *buffer = calloc(2 * total, NORMAL_FORM_GROWTH);
    uint32_t *scratch = calloc(total, NORMAL_FORM_GROWTH * sizeof *scratch);
    const hay_options longest = {.mode = HAY_LEFTMOST_LONGEST};
    hay_searcher *own = NULL;
    hay_status status = others && buffer && scratch ? HAY_OK : HAY_ERR_MEMORY;
    size_t other_count = 0;
    uint8_t *next = buffer;
    for (size_t i = 0; status == HAY_OK && i < 2 * count; i++) {
        const hay_needle needle = needles[i / 2];
        const size_t len = normalise(i % 2 ? NFD : NFC, needle.bytes, needle.len, scratch, next);
        if (len == needle.len && memcmp(next, needle.bytes, len) == 0) {
            continue;
        }
        if (!check->needles && !own) {
            status = hay_searcher_new_set(needles, count, &longest, &own);
        }
        if (status == HAY_OK && !is_needle(own ? own : check->needles, next, len)) {
            others[other_count++] = (hay_needle){next, len};
            next += len;
        }
    }
    hay_searcher_free(own);
    if (other_count > 0) {
        status = hay_searcher_new_set(others, other_count, &check->options, &check->spellings);
    }
    free(scratch);
    free(buffer);
    free(others);
    return status;
}

/* Stops the stream, so that there is one warning at most. */
static inline bool warn_of_normal_form(const hay_match *match, void *context) {
    const mismatch_check *check = context;
    fprintf(check->log,
            "%s: %s and %s differ in Unicode normalisation (NFC against NFD), which hides a match "
            "at offset %" PRIu64 ": convert both with uconv -x nfc\n",
            check->program, check->text_name, check->needles_name, match->start);
    return false;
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
    hay_needle *unicode = calloc(count + 1, sizeof *unicode);
    if (!unicode) {
        return HAY_ERR_MEMORY;
    }
    size_t unicode_count = 0;
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_ascii(needles[i].bytes, needles[i].len)) {
            continue;
        }
        if (is_utf8(needles[i].bytes, needles[i].len)) {
            check->utf8_needles = true;
            unicode[unicode_count++] = needles[i];
            total += needles[i].len;
        } else {
            check->code_page_needles = true;
        }
    }
    const hay_status status =
        total > 0 ? compile_spellings(check, unicode, unicode_count, total) : HAY_OK;
    free(unicode);
    return check->spellings ? hay_stream_new(check->spellings, &check->stream) : status;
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
    if (check->stream) {
        hay_stream_feed(check->stream, chunk, len, warn_of_normal_form, check);
    }
}

/* Leaves the check ready for another text. */
static inline void mismatch_finish(mismatch_check *check) {
    warn_if_wide(check);
    warn_if_code_page(check);
    if (check->stream) {
        hay_stream_finish(check->stream, warn_of_normal_form, check);
    }
    check->warned_of_encoding = false;
    check->head_len = 0;
    check->counts = (byte_counts){0};
}

static inline void mismatch_free(mismatch_check *check) {
    hay_stream_free(check->stream);
    hay_searcher_free(check->spellings);
}

#endif
