/* Runs a set's Aho-Corasick automaton, for as long as the trie is paused. */
#ifndef HAY_SIMD_SET_FALLBACK_TMPL_H
#define HAY_SIMD_SET_FALLBACK_TMPL_H

#include "simd/bits_tmpl.h"
#include "simd/set/candidates_tmpl.h"

/* The automaton tests for a repeating text once in this much, on a window of this size. */
enum { UNTESTED_BYTES = HAY_THRESHOLD(8 * 1024), REPEAT_WINDOW = 256 };

/* After the pause, it waits this many bytes for a moment at which no match is under way. */
enum { IDLE_WAIT = 64 };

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

/* Text that repeats is the worst case: every start is a near miss. But if some periods of it bring
 * the automaton back to the same node, so will as many more, and they can be skipped. */
static bool KERNEL(set_skip_repeats)(const hay_automaton *automaton, hay_scan *scan) {
    const uint8_t *text = scan->text + scan->pos;
    const size_t rest = scan->len - scan->pos;
    if (rest <= REPEAT_WINDOW || scan->pending || scan->room < REPEAT_WINDOW) {
        return true;
    }
    const size_t period = hay_period(text, REPEAT_WINDOW);
    if (period > REPEAT_WINDOW / 2) {
        return true;
    }
    const size_t cycle = REPEAT_WINDOW / period * period;
    const uint32_t node = scan->state;
    const uint64_t count = scan->count;
    if (!hay_automaton_run(automaton, scan, scan->pos + cycle)) {
        return false;
    }
    const uint64_t matches = scan->count - count;
    if (scan->state == node && (matches == 0 || hay_scan_only_counts(scan))) {
        const size_t cycles = repeating_bytes(text, rest - cycle, cycle) / cycle;
        scan->pos += cycles * cycle;
        scan->count += cycles * matches;
    }
    return true;
}

/* Takes in some text, and hands the scan back to the trie when it can. */
static HAY_NOINLINE set_status KERNEL(set_automaton)(const hay_automaton *automaton,
                                                     hay_scan *scan) {
    hay_set_tuning *tuning = &scan->tuning.set;
    const size_t from = scan->pos;
    bool go_on = KERNEL(set_skip_repeats)(automaton, scan);
    const size_t stretch = scan->pos > from + REPEAT_WINDOW ? REPEAT_WINDOW : UNTESTED_BYTES;
    go_on = go_on &&
            hay_automaton_run(automaton, scan, scan->pos + hay_min(scan->len - scan->pos, stretch));
    if (hay_backoff_pass(&tuning->trie, scan->pos - from) && go_on) {
        const size_t end = scan->pos + hay_min(scan->len - scan->pos, IDLE_WAIT);
        while (go_on && scan->pos < end && !hay_automaton_is_idle(scan)) {
            go_on = hay_automaton_run(automaton, scan, scan->pos + 1);
        }
        tuning->automaton_runs = !hay_automaton_is_idle(scan);
    }
    if (go_on && scan->pos == scan->len) {
        return hay_automaton_flush(automaton, scan) ? SET_WAITING : SET_STOPPED;
    }
    return go_on ? SET_GO_ON : SET_STOPPED;
}

#endif
