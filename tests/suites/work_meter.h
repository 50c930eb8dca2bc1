/* Counts the work that searches do. This suite's copy of the library calls a hook in every basic
 * block, and the linker routes its bulk memory calls to the meter, so nothing depends on a clock or
 * on the library's own accounts. */
#ifndef SUITES_WORK_METER_H
#define SUITES_WORK_METER_H

#include "suites/helpers.h"

/* With this needle, comparing it whole at even one start in ten would cost more than is allowed, on
 * the widest vectors. Calls that take a byte or a row at a time are allowed their overhead. */
enum { TEXT_LEN = 512 * 1024, NEEDLE_LEN = 64 * 1024, BLOCKS_A_BYTE = 60, BLOCKS_A_CALL = 250 };

/* Characters are decoded, folded and spelt one at a time, which takes many small blocks. Reading
 * the long needle again at even one start in a hundred would still cost more. */
enum { BLOCKS_A_BYTE_BY_CHARS = 500 };

/* What a cursor may spend on a match, when it is asked for one at a time. */
enum { BLOCKS_A_PULL = 100 };

extern uint64_t work;
extern uint64_t blocks_a_byte; /* what is allowed; BLOCKS_A_BYTE unless a test changes it */
extern uint8_t text[TEXT_LEN];

/* Checks the work so far, and starts counting anew. `input` is a number for the message. */
void expect_linear(const char *what, uint64_t calls, unsigned input, hay_options options);

/* Returns how many matches the text's first `len` bytes have. */
uint64_t pull_one_by_one(const hay_searcher *searcher, size_t len);

/* Expects the build and every operation on the text to be linear. */
void search_every_way(const hay_needle *needles, size_t count, unsigned input, hay_options options);

#endif
