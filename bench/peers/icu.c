/* The adapter for ICU's string search, at primary strength. That ignores case and accents, much as
 * loose matching does. It takes UTF-16, and the conversion is not timed. */
#include "engines.h"
#include "support/memory.h"

#include <unicode/usearch.h>
#include <unicode/ustring.h>

typedef struct {
    UChar *needle, *text;
    uint32_t *offsets; /* in the UTF-8, for each unit of `text` that starts a character */
    UStringSearch *search;
} compiled_query;

static UChar *to_utf16(const void *utf8, size_t len, int32_t *units, UErrorCode *error) {
    UChar *out = allocate(len + 1, sizeof *out);
    u_strFromUTF8(out, (int32_t)len + 1, units, utf8, (int32_t)len, error);
    return out;
}

static void release(void *compiled) {
    compiled_query *c = compiled;
    usearch_close(c->search);
    free(c->needle);
    free(c->text);
    free(c->offsets);
    free(c);
}

static bool prepare(const engine *self, const query *q, prepared *out) {
    (void)self;
    if (!q->loose.ignore_accents || !q->unicode_case || q->needle_count != 1 || q->slices ||
        q->boundary != HAY_ANYWHERE || (q->op != OP_EACH && q->op != OP_COUNT) ||
        q->mode == HAY_OVERLAPPING || q->text.len >= INT32_MAX) {
        return false;
    }
    UErrorCode error = U_ZERO_ERROR;
    int32_t needle_units = 0;
    int32_t text_units = 0;
    compiled_query *c = allocate(1, sizeof *c);
    c->needle = to_utf16(q->needles->bytes, q->needles->len, &needle_units, &error);
    c->text = to_utf16(q->text.data, q->text.len, &text_units, &error);
    c->search = usearch_open(c->needle, needle_units, c->text, text_units, "", NULL, &error);
    if (U_FAILURE(error)) {
        release(c);
        return false;
    }
    c->offsets = allocate((size_t)text_units + 1, sizeof *c->offsets);
    for (size_t at = 0, unit = 0; at < q->text.len;) {
        const size_t len = utf8_length(q->text.data[at]);
        at += len;
        unit += len == 4 ? 2 : 1;
        c->offsets[unit] = (uint32_t)at;
    }
    ucol_setStrength(usearch_getCollator(c->search), UCOL_PRIMARY);
    usearch_reset(c->search);
    *out = (prepared){c, U_ICU_VERSION, .approximate = true};
    return true;
}

static answer run(void *compiled, const query *q) {
    const compiled_query *c = compiled;
    UErrorCode error = U_ZERO_ERROR;
    answer sum = {0};
    (void)q;
    for (int32_t at = usearch_first(c->search, &error); at != USEARCH_DONE;
         at = usearch_next(c->search, &error)) {
        add_match(&sum, c->offsets[at + usearch_getMatchedLength(c->search)]);
    }
    return sum;
}

const adapter icu_adapter = {prepare, run, release};
