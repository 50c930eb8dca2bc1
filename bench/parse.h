/* Reads hex needles, and makes bytes printable. It never prints or exits, so it can be fuzzed. */
#ifndef BENCH_PARSE_H
#define BENCH_PARSE_H

#include "query.h"

/* Reads hex such as "48 8B ?? 4?" into `needle` and `mask`, which have room for strlen(hex) bytes.
 * Returns NULL and the number of bytes in *len; or what is wrong, and its offset in *len. */
const char *parse_hex(const char *hex, uint8_t *needle, uint8_t *mask, size_t *len);

/* Text from any bytes: control bytes and invalid UTF-8 become \xNN, and what is longer than `most`
 * bytes ends in "...". The caller frees it. */
char *printable(bytes raw, size_t most);

#endif
