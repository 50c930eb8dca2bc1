#include "engines.h"

#include "support/memory.h"

#include <string.h>

static const struct {
    engine engine;
    const char *about;
} catalogue[] = {
    {{"auto", &searcher_adapter, HAY_AUTO, .isa_use = ISA_CHOSEN}, "a searcher with HAY_AUTO"},
    {{"one-shot", &one_shot_adapter, .isa_use = ISA_CHOSEN}, "hay_find, hay_rfind and hay_count"},
    {{"naive", &searcher_adapter, .algorithm = HAY_NAIVE}, "HAY_NAIVE"},
    {{"kmp", &searcher_adapter, .algorithm = HAY_KMP}, "HAY_KMP"},
    {{"rabin-karp", &searcher_adapter, .algorithm = HAY_RABIN_KARP}, "HAY_RABIN_KARP"},
    {{"rabin-karp-unverified", &searcher_adapter, HAY_RABIN_KARP_UNVERIFIED,
      .answer = ANSWER_DIFFERS},
     "HAY_RABIN_KARP_UNVERIFIED, which need not agree"},
    {{"simd-naive", &searcher_adapter, HAY_SIMD_NAIVE, .isa_use = ISA_CHOSEN}, "HAY_SIMD_NAIVE"},
    {{"simd-first-byte", &searcher_adapter, HAY_SIMD_FIRST_BYTE, .isa_use = ISA_CHOSEN},
     "HAY_SIMD_FIRST_BYTE"},
    {{"memmem", .adapter = &memmem_adapter}, "libc's memmem"},
    {{"strstr", .adapter = &strstr_adapter}, "libc's strstr or strcasestr"},
    {{"libc-memchr", .adapter = &glibc_memchr_adapter}, "libc's memchr and memrchr, for one byte"},
    {{"stringzilla", &stringzilla_base_adapter, .isa_use = ISA_CHOSEN}, "StringZilla"},
    {{"memchr", .adapter = &memchr_adapter}, "Rust's memchr::memmem, compiled"},
    {{"memchr-one-shot", .adapter = &memchr_one_shot_adapter}, "the same, not compiled"},
    {{"hyperscan", &hyperscan_adapter, .isa_use = ISA_CHOSEN}, "Hyperscan"},
    {{"aho-corasick", .adapter = &aho_corasick_adapter}, "Rust's aho-corasick, as a DFA"},
    {{"read", &bare_read_adapter, .answer = ANSWER_DIFFERS}, "a bare read of the text: the limit"},
    {{"auto-whole", &whole_text_adapter, .isa_use = ISA_CHOSEN},
     "auto, with a stream's text in one call"},
    {{"auto-exact", &exact_case_adapter, .isa_use = ISA_CHOSEN, .answer = ANSWER_DIFFERS},
     "auto, not ignoring case"},
    {{"kmp-each", &one_by_one_adapter, .algorithm = HAY_KMP},
     "a KMP pass for each needle of a set"},
    {{"auto-each", &one_by_one_adapter, HAY_AUTO, .isa_use = ISA_CHOSEN},
     "a vector pass for each needle of a set"},
    {{"rabin-karp-anew", &uncompiled_adapter, .algorithm = HAY_RABIN_KARP},
     "Rabin-Karp, compiled for each text"},
    {{"rabin-karp-divide", .adapter = &division_adapter},
     "Rabin-Karp with % by a run-time modulus"},
    {{"rabin-karp-constant", .adapter = &constant_modulus_adapter},
     "Rabin-Karp with % by a constant"},
};

engine engine_named(const char *name, hay_isa isa) {
    engine found = {0};
    for (size_t i = 0; i < COUNT_OF(catalogue); i++) {
        found = strcmp(name, catalogue[i].engine.name) == 0 ? catalogue[i].engine : found;
    }
    found.isa = isa;
    if (strcmp(name, "stringzilla") == 0 && (isa == HAY_ISA_AVX2 || isa == HAY_ISA_AVX512)) {
        found.adapter =
            isa == HAY_ISA_AVX2 ? &stringzilla_avx2_adapter : &stringzilla_avx512_adapter;
    }
    return found;
}

void list_engines(void) {
    for (size_t i = 0; i < COUNT_OF(catalogue); i++) {
        printf("  %-23s %s%s\n", catalogue[i].engine.name, catalogue[i].about,
               catalogue[i].engine.adapter ? "" : " (not fetched)");
    }
}
