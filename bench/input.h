/* The user's file and needles, as a query. Bad input ends the program with one line. */
#ifndef BENCH_INPUT_H
#define BENCH_INPUT_H

#include "options.h"
#include "query.h"

typedef struct {
    query query;
    char *file_name, *needle_name; /* printable */
    uint8_t *text, *needle_bytes;
    hay_needle *needles;
} input;

input input_read(const options *o);

/* Says so, if the encoding of the file or of the needles is likely to have hidden matches. */
void input_advise(const input *in, const options *o, uint64_t matches);

void input_free(input *in);

#endif
