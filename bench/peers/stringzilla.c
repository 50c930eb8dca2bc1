/* StringZilla, header-only and so with no dispatch. Compiled once for each ISA, as ADAPTER. */
#include "engines.h"
#include "finder.h"

#include <stringzilla/stringzilla.h>

static bool prepare(const engine *self, const query *q, prepared *out) {
    (void)self;
    out->kernel =
        SZ_USE_SKYLAKE ? "5.1.2 skylake" : (SZ_USE_HASWELL ? "5.1.2 haswell" : "5.1.2 baseline");
    return finder_serves(q) && !q->fold;
}

static size_t find(void *unused, hay_needle needle, const uint8_t *text, size_t len) {
    (void)unused;
    return offset_in(text, sz_find((sz_cptr_t)text, len, needle.bytes, needle.len));
}

static size_t rfind(void *unused, hay_needle needle, const uint8_t *text, size_t len) {
    (void)unused;
    return offset_in(text, sz_rfind((sz_cptr_t)text, len, needle.bytes, needle.len));
}

static uint64_t run_stringzilla(void *unused, const query *q) {
    return run_finder(unused, q, find, rfind);
}

const adapter ADAPTER = {prepare, run_stringzilla, NULL};
