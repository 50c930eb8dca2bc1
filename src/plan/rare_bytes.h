/* A set's cheapest filter: a few bytes that are likely to be rare, of which every needle has one.
 * It is the "rare byte" prefilter of the aho-corasick crate, with a byte class in place of its
 * three bytes. Whether they are rare in the text at hand, only the scan can tell. */
#ifndef HAY_PLAN_RARE_BYTES_H
#define HAY_PLAN_RARE_BYTES_H

#include "plan/byte_class.h"
#include "plan/set_keys.h"

typedef struct {
    hay_byte_class bytes;
    hay_distances of_byte[256];
    hay_distances all;
    size_t cycles; /* for a KiB with no hit */
} hay_rare_bytes;

/* False if the ISA cannot test the bytes in vectors. */
bool hay_rare_bytes_choose(hay_rare_bytes *rare, const hay_set_spec *spec);

#endif
