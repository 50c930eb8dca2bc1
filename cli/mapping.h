/* Maps a large file, which spares copying it: half of the time in the cell words/1/plain of
 * `bench/compare command`. A mapped file may change or shrink under the search. So nothing may rely
 * on finding a line end where there was one, and pages that are gone read as zeros. */
#ifndef CLI_MAPPING_H
#define CLI_MAPPING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct {
    uint8_t *bytes; /* which are read-only; NULL if the file is not mapped */
    size_t len;
    size_t released; /* how many of them have been given back */
} mapping;

/* Maps nothing if the file is small, or if that fails. */
mapping map_file(int descriptor, off_t size);

/* A thread must call it before it reads a mapping. */
void use_mapping(const mapping *m);

/* Gives back the memory of the pages before an offset. They can still be read. */
void release_before(mapping *m, uint64_t offset);

/* False if the file has shrunk meanwhile. */
bool unmap_file(mapping *m, int descriptor);

#endif
