#include "automaton/only_needle.h"

#include "automaton/occurrences.h"

typedef struct {
    const hay_only_needle *only;
    size_t base;
    uint32_t offsets[HAY_TRIE_BATCH];
} match_list;

HAY_CALLBACK hay_match listed_match(const void *matches, size_t i) {
    const match_list *list = matches;
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): a stop follows a match */
    const size_t start = list->base + list->offsets[i];
    return (hay_match){start, start + list->only->folded.len, list->only->index};
}

hay_trie_status hay_only_needle_search(const hay_only_needle *only, const hay_trie *trie,
                                       hay_scan *scan, size_t base, const uint32_t *offsets,
                                       size_t count) {
    const size_t len = only->folded.len;
    match_list list;
    list.only = only;
    list.base = base;
    hay_path_ran(HAY_PATH_ONLY_NEEDLE);
    for (size_t i = 0; i < count; i++) {
        size_t taken = 0;
        size_t pos = scan->pos;
        for (; i < count; i++) { /* nothing branches on the tests, which cannot be predicted */
            const hay_candidate c = {trie, scan, base + offsets[i], false};
            if (only->inexact &&
                hay_pattern_mismatch(&only->folded, scan->text + c.at, 0, len) < len) {
                break;
            }
            const bool is_taken = (c.at >= pos) & (int)hay_near_end_passes(&c) &
                                  (int)hay_far_end_passes(&c, (hay_occurrence){.len = len});
            list.offsets[taken] = offsets[i];
            taken += is_taken;
            pos = hay_select(is_taken, c.at + len, pos);
        }
        scan->pos = pos;
        if (taken > 0 && !hay_scan_report_batch(scan, &list, &taken, listed_match)) {
            scan->pos = (size_t)listed_match(&list, taken - 1).end;
            return HAY_TRIE_STOPPED;
        }
        if (i < count && hay_trie_search(trie, scan, base, offsets + i, 1) != HAY_TRIE_DONE) {
            return HAY_TRIE_STOPPED;
        }
    }
    return HAY_TRIE_DONE;
}
