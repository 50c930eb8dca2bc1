/* Generated texts, for the tour and for runs with nothing fetched. */
#ifndef BENCH_STAND_INS_H
#define BENCH_STAND_INS_H

#include "workloads/corpus.h"

/* Common English words, roughly the commonest first, each followed by a space. */
extern const char common_words[];

/* A NULL alphabet is all 256 bytes. */
corpus random_text(const char *name, const char *alphabet, size_t len, rng random);

/* Prose from the common words, on one line. */
corpus generated_prose(size_t len);

const char *stand_in_name(text_kind kind);
corpus stand_in(text_kind kind, size_t len);

#endif
