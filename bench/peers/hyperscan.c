/* Hyperscan: literals through its literal compiler, and a masked needle as a regular expression. It
 * reports every match by its end, so it serves the leftmost modes for one needle only. */
#include "engines.h"
#include "support/memory.h"

#include <hs/hs.h>
#include <limits.h>
#include <string.h>

typedef struct {
    hs_database_t *database;
    hs_scratch_t *scratch;
} compiled_query;

typedef struct {
    uint64_t count;
    uint64_t next_end; /* a match that ends sooner overlaps the last one */
    uint64_t step;
} counter;

/* A class for each byte, with all the values that it accepts. */
static char *expression_of(const query *q) {
    const uint8_t *needle = q->needles->bytes;
    char *expression = allocate(q->needles->len + 1, 4 * 256 + 2);
    char *out = expression;
    for (size_t i = 0; i < q->needles->len; i++) {
        *out++ = '[';
        for (unsigned byte = 0; byte < 256; byte++) {
            if (((byte ^ needle[i]) & q->mask[i]) == 0) {
                out += snprintf(out, 5, "\\x%02x", byte);
            }
        }
        *out++ = ']';
    }
    return expression;
}

static hs_database_t *compile(const query *q, const hs_platform_info_t *platform) {
    const unsigned mode = q->op == OP_STREAM ? HS_MODE_STREAM : HS_MODE_BLOCK;
    const unsigned count = (unsigned)q->needle_count;
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    if (q->mask) {
        char *expression = expression_of(q);
        hs_compile(expression, 0, mode, platform, &database, &error);
        free(expression);
    } else {
        const char **literals = allocate(count, sizeof *literals);
        size_t *lens = allocate(count, sizeof *lens);
        unsigned *flags = allocate(count, sizeof *flags);
        unsigned *ids = allocate(count, sizeof *ids);
        for (unsigned i = 0; i < count; i++) {
            literals[i] = q->needles[i].bytes;
            lens[i] = q->needles[i].len;
            flags[i] = q->fold ? HS_FLAG_CASELESS : 0;
            ids[i] = i;
        }
        hs_compile_lit_multi(literals, flags, ids, lens, count, mode, platform, &database, &error);
        free(literals);
        free(lens);
        free(flags);
        free(ids);
    }
    hs_free_compile_error(error);
    return database;
}

static void release(void *compiled) {
    compiled_query *c = compiled;
    hs_free_scratch(c->scratch);
    hs_free_database(c->database);
    free(c);
}

static bool prepare(const engine *self, const query *q, prepared *out) {
    static char version[16];
    const bool scans = q->op == OP_COUNT || q->op == OP_EACH || q->op == OP_STREAM;
    hs_platform_info_t platform;
    if (!scans || (q->needle_count > 1 && q->mode != HAY_OVERLAPPING) || (q->mask && q->fold) ||
        q->text.len > UINT_MAX || hs_populate_platform(&platform) != HS_SUCCESS) {
        return false;
    }
    if (self->isa != HAY_ISA_AVX512) {
        platform.cpu_features &= self->isa == HAY_ISA_AVX2 ? HS_CPU_FEATURES_AVX2 : 0;
    }
    compiled_query *c = allocate(1, sizeof *c);
    c->database = compile(q, &platform);
    if (!c->database || hs_alloc_scratch(c->database, &c->scratch) != HS_SUCCESS) {
        release(c);
        return false;
    }
    snprintf(version, sizeof version, "%.*s", (int)strcspn(hs_version(), " "), hs_version());
    *out = (prepared){c, version, 0};
    return hs_database_size(c->database, &out->memory) == HS_SUCCESS;
}

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                    void *context) {
    (void)id;
    (void)from;
    (void)flags;
    counter *c = context;
    if (to >= c->next_end) {
        c->count++;
        c->next_end = to + c->step;
    }
    return 0;
}

static uint64_t run(void *compiled, const query *q) {
    const compiled_query *c = compiled;
    const char *text = (const char *)q->text.data;
    counter matches = {.step = q->mode == HAY_OVERLAPPING ? 0 : q->needles->len};
    if (q->op != OP_STREAM) {
        hs_scan(c->database, text, (unsigned)q->text.len, 0, c->scratch, on_match, &matches);
        return matches.count;
    }
    hs_stream_t *stream = NULL;
    hs_open_stream(c->database, 0, &stream);
    for (size_t at = 0; at < q->text.len; at += q->chunk) {
        const size_t len = q->text.len - at < q->chunk ? q->text.len - at : q->chunk;
        hs_scan_stream(stream, text + at, (unsigned)len, 0, c->scratch, on_match, &matches);
    }
    hs_close_stream(stream, c->scratch, on_match, &matches);
    return matches.count;
}

const adapter hyperscan_adapter = {prepare, run, release};
