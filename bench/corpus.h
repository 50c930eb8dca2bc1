/* The suites' texts: those that `compare fetch` got, or generated stand-ins. */
#ifndef BENCH_CORPUS_H
#define BENCH_CORPUS_H

#include "query.h"
#include "support/random.h"

typedef enum { ENGLISH, CODE, RUSSIAN, CHINESE, DNA, PROTEIN, BINARY, JSON, TEXT_KINDS } text_kind;

enum { KIB = 1024, MIB = 1024 * KIB };

typedef struct {
    const char *name;
    uint8_t *data; /* followed by a NUL; NULL if the text is missing. The caller frees it. */
    size_t len;
} corpus;

/* `len` bytes from the middle of a text, which is repeated if it is too short. Where one has not
 * been fetched, English, DNA and machine code have stand-ins under other names. */
corpus corpus_load(text_kind kind, size_t len);

/* Generated prose, from common English words. */
corpus corpus_prose(size_t len);

/* A query that counts one needle in the whole text. */
query corpus_query(corpus text, const hay_needle *needle);

/* A needle from a seeded place in the text. */
hay_needle corpus_cut(corpus text, size_t len, rng *random);

/* Distinct words of five letters and more, shuffled: the dictionary's, or made-up ones. They last
 * as long as the program, and there are at least 50,000. */
const hay_needle *corpus_words(void);

#endif
