#include "api/settled.h"

#include "base/open.h"

typedef struct {
    const hay_pipeline *pipeline;
    hay_scan *scan;
} settled_query;

static bool starts_needle(const void *context, size_t at, size_t *steps_left) {
    const settled_query *q = context;
    const size_t len = q->scan->len - at;
    /* As in hay_walk_is_open, a folded text that ends within a character is invalid there. */
    if (len >= q->pipeline->pattern->len ||
        (q->scan->segment && hay_utf8_whole_len(q->scan->text, q->scan->len) < q->scan->len)) {
        return false;
    }
    const size_t same = hay_pattern_mismatch(q->pipeline->pattern, q->scan->text + at, 0, len);
    *steps_left = hay_sub_sat(*steps_left, same / QWORD_BYTES);
    return same == len;
}

static bool starts_walk(const void *context, size_t at, size_t *steps_left) {
    const settled_query *q = context;
    const hay_candidate c = {&q->pipeline->set->verifier, q->scan, at, false};
    const hay_walk walk = hay_is_worth_a_walk(&c) ? hay_verify(&c, (hay_walk){0}) : (hay_walk){0};
    *steps_left = hay_sub_sat(*steps_left, walk.depth / QWORD_BYTES);
    return hay_walk_is_open(&c, walk);
}

/* A backward trie cannot tell what starts a needle. But no match holds a byte that no needle has,
 * unless that is part of a character which is yet to be folded. */
static size_t after_unused_byte(const hay_pipeline *pipeline, const hay_scan *scan) {
    const hay_trie *trie = &pipeline->set->verifier.trie;
    const bool may_fold = pipeline->folded && !scan->segment;
    size_t at = scan->len;
    while (at > scan->pos && (trie->classes[scan->text[at - 1]] != trie->unused_class ||
                              (may_fold && scan->text[at - 1] >= 0x80))) {
        at--;
    }
    return at;
}

/* The first open position from the scan's on, by comparing with the needle or walking the trie. */
static size_t first_open(const hay_pipeline *pipeline, hay_scan *scan) {
    return pipeline->pattern || !pipeline->set->verifier.trie.backward
               ? hay_first_open(pipeline->pattern ? starts_needle : starts_walk,
                                &(settled_query){pipeline, scan}, scan->pos, scan->len)
               : after_unused_byte(pipeline, scan);
}

typedef struct {
    const hay_pipeline *pipeline;
    size_t first;
} folded_query;

/* A kernel that does not wait has left less of the text than a segment holds. */
static bool first_open_folded(const hay_folded_plan *plan, hay_segment *segment, hay_scan *scan,
                              void *context) {
    folded_query *q = context;
    hay_enter_segment(plan, segment, scan, SIZE_MAX);
    HAY_ASSERT(segment->is_last);
    const size_t first = hay_segment_unit_start(segment, first_open(q->pipeline, scan));
    q->first = hay_original_place(scan, first, true);
    scan->segment = NULL;
    return true;
}

size_t hay_first_unsettled(const hay_searcher *searcher, const hay_scan *scan, size_t from) {
    const hay_pipeline *pipeline = &searcher->pipeline;
    if (scan->waits) {
        return scan->pos;
    }
    hay_scan rest;
    hay_scan_init(&rest, scan->text, hay_whole_len(&searcher->matching, scan->text, scan->len),
                  false);
    rest.origin = scan->origin;
    rest.more = true;
    const bool is_loose = searcher->matching.equivalence.is_loose;
    rest.pos = is_loose ? scan->pos
                        : hay_max(hay_max(from, scan->pos),
                                  hay_sub_sat(rest.len, pipeline->longest_match));
    if (rest.pos >= rest.len) {
        return rest.pos;
    }
    if (pipeline->index && !is_loose) {
        const hay_text text = hay_original_text(&rest);
        return hay_prefix_index_find(pipeline->index, &text, rest.pos, rest.len, SIZE_MAX);
    }
    /* A backward search with Unicode case may keep more text than a segment holds. It is then not
     * folded here, and all of that text is held back. */
    if (pipeline->folded && pipeline->folded->kept_behind == 0) {
        folded_query q = {pipeline, 0};
        hay_with_segment(first_open_folded, pipeline->folded, &rest, &q);
        return q.first;
    }
    return pipeline->pattern || pipeline->set ? first_open(pipeline, &rest) : rest.pos;
}
