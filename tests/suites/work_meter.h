/* Counts the work that searches do. This suite's copy of the library calls a hook in every basic
 * block, and the linker routes its bulk memory calls to the meter, so nothing depends on a clock or
 * on the library's own accounts. */
#ifndef SUITES_WORK_METER_H
#define SUITES_WORK_METER_H

#include "suites/helpers.h"

/* With this needle, comparing it whole at even one start in ten would cost more than is allowed, on
 * the widest vectors. Calls that take a byte or a row at a time are allowed their overhead. */
enum { TEXT_LEN = 512 * 1024, NEEDLE_LEN = 64 * 1024, BLOCKS_PER_BYTE = 60, BLOCKS_PER_CALL = 250 };

/* Where every position is deferred, each has a short walk of the trie before the automaton answers.
 */
enum { BLOCKS_PER_DEFERRED_BYTE = 80 };

/* Characters are decoded and folded one at a time, which takes many small blocks. Reading
 * the long needle again at even one start in a hundred would still cost more. */
enum { BLOCKS_PER_BYTE_BY_CHARS = 550 };

/* A stream may fold a few dozen characters again for each chunk. */
enum { BLOCKS_PER_FOLDED_CHUNK = 2500 };

/* What a cursor may spend on a match, when it is asked for one at a time. */
enum { BLOCKS_PER_PULL = 100 };

extern uint64_t work;
extern uint64_t blocks_per_byte;  /* what is allowed; BLOCKS_PER_BYTE unless a test changes it */
extern uint64_t blocks_per_chunk; /* likewise BLOCKS_PER_CALL */
extern size_t most_chunks;        /* a stream is fed no more than these */
extern uint8_t text[TEXT_LEN];

static inline void allow_for_folding(void) {
    blocks_per_byte = BLOCKS_PER_BYTE_BY_CHARS;
    blocks_per_chunk = BLOCKS_PER_FOLDED_CHUNK;
}

/* Checks the work so far, and starts counting anew. `input` is a number for the message. */
void expect_linear(const char *what, uint64_t calls, unsigned input, hay_options options);

/* Returns how many matches the text's first `len` bytes have. */
uint64_t pull_one_by_one(const hay_searcher *searcher, size_t len);

/* Expects every operation on the text to be linear. */
void meter_every_operation(const hay_searcher *searcher, unsigned input, hay_options options);

/* The same, and the build too. */
void search_every_way(const hay_needle *needles, size_t count, unsigned input, hay_options options);

#endif
