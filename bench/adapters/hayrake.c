/* The adapters that call Hayrake, through its public API. */
#include "adapters/find_loops.h"
#include "engines.h"
#include "fail.h"
#include "support/memory.h"

typedef struct {
    hay_options options;
    hay_searcher *searcher;
    hay_stream *stream;
    uint64_t *bitmap;
    uint8_t *result; /* of a replacement */
    size_t capacity;
} compiled_query;

/* An earlier release, loaded by --against, may lack terms. It then lacks unsplit words too.
 * It may also lack loose matching. */
#pragma weak hay_searcher_new_terms
#pragma weak hay_options_set_loose

static void check(hay_status status) {
    if (status != HAY_OK) {
        fail("%s", hay_status_message(status));
    }
}

static hay_status new_searcher(const query *q, const hay_options *options, hay_searcher **out) {
    if ((q->terms || q->boundary == HAY_UNSPLIT_WORDS) && !hay_searcher_new_terms) {
        return HAY_ERR_UNSUPPORTED;
    }
    if (q->terms) {
        return hay_searcher_new_terms(q->terms, q->needle_count, options, NULL, out);
    }
    if (q->mask) {
        return hay_searcher_new_masked(q->needles->bytes, q->mask, q->needles->len, options, out);
    }
    return hay_searcher_new_set(q->needles, q->needle_count, options, out);
}

static bool prepare_searcher(const engine *self, const query *q, prepared *out) {
    compiled_query c = {.options = {.mode = q->mode,
                                    .algorithm = self->algorithm,
                                    .isa = self->isa,
                                    .letter_case = q->fold ? HAY_CASE_FOLD_ASCII : HAY_CASE_EXACT,
                                    .boundary = q->boundary}};
    c.options.letter_case = q->unicode_case ? HAY_CASE_FOLD_UTF8 : c.options.letter_case;
    if (is_loose(q) &&
        (!hay_options_set_loose || hay_options_set_loose(&c.options, &q->loose) != HAY_OK)) {
        return false;
    }
    const hay_status status = new_searcher(q, &c.options, &c.searcher);
    if (status == HAY_ERR_UNSUPPORTED || (status == HAY_ERR_LIMIT && self->algorithm != HAY_AUTO)) {
        return false;
    }
    check(status);
    if (q->op == OP_STREAM) {
        check(hay_stream_new(c.searcher, &c.stream));
    }
    c.bitmap =
        q->op == OP_COLUMN || q->array ? allocate(q->parts / 64 + 1, sizeof(uint64_t)) : NULL;
    compiled_query *kept = allocate(1, sizeof c);
    *kept = c;
    *out = (prepared){kept, hay_searcher_describe(c.searcher),
                      .memory = hay_searcher_memory(c.searcher)};
    return true;
}

static void release_searcher(void *compiled) {
    compiled_query *c = compiled;
    hay_stream_free(c->stream);
    hay_searcher_free(c->searcher);
    free(c->bitmap);
    free(c->result);
    free(c);
}

static bool on_match(const hay_match *match, void *sum) {
    add_match(sum, match->end);
    return true;
}

static span find_compiled(void *searcher, hay_needle unused, bytes text) {
    hay_match match;
    (void)unused;
    return hay_searcher_find(searcher, text.data, text.len, &match)
               ? (span){(size_t)match.start, (size_t)match.end}
               : span_at(HAY_NOT_FOUND, 0);
}

static span rfind_compiled(void *searcher, hay_needle unused, bytes text) {
    hay_match match;
    (void)unused;
    return hay_searcher_rfind(searcher, text.data, text.len, &match)
               ? (span){(size_t)match.start, (size_t)match.end}
               : span_at(HAY_NOT_FOUND, 0);
}

/* Asks only whether there is a match, so the span is not the match's. */
static span contains(void *searcher, hay_needle unused, bytes text) {
    (void)unused;
    return span_at(hay_searcher_find(searcher, text.data, text.len, NULL) ? 0 : HAY_NOT_FOUND, 0);
}

static answer run_count(const hay_searcher *searcher, const query *q) {
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        sum.matches += hay_searcher_count(searcher, slice->data, slice->len);
    }
    return sum;
}

static answer run_each(const hay_searcher *searcher, const query *q) {
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        hay_searcher_each(searcher, slice->data, slice->len, on_match, &sum);
    }
    return sum;
}

static answer run_stream(hay_stream *stream, const query *q) {
    answer sum = {0};
    for (size_t at = 0; at < q->text.len; at += q->chunk) {
        const size_t rest = q->text.len - at;
        hay_stream_feed(stream, q->text.data + at, rest < q->chunk ? rest : q->chunk, on_match,
                        &sum);
    }
    hay_stream_finish(stream, on_match, &sum);
    return sum;
}

/* Without -mpopcnt, __builtin_popcountll would be a call for each word. */
static uint64_t count_bits(uint64_t word) {
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    return ((word + (word >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F)) * UINT64_C(0x0101010101010101) >>
           56;
}

static answer run_column(const compiled_query *c, const query *q) {
    uint8_t *bitmap = (uint8_t *)c->bitmap;
    check(q->array ? hay_arrow_contains(c->searcher, q->schema, q->array, bitmap)
                   : hay_column_contains32(c->searcher, q->text.data, q->text.len, q->offsets,
                                           q->parts, bitmap));
    answer sum = {0};
    for (size_t i = 0; i <= q->parts / 64; i++) {
        sum.matches += count_bits(c->bitmap[i]);
    }
    return sum;
}

/* The buffer is kept from one pass to the next, as the peer's is. */
static answer run_replace(compiled_query *c, const query *q) {
    size_t len = 0;
    hay_status status = HAY_OK;
    while ((status = hay_searcher_replace(c->searcher, q->text.data, q->text.len, &q->replacement,
                                          1, c->result, c->capacity, &len)) == HAY_ERR_SPACE) {
        free(c->result);
        c->result = allocate(len, 1);
        c->capacity = len;
    }
    check(status);
    return replaced_answer(c->result, len);
}

static answer run_searcher(void *compiled, const query *q) {
    compiled_query *c = compiled;
    switch (q->op) {
    case OP_COUNT:
        return run_count(c->searcher, q);
    case OP_EACH:
        return run_each(c->searcher, q);
    case OP_CONTAINS:
        return q->array ? run_column(c, q) : find_any(c->searcher, q, contains);
    case OP_STREAM:
        return run_stream(c->stream, q);
    case OP_COLUMN:
        return run_column(c, q);
    case OP_REPLACE:
        return run_replace(c, q);
    default:
        return run_finder(c->searcher, q, find_compiled, rfind_compiled);
    }
}

const adapter searcher_adapter = {prepare_searcher, run_searcher, release_searcher};

static bool prepare_cursor(const engine *self, const query *q, prepared *out) {
    return q->op == OP_EACH && prepare_searcher(self, q, out);
}

enum { CURSOR_CAPACITY = 64 };

ALWAYS_INLINE answer pull_all(const compiled_query *c, const query *q, size_t capacity) {
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        hay_cursor cursor;
        hay_match matches[CURSOR_CAPACITY];
        hay_cursor_init(&cursor, c->searcher, slice->data, slice->len);
        for (size_t count = capacity; count == capacity;) {
            count = hay_cursor_next(&cursor, matches, capacity);
            for (size_t i = 0; i < count; i++) {
                add_match(&sum, matches[i].end);
            }
        }
    }
    return sum;
}

static answer run_cursor(void *compiled, const query *q) {
    return pull_all(compiled, q, CURSOR_CAPACITY);
}

static answer run_single_cursor(void *compiled, const query *q) {
    return pull_all(compiled, q, 1);
}

const adapter cursor_adapter = {prepare_cursor, run_cursor, release_searcher};
const adapter single_cursor_adapter = {prepare_cursor, run_single_cursor, release_searcher};

static answer run_row_by_row(void *compiled, const query *q) {
    return find_in_each_row(((compiled_query *)compiled)->searcher, q, contains);
}

const adapter row_by_row_adapter = {prepare_searcher, run_row_by_row, release_searcher};

static bool prepare_one_shot(const engine *self, const query *q, prepared *out) {
    (void)self;
    out->kernel = "one-shot";
    return finder_serves(q) && !q->fold && q->mode != HAY_OVERLAPPING;
}

static span find_one_shot(void *unused, hay_needle needle, bytes text) {
    (void)unused;
    return span_at(hay_find(text.data, text.len, needle.bytes, needle.len), needle.len);
}

static span rfind_one_shot(void *unused, hay_needle needle, bytes text) {
    (void)unused;
    return span_at(hay_rfind(text.data, text.len, needle.bytes, needle.len), needle.len);
}

static answer run_one_shot(void *unused, const query *q) {
    if (q->op != OP_COUNT) {
        return run_finder(unused, q, find_one_shot, rfind_one_shot);
    }
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        sum.matches += hay_count(slice->data, slice->len, q->needles->bytes, q->needles->len);
    }
    return sum;
}

const adapter one_shot_adapter = {prepare_one_shot, run_one_shot, NULL};

static span find_uncompiled(void *compiled, hay_needle needle, bytes text) {
    hay_searcher *searcher = NULL;
    check(hay_searcher_new(needle.bytes, needle.len, &((compiled_query *)compiled)->options,
                           &searcher));
    const span match = find_compiled(searcher, needle, text);
    hay_searcher_free(searcher);
    return match;
}

static answer run_uncompiled(void *compiled, const query *q) {
    return run_finder(compiled, q, find_uncompiled, NULL);
}

const adapter uncompiled_adapter = {prepare_searcher, run_uncompiled, release_searcher};

/* Makes an array with a searcher for each needle, which ends in NULL. Their counts add up to the
 * set's only when matches may overlap. */
static bool prepare_one_by_one(const engine *self, const query *q, prepared *out) {
    if (q->mode != HAY_OVERLAPPING || q->op != OP_COUNT) {
        return false;
    }
    void **all = allocate(q->needle_count + 1, sizeof *all);
    for (size_t i = 0; i < q->needle_count; i++) {
        query one = *q;
        one.needles += i;
        one.needle_count = 1;
        all[i] = prepare_searcher(self, &one, out) ? out->compiled : NULL;
    }
    out->compiled = all;
    return true;
}

static answer run_one_by_one(void *compiled, const query *q) {
    answer sum = {0};
    for (void **one = compiled; *one; one++) {
        sum.matches += run_searcher(*one, q).matches;
    }
    return sum;
}

static void release_one_by_one(void *compiled) {
    for (void **one = compiled; *one; one++) {
        release_searcher(*one);
    }
    free(compiled);
}

const adapter one_by_one_adapter = {prepare_one_by_one, run_one_by_one, release_one_by_one};
