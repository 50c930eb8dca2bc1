/* Rust's memchr crate, through shim.rs. It picks its ISA itself, up to AVX2. */
#include "engines.h"
#include "finder.h"

void *shim_memchr_new(hay_needle needle);
void shim_memchr_free(void *finders);
uint64_t shim_memchr_count(void *finders, bytes text);
size_t shim_memchr_find(void *finders, bytes text);
size_t shim_memchr_rfind(void *finders, bytes text);
size_t shim_memchr_find_once(hay_needle needle, bytes text);

static bool prepare(const engine *self, const query *q, prepared *out) {
    (void)self;
    if (!finder_serves(q) || q->fold) {
        return false;
    }
    *out = (prepared){shim_memchr_new(q->needles[0]), .kernel = BENCH_MEMCHR_VERSION};
    return true;
}

static size_t find(void *finders, hay_needle needle, const uint8_t *text, size_t len) {
    (void)needle;
    return shim_memchr_find(finders, (bytes){text, len});
}

static size_t rfind(void *finders, hay_needle needle, const uint8_t *text, size_t len) {
    (void)needle;
    return shim_memchr_rfind(finders, (bytes){text, len});
}

static size_t find_once(void *finders, hay_needle needle, const uint8_t *text, size_t len) {
    (void)finders;
    return shim_memchr_find_once(needle, (bytes){text, len});
}

static uint64_t run_memchr(void *finders, const query *q) {
    if ((q->op == OP_COUNT || q->op == OP_EACH) && q->mode != HAY_OVERLAPPING) {
        return shim_memchr_count(finders, q->text);
    }
    return run_finder(finders, q, find, rfind);
}

static uint64_t run_memchr_once(void *finders, const query *q) {
    return run_finder(finders, q, find_once, rfind);
}

const adapter memchr_adapter = {prepare, run_memchr, shim_memchr_free};
const adapter memchr_one_shot_adapter = {prepare, run_memchr_once, shim_memchr_free};
