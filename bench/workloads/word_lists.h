/* The fetched lists of words, names, domain suffixes and terms. */
#ifndef BENCH_WORD_LISTS_H
#define BENCH_WORD_LISTS_H

#include "query.h"

typedef enum {
    NO_LIST,
    WORDS,      /* English, in lower case, of five letters and more */
    DICTIONARY, /* all English words */
    NAMES,
    SUFFIXES, /* of domains */
    TERMS,    /* Japanese */
    EMOJI,
    LIST_KINDS
} list_kind;

typedef struct {
    hay_needle *needles;
    size_t count;
    char **copies; /* each needle's bytes, if the list owns them */
} needle_list;

/* Shuffled, and kept as long as the program runs. For a list that is missing, 50,000 made-up words
 * stand in. WORDS has at least as many. */
needle_list word_list(list_kind kind);

void shuffle_needles(needle_list list);

#endif
