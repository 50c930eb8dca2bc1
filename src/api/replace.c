/* Replaces matches in one pass. The result is counted to its end even where it no longer fits, so
 * the caller learns how much room it needs. */
#include "api/searcher.h"

/* Enough matches at a time to hide the cost of starting the kernel. */
enum { REPLACE_BATCH = HAY_THRESHOLD(128) };

typedef struct {
    uint8_t *out;
    size_t capacity;
    size_t len; /* of the result so far, which may pass the capacity */
} result;

/* False if the result's length would overflow. */
HAY_INLINE bool append_output(result *r, const void *bytes, size_t from, size_t len) {
    if (HAY_UNLIKELY(len > SIZE_MAX - r->len)) {
        return false;
    }
    const size_t fitting = hay_min(len, hay_sub_sat(r->capacity, r->len));
    if (fitting > 0) {
        /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): an empty text has no match */
        memcpy(r->out + r->len, (const uint8_t *)bytes + from, fitting);
    }
    r->len += len;
    return true;
}

static bool overlap(const void *a, size_t a_len, const void *b, size_t b_len) {
    return (uintptr_t)a < (uintptr_t)b ? (uintptr_t)b - (uintptr_t)a < a_len && b_len > 0
                                       : (uintptr_t)a - (uintptr_t)b < b_len && a_len > 0;
}

/* `step` is 1 if each needle has a replacement of its own, and else 0. */
static hay_status replace(const hay_engine *engine, const uint8_t *text, size_t len,
                          const hay_needle *replacements, size_t step, result r, size_t *out_len) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, false);
    size_t copied = 0;
    for (size_t count = REPLACE_BATCH; count == REPLACE_BATCH;) {
        hay_match matches[REPLACE_BATCH];
        count = hay_engine_fill(engine, &scan, matches, REPLACE_BATCH);
        for (const hay_match *match = matches; match < matches + count; match++) {
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): an empty set has no match */
            const hay_needle with = replacements[match->needle * step];
            if (HAY_UNLIKELY(!with.bytes && with.len > 0)) {
                return HAY_ERR_ARGUMENT;
            }
            /* Matches can overlap if the text is changed meanwhile, as a shared mapping may be. */
            if (!append_output(&r, text, copied, hay_sub_sat((size_t)match->start, copied)) ||
                !append_output(&r, with.bytes, 0, with.len)) {
                return HAY_ERR_LIMIT;
            }
            copied = (size_t)match->end;
        }
    }
    if (!append_output(&r, text, copied, len - copied)) {
        return HAY_ERR_LIMIT;
    }
    *out_len = r.len;
    return r.len > r.capacity ? HAY_ERR_SPACE : HAY_OK;
}

hay_status hay_searcher_replace(const hay_searcher *searcher, const void *text, size_t len,
                                const hay_needle *replacements, size_t replacement_count, void *out,
                                size_t capacity, size_t *out_len) {
    if (!out_len) {
        return HAY_ERR_ARGUMENT;
    }
    *out_len = 0;
    if (!searcher || (!text && len > 0) || (!out && capacity > 0) ||
        (!replacements && replacement_count > 0) ||
        (replacement_count != 1 && replacement_count != searcher->needle_count) ||
        overlap(text, len, out, capacity)) {
        return HAY_ERR_ARGUMENT;
    }
    if (searcher->pipeline.engine.overlap) {
        return HAY_ERR_UNSUPPORTED;
    }
    return replace(&searcher->pipeline.engine, text, len, replacements, replacement_count > 1,
                   (result){out, capacity, 0}, out_len);
}
