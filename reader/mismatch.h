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
#include "warning.h"

#include <hayrake.h>

/* A line that two chunks share is put together again, up to this length. */
enum { MOST_JOINED_BYTES = 4096 };

typedef struct normal_forms normal_forms;

/* The caller sets the fields up to `list`, and leaves the rest zero. A check that has been started
 * may be copied for other threads, if it has a `lock`. Only one of the copies is freed. */
typedef struct {
    FILE *log;
    const char *program, *text_name, *needles_name;
    hay_options options; /* of the search */
    /* The needles in HAY_LEFTMOST_LONGEST. If it is NULL, the check may compile them itself. */
    const hay_searcher *needles;
    const char *normalize_flag; /* the program's own, or NULL */
    const char *encoding_flag;  /* likewise */
    const char *needles_encoding_flag;
    warning_printer *print;  /* if it is not NULL, it takes the place of the log */
    void (*lock)(bool take); /* takes or gives back a mutex; may be NULL */

    const hay_needle *list; /* the needles, which must outlive the check */
    size_t count;
    bool utf8_needles, code_page_needles; /* an ASCII needle is neither */
    bool warned_of_encoding;
    uint8_t head[WIDE_SAMPLE_BYTES];
    size_t head_len;
    byte_counts counts;

    normal_forms *forms; /* NULL if normal forms cannot matter */
    bool warned_of_normal_form;
    uint64_t offset; /* of `joined` in the text */
    size_t joined_len;
    uint8_t joined[MOST_JOINED_BYTES];
} mismatch_check;

/* Free the check even if this fails. With no needles, it looks only for UTF-16 and UTF-32. */
hay_status mismatch_start(mismatch_check *check, const hay_needle *needles, size_t count);

/* Warns as soon as it can, because a pipe may never end. */
void mismatch_feed(mismatch_check *check, const uint8_t *chunk, size_t len);

/* Leaves the check ready for another text. */
void mismatch_finish(mismatch_check *check);

void mismatch_free(mismatch_check *check);

#endif
