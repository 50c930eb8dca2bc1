#include "api/settled.h"

#include "base/open.h"

typedef struct {
    const hay_pipeline *pipeline;
    hay_scan *scan;
} query;

static bool starts_needle(const void *context, size_t at, size_t *steps_left) {
    const query *q = context;
    const size_t len = q->scan->len - at;
    /* As in hay_walk_is_open, a folded text that ends within a character is invalid there. */
    if (len >= q->pipeline->pattern->len ||
        (q->scan->segment && hay_utf8_whole_len(q->scan->text, q->scan->len) < q->scan->len)) {
        return false;
    }
    const size_t same = hay_pattern_mismatch(q->pipeline->pattern, q->scan->text + at, 0, len);
    *steps_left = hay_sub_sat(*steps_left, same / WORD_BYTES);
    return same == len;
}

static bool starts_walk(const void *context, size_t at, size_t *steps_left) {
    const query *q = context;
    const hay_candidate c = {&q->pipeline->set->verifier, q->scan, at, false};
    const hay_walk walk = hay_is_worth_a_walk(&c) ? hay_verify(&c, (hay_walk){0}) : (hay_walk){0};
    *steps_left = hay_sub_sat(*steps_left, walk.depth / WORD_BYTES);
    return hay_walk_is_open(&c, walk);
}

/* A backward trie cannot tell what starts a needle. But no match holds a byte that no needle has,
 * unless that is part of a character which may fold to another. */
static size_t after_unused_byte(const hay_pipeline *pipeline, const hay_scan *scan) {
    const hay_trie *trie = &pipeline->set->verifier.trie;
    size_t at = scan->len;
    while (at > scan->pos && (trie->classes[scan->text[at - 1]] != trie->unused_class ||
                              (pipeline->folded && scan->text[at - 1] >= 0x80))) {
        at--;
    }
    return at;
}

/* The first open position from the scan's on, by comparing with the needle or walking the trie. A
 * kernel that does not wait has left less of the text than a segment holds. */
static HAY_NOINLINE size_t first_open(const hay_pipeline *pipeline, hay_scan *scan) {
    hay_segment segment;
    if (pipeline->folded) {
        hay_enter_segment(pipeline->folded, &segment, scan, HAY_SEGMENT_BYTES);
        HAY_ASSERT(segment.is_last);
    }
    const size_t open = hay_first_open(pipeline->pattern ? starts_needle : starts_walk,
                                       &(query){pipeline, scan}, scan->pos, scan->len);
    const size_t place = hay_original_place(scan, open);
    scan->segment = NULL;
    return place;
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
    rest.pos = hay_max(hay_max(from, scan->pos), hay_sub_sat(rest.len, pipeline->longest_match));
    if (rest.pos >= rest.len) {
        return rest.pos;
    }
    if (pipeline->index) {
        const hay_text text = hay_original_text(&rest);
        return hay_prefix_index_find(pipeline->index, &text, rest.pos, rest.len, SIZE_MAX);
    }
    if (pipeline->pattern || (pipeline->set && !pipeline->set->verifier.trie.backward)) {
        return first_open(pipeline, &rest);
    }
    return pipeline->set ? after_unused_byte(pipeline, &rest) : rest.pos;
}
