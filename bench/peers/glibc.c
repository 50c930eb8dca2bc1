/* The adapters for the C library's searches. It picks their ISA itself. */
#include "adapters/find_loops.h"
#include "engines.h"
#include "support/memory.h"

#include <string.h>

#ifdef __GLIBC__
#define SPELL(major, minor) SPELL_VERSION(major, minor)
#define SPELL_VERSION(major, minor) #major "." #minor
#define LIBC "glibc " SPELL(__GLIBC__, __GLIBC_MINOR__)
#else
#define LIBC "libc"
#endif

static bool prepare_memmem(const engine *self, const query *q, prepared *out) {
    (void)self;
    out->kernel = LIBC;
    return finder_serves(q) && !q->fold && q->op != OP_BACKWARD;
}

static span find_memmem(void *unused, hay_needle needle, bytes text) {
    (void)unused;
    return span_in(text, memmem(text.data, text.len, needle.bytes, needle.len), needle.len);
}

static answer run_memmem(void *unused, const query *q) {
    return run_finder(unused, q, find_memmem, NULL);
}

const adapter memmem_adapter = {prepare_memmem, run_memmem, NULL};

static bool prepare_strstr(const engine *self, const query *q, prepared *out) {
    (void)self;
    /* strstr only goes forwards, and needs a NUL at the end, which a column's rows lack. */
    if (!finder_serves(q) || q->op == OP_BACKWARD || q->offsets || !q->terminated ||
        memchr(q->needles->bytes, 0, q->needles->len)) {
        return false;
    }
    *out = (prepared){or_exit(strndup(q->needles->bytes, q->needles->len)), .kernel = LIBC};
    return true;
}

static span find_strstr(void *string, hay_needle needle, bytes text) {
    return span_in(text, strstr((const char *)text.data, string), needle.len);
}

static span find_strcasestr(void *string, hay_needle needle, bytes text) {
    return span_in(text, strcasestr((const char *)text.data, string), needle.len);
}

static answer run_strstr(void *string, const query *q) {
    return q->fold ? run_finder(string, q, find_strcasestr, NULL)
                   : run_finder(string, q, find_strstr, NULL);
}

const adapter strstr_adapter = {prepare_strstr, run_strstr, free};

static bool prepare_memchr(const engine *self, const query *q, prepared *out) {
    (void)self;
    out->kernel = LIBC;
    return finder_serves(q) && !q->fold && q->needles->len == 1;
}

static span find_memchr(void *unused, hay_needle needle, bytes text) {
    (void)unused;
    return span_in(text, memchr(text.data, *(const uint8_t *)needle.bytes, text.len), needle.len);
}

static span find_memrchr(void *unused, hay_needle needle, bytes text) {
    (void)unused;
    return span_in(text, memrchr(text.data, *(const uint8_t *)needle.bytes, text.len), needle.len);
}

static answer run_memchr(void *unused, const query *q) {
    return run_finder(unused, q, find_memchr, find_memrchr);
}

const adapter glibc_memchr_adapter = {prepare_memchr, run_memchr, NULL};
