/* The search goes in rounds. In each, the masked terms' occurrences in a block of the text are
 * listed in the mode's order, together with those of the other terms at the same candidates. They
 * are then reported in turn, and before each the other terms' engine searches the text up to it. */
#include "drivers/masks.h"

/* A round ends once it has this many matches. It may then have searched the rest of its block in
 * vain, so blocks start small, and grow only while they have few matches. */
enum { ROUND_MATCHES = 2 + HAY_THRESHOLD(62), FIRST_BLOCK = HAY_THRESHOLD(2048) };

/* A match, in a form that sorts as the mode reports. `at` is its candidate: its last byte if
 * matches overlap, and else its first. The rank holds its term's index and its length, and is never
 * 0. */
typedef struct {
    size_t at;
    uint64_t rank;
} key;

typedef struct {
    const hay_masks_plan *plan;
    hay_scan *scan;
    key first, last; /* the round wants the matches from the one to the other */
    size_t count, capacity;
    key keys[ROUND_MATCHES]; /* in order */
} round_list;

HAY_INLINE key mask_key(hay_mode mode, size_t start, size_t end, uint32_t term) {
    const uint32_t len = (uint32_t)(end - start);
    return (key){mode == HAY_OVERLAPPING ? end - 1 : start, mode == HAY_LEFTMOST_FIRST
                                                                ? (uint64_t)term << 32 | len
                                                                : (uint64_t)~len << 32 | term};
}

HAY_INLINE hay_match match_of(hay_mode mode, key k) {
    const uint32_t high = (uint32_t)(k.rank >> 32);
    const uint32_t len = mode == HAY_LEFTMOST_FIRST ? (uint32_t)k.rank : ~high;
    const size_t start = mode == HAY_OVERLAPPING ? k.at + 1 - len : k.at;
    return (hay_match){start, start + len, mode == HAY_LEFTMOST_FIRST ? high : (uint32_t)k.rank};
}

HAY_INLINE bool precedes(key a, key b) {
    return a.at != b.at ? a.at < b.at : a.rank < b.rank;
}

/* Keeps a match if it is among the round's first. A leftmost mode needs only the best at a start.
 * True if it is the first that is kept at its candidate. */
static bool keep(round_list *r, key k) {
    if (precedes(k, r->first) || precedes(r->last, k)) {
        return false;
    }
    size_t i = r->count;
    while (i > 0 && precedes(k, r->keys[i - 1])) {
        i--;
    }
    const bool leftmost = r->plan->mode != HAY_OVERLAPPING;
    const bool follows_one = i > 0 && r->keys[i - 1].at == k.at;
    const bool precedes_one = i < r->count && r->keys[i].at == k.at;
    /* Two cores of one term, such as a and A, can give the same match. */
    if (follows_one && (leftmost || r->keys[i - 1].rank == k.rank)) {
        return false;
    }
    if (!leftmost || !precedes_one) {
        r->count += r->count < r->capacity;
        for (size_t j = r->count - 1; j > i; j--) {
            r->keys[j] = r->keys[j - 1];
        }
    }
    HAY_ASSERT(i < r->count);
    r->keys[i] = k;
    if (hay_path_ran_if(HAY_PATH_FULL_ROUND, r->count == r->capacity)) {
        r->last = r->keys[r->count - 1];
    }
    return !follows_one && !precedes_one;
}

/* Lists the occurrences of the unmasked terms at a candidate. */
static void list_unmasked(round_list *r, size_t at) {
    const hay_candidate c = {r->plan->verifier, r->scan, at, r->plan->mode == HAY_OVERLAPPING};
    if (!r->plan->unmasked || !hay_is_worth_a_walk(&c)) {
        return;
    }
    for (uint32_t found = hay_verify(&c, (hay_walk){0}).output;
         (found = hay_first_passing(&c, found));) {
        const hay_record *record = hay_record_at(&c, found);
        const size_t start = c.backward ? at + 1 - record->len : at;
        keep(r, mask_key(r->plan->mode, start, start + record->len, record->needle));
        found = record->next;
    }
}

/* The furthest end that a core can have, and still matter to the round. */
HAY_INLINE size_t last_core_end(const round_list *r) {
    const size_t slack = r->plan->mode == HAY_OVERLAPPING ? 1 : r->plan->longest_masked;
    return r->last.at + hay_min(slack, r->scan->len - r->last.at);
}

static HAY_NOINLINE void test_term(round_list *r, uint32_t term, size_t start, size_t end) {
    const hay_text text = hay_original_text(r->scan);
    const key k = mask_key(r->plan->mode, start, end, term);
    if (hay_term_passes(&r->plan->terms->list, term, &text, start, end) && keep(r, k)) {
        list_unmasked(r, k.at);
    }
}

static bool test_core(const hay_match *found, void *context) {
    round_list *r = context;
    const hay_core *core = &r->plan->cores[found->needle];
    const size_t end = (size_t)found->end + core->after;
    if (end <= r->scan->len && end - r->scan->pos >= core->len) {
        const uint8_t *beside = r->scan->text + end - core->len + core->offset;
        const uint64_t bytes =
            core->len >= QWORD_BYTES ? qword_load(beside) : qword_load_partial(beside, core->len);
        if ((bytes | core->ignored) == core->bytes) {
            test_term(r, core->term, end - core->len, end);
        }
    }
    return found->end <= last_core_end(r);
}

/* Lists the masked terms' occurrences from r->first on, and lowers r->last if they are too many. */
HAY_INLINE void list_masked(round_list *r) {
    const hay_masks_plan *plan = r->plan;
    hay_scan *scan = r->scan;
    const size_t first = hay_max(r->first.at, hay_scan_place_of(scan, scan->masks.clear_to));
    if (first <= r->last.at) {
        const size_t behind = plan->mode == HAY_OVERLAPPING ? plan->longest_masked : 0;
        hay_scan cores;
        hay_scan_init(&cores, scan->text, last_core_end(r), true);
        hay_scan_to_callback(&cores, test_core, r);
        cores.pos = hay_max(scan->pos, hay_sub_sat(first, behind));
        cores.padded = scan->padded;
        hay_engine_run(plan->of_cores, &cores);
    }
}

/* Has the unmasked terms' engine decide its candidates before `end`. Given only the text up to
 * there, it leaves the last few, which are then walked one by one. */
static hay_select_status search_unmasked(const hay_masks_plan *plan, hay_scan *scan, size_t end) {
    const hay_verifier *verifier = plan->verifier;
    if (scan->masks.next_rank && hay_next_candidate(scan) < end) { /* that candidate is done */
        scan->masks.next_rank = 0;
        hay_select_advance(verifier, scan, hay_next_candidate(scan) + 1);
    }
    if (hay_next_candidate(scan) >= end) {
        return HAY_SELECT_DONE;
    }
    if (!plan->unmasked) {
        hay_select_advance(verifier, scan, end);
        return HAY_SELECT_DONE;
    }
    if (!hay_engine_run_to(plan->unmasked, scan, end)) {
        return HAY_SELECT_STOPPED;
    }
    const hay_select_status status = hay_select_resume(verifier, scan);
    return status == HAY_SELECT_DONE ? hay_select_all(verifier, scan, end) : status;
}

/* Could more text displace a leftmost match? If so, leaves the scan at the first open position. */
static HAY_NOINLINE bool must_wait(const hay_masks_plan *plan, hay_scan *scan, hay_match match) {
    const hay_text text = hay_original_text(scan);
    const size_t start = (size_t)match.start;
    const size_t open = hay_prefix_index_find(
        plan->terms, &text, hay_max(scan->pos, hay_sub_sat(scan->len, plan->longest)), start + 1,
        plan->terms->by_index ? match.needle : SIZE_MAX);
    scan->pos = open <= start ? open : scan->pos;
    return hay_path_ran_if(HAY_PATH_TERM_WAITS, open <= start);
}

/* From `unsure` on, the unmasked terms' engine must not run: a masked term may be under way. */
HAY_INLINE hay_select_status report_round(const round_list *r, size_t unsure) {
    const hay_masks_plan *plan = r->plan;
    hay_scan *scan = r->scan;
    for (const key *k = r->keys; k < r->keys + r->count; k++) {
        const hay_select_status status = search_unmasked(plan, scan, hay_min(k->at, unsure));
        const hay_match m = match_of(plan->mode, *k);
        if (status != HAY_SELECT_DONE) {
            return status;
        }
        if (plan->mode == HAY_OVERLAPPING) {
            HAY_ASSERT(hay_next_candidate(scan) == k->at);
            scan->masks.next_rank = k->rank + 1;
        } else if (m.start < scan->pos) {
            continue;
        } else if (scan->more && m.start + plan->longest >= scan->len && must_wait(plan, scan, m)) {
            return HAY_SELECT_WAITS;
        } else {
            scan->pos = (size_t)m.start + hay_scan_step(scan, (size_t)(m.end - m.start));
        }
        if (!hay_scan_report(scan, m.end, (size_t)(m.end - m.start), m.needle)) {
            return HAY_SELECT_STOPPED;
        }
    }
    const bool is_cut_short = plan->mode == HAY_OVERLAPPING && r->last.rank != UINT64_MAX;
    return search_unmasked(plan, scan, hay_min(r->last.at + !is_cut_short, unsure));
}

static HAY_NOINLINE bool search_in_rounds(const hay_masks_plan *plan, hay_scan *scan) {
    const bool overlap = plan->mode == HAY_OVERLAPPING;
    const size_t end = hay_sub_sat(scan->len, scan->more && plan->terms->all_wait);
    const size_t unsure =
        scan->more && !overlap ? hay_sub_sat(scan->len, plan->longest_masked) : SIZE_MAX;
    hay_path_ran(HAY_PATH_MASKS);
    hay_select_status status = hay_select_resume(plan->verifier, scan);
    round_list r;
    r.plan = plan;
    r.scan = scan;
    r.first = (key){hay_next_candidate(scan), scan->masks.next_rank};
    for (size_t block = FIRST_BLOCK; status == HAY_SELECT_DONE && r.first.at < end;) {
        const size_t begin = r.first.at;
        r.last = (key){begin + hay_min(block + plan->longest_masked, end - begin) - 1, UINT64_MAX};
        r.count = 0;
        r.capacity = hay_min(scan->room, ROUND_MATCHES);
        list_masked(&r);
        const size_t clear = hay_min(r.count > 0 ? r.keys->at : r.last.at + 1, unsure);
        if (scan->origin + clear > scan->masks.clear_to) {
            scan->masks.clear_to = scan->origin + clear;
        }
        if (r.first.rank) {
            list_unmasked(&r, begin);
        }
        for (size_t at = hay_max(begin, unsure); at <= r.last.at; at++) {
            list_unmasked(&r, at);
        }
        status = report_round(&r, unsure);
        r.first = overlap ? (key){hay_next_candidate(scan), scan->masks.next_rank}
                          : (key){hay_max(scan->pos, r.last.at + 1), 0};
        block =
            2 * r.count > r.capacity ? r.last.at + 1 - begin : hay_min(block, SIZE_MAX / 16) * 4;
    }
    return status != HAY_SELECT_STOPPED;
}

bool hay_masks(const void *masks_plan, hay_scan *scan) {
    const hay_masks_plan *plan = masks_plan;
    const hay_engine *cores = plan->of_cores;
    const size_t len = scan->len - scan->pos;
    /* To seek one core in a line takes less time than to set up a round: see `terms odd/lines`. */
    const bool has_no_core = cores->single && plan->unmasked && len - 1 < HAY_PACKET_BYTES &&
                             !scan->more &&
                             !hay_engine_find(cores, scan->text + scan->pos, len, NULL);
    return has_no_core ? hay_engine_run(plan->unmasked, scan) : search_in_rounds(plan, scan);
}
