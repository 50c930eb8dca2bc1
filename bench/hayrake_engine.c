/* Hayrake's own engines, through its public API. */
#include "engines.h"
#include "fail.h"
#include "finder.h"
#include "support/memory.h"

typedef struct {
    hay_options options;
    hay_searcher *searcher;
    hay_stream *stream;
    uint8_t *bitmap;
} compiled_query;

static void check(hay_status status) {
    if (status != HAY_OK) {
        fail("%s", hay_status_message(status));
    }
}

static bool prepare_searcher(const engine *self, const query *q, prepared *out) {
    compiled_query c = {.options = {.mode = q->mode,
                                    .algorithm = self->algorithm,
                                    .isa = self->isa,
                                    .letter_case = q->fold ? HAY_CASE_FOLD_ASCII : HAY_CASE_EXACT}};
    const hay_needle *needles = q->needles;
    const hay_status status =
        q->mask ? hay_searcher_new_masked(needles->bytes, q->mask, needles->len, &c.options,
                                          &c.searcher)
                : hay_searcher_new_set(needles, q->needle_count, &c.options, &c.searcher);
    if (status == HAY_ERR_UNSUPPORTED || (status == HAY_ERR_LIMIT && self->algorithm != HAY_AUTO)) {
        return false;
    }
    check(status);
    if (q->op == OP_STREAM) {
        check(hay_stream_new(c.searcher, &c.stream));
    }
    c.bitmap = q->op == OP_COLUMN ? allocate(q->parts / 64 + 1, sizeof(uint64_t)) : NULL;
    compiled_query *kept = allocate(1, sizeof c);
    *kept = c;
    *out = (prepared){kept, hay_searcher_describe(c.searcher), hay_searcher_memory(c.searcher)};
    return true;
}

static void release_searcher(void *compiled) {
    compiled_query *c = compiled;
    hay_stream_free(c->stream);
    hay_searcher_free(c->searcher);
    free(c->bitmap);
    free(c);
}

static bool tally(const hay_match *match, void *count) {
    (void)match;
    ++*(uint64_t *)count;
    return true;
}

static size_t find_compiled(void *searcher, hay_needle needle, const uint8_t *text, size_t len) {
    hay_match match;
    (void)needle;
    return hay_searcher_find(searcher, text, len, &match) ? (size_t)match.start : HAY_NOT_FOUND;
}

static size_t rfind_compiled(void *searcher, hay_needle needle, const uint8_t *text, size_t len) {
    hay_match match;
    (void)needle;
    return hay_searcher_rfind(searcher, text, len, &match) ? (size_t)match.start : HAY_NOT_FOUND;
}

static uint64_t run_stream(hay_stream *stream, const query *q) {
    uint64_t count = 0;
    for (size_t at = 0; at < q->text.len; at += q->chunk) {
        const size_t rest = q->text.len - at;
        hay_stream_feed(stream, q->text.data + at, rest < q->chunk ? rest : q->chunk, tally,
                        &count);
    }
    hay_stream_finish(stream, tally, &count);
    return count;
}

static uint64_t run_column(const compiled_query *c, const query *q) {
    check(hay_column_contains32(c->searcher, q->text.data, q->text.len, q->offsets, q->parts,
                                c->bitmap));
    uint64_t rows = 0;
    for (size_t i = 0; i <= q->parts / 64; i++) {
        rows += (unsigned)__builtin_popcountll(((const uint64_t *)(const void *)c->bitmap)[i]);
    }
    return rows;
}

static uint64_t run_each(void *compiled, const query *q) {
    uint64_t count = 0;
    hay_searcher_each(((compiled_query *)compiled)->searcher, q->text.data, q->text.len, tally,
                      &count);
    return count;
}

static uint64_t run_searcher(void *compiled, const query *q) {
    const compiled_query *c = compiled;
    switch (q->op) {
    case OP_COUNT:
        return hay_searcher_count(c->searcher, q->text.data, q->text.len);
    case OP_EACH:
        return run_each(compiled, q);
    case OP_STREAM:
        return run_stream(c->stream, q);
    case OP_COLUMN:
        return run_column(c, q);
    default:
        return run_finder(c->searcher, q, find_compiled, rfind_compiled);
    }
}

const adapter searcher_adapter = {prepare_searcher, run_searcher, release_searcher};
const adapter whole_text_adapter = {prepare_searcher, run_each, release_searcher};

static bool prepare_exact_case(const engine *self, const query *q, prepared *out) {
    query exact = *q;
    exact.fold = false;
    return prepare_searcher(self, &exact, out);
}

const adapter exact_case_adapter = {prepare_exact_case, run_searcher, release_searcher};

static bool prepare_one_shot(const engine *self, const query *q, prepared *out) {
    (void)self;
    out->kernel = "one-shot";
    return finder_serves(q) && !q->fold && q->mode != HAY_OVERLAPPING;
}

static size_t find_one_shot(void *unused, hay_needle needle, const uint8_t *text, size_t len) {
    (void)unused;
    return hay_find(text, len, needle.bytes, needle.len);
}

static size_t rfind_one_shot(void *unused, hay_needle needle, const uint8_t *text, size_t len) {
    (void)unused;
    return hay_rfind(text, len, needle.bytes, needle.len);
}

static uint64_t run_one_shot(void *unused, const query *q) {
    return q->op == OP_COUNT
               ? hay_count(q->text.data, q->text.len, q->needles->bytes, q->needles->len)
               : run_finder(unused, q, find_one_shot, rfind_one_shot);
}

const adapter one_shot_adapter = {prepare_one_shot, run_one_shot, NULL};

static size_t find_uncompiled(void *compiled, hay_needle needle, const uint8_t *text, size_t len) {
    hay_searcher *searcher = NULL;
    check(hay_searcher_new(needle.bytes, needle.len, &((compiled_query *)compiled)->options,
                           &searcher));
    const size_t start = find_compiled(searcher, needle, text, len);
    hay_searcher_free(searcher);
    return start;
}

static uint64_t run_uncompiled(void *compiled, const query *q) {
    return run_finder(compiled, q, find_uncompiled, NULL);
}

const adapter uncompiled_adapter = {prepare_searcher, run_uncompiled, release_searcher};

/* A searcher for each needle, and then NULL. Their counts add up only when matches may overlap. */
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

static uint64_t run_one_by_one(void *compiled, const query *q) {
    uint64_t count = 0;
    for (void **one = compiled; *one; one++) {
        count += run_searcher(*one, q);
    }
    return count;
}

static void release_one_by_one(void *compiled) {
    for (void **one = compiled; *one; one++) {
        release_searcher(*one);
    }
    free(compiled);
}

const adapter one_by_one_adapter = {prepare_one_by_one, run_one_by_one, release_one_by_one};
