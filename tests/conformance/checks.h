/* The conformance checks. Each gives the harness one kind of problem. */
#ifndef CONFORMANCE_CHECKS_H
#define CONFORMANCE_CHECKS_H

#include "conformance/harness.h"

/* clang-format off */
#define FOR_EACH_CHECK(X)                                                                        \
    X(textbook) X(known_faults) X(known_set_faults) X(every_byte) X(long_needles)                \
    X(page_edges) X(two_letters) X(random_needles) X(repetitive_texts) X(changing_texts) X(masks) \
    X(hand_overs) X(tiny_sets) X(random_sets) X(large_sets) X(word_lists) X(hostile_sets) \
    X(short_runs) X(byte_sets) X(shaped_lists) X(changing_filters) X(self_overlaps) X(dense_sets) \
    X(known_rules) X(tiny_rules) X(random_rules) X(rules_by_automaton) X(rules_unfiltered)       \
    X(known_terms) X(tiny_terms) X(random_terms) X(signatures) X(terms_by_automaton)             \
    X(rules_by_words) X(terms_by_words) X(whole_word_lists) X(segments) X(variants) X(set_steps) \
    X(known_loose) X(tiny_loose) X(random_loose) X(long_units) X(long_loose_needles)             \
    X(short_set_texts) X(needle_paths) X(operation_paths) X(path_settings)
/* clang-format on */

#define DECLARE_CHECK(name) void check_##name(harness *h);
FOR_EACH_CHECK(DECLARE_CHECK)

/* The names that HAYRAKE_ISA takes and kernels end in, by hay_isa. */
static inline const char *isa_name(hay_isa isa) {
    static const char *const names[] = {"best", "portable", "sse2", "avx2", "avx512", "neon"};
    return names[isa];
}

#endif
