/* Compiles a query's needles into a Hyperscan database. */
#ifndef BENCH_HYPERSCAN_COMPILE_H
#define BENCH_HYPERSCAN_COMPILE_H

#include "engines.h"

#include <hs/hs.h>

/* A needle that must be a Unicode word has two expressions. `id % WORD_ENDINGS` says which. */
enum { BEFORE_A_CHARACTER, AT_THE_END, WORD_ENDINGS };

/* NULL if Hyperscan refuses the needles. A large set takes from seconds to many minutes, so a slow
 * build is saved to disk together with its cost, and later runs load both. */
hs_database_t *hyperscan_compile(const query *q, hay_isa isa, build_cost *cost);

#endif
