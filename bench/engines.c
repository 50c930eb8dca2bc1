/* The list of all engines. */
#include "engines.h"

#include "options.h"
#include "support/memory.h"

#include <string.h>

/* These are the engines' `rewrite` functions. */

static bool replace_op(query *q, operation from, operation to) {
    const bool applies = q->op == from;
    q->op = to;
    return applies;
}

static bool stream_in_one_call(query *q) {
    return replace_op(q, OP_STREAM, OP_EACH);
}

static bool array_as_column(query *q) {
    const bool applies = q->whole_offsets != NULL;
    q->op = OP_COLUMN;
    q->offsets = q->whole_offsets;
    q->slices = NULL;
    q->array = NULL;
    return applies;
}

/* An array of strings with offsets has three buffers. */
static bool offsets_array_as_column(query *q) {
    return q->array && q->array->n_buffers == 3 && array_as_column(q);
}

static bool column_in_one_search(query *q) {
    if (q->array && !array_as_column(q)) {
        return false;
    }
    return replace_op(q, OP_COLUMN, OP_COLUMN_WHOLE);
}

static bool list_by_finds(query *q) {
    return replace_op(q, OP_EACH, OP_FORWARD);
}

static bool search_forward(query *q) {
    return replace_op(q, OP_BACKWARD, OP_FORWARD);
}

static bool match_exactly(query *q) {
    q->fold = q->unicode_case = false;
    q->boundary = is_loose(q) ? q->boundary : HAY_ANYWHERE;
    q->loose = (hay_loose){0};
    return true;
}

static bool fold_ascii(query *q) {
    q->fold = true;
    q->unicode_case = false;
    return true;
}

static bool take_whole_words(query *q) {
    q->boundary = HAY_WHOLE_WORDS_UTF8;
    return true;
}

static bool take_clean_query(query *q) {
    const query *clean = q->clean;
    *q = clean ? *clean : *q;
    return clean != NULL;
}

static const struct {
    engine engine;
    const char *about;
} catalogue[] = {
    {{"auto", ROLE_HAYRAKE, &searcher_adapter, .obeys_isa = true, .takes_rules = true,
      .takes_loose = true, .takes_terms = true, .replaces = true},
     "Hayrake: a searcher with HAY_AUTO; also called hayrake"},
    {{"cursor", ROLE_HAYRAKE, &cursor_adapter, .obeys_isa = true, .takes_rules = true,
      .takes_loose = true, .takes_terms = true},
     "auto, with a cursor that takes 64 matches a call"},
    {{"cursor-1", ROLE_HAYRAKE, &single_cursor_adapter, .obeys_isa = true},
     "the same with one match a call"},
    {{"one-shot", ROLE_HAYRAKE, &one_shot_adapter, .obeys_isa = true},
     "hay_find, hay_rfind and hay_count"},

    {{"memmem", ROLE_PEER, .adapter = &memmem_adapter}, "libc's memmem"},
    {{"strstr", ROLE_PEER, .adapter = &strstr_adapter}, "libc's strstr or strcasestr"},
    {{"libc-memchr", ROLE_PEER, .adapter = &glibc_memchr_adapter},
     "libc's memchr and memrchr, for one byte"},
    {{"stringzilla", ROLE_PEER, &stringzilla_base_adapter, .obeys_isa = true, .takes_rules = true,
      .takes_loose = true},
     "StringZilla, for one needle or a set of bytes"},
    {{"memchr", ROLE_PEER, .adapter = &memchr_adapter, .replaces = true},
     "the Rust crate memchr in an old release: one needle, compiled, or three bytes"},
    {{"memchr-new", ROLE_PEER, .adapter = &memchr_new_adapter, .replaces = true},
     "the same in its newest release"},
    {{"memchr-one-shot", ROLE_PEER, .adapter = &memchr_one_shot_adapter}, "memchr, not compiled"},
    {{"memchr-new-one-shot", ROLE_PEER, .adapter = &memchr_new_one_shot_adapter},
     "memchr-new, not compiled"},
    {{"memchr-loop", ROLE_PEER, &memchr_adapter, .rewrite = list_by_finds},
     "memchr, listing by a loop of finds"},
    {{"memchr-new-loop", ROLE_PEER, &memchr_new_adapter, .rewrite = list_by_finds},
     "memchr-new, listing by a loop of finds"},
    {{"hyperscan", ROLE_PEER, &hyperscan_adapter, .obeys_isa = true, .takes_rules = true,
      .takes_terms = true},
     "Hyperscan"},
    {{"aho-corasick", ROLE_PEER, .adapter = &aho_corasick_adapter, .takes_terms = true,
      .replaces = true},
     "Rust's aho-corasick, as a DFA"},
    {{"teddy", ROLE_PEER, .adapter = &teddy_adapter, .replaces = true},
     "aho-corasick's vector searcher for small sets, called directly"},
    {{"daachorse", ROLE_PEER, .adapter = &daachorse_adapter, .replaces = true},
     "Rust's daachorse, a double-array automaton"},
    {{"daachorse-chars", ROLE_PEER, .adapter = &daachorse_chars_adapter, .replaces = true},
     "the same by characters, for needles that are not ASCII"},
    {{"regex", ROLE_PEER, .adapter = &regex_adapter, .takes_rules = true, .replaces = true},
     "Rust's regex, on the needles as one alternation"},
    {{"pcre2", ROLE_PEER, .adapter = &pcre2_adapter, .takes_rules = true},
     "PCRE2 with JIT, on the needles as one alternation"},
    {{"pcre2-b", ROLE_PEER, .adapter = &pcre2_b_adapter, .takes_rules = true},
     "the same with \\b for whole words, where that gives the same answer"},
    {{"icu", ROLE_PEER, .adapter = &icu_adapter, .takes_rules = true, .takes_loose = true},
     "ICU's usearch, for one needle with case and accents ignored"},

    {{"stringzilla-whole", ROLE_PEER, &stringzilla_base_adapter, column_in_one_search,
      .obeys_isa = true},
     "stringzilla, on a column's whole buffer"},
    {{"memchr-whole", ROLE_PEER, &memchr_adapter, .rewrite = column_in_one_search},
     "memchr, likewise"},
    {{"memchr-new-whole", ROLE_PEER, &memchr_new_adapter, .rewrite = column_in_one_search},
     "memchr-new, likewise"},
    {{"hyperscan-whole", ROLE_PEER, &hyperscan_adapter, column_in_one_search, .obeys_isa = true},
     "hyperscan, likewise"},
    {{"aho-corasick-whole", ROLE_PEER, &aho_corasick_adapter, .rewrite = column_in_one_search},
     "aho-corasick, likewise"},
    {{"teddy-whole", ROLE_PEER, &teddy_adapter, .rewrite = column_in_one_search},
     "teddy, likewise"},

    {{"naive", ROLE_TEXTBOOK, &searcher_adapter, .algorithm = HAY_NAIVE}, "HAY_NAIVE"},
    {{"kmp", ROLE_TEXTBOOK, &searcher_adapter, .algorithm = HAY_KMP}, "HAY_KMP"},
    {{"rabin-karp", ROLE_TEXTBOOK, &searcher_adapter, .algorithm = HAY_RABIN_KARP},
     "HAY_RABIN_KARP"},
    {{"rabin-karp-unverified", ROLE_TEXTBOOK, &searcher_adapter,
      .algorithm = HAY_RABIN_KARP_UNVERIFIED, .answer_differs = true},
     "HAY_RABIN_KARP_UNVERIFIED, which need not agree"},
    {{"simd-naive", ROLE_TEXTBOOK, &searcher_adapter, .algorithm = HAY_SIMD_NAIVE,
      .obeys_isa = true},
     "HAY_SIMD_NAIVE"},
    {{"simd-first-byte", ROLE_TEXTBOOK, &searcher_adapter, .algorithm = HAY_SIMD_FIRST_BYTE,
      .obeys_isa = true},
     "HAY_SIMD_FIRST_BYTE"},
    {{"kmp-each", ROLE_TEXTBOOK, &one_by_one_adapter, .algorithm = HAY_KMP},
     "a KMP pass for each needle of a set"},
    {{"rabin-karp-anew", ROLE_TEXTBOOK, &uncompiled_adapter, .algorithm = HAY_RABIN_KARP},
     "Rabin-Karp, compiled for each text"},
    {{"rabin-karp-divide", ROLE_TEXTBOOK, .adapter = &division_adapter},
     "Rabin-Karp with % by a run-time modulus"},
    {{"rabin-karp-constant", ROLE_TEXTBOOK, .adapter = &constant_modulus_adapter},
     "Rabin-Karp with % by a constant"},

    {{"read", ROLE_CONTROL, &bare_read_adapter, .answer_differs = true},
     "a bare read of the text: the limit"},
    {{"auto-whole", ROLE_CONTROL, &searcher_adapter, stream_in_one_call, .obeys_isa = true},
     "auto, with a stream's text in one call"},
    {{"auto-clean", ROLE_CONTROL, &searcher_adapter, take_clean_query, .obeys_isa = true,
      .answer_differs = true, .takes_rules = true, .takes_terms = true},
     "auto, without what makes the cell's list odd"},
    {{"auto-words", ROLE_CONTROL, &searcher_adapter, take_whole_words, .obeys_isa = true,
      .answer_differs = true, .takes_rules = true},
     "auto, with Unicode's whole words"},
    {{"auto-rows", ROLE_CONTROL, &row_by_row_adapter, .obeys_isa = true},
     "auto, with a call for each row of a column"},
    {{"auto-column", ROLE_CONTROL, &searcher_adapter, offsets_array_as_column, .obeys_isa = true},
     "auto, with hay_column_contains32 in place of hay_arrow_contains"},
    {{"auto-offsets", ROLE_CONTROL, &searcher_adapter, array_as_column, .obeys_isa = true,
      .takes_rules = true},
     "auto, on the rows of an array of views as a column with offsets"},
    {{"auto-forward", ROLE_CONTROL, &searcher_adapter, search_forward, .obeys_isa = true,
      .answer_differs = true},
     "auto, with finds in place of rfinds"},
    {{"auto-exact", ROLE_CONTROL, &searcher_adapter, match_exactly, .obeys_isa = true,
      .answer_differs = true, .takes_rules = true, .takes_loose = true},
     "auto, with no folding; and without loose matching, anywhere in a word"},
    {{"auto-ascii", ROLE_CONTROL, &searcher_adapter, fold_ascii, .obeys_isa = true,
      .answer_differs = true, .takes_rules = true},
     "auto, with ASCII case in place of Unicode's"},
    {{"auto-each", ROLE_CONTROL, &one_by_one_adapter, .obeys_isa = true},
     "a vector pass for each needle of a set"},
};

engine engine_named(const char *name, hay_isa isa) {
    engine found = {0};
    for (size_t i = 0; i < COUNT_OF(catalogue); i++) {
        if (engine_is_listed(name, catalogue[i].engine.name)) {
            found = catalogue[i].engine;
        }
    }
    found.isa = isa;
    if (found.adapter == &stringzilla_base_adapter && isa == HAY_ISA_AVX2) {
        found.adapter = &stringzilla_avx2_adapter;
    } else if (found.adapter == &stringzilla_base_adapter && isa == HAY_ISA_AVX512) {
        found.adapter = &stringzilla_avx512_adapter;
    }
    return found;
}

bool engine_is_listed(const char *list, const char *name) {
    return is_listed(list, name) || (strcmp(name, "auto") == 0 && is_listed(list, "hayrake"));
}

void list_engines(void) {
    for (size_t i = 0; i < COUNT_OF(catalogue); i++) {
        printf("  %-23s %s%s\n", catalogue[i].engine.name, catalogue[i].about,
               catalogue[i].engine.adapter ? "" : " (not fetched)");
    }
}
