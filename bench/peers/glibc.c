/* The C library's searches. It picks their ISA itself. */
#include "engines.h"
#include "finder.h"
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

static size_t find_memmem(void *unused, hay_needle needle, const uint8_t *text, size_t len) {
    (void)unused;
    return offset_in(text, memmem(text, len, needle.bytes, needle.len));
}

static uint64_t run_memmem(void *unused, const query *q) {
    return run_finder(unused, q, find_memmem, NULL);
}

const adapter memmem_adapter = {prepare_memmem, run_memmem, NULL};

static bool prepare_strstr(const engine *self, const query *q, prepared *out) {
    (void)self;
    const bool reads_to_the_end = q->op == OP_COUNT || q->op == OP_EACH || q->op == OP_FORWARD;
    if (!finder_serves(q) || !reads_to_the_end || !q->terminated ||
        memchr(q->needles->bytes, 0, q->needles->len)) {
        return false;
    }
    *out = (prepared){or_exit(strndup(q->needles->bytes, q->needles->len)), .kernel = LIBC};
    return true;
}

static size_t find_strstr(void *string, hay_needle needle, const uint8_t *text, size_t len) {
    (void)needle;
    (void)len;
    return offset_in(text, strstr((const char *)text, string));
}

static size_t find_strcasestr(void *string, hay_needle needle, const uint8_t *text, size_t len) {
    (void)needle;
    (void)len;
    return offset_in(text, strcasestr((const char *)text, string));
}

static uint64_t run_strstr(void *string, const query *q) {
    return q->fold ? run_finder(string, q, find_strcasestr, NULL)
                   : run_finder(string, q, find_strstr, NULL);
}

const adapter strstr_adapter = {prepare_strstr, run_strstr, free};

static bool prepare_memchr(const engine *self, const query *q, prepared *out) {
    (void)self;
    out->kernel = LIBC;
    return finder_serves(q) && !q->fold && q->needles->len == 1;
}

static size_t find_memchr(void *unused, hay_needle needle, const uint8_t *text, size_t len) {
    (void)unused;
    return offset_in(text, memchr(text, *(const uint8_t *)needle.bytes, len));
}

static size_t find_memrchr(void *unused, hay_needle needle, const uint8_t *text, size_t len) {
    (void)unused;
    return offset_in(text, memrchr(text, *(const uint8_t *)needle.bytes, len));
}

static uint64_t run_memchr(void *unused, const query *q) {
    return run_finder(unused, q, find_memchr, find_memrchr);
}

const adapter glibc_memchr_adapter = {prepare_memchr, run_memchr, NULL};
