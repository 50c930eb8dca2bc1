/* The adapter for StringZilla. The library is header-only and picks its ISA when it is compiled, so
 * this file is compiled once for each ISA, with ADAPTER as the name to define. */
#include "adapters/find_loops.h"
#include "engines.h"
#include "support/memory.h"

#include <stringzilla/stringzilla.h>

typedef struct {
    sz_byteset_t set;
    sz_utf8_uncased_needle_metadata_t uncased; /* it fills this in on the first search */
} compiled_query;

static bool prepare(const engine *self, const query *q, prepared *out) {
    (void)self;
    static char version[32];
    snprintf(version, sizeof version, "%d.%d.%d %s", STRINGZILLA_H_VERSION_MAJOR,
             STRINGZILLA_H_VERSION_MINOR, STRINGZILLA_H_VERSION_PATCH,
             SZ_USE_SKYLAKE ? "skylake" : (SZ_USE_HASWELL ? "haswell" : "baseline"));
    out->kernel = version;
    if (has_rules(q)) {
        const bool serves = finder_serves(q) && q->boundary == HAY_ANYWHERE &&
                            q->op != OP_BACKWARD && q->unicode_case && !q->loose.ignore_accents &&
                            !q->loose.ignore_spacing && q->loose.translate_count == 0;
        out->compiled = serves ? allocate(1, sizeof(compiled_query)) : NULL;
        out->approximate = true; /* it does full case folding, in which ss equals the sharp s */
        return serves;
    }
    /* With overlaps, a byte that is in the set twice would have to be reported twice. */
    if (is_byte_set(q) && !q->fold && q->op != OP_STREAM && q->mode != HAY_OVERLAPPING) {
        compiled_query *c = out->compiled = allocate(1, sizeof *c);
        for (size_t i = 0; i < q->needle_count; i++) {
            sz_byteset_add_u8(&c->set, *(const uint8_t *)q->needles[i].bytes);
        }
        return true;
    }
    return finder_serves(q) && !q->fold;
}

static inline span find(void *unused, hay_needle needle, bytes text) {
    (void)unused;
    return span_in(text, sz_find((sz_cptr_t)text.data, text.len, needle.bytes, needle.len),
                   needle.len);
}

static inline span rfind(void *unused, hay_needle needle, bytes text) {
    (void)unused;
    return span_in(text, sz_rfind((sz_cptr_t)text.data, text.len, needle.bytes, needle.len),
                   needle.len);
}

static inline span find_in_set(void *set, hay_needle unused, bytes text) {
    (void)unused;
    return span_in(text, sz_find_byteset((sz_cptr_t)text.data, text.len, set), 1);
}

static inline span rfind_in_set(void *set, hay_needle unused, bytes text) {
    (void)unused;
    return span_in(text, sz_rfind_byteset((sz_cptr_t)text.data, text.len, set), 1);
}

static inline span find_uncased(void *metadata, hay_needle needle, bytes text) {
    sz_size_t len = 0;
    const sz_cptr_t match = sz_utf8_uncased_search((sz_cptr_t)text.data, text.len, needle.bytes,
                                                   needle.len, metadata, &len);
    return span_in(text, match, len);
}

static answer run(void *compiled, const query *q) {
    compiled_query *c = compiled;
    if (q->unicode_case) {
        return run_finder(&c->uncased, q, find_uncased, NULL);
    }
    return c ? run_finder(&c->set, q, find_in_set, rfind_in_set) : run_finder(NULL, q, find, rfind);
}

const adapter ADAPTER = {prepare, run, free};
