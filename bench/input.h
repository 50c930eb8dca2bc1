/* The user's file and needles, as a query. Bad input ends the program with one line. */
#ifndef BENCH_INPUT_H
#define BENCH_INPUT_H

#include "options.h"
#include "query.h"
#include "workloads/slices.h"

typedef struct {
    query query;
    char *file_name, *needle_name; /* printable */
    uint8_t *text, *needle_bytes;
    hay_needle *needles;
    sliced_text lines;
} input;

input input_read(const options *o);

/* Says so, if the file and the needles differ in encoding or normal form, which hides matches. */
void input_advise(const input *in, const options *o);

void input_free(input *in);

#endif
