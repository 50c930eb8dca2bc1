/* Answers a query with nothing but "find the first" and "find the last", as most peers have to. The
 * loops are inlined into each adapter, so the calls are direct. */
#ifndef BENCH_FIND_LOOPS_H
#define BENCH_FIND_LOOPS_H

#include "query.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef struct {
    size_t start, end; /* `start` is HAY_NOT_FOUND if there is no match */
} span;

typedef span finder(void *compiled, hay_needle needle, bytes text);

static inline span span_at(size_t start, size_t len) {
    return (span){start, start + len};
}

/* For the functions that return a pointer to the match, or NULL. */
static inline span span_in(bytes text, const void *match, size_t len) {
    return span_at(match ? (size_t)((const uint8_t *)match - text.data) : HAY_NOT_FOUND, len);
}

static inline bytes part_of(bytes text, size_t start, size_t end) {
    return (bytes){text.data + start, end - start};
}

static inline bool finder_serves(const query *q) {
    return q->needle_count == 1 && !q->mask && q->op != OP_STREAM;
}

/* The row of a column that holds the byte at `offset`: `row` or a later one. The step doubles and
 * then halves, so that rare matches do not cost a look at every row. */
static inline size_t row_holding(const query *q, size_t row, size_t offset) {
    size_t step = 1;
    for (; row + step < q->parts && (size_t)q->offsets[row + step] <= offset; step *= 2) {
        row += step;
    }
    while ((step /= 2) > 0) {
        row += row + step < q->parts && (size_t)q->offsets[row + step] <= offset ? step : 0;
    }
    return row;
}

ALWAYS_INLINE answer find_first(void *compiled, const query *q, finder *find) {
    const hay_needle needle = q->needles[0];
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        sum.matches += find(compiled, needle, *slice).start + 1;
    }
    return sum;
}

ALWAYS_INLINE answer find_any(void *compiled, const query *q, finder *find) {
    const hay_needle needle = q->needles[0];
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        sum.matches += find(compiled, needle, *slice).start != HAY_NOT_FOUND;
    }
    return sum;
}

ALWAYS_INLINE answer find_all(void *compiled, const query *q, finder *find) {
    const hay_needle needle = q->needles[0];
    const bool overlapping = q->mode == HAY_OVERLAPPING;
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        const bytes text = *slice;
        for (size_t from = 0;;) {
            const span match = find(compiled, needle, part_of(text, from, text.len));
            if (match.start == HAY_NOT_FOUND) {
                break;
            }
            add_match(&sum, from + match.end);
            from += overlapping ? match.start + 1 : match.end;
        }
    }
    return sum;
}

ALWAYS_INLINE answer rfind_all(void *compiled, const query *q, finder *rfind) {
    const hay_needle needle = q->needles[0];
    const bool overlapping = q->mode == HAY_OVERLAPPING;
    answer sum = {0};
    for (const bytes *slice = first_slice(q), *end = slice + slice_count(q); slice < end; slice++) {
        bytes rest = *slice;
        for (span match; (match = rfind(compiled, needle, rest)).start != HAY_NOT_FOUND;) {
            add_match(&sum, match.end);
            rest.len = overlapping ? match.end - 1 : match.start;
        }
    }
    return sum;
}

ALWAYS_INLINE answer find_in_each_row(void *compiled, const query *q, finder *find) {
    const hay_needle needle = q->needles[0];
    const bytes text = q->text;
    answer sum = {0};
    for (const int32_t *row = q->offsets, *end = row + q->parts; row < end; row++) {
        sum.matches +=
            find(compiled, needle, part_of(text, (size_t)row[0], (size_t)row[1])).start !=
            HAY_NOT_FOUND;
    }
    return sum;
}

/* Searches the whole buffer. Only a row's first match is needed: if that runs into the next row, so
 * would any later one. */
ALWAYS_INLINE answer find_across_rows(void *compiled, const query *q, finder *find) {
    const hay_needle needle = q->needles[0];
    const size_t end = (size_t)q->offsets[q->parts];
    answer sum = {0};
    for (size_t row = 0; row < q->parts; row++) {
        const size_t from = (size_t)q->offsets[row];
        const span match = find(compiled, needle, part_of(q->text, from, end));
        if (match.start == HAY_NOT_FOUND) {
            break;
        }
        row = row_holding(q, row, from + match.start);
        sum.matches += from + match.end <= (size_t)q->offsets[row + 1];
    }
    return sum;
}

/* `rfind` may be NULL unless the query is OP_BACKWARD. */
ALWAYS_INLINE answer run_finder(void *compiled, const query *q, finder *find, finder *rfind) {
    switch (q->op) {
    case OP_FIRST:
        return find_first(compiled, q, find);
    case OP_CONTAINS:
        return find_any(compiled, q, find);
    case OP_BACKWARD:
        return rfind ? rfind_all(compiled, q, rfind) : (answer){0};
    case OP_COLUMN:
        return find_in_each_row(compiled, q, find);
    case OP_COLUMN_WHOLE:
        return find_across_rows(compiled, q, find);
    default:
        return find_all(compiled, q, find);
    }
}

#endif
