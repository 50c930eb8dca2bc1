/* The kernel for terms. It goes in rounds. In each, every part finds its cores in a block of the
 * text, the conditions are tested, and what passes is put in the mode's order and reported.
 *
 * An overlapping scan keeps the key of the next match that it may report: its place at pos + known,
 * and its rank in `state` and `pending`. A leftmost scan sets `state` while a match waits for more
 * text, and then `pos` is the first open position. */
#include "terms/term_plan.h"

/* A round ends once it has this many matches. It may then have searched the rest of its block in
 * vain, so blocks start small, and grow only while they have few matches. */
enum { ROUND_MATCHES = 2 + HAY_THRESHOLD(62), FIRST_BLOCK = HAY_THRESHOLD(2048) };

/* A match, in a form that sorts as the mode reports. `at` is its end if matches overlap, and else
 * its start. The rank holds its term's index and its length. */
typedef struct {
    size_t at;
    uint64_t rank;
} key;

typedef struct {
    const hay_term_plan *plan;
    const hay_scan *scan;
    const hay_part *part; /* that is being searched */
    size_t slack;         /* a core that ends further than this after last.at is of no use */
    key first, last;      /* the round wants the matches from the one to the other */
    size_t count, capacity;
    key keys[ROUND_MATCHES]; /* in order */
} selection;

HAY_INLINE key key_of(hay_mode mode, size_t start, size_t end, uint32_t term) {
    const uint32_t len = (uint32_t)(end - start);
    return (key){mode == HAY_OVERLAPPING ? end : start, mode == HAY_LEFTMOST_FIRST
                                                            ? (uint64_t)term << 32 | len
                                                            : (uint64_t)~len << 32 | term};
}

HAY_INLINE hay_match match_of(hay_mode mode, key k) {
    const uint32_t high = (uint32_t)(k.rank >> 32);
    const uint32_t len = mode == HAY_LEFTMOST_FIRST ? (uint32_t)k.rank : ~high;
    const size_t start = mode == HAY_OVERLAPPING ? k.at - len : k.at;
    return (hay_match){start, start + len, mode == HAY_LEFTMOST_FIRST ? high : (uint32_t)k.rank};
}

HAY_INLINE bool precedes(key a, key b) {
    return a.at != b.at ? a.at < b.at : a.rank < b.rank;
}

/* Select: keeps a match among the round's first. A leftmost mode needs only the best at a start. */
static void keep(selection *s, key k) {
    size_t i = s->count;
    while (i > 0 && precedes(k, s->keys[i - 1])) {
        i--;
    }
    const bool leftmost = s->plan->mode != HAY_OVERLAPPING;
    /* Two cores of one term, such as a and A, can give the same match. */
    if (i > 0 && s->keys[i - 1].at == k.at && (leftmost || s->keys[i - 1].rank == k.rank)) {
        return;
    }
    if (!leftmost || i == s->count || s->keys[i].at != k.at) {
        s->count += s->count < s->capacity;
        for (size_t j = s->count - 1; j > i; j--) {
            s->keys[j] = s->keys[j - 1];
        }
    }
    s->keys[i] = k;
    if (hay_path_ran_if(HAY_PATH_FULL_ROUND, s->count == s->capacity)) {
        s->last = s->keys[s->count - 1];
    }
}

/* Test: takes an occurrence of one of the part's cores. */
HAY_INLINE void test(selection *s, size_t start, size_t end, size_t core_index) {
    const hay_term_list *list = &s->plan->openings.list;
    const hay_core core = s->part->cores[core_index];
    const hay_listed_term *term = &list->terms[core.term];
    if (term->conditions & HAY_TERM_MASKED) {
        if (core.after > s->scan->len - end || end + core.after - s->scan->pos < term->len) {
            return;
        }
        end += core.after;
        start = end - term->len;
    }
    if (!hay_term_passes(list, core.term, s->scan, start, end)) {
        hay_path_ran(HAY_PATH_TERM_REJECTED);
        return;
    }
    const key k = key_of(s->plan->mode, start, end, core.term);
    if (!precedes(k, s->first) && !precedes(s->last, k)) {
        keep(s, k);
    }
}

static bool test_core(const hay_match *core, void *context) {
    selection *s = context;
    if (hay_sub_sat((size_t)core->end, s->slack) > s->last.at) {
        return false;
    }
    test(s, (size_t)core->start, (size_t)core->end, core->needle);
    return true;
}

HAY_INLINE void walk_part(selection *s, size_t at, bool backward) {
    if (!hay_anchored_may_match(s->part->anchored, s->scan->text + s->scan->pos,
                                s->scan->len - s->scan->pos)) {
        return;
    }
    hay_path_ran(HAY_PATH_ANCHORED_TERMS);
    const hay_candidate c = {&s->part->anchored->trie, s->scan, at, backward};
    for (hay_occurrence o = hay_longest_occurrence(&c, hay_walk_from(&c, (hay_walk){0}, true));
         o.record; o = hay_occurrence_within(&c, o, hay_record_of(&c, o)->next)) {
        const size_t start = backward ? at + 1 - o.len : at;
        test(s, start, start + o.len, hay_record_of(&c, o)->needle);
    }
}

/* Where an offset lies in the scan's text, or else the nearer end of that. */
HAY_INLINE size_t place_of(const hay_scan *scan, uint64_t offset) {
    const uint64_t place = offset > scan->origin ? offset - scan->origin : 0;
    return place < scan->len ? (size_t)place : scan->len;
}

static HAY_NOINLINE void run_part(selection *s, size_t begin, size_t end) {
    hay_path_ran(HAY_PATH_TERM_ENGINE);
    hay_scan scan;
    hay_scan_init(&scan, s->scan->text, end, true);
    hay_scan_to_callback(&scan, test_core, s);
    scan.pos = begin;
    scan.padded = s->scan->padded;
    hay_engine_run(s->part->engine, &scan);
}

/* Filter and verify: finds the part's cores wherever they could give a match for this round. */
HAY_INLINE void search_part(selection *s, const hay_part *part) {
    const hay_scan *scan = s->scan;
    const bool by_end = s->plan->mode == HAY_OVERLAPPING;
    s->part = part;
    s->slack = by_end ? 0 : part->reach;
    size_t begin = hay_max(scan->pos, hay_sub_sat(s->first.at, by_end ? part->reach : 0));
    size_t end = s->last.at + hay_min(s->slack, scan->len - s->last.at);
    begin = hay_max(begin, place_of(scan, part->window.min_start));
    end = hay_min(end, place_of(scan, part->window.max_end));
    const bool sees_end = end == scan->len && !scan->more;
    if (begin >= end) {
        return;
    }
    switch (part->kind) {
    case HAY_PART_AT_START:
        if (scan->origin + begin == 0) {
            walk_part(s, 0, false);
        }
        break;
    case HAY_PART_AT_END:
        if (sees_end) {
            walk_part(s, end - 1, true);
        }
        break;
    case HAY_PART_NEAR_END:
        if (sees_end) {
            run_part(s, hay_max(begin, hay_sub_sat(end, part->reach)), end);
        }
        break;
    case HAY_PART_IN_WINDOW:
        run_part(s, begin, end);
        break;
    }
}

/* Could more text displace a leftmost match? If so, leaves the scan at the first open position. */
static HAY_NOINLINE bool must_wait(const hay_term_plan *plan, hay_scan *scan, size_t whole,
                                   hay_match match) {
    const size_t len = scan->len;
    const size_t start = (size_t)match.start;
    scan->len = whole;
    const size_t open = hay_openings_find(
        &plan->openings, scan, hay_max(scan->pos, hay_sub_sat(whole, plan->reach)), start + 1,
        plan->mode == HAY_LEFTMOST_FIRST ? match.needle : SIZE_MAX);
    scan->len = len;
    scan->state = hay_path_ran_if(HAY_PATH_TERM_WAITS, open <= start);
    scan->pos = scan->state ? open : scan->pos;
    return scan->state;
}

static void save_key(const hay_term_plan *plan, hay_scan *scan, key next) {
    scan->pos = hay_max(scan->pos, hay_sub_sat(next.at, plan->reach));
    scan->known = next.at - scan->pos;
    scan->state = (uint32_t)(next.rank >> 32);
    scan->pending = (uint32_t)next.rank;
}

typedef enum { GO_ON, STOPPED, WAITING } outcome;

/* These two report a round's matches, and move the scan and s->first past them. */
HAY_INLINE outcome report_overlapping(selection *s, hay_scan *scan) {
    outcome result = GO_ON;
    for (size_t i = 0; i < s->count && result == GO_ON; i++) {
        const hay_match m = match_of(HAY_OVERLAPPING, s->keys[i]);
        if (!hay_scan_report(scan, m.end, (size_t)(m.end - m.start), m.needle)) {
            s->last = s->keys[i];
            result = STOPPED;
        }
    }
    s->first = (key){s->last.at + (s->last.rank == UINT64_MAX), s->last.rank + 1};
    save_key(s->plan, scan, s->first);
    return result;
}

HAY_INLINE outcome report_leftmost(selection *s, hay_scan *scan, size_t whole) {
    const size_t unsure = scan->more ? hay_sub_sat(whole, s->plan->reach) : SIZE_MAX;
    for (size_t i = 0; i < s->count; i++) {
        const hay_match m = match_of(s->plan->mode, s->keys[i]);
        if (m.start < scan->pos) {
            continue;
        }
        if (m.start >= unsure && must_wait(s->plan, scan, whole, m)) {
            return WAITING;
        }
        scan->pos = (size_t)m.end;
        if (!hay_scan_report(scan, m.end, (size_t)(m.end - m.start), m.needle)) {
            return STOPPED;
        }
    }
    scan->pos = hay_max(scan->pos, hay_min(s->last.at + 1, unsure));
    s->first = (key){hay_max(scan->pos, s->last.at + 1), 0};
    return GO_ON;
}

bool hay_terms(const void *term_plan, hay_scan *scan) {
    const hay_term_plan *plan = term_plan;
    const bool by_end = plan->mode == HAY_OVERLAPPING;
    const size_t whole =
        scan->more ? hay_whole_len(plan->openings.list.rules, scan->text, scan->len) : scan->len;
    /* One past the last place that a match may have. */
    const size_t limit = whole + (by_end && !(scan->more && plan->openings.all_wait));
    selection s;
    s.plan = plan;
    s.scan = scan;
    s.first =
        (key){scan->pos + scan->known, by_end ? (uint64_t)scan->state << 32 | scan->pending : 0};
    scan->state = by_end ? scan->state : 0;

    outcome result = GO_ON;
    for (size_t block = FIRST_BLOCK; result == GO_ON && s.first.at < limit;) {
        const size_t begin = s.first.at;
        s.last = (key){begin + hay_min(block + plan->reach, limit - begin) - 1, UINT64_MAX};
        s.count = 0;
        s.capacity = hay_min(scan->room, ROUND_MATCHES);
        for (size_t i = 0; i < plan->part_count; i++) {
            search_part(&s, &plan->parts[i]);
        }
        result = by_end ? report_overlapping(&s, scan) : report_leftmost(&s, scan, whole);
        block =
            2 * s.count > s.capacity ? s.last.at + 1 - begin : hay_min(block, SIZE_MAX / 16) * 4;
    }
    return result != STOPPED;
}

static HAY_NOINLINE bool find_by_walk(const hay_term_plan *plan, const uint8_t *text, size_t len,
                                      hay_match *out) {
    const hay_trie *trie = &plan->parts->anchored->trie;
    hay_scan scan;
    hay_scan_init(&scan, text, len, false);
    if (out) {
        hay_scan_to_array(&scan, out, 1);
        return !hay_terms(plan, &scan);
    }
    return trie->backward
               ? hay_walk_from(&(hay_candidate){trie, &scan, len - 1, true}, (hay_walk){0}, true)
                     .output
               : hay_walk_from(&(hay_candidate){trie, &scan, 0, false}, (hay_walk){0}, true).output;
}

bool hay_terms_find_anchored(const void *term_plan, const uint8_t *text, size_t len,
                             hay_match *out) {
    const hay_term_plan *plan = term_plan;
    return hay_anchored_may_match(plan->parts->anchored, text, len) &&
           find_by_walk(plan, text, len, out);
}
