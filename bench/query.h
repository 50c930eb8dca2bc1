/* A query is the unit of work in the benchmark: needles, a text, and what to find out. */
#ifndef BENCH_QUERY_H
#define BENCH_QUERY_H

#include "reader/utf8.h"

#include <hayrake/arrow.h>

typedef struct {
    const uint8_t *data;
    size_t len;
} bytes;

/* What the engines count. peers/rust/job/ffi.rs repeats this list. */
typedef enum {
    OP_COUNT,        /* the matches, in the engine's fastest way */
    OP_EACH,         /* the matches, each one located */
    OP_FORWARD,      /* the matches, by a find that starts again after each */
    OP_BACKWARD,     /* the same from the end, with rfind */
    OP_FIRST,        /* the sum over the slices of 1 + the first match's offset, or 0 for none */
    OP_CONTAINS,     /* the slices that have a match */
    OP_STREAM,       /* the matches, with the text fed in chunks */
    OP_COLUMN,       /* the rows that have a match; a peer makes a call for each row */
    OP_COLUMN_WHOLE, /* the same, by searching the whole buffer and looking up each match's row */
    OP_REPLACE /* the length of the text with each match replaced; the checksum samples its bytes */
} operation;

typedef struct query {
    operation op;
    bytes text;
    const hay_needle *needles;
    size_t needle_count;
    const uint8_t *mask;
    hay_mode mode;
    bool fold; /* ignore the case of A-Z */
    bool unicode_case;
    hay_boundary boundary;
    hay_loose loose;
    const hay_term *terms; /* the needles again, with conditions; or NULL */
    hay_needle replacement;
    bool compiles_anew;     /* compiling the needles is part of the timed work */
    bool terminated;        /* a NUL follows the text, or each slice, and there is none in it */
    size_t chunk;           /* of a stream */
    const bytes *slices;    /* if not NULL, each is searched by a call of its own */
    const int32_t *offsets; /* of a column */
    size_t parts;           /* how many slices or rows */
    /* The same slices as an Arrow array, or NULL. */
    const struct ArrowSchema *schema;
    const struct ArrowArray *array;
    /* The offsets of that array's rows in `text`, or NULL if they do not lie there in order. */
    const int32_t *whole_offsets;
    const struct query *clean; /* what the engine auto-clean runs instead, or NULL */
} query;

/* The engines must agree on this. The checksum also keeps a compiler from optimising away the work
 * of locating the matches. */
typedef struct {
    uint64_t matches;
    uint64_t checksum; /* the sum of the matches' ends, or 0 if they were not located */
} answer;

static inline void add_match(answer *sum, uint64_t end) {
    sum->matches++;
    sum->checksum += end;
}

/* A query without slices has its text as the only one. */
static inline const bytes *first_slice(const query *q) {
    return q->slices ? q->slices : &q->text;
}

static inline size_t slice_count(const query *q) {
    return q->slices ? q->parts : 1;
}

static inline bool is_loose(const query *q) {
    return q->loose.normalize || q->loose.ignore_accents || q->loose.ignore_spacing ||
           q->loose.translate_count > 0;
}

/* The rules are Unicode's case, loose matching and word boundaries, which only some engines have.
 */
static inline bool has_rules(const query *q) {
    return q->unicode_case || q->boundary != HAY_ANYWHERE || is_loose(q);
}

static inline bool needs_utf8(const query *q) {
    return q->unicode_case || q->boundary >= HAY_WHOLE_WORDS_UTF8 || is_loose(q);
}

/* The peers' UTF-8 modes do not check the text, so their adapters must. */
static inline bool searches_valid_utf8(const query *q) {
    bool valid = true;
    for (size_t i = 0; valid && i < slice_count(q); i++) {
        valid = is_utf8(first_slice(q)[i].data, first_slice(q)[i].len);
    }
    return valid;
}

/* The checksum samples the result, because summing every byte would take as long as replacing.
 * peers/rust/job/search.rs repeats this. */
static inline answer replaced_answer(const uint8_t *result, size_t len) {
    enum { SAMPLE_EVERY = 4099 };
    answer sum = {len, 0};
    for (size_t at = 0; at < len; at += SAMPLE_EVERY) {
        sum.checksum += result[at];
    }
    return sum;
}

static inline bool is_one_exact_needle(const query *q) {
    return q->needle_count == 1 && !q->mask && !q->fold && !has_rules(q);
}

/* Several needles, of one byte each. */
static inline bool is_byte_set(const query *q) {
    size_t singles = 0;
    while (singles < q->needle_count && q->needles[singles].len == 1) {
        singles++;
    }
    return singles > 1 && singles == q->needle_count;
}

static inline size_t total_needle_bytes(const query *q) {
    size_t total = 0;
    for (size_t i = 0; i < q->needle_count; i++) {
        total += q->needles[i].len;
    }
    return total;
}

#endif
