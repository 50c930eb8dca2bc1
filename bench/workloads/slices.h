/* Cuts a text into slices that are searched one by one: its lines, or windows. */
#ifndef BENCH_SLICES_H
#define BENCH_SLICES_H

#include "query.h"

/* A copy of the text in which a NUL follows each slice, so that strstr can search them too. */
typedef struct {
    uint8_t *data;
    bytes *slices;
    size_t count;
} sliced_text;

/* Lines end at LF, which is left out. A line that is too long is cut into several, and one that is
 * too short is dropped. */
sliced_text slice_into_lines(bytes text, size_t shortest, size_t longest);

/* The length of each is drawn at random from the range. */
sliced_text slice_into_windows(bytes text, size_t shortest, size_t longest);

/* The bytes of a slice, to write to. */
static inline uint8_t *slice_data(sliced_text text, size_t i) {
    return text.data + (text.slices[i].data - text.data);
}

void free_slices(sliced_text text);

#endif
