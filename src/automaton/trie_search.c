/* A single walk ends in a mispredicted branch, and waits for each of its loads in turn. So many
 * candidates are walked side by side instead: each round takes all the walks that are still alive
 * one byte further, with no branch on the text, and the loads of different walks overlap.
 *
 * The functions here take `backward` and `ruled` as constants, so that a search without the rules
 * pays nothing for them. */
#include "automaton/trie_search.h"

#include "automaton/occurrences.h"

/* Fewer candidates than this are not worth the rounds, each of which ends in a misprediction. */
enum { FEWEST_SIDE_BY_SIDE = 12 };

/* In a trie this large the records are not in the nearer caches, so they are prefetched. */
enum { UNCACHED_CELLS = 64 * 1024 };

/* What a walk on its own costs beyond its steps. */
enum { LONE_WALK_STEPS = 6 };

/* Overlapping matches at one end are listed this many at a time, even if there are fewer. */
enum { LISTED_AT_ONCE = 2 };

/* Positions from a batch's base, each with a cell or a record. Arrays are filled with fewer
 * instructions than one of structs. */
typedef struct {
    uint32_t at[HAY_TRIE_BATCH + LISTED_AT_ONCE];
    uint32_t item[HAY_TRIE_BATCH + LISTED_AT_ONCE];
    uint32_t len[HAY_TRIE_BATCH + LISTED_AT_ONCE]; /* of the walk or the match, if `ruled` */
} entries;

typedef struct {
    const hay_trie *trie;
    hay_scan *scan;
    size_t base;
    const uint32_t *offsets;
    size_t count;
} batch;

HAY_INLINE size_t offset_of(const batch *b, size_t i) {
    return b->offsets ? b->offsets[i] : i;
}

HAY_INLINE size_t available_at(const hay_scan *scan, size_t at, bool backward) {
    return backward ? at + 1 - scan->pos : scan->len - at;
}

/* May a walk by bytes have failed, at this depth, only for the case of a character? In ASCII text
 * it never has. The candidate's own byte is in that test so that other text fails it predictably.
 */
HAY_INLINE bool fails_for_case(const hay_candidate *c, size_t depth) {
    const uint8_t *text = c->scan->text;
    const size_t at = c->backward ? c->at - depth : c->at + depth;
    return c->trie->unicode && depth < available_at(c->scan, c->at, c->backward) &&
           (text[at] | text[c->at]) >= 0x80 && hay_may_fold_at(text, c->scan->len, at);
}

HAY_INLINE hay_walk walk_alone(const hay_candidate *c, hay_scan *scan, hay_walk walk, bool ruled) {
    const uint8_t *at = scan->text + c->at;
    const size_t available = available_at(scan, c->at, c->backward);
    bool by_chars = ruled && walk.folded > 0;
    if (!by_chars) {
        const size_t left = available - walk.depth;
        walk = hay_trie_walk(c->trie, walk, hay_bytes_on(at, left ? walk.depth : 0, c->backward),
                             left, c->backward);
        by_chars = ruled && fails_for_case(c, walk.depth);
        walk = by_chars ? (hay_walk){.steps = walk.steps} : walk;
    }
    if (hay_path_ran_if(HAY_PATH_WALK_BY_CHARS, by_chars)) {
        walk = hay_trie_walk_chars(c->trie, walk, at, available);
    }
    hay_trie_work_of(scan)->steps += walk.steps + LONE_WALK_STEPS;
    return walk;
}

/* Leaves the scan at an overlapping match that has stopped it. */
HAY_INLINE void stop_at(const hay_trie *trie, hay_scan *scan, size_t end, uint32_t record,
                        size_t len) {
    const bool is_last = !hay_trie_record(trie->records, record)->next;
    hay_trie_advance(trie, scan, end);
    scan->pending = is_last ? 0 : record;
    scan->state = is_last ? 0 : (uint32_t)len;
}

/* Reports the occurrences at a backward candidate, from this one on. */
HAY_INLINE hay_trie_status report_ending(const hay_candidate *c, hay_scan *scan, hay_occurrence o,
                                         bool ruled) {
    for (;;) {
        o = ruled ? hay_first_passing(c, o) : o;
        if (!o.record) {
            return HAY_TRIE_DONE;
        }
        if (!hay_scan_report(scan, c->at + 1, o.len, hay_record_of(c, o)->needle)) {
            stop_at(c->trie, scan, c->at + 1, o.record, o.len);
            return HAY_TRIE_STOPPED;
        }
        o = hay_occurrence_within(c, o, hay_record_of(c, o)->next);
    }
}

/* Could more text change what a forward walk has found? The word test needs a character more. */
HAY_INLINE bool is_open(const hay_candidate *c, hay_walk walk, bool ruled) {
    const size_t available = c->scan->len - c->at;
    const size_t len = hay_trie_record(c->trie->records, walk.output)->len;
    /* The kernel hides a last character that is cut short. So one before that is invalid. */
    if (ruled && c->trie->utf8 && hay_utf8_whole_len(c->scan->text, c->scan->len) < c->scan->len) {
        walk.open = false;
    }
    return walk.open ||
           (ruled && c->trie->words &&
            (walk.folded ? walk.read == available && len == walk.folded : len == available));
}

/* Reports the match at a forward candidate, or keeps the walk for more text. */
HAY_INLINE hay_trie_status report_starting(const hay_candidate *c, hay_scan *scan, hay_walk walk,
                                           bool ruled) {
    if (HAY_UNLIKELY(scan->more) && is_open(c, walk, ruled)) {
        scan->pos = c->at;
        scan->known = scan->len - c->at;
        scan->state = walk.cell;
        scan->pending = (uint32_t)walk.folded;
        return HAY_TRIE_OPEN;
    }
    hay_occurrence o = hay_longest_occurrence(c, walk);
    o = ruled ? hay_choose_occurrence(c, o) : o;
    if (!o.record) {
        return HAY_TRIE_DONE;
    }
    scan->pos = c->at + o.len;
    return hay_scan_report(scan, scan->pos, o.len, hay_record_of(c, o)->needle) ? HAY_TRIE_DONE
                                                                                : HAY_TRIE_STOPPED;
}

HAY_INLINE hay_trie_status search_one_by_one(const batch *b, size_t first, bool backward,
                                             bool ruled) {
    hay_trie_status status = HAY_TRIE_DONE;
    for (size_t i = first; i < b->count && status == HAY_TRIE_DONE; i++) {
        const hay_candidate c = {b->trie, b->scan, b->base + offset_of(b, i), backward};
        if ((backward || c.at >= b->scan->pos) && (!ruled || hay_near_end_passes(&c))) {
            const hay_walk walk = walk_alone(&c, b->scan, (hay_walk){0}, ruled);
            status = backward ? report_ending(&c, b->scan, hay_longest_occurrence(&c, walk), ruled)
                              : report_starting(&c, b->scan, walk, ruled);
        }
    }
    return status;
}

/* Marks with HAY_ROOT the walks that must go by characters, and drops the others that never left
 * it. Returns how many entries are kept. */
HAY_INLINE size_t check_cases(const batch *b, entries *restrict found, size_t count,
                              bool backward) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const hay_candidate c = {b->trie, b->scan, b->base + found->at[i], backward};
        const bool by_chars = fails_for_case(&c, found->len[i]);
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
        if (available_at(b->scan, b->base + lowest + edge / HAY_TRIE_BATCH, backward) == depth) {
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

/* Takes each match that starts after the one before has ended. No walk may have to wait for more
 * text. False means stop. */
HAY_INLINE bool search_leftmost(batch b, bool ruled) {
    hay_scan *scan = b.scan;
    const uint8_t *records = b.trie->records;
    entries found;
    const size_t count =
        keep_outputs(b.trie, &found, walk_side_by_side(&b, &found, false, ruled), ruled);
    size_t taken = 0;
    size_t pos = scan->pos;
    for (size_t i = 0; i < count; i++) {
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

/* Apart, so that a search of a few candidates needs none of this stack. */
static HAY_NOINLINE bool search_side_by_side(batch b) {
    if (hay_trie_is_ruled(b.trie)) {
        return b.trie->backward ? search_overlapping(b, true) : search_leftmost(b, true);
    }
    return b.trie->backward ? search_overlapping(b, false) : search_leftmost(b, false);
}

/* How many of the candidates no more text could change. The first of the others that has to wait
 * makes all the later ones wait too, so to walk them side by side would be in vain at every chunk.
 * Mostly all are closed, so the bisection starts with the last. */
HAY_INLINE size_t count_closed(const batch *b) {
    if (!b->scan->more || b->trie->backward) {
        return b->count;
    }
    const size_t first_open = hay_scan_starts(b->scan, b->trie->reach);
    size_t closed = 0;
    for (size_t open = b->count, at = open - 1; closed < open; at = (closed + open) / 2) {
        if (b->base + offset_of(b, at) < first_open) {
            closed = at + 1;
        } else {
            open = at;
        }
    }
    return closed;
}

static HAY_NOINLINE hay_trie_status search_singly(const hay_trie *trie, hay_scan *scan, size_t base,
                                                  const uint32_t *offsets, size_t first,
                                                  size_t count) {
    const batch b = {trie, scan, base, offsets, count};
    hay_path_ran_if(HAY_PATH_ONE_BY_ONE, first < count);
    if (hay_trie_is_ruled(trie)) {
        return trie->backward ? search_one_by_one(&b, first, true, true)
                              : search_one_by_one(&b, first, false, true);
    }
    return trie->backward ? search_one_by_one(&b, first, true, false)
                          : search_one_by_one(&b, first, false, false);
}

static HAY_NOINLINE hay_trie_status search_many(const hay_trie *trie, hay_scan *scan, size_t base,
                                                const uint32_t *offsets, size_t count) {
    const size_t closed = count_closed(&(batch){trie, scan, base, offsets, count});
    if (hay_path_ran_if(HAY_PATH_SIDE_BY_SIDE, closed > 0) &&
        !search_side_by_side((batch){trie, scan, base, offsets, closed})) {
        return HAY_TRIE_STOPPED;
    }
    return search_singly(trie, scan, base, offsets, closed, count);
}

hay_trie_status hay_trie_search(const hay_trie *trie, hay_scan *scan, size_t base,
                                const uint32_t *offsets, size_t count) {
    const bool are_many = count >= FEWEST_SIDE_BY_SIDE && scan->room >= FEWEST_SIDE_BY_SIDE / 2;
    return hay_path_wanted(HAY_PATH_SIDE_BY_SIDE, are_many)
               ? search_many(trie, scan, base, offsets, count)
               : search_singly(trie, scan, base, offsets, 0, count);
}

hay_trie_status hay_trie_resume(const hay_trie *trie, hay_scan *scan) {
    const uint32_t state = scan->state;
    const uint32_t pending = scan->pending;
    const size_t known = scan->known;
    if (trie->backward) {
        const hay_candidate c = {trie, scan, scan->pos + known - 1, true};
        const hay_record *last = hay_trie_record(trie->records, pending);
        const hay_occurrence reported = {pending, state, trie->unicode ? last->len : 0};
        scan->state = scan->pending = 0;
        return report_ending(&c, scan, hay_occurrence_within(&c, reported, last->next), true);
    }
    const hay_candidate c = {trie, scan, scan->pos, false};
    const hay_walk walk = {state, .depth = pending ? pending : known, .read = pending ? known : 0,
                           .folded = pending};
    hay_scan_seek(scan, c.at + 1);
    return report_starting(&c, scan, walk_alone(&c, scan, walk, true), true);
}
