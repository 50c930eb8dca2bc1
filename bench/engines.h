/* Every engine, by name. */
#ifndef BENCH_ENGINES_H
#define BENCH_ENGINES_H

#include "query.h"

/* The engine as it runs on an ISA. Its name is NULL if there is no such engine. */
engine engine_named(const char *name, hay_isa isa);

/* Prints a line on each, for --help. */
void list_engines(void);

extern const adapter searcher_adapter, one_shot_adapter, uncompiled_adapter, one_by_one_adapter,
    whole_text_adapter, exact_case_adapter, division_adapter, constant_modulus_adapter,
    memmem_adapter, strstr_adapter, glibc_memchr_adapter, bare_read_adapter;

/* The address of a peer that was not fetched is NULL. */
extern const adapter stringzilla_base_adapter __attribute__((weak)),
    stringzilla_avx2_adapter __attribute__((weak)),
    stringzilla_avx512_adapter __attribute__((weak)), memchr_adapter __attribute__((weak)),
    memchr_one_shot_adapter __attribute__((weak)), hyperscan_adapter __attribute__((weak)),
    aho_corasick_adapter __attribute__((weak));

#endif
