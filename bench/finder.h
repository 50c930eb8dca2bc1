/* Serves a query with nothing but "find the first" and "find the last", as most peers have to. It
 * is inlined into each adapter, so the calls are direct. */
#ifndef BENCH_FINDER_H
#define BENCH_FINDER_H

#include "query.h"

/* The offset of a match, or HAY_NOT_FOUND. */
typedef size_t finder(void *compiled, hay_needle needle, const uint8_t *text, size_t len);

static inline size_t offset_in(const uint8_t *text, const void *match) {
    return match ? (size_t)((const uint8_t *)match - text) : HAY_NOT_FOUND;
}

static inline bool finder_serves(const query *q) {
    return q->needle_count == 1 && !q->mask && q->op != OP_STREAM;
}

/* `rfind` may be NULL unless the query is OP_BACKWARD. */
static inline __attribute__((always_inline)) uint64_t run_finder(void *compiled, const query *q,
                                                                 finder *find, finder *rfind) {
    const hay_needle needle = q->needles[0];
    const size_t step = q->mode == HAY_OVERLAPPING ? 1 : needle.len;
    bytes rest = q->text;
    uint64_t answer = 0;
    size_t at = 0;

    if (q->op == OP_FIRST) {
        for (const bytes *slice = q->slices, *end = slice + q->parts; slice < end; slice++) {
            answer += find(compiled, needle, slice->data, slice->len) + 1;
        }
    } else if (q->op == OP_COLUMN) {
        for (const int32_t *row = q->offsets, *end = row + q->parts; row < end; row++) {
            answer += find(compiled, needle, rest.data + row[0], (size_t)(row[1] - row[0])) !=
                      HAY_NOT_FOUND;
        }
    } else if (q->op == OP_BACKWARD) {
        for (; rfind && (at = rfind(compiled, needle, rest.data, rest.len)) != HAY_NOT_FOUND;
             answer++) {
            rest.len = at + needle.len - step;
        }
    } else {
        for (; (at = find(compiled, needle, rest.data, rest.len)) != HAY_NOT_FOUND; answer++) {
            rest = (bytes){rest.data + at + step, rest.len - at - step};
        }
    }
    return answer;
}

#endif
