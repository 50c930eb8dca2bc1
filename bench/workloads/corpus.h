/* The suites' texts: those that `compare fetch` got, or generated stand-ins. */
#ifndef BENCH_CORPUS_H
#define BENCH_CORPUS_H

#include "query.h"
#include "support/random.h"

typedef enum {
    ENGLISH,
    CODE,
    RUSSIAN,
    CHINESE,
    DNA,
    PROTEIN,
    BINARY,
    JSON,
    LOGS,
    MARKUP,
    JAPANESE,
    GREEK,
    SAYINGS,
    FRENCH,
    GERMAN,
    VIETNAMESE,
    KOREAN,
    HEX, /* this and those after it are random, and never fetched */
    LETTERS,
    NOISE,
    TEXT_KINDS
} text_kind;

enum { KIB = 1024, MIB = 1024 * KIB };

typedef struct {
    const char *name; /* a stand-in's differs from that of its kind */
    uint8_t *data;    /* followed by a NUL. The caller frees it. */
    size_t len;
} corpus;

const char *kind_name(text_kind kind);

/* A text of `len` zeros, for the caller to fill. */
corpus corpus_new(const char *name, size_t len);

/* The name that corpus_load would give the text, without loading it. */
const char *corpus_name(text_kind kind);

/* `len` bytes from the middle of a text, which is repeated if it is too short. */
corpus corpus_load(text_kind kind, size_t len);

/* The whole of a fetched text or list, or no data if it is missing. */
corpus corpus_read(const char *name);

/* Turns each invalid byte into a space. The peers' UTF-8 modes need valid text, and a cut through a
 * character is not. */
void corpus_mend_utf8(corpus text);

/* A query that counts one needle in the whole text. */
query corpus_query(corpus text, const hay_needle *needle);

/* A needle from a seeded place in the text. */
hay_needle corpus_cut(corpus text, size_t len, rng *random);

#endif
