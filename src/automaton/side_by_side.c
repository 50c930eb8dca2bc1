/* A single walk ends in a mispredicted branch, and waits for each of its loads in turn. So many
 * candidates are walked side by side instead: each round takes all the walks that are still alive
 * one byte further, with no branch on the text, and the loads of different walks overlap. */
#include "automaton/trie_batch.h"

/* In a trie this large the records are not in the nearer caches, so they are prefetched. */
enum { UNCACHED_CELLS = 64 * 1024 };

/* Overlapping matches at one end are listed this many at a time, even if there are fewer. */
enum { LISTED_AT_ONCE = 2 };

/* Positions from a batch's base, each with a cell or a record. Separate arrays take fewer
 * instructions to fill than an array of structs. */
typedef struct {
    uint32_t at[HAY_TRIE_BATCH + LISTED_AT_ONCE];
    uint32_t item[HAY_TRIE_BATCH + LISTED_AT_ONCE];
    uint32_t len[HAY_TRIE_BATCH + LISTED_AT_ONCE]; /* of the walk or the match, if `ruled` */
} entries;

/* Sets to HAY_ROOT the cell of each walk that must be done again by characters, and drops the walks
 * that failed at their first byte. Returns how many entries are kept. */
HAY_INLINE size_t check_cases(const batch *b, entries *restrict found, size_t count,
                              bool backward) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const hay_candidate c = {b->trie, b->scan, b->base + found->at[i], backward};
        const bool by_chars = hay_fails_for_case(&c, found->len[i]);
        const uint32_t node = found->item[i];
        found->at[kept] = found->at[i];
        found->item[kept] = by_chars ? HAY_ROOT : node;
        kept += by_chars | (node != HAY_ROOT);
    }
    return kept;
}

/* Finds the cell at which each candidate's walk ends; or HAY_ROOT, if it must be walked alone. A
 * candidate that fails at once gets no entry. Returns how many entries there are. */
HAY_INLINE size_t walk_side_by_side(const batch *b, entries *restrict found, bool backward,
                                    bool ruled) {
    const hay_cell *cells = b->trie->cells;
    const uint8_t *classes = b->trie->classes;
    const size_t lowest = offset_of(b, 0);
    const uint8_t *text = b->scan->text + (b->base + lowest);
    /* The walks that are alive. A place is a position in `text` times HAY_TRIE_BATCH, plus the
     * walk's entry. */
    uint32_t nodes[HAY_TRIE_BATCH];
    uint32_t places[HAY_TRIE_BATCH];
    size_t count = 0;
    HAY_UNROLL_TWICE
    for (size_t i = 0; i < b->count; i++) { /* the first step; or under the rules, the first test */
        const size_t at = offset_of(b, i) - lowest;
        const hay_candidate c = {b->trie, b->scan, b->base + lowest + at, backward};
        nodes[count] = HAY_ROOT;
        const bool lives = ruled ? hay_near_end_passes(&c)
                                 : hay_trie_step(cells, HAY_ROOT, classes[text[at]], &nodes[count]);
        places[count] = (uint32_t)(at * HAY_TRIE_BATCH + count);
        found->at[count] = (uint32_t)(at + lowest);
        count += lives;
    }

    size_t steps = b->count / 2;
    for (size_t depth = !ruled, first = 0, end = count; first < end; depth++) {
        /* Positions rise, so only the walk at one end can have run out of text. */
        const uint32_t edge = places[backward ? first : end - 1];
        if (hay_available_at(b->scan, b->base + lowest + edge / HAY_TRIE_BATCH, backward) ==
            depth) {
            found->item[edge % HAY_TRIE_BATCH] = nodes[backward ? first : end - 1];
            found->len[edge % HAY_TRIE_BATCH] = (uint32_t)depth;
            first += backward;
            end -= !backward;
        }
        const ptrdiff_t ahead = backward ? -(ptrdiff_t)depth : (ptrdiff_t)depth;
        size_t alive = 0;
        steps += end - first;
        for (size_t i = first; i < end; i++) {
            const uint32_t node = nodes[i];
            const uint32_t place = places[i];
            const uint8_t byte = text[(ptrdiff_t)(place / HAY_TRIE_BATCH) + ahead];
            const bool lives = hay_trie_step(cells, node, classes[byte], &nodes[alive]);
            found->item[place % HAY_TRIE_BATCH] = node;
            if (ruled) {
                found->len[place % HAY_TRIE_BATCH] = (uint32_t)depth;
            }
            places[alive] = place;
            alive += lives;
        }
        first = 0;
        end = alive;
    }
    count = ruled && b->trie->unicode ? check_cases(b, found, count, backward) : count;
    for (size_t i = 0; b->trie->size >= UNCACHED_CELLS && i < count; i++) {
        hay_prefetch((uintptr_t)b->trie->records + b->trie->outputs[found->item[i]]);
    }
    hay_trie_work_of(b->scan)->steps += steps + count;
    return count;
}

/* The output at a walk's last cell. It has a kind if the walk has to be finished alone. */
HAY_INLINE uint32_t output_at(const hay_trie *trie, uint32_t node, bool ruled) {
    return trie->outputs[node] | (ruled & trie->unicode & (node == HAY_ROOT));
}

/* The longest occurrence, for a walk that has ended side by side at this cell. One that has to be
 * finished goes on at its chain, or afresh. */
HAY_INLINE hay_occurrence finish_walk(const hay_candidate *c, hay_scan *scan, uint32_t node,
                                      bool ruled) {
    hay_walk walk = {.output = output_at(c->trie, node, ruled)};
    if (!ruled || walk.output & HAY_OUTPUT_KIND_MASK) {
        const uint32_t depth = node == HAY_ROOT ? 0 : c->trie->cells[node].base;
        walk =
            walk_alone(c, scan, (hay_walk){.cell = depth ? node : HAY_ROOT, .depth = depth}, ruled);
    }
    return hay_longest_occurrence(c, walk);
}

/* Keeps the entries whose cell has an output. */
HAY_INLINE size_t keep_outputs(const hay_trie *trie, entries *restrict found, size_t count,
                               bool ruled) {
    size_t kept = 0;
    HAY_UNROLL_TWICE
    for (size_t i = 0; i < count; i++) {
        const uint32_t node = found->item[i];
        found->at[kept] = found->at[i];
        found->item[kept] = node;
        kept += output_at(trie, node, ruled) != 0;
    }
    return kept;
}

typedef struct {
    const uint8_t *records;
    size_t base;
    const entries *matches;
    bool backward, ruled;
} match_list;

HAY_CALLBACK hay_match listed_match(const void *matches, size_t i) {
    const match_list *list = matches;
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): a stop follows a match */
    const hay_record *record = hay_trie_record(list->records, list->matches->item[i]);
    const size_t len = list->ruled ? list->matches->len[i] : record->len;
    const size_t start = list->base + list->matches->at[i] - (list->backward ? len - 1 : 0);
    return (hay_match){start, start + len, record->needle};
}

HAY_INLINE void list_match(entries *matches, size_t i, uint32_t at, hay_occurrence o, bool ruled) {
    matches->at[i] = at;
    matches->item[i] = o.record;
    if (ruled) {
        matches->len[i] = (uint32_t)o.len;
    }
}

/* Takes each match that starts after the one before has ended. False means stop. */
HAY_INLINE bool search_leftmost(batch b, bool ruled) {
    hay_scan *scan = b.scan;
    const uint8_t *records = b.trie->records;
    entries found;
    const size_t count =
        keep_outputs(b.trie, &found, walk_side_by_side(&b, &found, false, ruled), ruled);
    size_t taken = 0;
    size_t pos = scan->pos;
    for (size_t i = 0; i < count; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it was just filled */
        const hay_candidate c = {b.trie, scan, b.base + found.at[i], false};
        const uint32_t output = output_at(b.trie, found.item[i], ruled);
        const hay_record *record =
            hay_trie_record(records, output & ~(uint32_t)HAY_OUTPUT_KIND_MASK);
        hay_occurrence o = {output, record->len, 0};
        bool is_taken = c.at >= pos;
        /* Mostly there is one occurrence, and then nothing branches on whether it is taken. */
        if (HAY_LIKELY(!(output & HAY_OUTPUT_KIND_MASK) &&
                       !(ruled && b.trie->words && record->shorter))) {
            is_taken &= !ruled || hay_far_end_passes(&c, o);
        } else if (is_taken) {
            o = finish_walk(&c, scan, found.item[i], ruled);
            o = ruled ? hay_choose_occurrence(&c, o) : o;
            is_taken = o.record != 0;
        }
        list_match(&found, taken, found.at[i], o, ruled);
        taken += is_taken;
        pos = hay_select(is_taken, c.at + o.len, pos);
    }
    const match_list list = {records, b.base, &found, false, ruled};
    const bool go_on = hay_scan_report_batch(scan, &list, &taken, listed_match);
    scan->pos = go_on ? pos : (size_t)listed_match(&list, taken - 1).end;
    return go_on;
}

HAY_INLINE bool report_listed(const batch *b, const entries *matches, size_t count, bool ruled) {
    const match_list list = {b->trie->records, b->base, matches, true, ruled};
    if (hay_scan_report_batch(b->scan, &list, &count, listed_match) || count == 0) {
        return true;
    }
    const hay_match last = listed_match(&list, count - 1);
    stop_at(b->trie, b->scan, (size_t)last.end, matches->item[count - 1],
            (size_t)(last.end - last.start));
    return false;
}

/* Takes each candidate's longest needle, and all the shorter ones that end with it. False means
 * stop. */
HAY_INLINE bool search_overlapping(batch b, bool ruled) {
    const uint8_t *records = b.trie->records;
    const uint32_t *outputs = b.trie->outputs;
    entries found;
    entries matches;
    const size_t count = walk_side_by_side(&b, &found, true, ruled);
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t at = found.at[i];
        const hay_candidate c = {b.trie, b.scan, b.base + at, true};
        hay_occurrence o = {outputs[found.item[i]], 0, 0};
        if (ruled || HAY_UNLIKELY(o.record & HAY_OUTPUT_KIND_MASK)) {
            o = finish_walk(&c, b.scan, found.item[i], ruled);
        }
        do {
            HAY_UNROLL
            for (size_t k = 0; k < LISTED_AT_ONCE; k++) {
                o = ruled && b.trie->words ? hay_first_passing(&c, o) : o;
                list_match(&matches, listed, at, o, ruled);
                listed += o.record != 0;
                const uint32_t next = hay_trie_record(records, o.record)->next;
                o = ruled ? hay_occurrence_within(&c, o, next) : (hay_occurrence){next, 0, 0};
            }
            if (HAY_UNLIKELY(listed >= HAY_TRIE_BATCH)) {
                if (!report_listed(&b, &matches, listed, ruled)) {
                    return false;
                }
                listed = 0;
            }
        } while (o.record);
    }
    return report_listed(&b, &matches, listed, ruled);
}

bool hay_trie_search_side_by_side(batch b) {
    if (hay_trie_is_ruled(b.trie)) {
        return b.trie->backward ? search_overlapping(b, true) : search_leftmost(b, true);
    }
    return b.trie->backward ? search_overlapping(b, false) : search_leftmost(b, false);
}
