/* Keeps the trie to its budget. After an overrun the Aho-Corasick automaton runs for a while, and
 * then hands the scan back. That keeps the search linear. */
#ifndef HAY_SIMD_SET_FALLBACK_TMPL_H
#define HAY_SIMD_SET_FALLBACK_TMPL_H

#include "simd/set/tuning.h"
#include "simd/vec/vec.h"

/* The trie may take this many steps for a byte of text, and run this far over, before the automaton
 * is called. Its steps do not wait for each other, so that is about what the automaton costs. */
enum { STEPS_A_BYTE = 8, TRIE_OVERRUN = HAY_THRESHOLD(4096) };

/* The automaton takes over for this long, and for some needle lengths to pay for the next failed
 * try, in which a whole batch may compare the longest needle. */
enum { AUTOMATON_STRETCH = HAY_THRESHOLD(32 * 1024), AUTOMATON_STRETCH_NEEDLES = 16 };

/* It tries to hand the scan back after every so many bytes. */
enum { AUTOMATON_BLOCK = HAY_THRESHOLD(8 * 1024) };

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

/* Takes in some text, and hands the scan back to the trie when it can. */
static HAY_NOINLINE set_status KERNEL(set_automaton)(const hay_automaton *automaton,
                                                     hay_scan *scan) {
    hay_set_tuning *tuning = set_tuning_of(scan);
    const size_t from = next_candidate(scan);
    const bool go_on =
        hay_automaton_run(automaton, scan, from + hay_min(scan->len - from, AUTOMATON_BLOCK));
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
