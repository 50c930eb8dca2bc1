/* The functions here take two constants, so that a search pays only for what it needs: the `source`
 * of the walks, and which `tests` an occurrence may have to pass. */
#include "automaton/side_by_side.h"

typedef enum {
    ONE_BY_ONE,   /* a candidate is walked when its turn comes, unless a match has covered it */
    SIDE_BY_SIDE, /* all have been walked, up to where a chain starts */
    NO_WALK       /* the filter has compared the only needle */
} walk_source;

typedef enum { NO_TESTS, CONDITIONS, BORDERS_AND_CONDITIONS } tests;

/* Fewer candidates than this are not worth the rounds, each of which ends in a misprediction. */
enum { FEWEST_SIDE_BY_SIDE = 12 };

/* Overlapping matches at one end are listed this many at a time, even if there are fewer. They are
 * reported once the list has the second number. */
enum { LISTED_AT_ONCE = 2, REPORTED_AT_ONCE = 64 };

/* Matches that are yet to be reported: their candidates, as offsets from `base`, and records. */
typedef struct {
    const uint8_t *records;
    size_t base;
    bool backward;
    const uint32_t *at, *record;
} match_list;

HAY_CALLBACK hay_match listed_match(const void *matches, size_t i) {
    const match_list *list = matches;
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): a stop follows a match */
    const hay_record *record = hay_trie_record(list->records, list->record[i]);
    const uint64_t at = list->base + list->at[i];
    const uint64_t start = list->backward ? at + 1 - record->len : at;
    return (hay_match){start, start + record->len, record->needle};
}

bool hay_walk_is_open(const hay_candidate *c, hay_walk walk) {
    const hay_verifier *v = c->verifier;
    const hay_segment *segment = c->scan->segment;
    if (walk.open && segment && !segment->is_last &&
        !(walk.deferred && hay_reads_beyond(c->scan))) {
        return true;
    }
    /* A last character that is cut short has been hidden. If the text still ends in one, a later
     * byte has shown that to be invalid, and no needle can go on with it. */
    const hay_text text = hay_original_text(c->scan);
    return text.more &&
           ((walk.open && hay_whole_len(v->matching, text.bytes, text.len) == text.len) ||
            (v->awaits_next && walk.output &&
             hay_border_at(c, hay_record_at(c, walk.output)->len, false) == text.len));
}

/* Must the scan wait at a forward candidate, where `best` is the match so far? If so, keeps the
 * walk. The trie knows no conditions, so with terms their index has the last word. That index
 * knows no loose matching. */
static HAY_NOINLINE bool starts_waiting(hay_candidate candidate, hay_walk walk, uint32_t best) {
    const hay_candidate *c = &candidate;
    const hay_verifier *v = c->verifier;
    hay_scan *scan = c->scan;
    if (!hay_walk_is_open(c, walk) || (hay_has_edits(scan) && !hay_is_worth_a_walk(c))) {
        return false;
    }
    const bool needs_more_text =
        !scan->segment || scan->segment->is_last || (walk.deferred && hay_reads_beyond(scan));
    if (needs_more_text && v->terms && !v->matching->equivalence.is_loose) {
        const hay_text text = hay_original_text(scan);
        const size_t start = hay_border_at(c, 0, true);
        const size_t rival = best && v->terms->by_index ? hay_record_at(c, best)->needle : SIZE_MAX;
        if (!hay_path_ran_if(HAY_PATH_TERM_WAITS,
                             hay_prefix_index_find(v->terms, &text, start, start + 1, rival) ==
                                 start)) {
            return false;
        }
    }
    if (scan->segment) {
        scan->segment->is_last = needs_more_text;
    }
    scan->waits = true;
    scan->select.cell = walk.cell;
    scan->select.depth = (uint32_t)walk.depth;
    scan->select.is_deferred = walk.deferred;
    return true;
}

/* The occurrence that a leftmost mode takes, given the longest. */
HAY_INLINE uint32_t choose_occurrence(const hay_candidate *c, uint32_t longest) {
    uint32_t best = hay_first_passing(c, longest);
    for (uint32_t other = best; HAY_UNLIKELY(hay_record_at(c, other)->fallback & HAY_MAY_LOSE);) {
        other = hay_first_passing(c, hay_record_at(c, other)->next);
        best = other && hay_record_at(c, other)->needle < hay_record_at(c, best)->needle ? other
                                                                                         : best;
    }
    return best;
}

/* Has the walk found a single occurrence to test, which then wins? Mostly it has. */
HAY_INLINE bool is_simple(const hay_verifier *v, uint32_t output, tests tested) {
    const uint32_t rivals = tested == BORDERS_AND_CONDITIONS ? UINT32_MAX : HAY_RECORD_FLAGS;
    return !(output & HAY_OUTPUT_KIND_MASK) &&
           !(tested && hay_trie_record(v->trie.records, output)->fallback & rivals);
}

/* The first steps of a new walk. They are kept out of their large callers, in which gcc would hold
 * the cell in memory. */
static HAY_NOINLINE hay_descent descend_forward(const hay_trie *trie, const uint8_t *text,
                                                size_t len) {
    return hay_descend(trie, HAY_ROOT, text, 0, len, false);
}

static HAY_NOINLINE hay_descent descend_backward(const hay_trie *trie, const uint8_t *text,
                                                 size_t len) {
    return hay_descend(trie, HAY_ROOT, text, 0, len, true);
}

/* Finishes a candidate's walk. One that went side by side has come to `cell`, and any other goes on
 * from `begun`, or with NULL is new. */
HAY_INLINE hay_walk finish_walk(const hay_candidate *c, walk_source from, uint32_t cell,
                                const hay_walk *begun, tests tested) {
    const hay_trie *trie = &c->verifier->trie;
    if (from == SIDE_BY_SIDE) {
        return HAY_UNLIKELY(trie->outputs[cell] & HAY_OUTPUT_KIND_MASK)
                   ? hay_verify(c, walk_at_chain(trie, cell))
                   : (hay_walk){.output = trie->outputs[cell]};
    }
    if (tested == BORDERS_AND_CONDITIONS && !hay_is_worth_a_walk(c)) {
        return (hay_walk){0};
    }
    hay_walk walk = begun ? *begun : (hay_walk){0};
    if (HAY_LIKELY(!begun)) {
        const size_t available = hay_available_at(c->scan, c->at, c->backward);
        const hay_descent d = (c->backward ? descend_backward : descend_forward)(
            trie, c->scan->text + c->at, available);
        if (!(trie->outputs[d.cell] & HAY_OUTPUT_KIND_MASK) && d.done < available) {
            return (hay_walk){.output = trie->outputs[d.cell]};
        }
        walk = (hay_walk){d.cell, .depth = d.done};
    }
    return hay_verify(c, walk);
}

/* The match at a forward candidate, or 0. If more text could change that, it sets scan->waits. */
HAY_INLINE uint32_t leftmost_match(const hay_candidate *c, hay_walk walk, tests tested) {
    const uint32_t record = tested ? choose_occurrence(c, walk.output) : walk.output;
    const bool may_wait = HAY_UNLIKELY(c->scan->more) && (walk.open || c->verifier->awaits_next);
    return may_wait && starts_waiting(*c, walk, record) ? 0 : record;
}

/* The border tests of a simple occurrence. Its start has passed already, if it was walked. */
HAY_INLINE bool simple_one_passes(const hay_candidate *c, uint32_t record, walk_source from,
                                  tests tested) {
    const bool near_passes = from != NO_WALK || hay_passes_border_test(c, 0, true);
    const bool far_passes =
        tested != BORDERS_AND_CONDITIONS || hay_plain_needle_passes(c, hay_record_at(c, record));
    return near_passes & far_passes;
}

/* Reports the listed matches, whose `cell` is their record, and then moves the scan to `pos`. */
HAY_INLINE hay_select_status report_leftmost(const batch *b, const walk_ends *list, size_t count,
                                             size_t pos) {
    hay_scan *scan = b->scan;
    const match_list matches = {b->verifier->trie.records, b->base, false, list->at, list->cell};
    if (count > 0 && !hay_scan_report_batch(scan, &matches, &count, listed_match)) {
        const hay_match last = listed_match(&matches, count - 1);
        scan->pos = (size_t)last.start + hay_scan_step(scan, (size_t)(last.end - last.start));
        scan->waits = false;
        return HAY_SELECT_STOPPED;
    }
    scan->pos = pos;
    return scan->waits ? HAY_SELECT_WAITS : HAY_SELECT_DONE;
}

/* The matches that a leftmost mode has taken from a batch. */
typedef struct {
    walk_ends *list;
    size_t count;
    size_t pos;       /* the next match may start here */
    size_t most_step; /* from the start of one match to that */
} leftmost_list;

/* Takes an occurrence if it passes and no match covers it. A branch on that would mispredict. */
HAY_INLINE void take_if(leftmost_list *taken, const hay_candidate *c, uint32_t at, uint32_t record,
                        bool passes) {
    const size_t next = c->at + hay_min(hay_record_at(c, record)->len, taken->most_step);
    const bool is_taken = passes & (c->at >= taken->pos);
    taken->list->at[taken->count] = at;
    taken->list->cell[taken->count] = record;
    taken->count += is_taken;
    taken->pos = hay_select(is_taken, next, taken->pos);
}

/* Takes each match that starts after the one before has ended, or in a scan that may overlap, the
 * match at every start. */
HAY_INLINE hay_select_status select_leftmost(batch b, const hay_walk *begun, walk_source from,
                                             tests tested) {
    const hay_verifier *v = b.verifier;
    hay_scan *scan = b.scan;
    walk_ends list; /* each entry is read before a match takes its place */
    size_t count = b.count;
    if (from == SIDE_BY_SIDE) {
        count = walk_side_by_side(&b, &list, false, tested == BORDERS_AND_CONDITIONS);
        count = keep_outputs(&v->trie, &list, count);
    }
    leftmost_list taken = {&list, .pos = scan->pos, hay_scan_step(scan, SIZE_MAX)};
    for (size_t i = 0; i < count; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): it was just filled */
        const uint32_t at = from == SIDE_BY_SIDE ? list.at[i] : (uint32_t)offset_of(&b, i);
        const uint32_t cell = from == SIDE_BY_SIDE ? list.cell[i] : HAY_ROOT;
        const hay_candidate c = {v, scan, b.base + at, false};
        uint32_t record = from == NO_WALK ? v->only_record : v->trie.outputs[cell];
        if (from == NO_WALK || (from == SIDE_BY_SIDE && HAY_LIKELY(is_simple(v, record, tested)))) {
            take_if(&taken, &c, at, record, simple_one_passes(&c, record, from, tested));
            continue;
        }
        if (c.at < taken.pos) {
            continue;
        }
        if (taken.count >= scan->room) { /* the automaton must not get ahead of a scan that stops */
            break;
        }
        record = leftmost_match(&c, finish_walk(&c, from, cell, begun, tested), tested);
        if (record && from == ONE_BY_ONE) { /* this has branched already, so it needs no list */
            const hay_record *match = hay_record_at(&c, record);
            scan->pos = taken.pos = c.at + hay_scan_step(scan, match->len);
            if (!hay_scan_report(scan, c.at + match->len, match->len, match->needle)) {
                return HAY_SELECT_STOPPED;
            }
        } else if (record) {
            take_if(&taken, &c, at, record, true);
        } else if (HAY_UNLIKELY(scan->waits)) {
            taken.pos = c.at;
            break;
        }
    }
    return report_leftmost(&b, &list, taken.count, taken.pos);
}

/* False if the scan stops. Then it is left at the last match that was reported. */
HAY_INLINE bool report_overlapping(const batch *b, const uint32_t *at, const uint32_t *record,
                                   size_t count) {
    const match_list matches = {b->verifier->trie.records, b->base, true, at, record};
    if (count == 0 || hay_scan_report_batch(b->scan, &matches, &count, listed_match)) {
        return true;
    }
    hay_select_advance(b->verifier, b->scan, b->base + at[count - 1] + 1);
    b->scan->select.next_record = hay_trie_record(matches.records, record[count - 1])->next;
    return false;
}

/* The first of a backward candidate's occurrences, from this record on, that passes the tests. */
HAY_INLINE uint32_t next_overlapping(const hay_candidate *c, uint32_t record, tests tested) {
    const bool has_tests = tested == BORDERS_AND_CONDITIONS ||
                           (tested && hay_record_at(c, record)->fallback & HAY_HAS_CONDITIONS);
    return has_tests ? hay_first_passing(c, record) : record;
}

/* Takes each candidate's longest needle, and all the shorter ones that end with it. If `resumed` is
 * not 0, there is one candidate, and it goes on at that record. */
HAY_INLINE hay_select_status select_overlapping(batch b, uint32_t resumed, walk_source from,
                                                tests tested) {
    const size_t enough = hay_min(b.scan->room, REPORTED_AT_ONCE);
    walk_ends ends;
    uint32_t listed_at[REPORTED_AT_ONCE + LISTED_AT_ONCE];
    uint32_t listed_record[REPORTED_AT_ONCE + LISTED_AT_ONCE];
    size_t listed = 0;
    const size_t count = from == SIDE_BY_SIDE
                             ? walk_side_by_side(&b, &ends, true, tested == BORDERS_AND_CONDITIONS)
                             : b.count;
    for (size_t i = 0; i < count; i++) {
        const uint32_t at = from == SIDE_BY_SIDE ? ends.at[i] : (uint32_t)offset_of(&b, i);
        const uint32_t cell = from == SIDE_BY_SIDE ? ends.cell[i] : HAY_ROOT;
        const hay_candidate c = {b.verifier, b.scan, b.base + at, true};
        uint32_t record = resumed ? resumed : finish_walk(&c, from, cell, NULL, tested).output;
        /* After walks side by side, a branch on whether there is a first match would mispredict. */
        for (bool goes_on = from == SIDE_BY_SIDE || record; goes_on; goes_on = record) {
            HAY_UNROLL
            for (size_t k = 0; k < LISTED_AT_ONCE; k++) {
                record = next_overlapping(&c, record, tested);
                listed_at[listed] = at;
                listed_record[listed] = record;
                listed += record != 0;
                record = hay_record_at(&c, record)->next;
            }
            if (HAY_UNLIKELY(listed >= enough)) {
                if (!report_overlapping(&b, listed_at, listed_record, listed)) {
                    return HAY_SELECT_STOPPED;
                }
                listed = 0;
            }
        }
    }
    return report_overlapping(&b, listed_at, listed_record, listed) ? HAY_SELECT_DONE
                                                                    : HAY_SELECT_STOPPED;
}

HAY_INLINE hay_select_status select_as(batch b, const hay_walk *first, walk_source from,
                                       tests tested) {
    return b.verifier->trie.backward
               ? select_overlapping(b, first ? first->output : 0, from, tested)
               : select_leftmost(b, first, from, tested);
}

HAY_INLINE hay_select_status select_from(batch b, const hay_walk *first, walk_source from) {
    const hay_segment *segment = b.scan->segment;
    return b.verifier->words || (segment && segment->has_long_units)
               ? select_as(b, first, from, BORDERS_AND_CONDITIONS)
           : b.verifier->has_flags ? select_as(b, first, from, CONDITIONS)
                                   : select_as(b, first, from, NO_TESTS);
}

static HAY_NOINLINE hay_select_status select_one_by_one(const hay_verifier *verifier,
                                                        hay_scan *scan, size_t base,
                                                        const uint32_t *offsets, size_t count,
                                                        const hay_walk *first) {
    hay_path_ran(HAY_PATH_ONE_BY_ONE);
    return select_from((batch){verifier, scan, base, offsets, count}, first, ONE_BY_ONE);
}

static HAY_NOINLINE hay_select_status select_side_by_side(const batch *b) {
    hay_path_ran(HAY_PATH_SIDE_BY_SIDE);
    return select_from(*b, NULL, SIDE_BY_SIDE);
}

static HAY_NOINLINE hay_select_status select_only_needle(const batch *b) {
    hay_path_ran(HAY_PATH_ONLY_NEEDLE);
    return select_leftmost(*b, NULL, NO_WALK, BORDERS_AND_CONDITIONS);
}

/* How many of the candidates lie so far from the text's end that their walks cannot be open. Only
 * those are walked side by side: the first that has to wait would make the rounds of all the later
 * ones vain, at every chunk of a stream. Mostly all are closed, so the bisection tries the last. */
static size_t count_closed(const batch *b) {
    const size_t first_open = hay_sub_sat(b->scan->len, b->verifier->trie.depth);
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

/* Does a needle at the first candidate cover many of the next? Then the others' are likely to, and
 * most walks side by side would be in vain, as in `terms odd/spaces/longest`. */
static bool covers_many(const batch *b) {
    enum { MANY = 12 };
    const hay_trie *trie = &b->verifier->trie;
    const size_t at = b->base + offset_of(b, 0);
    const hay_walk walk =
        hay_trie_walk(trie, (hay_walk){0}, b->scan->text + at, b->scan->len - at, false);
    return hay_trie_record(trie->records, walk.output)->len > offset_of(b, MANY) - offset_of(b, 0);
}

static HAY_NOINLINE hay_select_status select_many(const hay_verifier *verifier, hay_scan *scan,
                                                  size_t base, const uint32_t *offsets,
                                                  size_t count) {
    const batch all = {verifier, scan, base, offsets, count};
    const bool needs_no_walk = verifier->only_record && offsets;
    const bool is_forward = !verifier->trie.backward;
    const bool may_cover = !needs_no_walk && count == HAY_TRIE_BATCH && !scan->overlap;
    const size_t closed = may_cover && is_forward && covers_many(&all) ? 0
                          : scan->more && is_forward                   ? count_closed(&all)
                                                                       : count;
    const batch head = {verifier, scan, base, offsets, closed};
    const hay_select_status status = closed == 0     ? HAY_SELECT_DONE
                                     : needs_no_walk ? select_only_needle(&head)
                                                     : select_side_by_side(&head);
    return status == HAY_SELECT_DONE && closed < count
               ? select_one_by_one(verifier, scan, base + (offsets ? 0 : closed),
                                   offsets ? offsets + closed : NULL, count - closed, NULL)
               : status;
}

hay_select_status hay_select_among(const hay_verifier *verifier, hay_scan *scan, size_t base,
                                   const uint32_t *offsets, size_t count) {
    HAY_ASSERT(count > 0 && count <= HAY_TRIE_BATCH && hay_select_is_idle(scan));
    const bool are_many = count >= FEWEST_SIDE_BY_SIDE && scan->room >= FEWEST_SIDE_BY_SIDE / 2;
    return (verifier->only_record && offsets) || hay_path_wanted(HAY_PATH_SIDE_BY_SIDE, are_many)
               ? select_many(verifier, scan, base, offsets, count)
               : select_one_by_one(verifier, scan, base, offsets, count, NULL);
}

hay_select_status hay_select_all(const hay_verifier *verifier, hay_scan *scan, size_t end) {
    for (size_t from = 0; (from = hay_next_candidate(scan)) < end;) {
        const size_t count = hay_min(end - from, HAY_TRIE_BATCH);
        const hay_select_status status = hay_select_among(verifier, scan, from, NULL, count);
        if (status != HAY_SELECT_DONE) {
            return status;
        }
        hay_select_advance(verifier, scan, from + count);
    }
    return HAY_SELECT_DONE;
}

hay_select_status hay_select_resume(const hay_verifier *verifier, hay_scan *scan) {
    const bool backward = verifier->trie.backward;
    if (hay_select_is_idle(scan)) {
        return HAY_SELECT_DONE;
    }
    HAY_ASSERT(backward ? !scan->waits && scan->select.decided > 0 : !scan->select.next_record);
    const hay_walk first = {scan->select.cell, scan->select.next_record, scan->select.depth,
                            .deferred = scan->select.is_deferred};
    const size_t at = hay_next_candidate(scan) - backward;
    if (!backward && !first.deferred && first.depth > scan->len - at) {
        HAY_ASSERT(scan->more); /* a driver has passed on less text than the walk has read */
        return HAY_SELECT_WAITS;
    }
    scan->waits = false;
    scan->select.next_record = 0;
    const hay_select_status status = select_one_by_one(verifier, scan, at, NULL, 1, &first);
    if (status == HAY_SELECT_DONE) {
        hay_select_advance(verifier, scan, at + 1);
    }
    return status;
}
