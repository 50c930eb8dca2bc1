/* Keeps the trie to its budget. After an overrun the Aho-Corasick automaton runs, and then hands
 * the scan back. That keeps the search linear. Text that causes an overrun often repeats, so whole
 * periods of it are skipped where they cannot change the automaton's state. */
#ifndef HAY_SIMD_SET_FALLBACK_TMPL_H
#define HAY_SIMD_SET_FALLBACK_TMPL_H

#include "simd/bits_tmpl.h"
#include "simd/set/tuning.h"

/* The trie may take this many steps for a byte of text, and run this far over, before the automaton
 * is called. Its steps do not wait for each other, so that is about what the automaton costs. */
enum { STEPS_A_BYTE = 8, TRIE_OVERRUN = HAY_THRESHOLD(4096) };

/* The automaton takes over for this long, and for some needle lengths to pay for the next failed
 * try, in which a whole batch may compare the longest needle. */
enum { AUTOMATON_STRETCH = HAY_THRESHOLD(32 * 1024), AUTOMATON_STRETCH_NEEDLES = 16 };

/* The automaton tests for a repeating text once in this much, on a window of this size. */
enum { UNTESTED_BYTES = HAY_THRESHOLD(8 * 1024), REPEAT_WINDOW = 256 };

/* Charges the trie's steps against the text since `from`. True if that hands the scan over. */
static HAY_NOINLINE bool KERNEL(set_charge)(const hay_set_plan *plan, hay_scan *scan, size_t from,
                                            size_t steps) {
    hay_set_tuning *tuning = set_tuning_of(scan);
    const hay_trie *trie = &plan->trie;
    /* The bytes under a walk that waits for more text may yet be walked again. */
    const size_t decided = trie->backward ? next_candidate(scan) : scan->pos;
    const size_t advanced = hay_min(decided - from, SIZE_MAX / STEPS_A_BYTE);
    tuning->overrun = hay_sub_sat(tuning->overrun + steps, STEPS_A_BYTE * advanced);
    if (!hay_path_wanted(HAY_PATH_HAND_OVER, tuning->overrun > TRIE_OVERRUN + trie->longest) ||
        (trie->backward && scan->state)) {
        return false;
    }
    hay_path_ran(HAY_PATH_HAND_OVER);
    tuning->overrun = 0;
    tuning->automaton_runs = true;
    hay_backoff_fail(&tuning->trie, AUTOMATON_STRETCH + AUTOMATON_STRETCH_NEEDLES *
                                                            hay_min(trie->reach, SIZE_MAX / 32));
    if (!trie->backward) {
        hay_scan_seek(scan, scan->pos);
    }
    return true;
}

/* How many of `len` bytes recur `distance` bytes on, to within a group and never too many. */
HAY_INLINE size_t repeating_bytes(const uint8_t *text, size_t len, size_t distance) {
    const uint8_t *ahead = text + distance;
    size_t at = 0;
    for (size_t step = GROUP_BYTES - (uintptr_t)ahead % VEC_BYTES; at + GROUP_BYTES <= len;
         at += step, step = GROUP_BYTES) {
        prefetch_group(ahead + at);
        lanes same = vec_equal(vec_load(text + at), vec_load(ahead + at));
        HAY_UNROLL
        for (size_t i = VEC_BYTES; i < GROUP_BYTES; i += VEC_BYTES) {
            same = lanes_and(same, vec_equal(vec_load(text + at + i), vec_load(ahead + at + i)));
        }
        if (lanes_bits(same) != hay_low_bits(VEC_BYTES)) {
            break;
        }
    }
    return at;
}

/* The matches in one cycle of a repeating text, noted on their way to the callback. */
typedef struct {
    hay_on_match on_match;
    void *context;
    size_t count; /* may pass the room for them */
    hay_match matches[REPEAT_WINDOW];
} cycle_notes;

static bool note_match(const hay_match *match, void *context) {
    cycle_notes *notes = context;
    notes->matches[notes->count++ % REPEAT_WINDOW] = *match;
    return notes->on_match(match, notes->context);
}

HAY_INLINE bool report_again(const cycle_notes *notes, size_t cycle, size_t cycles) {
    const hay_on_match on_match = notes->on_match;
    for (size_t shift = cycle; notes->count > 0 && shift <= cycles * cycle; shift += cycle) {
        for (const hay_match *m = notes->matches; m < notes->matches + notes->count; m++) {
            if (!on_match(&(hay_match){m->start + shift, m->end + shift, m->needle},
                          notes->context)) {
                return false;
            }
        }
    }
    return true;
}

/* Text that repeats is the worst case: every start is a near miss. But if some periods of it bring
 * the automaton back to the same node, so will as many more, with the same matches. So they need
 * not be walked. A scan that its callback stops here cannot be resumed without a seek. */
static HAY_NOINLINE bool KERNEL(set_skip_repeats)(const hay_automaton *automaton, hay_scan *scan) {
    const size_t head = next_candidate(scan);
    const uint8_t *text = scan->text + head;
    const size_t rest = scan->len - head;
    if (rest <= REPEAT_WINDOW || scan->pending || automaton->rules ||
        !hay_path_wanted(HAY_PATH_SKIP_REPEATS, true)) {
        return true;
    }
    const size_t period = hay_period(text, REPEAT_WINDOW);
    if (period > REPEAT_WINDOW / 2) {
        return true;
    }
    const size_t cycle = REPEAT_WINDOW / period * period;
    const uint32_t node = scan->state;
    const size_t depth = scan->known;
    const uint64_t count = scan->count;
    cycle_notes notes;
    notes.on_match = scan->on_match;
    notes.context = scan->context;
    notes.count = 0;
    hay_scan_to_callback(scan, notes.on_match ? note_match : NULL, &notes);
    const bool go_on = hay_automaton_run(automaton, scan, head + cycle);
    hay_scan_to_callback(scan, notes.on_match, notes.context);

    const uint64_t matches = scan->count - count;
    if (!go_on || scan->state != node || scan->known != depth || notes.count > REPEAT_WINDOW ||
        (scan->out && matches)) {
        return go_on;
    }
    /* It looks no further than it will get, if the callback should stop it. */
    const size_t ahead =
        hay_min(rest - cycle, notes.count ? (size_t)4 * UNTESTED_BYTES + cycle : SIZE_MAX);
    const size_t cycles = repeating_bytes(text, ahead, cycle) / cycle;
    hay_path_ran_if(HAY_PATH_SKIP_REPEATS, cycles > 0);
    hay_path_ran_if(HAY_PATH_REPEAT_MATCHES, cycles > 0 && notes.count > 0);
    scan->pos += cycles * cycle;
    scan->count += cycles * matches;
    return report_again(&notes, cycle, cycles);
}

/* Takes in some text, and hands the scan back to the trie when it can. */
static HAY_NOINLINE set_status KERNEL(set_automaton)(const hay_automaton *automaton,
                                                     hay_scan *scan) {
    hay_set_tuning *tuning = set_tuning_of(scan);
    const size_t from = next_candidate(scan);
    if (!KERNEL(set_skip_repeats)(automaton, scan)) {
        return SET_STOPPED;
    }
    const size_t head = next_candidate(scan);
    const size_t stretch = head > from + REPEAT_WINDOW ? REPEAT_WINDOW : UNTESTED_BYTES;
    const bool go_on =
        hay_automaton_run(automaton, scan, head + hay_min(scan->len - head, stretch));
    /* With many needles some match is always under way, so it cannot wait for none to be. */
    const size_t advanced = hay_sub_sat(next_candidate(scan), from);
    if (hay_path_wanted(HAY_PATH_HAND_BACK, hay_backoff_pass(&tuning->trie, advanced)) && go_on &&
        hay_automaton_hand_back(automaton, scan, advanced / 2)) {
        hay_path_ran(HAY_PATH_HAND_BACK);
        tuning->automaton_runs = false;
        return SET_HANDED_OVER;
    }
    return !go_on ? SET_STOPPED : next_candidate(scan) == scan->len ? SET_WAITING : SET_GO_ON;
}

#endif
