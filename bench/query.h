/* The unit of work in the benchmark, and the interface of whatever can do it. */
#ifndef BENCH_QUERY_H
#define BENCH_QUERY_H

#include <hayrake.h>

typedef struct {
    const uint8_t *data;
    size_t len;
} bytes;

/* Each gives a number, on which all engines must agree. */
typedef enum {
    OP_COUNT,    /* the matches, counted in the engine's fastest way */
    OP_EACH,     /* the matches, each one located */
    OP_FORWARD,  /* the matches, by a find that starts again after each */
    OP_BACKWARD, /* the same from the end, with rfind */
    OP_FIRST,    /* the sum over the slices of 1 + the first match's offset, or 0 for none */
    OP_STREAM,   /* the matches, with the text fed in chunks */
    OP_COLUMN    /* the rows that have a match */
} operation;

typedef struct {
    operation op;
    bytes text;
    const hay_needle *needles;
    size_t needle_count;
    const uint8_t *mask;
    hay_mode mode;
    bool fold;
    bool terminated;        /* a NUL follows the text, and there is none in it */
    size_t chunk;           /* of OP_STREAM */
    const bytes *slices;    /* of OP_FIRST */
    const int32_t *offsets; /* of OP_COLUMN */
    size_t parts;           /* how many slices or rows */
} query;

typedef struct {
    void *compiled;
    const char *kernel;
    size_t memory;
} prepared;

typedef struct engine engine;

typedef struct {
    /* Does all that can be done before the text is seen. False if it cannot serve the query. */
    bool (*prepare)(const engine *self, const query *q, prepared *out);
    uint64_t (*run)(void *compiled, const query *q);
    void (*release)(void *compiled); /* may be NULL */
} adapter;

struct engine {
    const char *name;
    const adapter *adapter; /* NULL for a peer that is missing */
    hay_algorithm algorithm;
    enum { ISA_IGNORED, ISA_CHOSEN } isa_use;
    enum { ANSWER_CHECKED, ANSWER_DIFFERS } answer;
    hay_isa isa;
};

static inline bool is_one_exact_needle(const query *q) {
    return q->needle_count == 1 && !q->mask && !q->fold;
}

#endif
