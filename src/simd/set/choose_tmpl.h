/* Fits a set's filter and the size of its blocks to the text.
 *
 * As for one needle, a scan starts with the cheapest filter, and one that passes too much gives way
 * to the next. After a pause the cheapest gets another try. A filter is judged by its hits before
 * any of them is verified, so a try that fails costs little. */
#ifndef HAY_SIMD_SET_CHOOSE_TMPL_H
#define HAY_SIMD_SET_CHOOSE_TMPL_H

#include "simd/blocks_tmpl.h"
#include "simd/set/tuning.h"

/* A search for one match starts with a block that takes this many cycles to filter, as it may end
 * at once. Any other starts with a longer one, which takes in a whole packet of
 * `lines awkward/packets`. */
enum { FIND_CYCLES = 32, LISTING_CYCLES = 256, LEAST_SET_BLOCK = QWORD_BITS - 16 };

/* The hits may cost this many cycles more than the next filter would, at first and at most. So
 * a few chance hits are forgiven, but not those of `lines awkward/10K/letters/one-run-10`. */
enum { FIRST_SET_SLACK = 96, MOST_SET_SLACK = 1024 };

/* A text no longer than this cannot pay for a failed try. In a longer one, the cheapest filter
 * is tried again after this pause. */
enum { TRIAL_BYTES = HAY_THRESHOLD(512), SET_RETRY_PAUSE = HAY_THRESHOLD(32 * 1024) };

/* Cycles that the trie spends to reject one position, when there is no filter. At half of this,
 * `dense awkward/30000-terms` gives up its filter and loses a third of its speed. At twice this,
 * `dense listed/japanese/longest` keeps its filter and loses as much. */
enum { FALSE_WALK_CYCLES = 8 };

/* Cycles that one needle's own search takes for a KiB, at about the speed of the read. */
enum { NEEDLE_CYCLES = 32 };

/* Cycles that a filter takes for a KiB with no hit; 0 if the plan lacks the filter. */
HAY_INLINE size_t filter_cycles(const hay_set_plan *plan, hay_set_filter filter) {
    switch (filter) {
    case HAY_ON_RARE_BYTES:
        return plan->rare ? plan->rare->cycles : 0;
    case HAY_ON_KEYS_QUICKLY:
        return plan->keys.quick.cycles;
    case HAY_ON_KEYS:
        return plan->needle ? NEEDLE_CYCLES : plan->keys.thorough.cycles;
    case HAY_ON_WORDS:
        return plan->words ? plan->words->cycles : 0;
    default:
        return (size_t)1024 * FALSE_WALK_CYCLES;
    }
}

/* The first filter from this one on that the plan has. */
HAY_INLINE hay_set_filter filter_from(const hay_set_plan *plan, hay_set_filter filter) {
    while (!filter_cycles(plan, filter)) {
        filter++;
    }
    return filter;
}

HAY_INLINE hay_path path_of_filter(hay_set_filter filter) {
    return (hay_path)(HAY_PATH_RARE_BYTES + (int)filter);
}

/* The filter on words reads the folded text. There a word may be hidden, and after an edit the rows
 * of a column no longer lie at their offsets. */
HAY_INLINE bool may_filter_words(const hay_set_plan *plan, const hay_scan *scan) {
    const hay_segment *segment = scan->segment;
    return plan->words &&
           !(segment && (segment->hides_words || (scan->rows && segment->edit_count > 0)));
}

/* The chosen filter, unless path control forces another or switches it off. */
HAY_INLINE hay_set_filter filter_to_run(const hay_set_plan *plan, hay_set_filter chosen) {
    for (hay_set_filter filter = 0; filter < HAY_SET_FILTERS; filter++) {
        if (hay_path_wanted(path_of_filter(filter), false) && filter_cycles(plan, filter)) {
            return filter;
        }
    }
    const hay_set_filter other = chosen == HAY_ON_KEYS ? HAY_UNFILTERED : HAY_ON_KEYS;
    return hay_path_wanted(path_of_filter(chosen), true) ? chosen : other;
}

HAY_INLINE void try_filter(const hay_set_plan *plan, hay_set_tuning *tuning,
                           hay_set_filter filter) {
    tuning->filter = filter_from(plan, filter);
    tuning->slack = FIRST_SET_SLACK;
    const size_t cycles = tuning->finds ? FIND_CYCLES : LISTING_CYCLES;
    /* A shift stands in for a division, which would show in a short search. */
    tuning->block = hay_max(HAY_THRESHOLD(1024 * cycles) >>
                                hay_highest_bit(filter_cycles(plan, tuning->filter)),
                            LEAST_SET_BLOCK);
}

HAY_INLINE void start_set_tuning(const hay_set_plan *plan, hay_scan *scan) {
    hay_set_tuning *tuning = set_tuning_of(scan);
    tuning->plan = plan;
    tuning->spacing = 0;
    tuning->finds = scan->room == 1;
    const bool is_short = scan->len - scan->pos <= TRIAL_BYTES;
    try_filter(plan, tuning,
               is_short ? (plan->has_words_first ? HAY_ON_WORDS : HAY_ON_KEYS) : HAY_ON_RARE_BYTES);
    tuning->block = is_short ? hay_max(tuning->block, TRIAL_BYTES) : tuning->block;
    tuning->retry = (hay_backoff){is_short ? SET_RETRY_PAUSE / 8 : SET_RETRY_PAUSE, 0};
    scan->tuned = true;
}

/* Has the filter paid, if its hits in so many bytes cost `cycles`, where `saved` is what it gains
 * over the next filter? If not, it gives way to that. */
HAY_INLINE bool judge_filter(const hay_set_plan *plan, hay_set_tuning *tuning,
                             hay_set_filter filter, size_t cycles, size_t saved) {
    if (cycles > saved + tuning->slack && filter == tuning->filter) {
        try_filter(plan, tuning, filter + 1);
        return false;
    }
    tuning->slack = hay_min(hay_sub_sat(saved + tuning->slack, cycles), MOST_SET_SLACK);
    return true;
}

/* As judge_filter, for a filter whose gain is only that it is quicker than the next. */
HAY_INLINE bool judge_cheap_filter(const hay_set_plan *plan, hay_set_tuning *tuning,
                                   hay_set_filter filter, size_t cycles, size_t bytes) {
    const size_t gain = hay_sub_sat(filter_cycles(plan, filter_from(plan, filter + 1)),
                                    filter_cycles(plan, filter));
    return judge_filter(plan, tuning, filter, cycles, gain * bytes / 1024);
}

/* If matches go to an array, a block should end about when that is full. The rest of the block
 * would be filtered again in the next call. */
HAY_INLINE size_t next_block_size(hay_scan *scan) {
    const hay_set_tuning *tuning = set_tuning_of(scan);
    if (!scan->out || !tuning->spacing || scan->room > (size_t)HAY_TRIE_BATCH * QWORD_BITS) {
        return tuning->block;
    }
    const uint64_t filling =
        (uint64_t)(scan->room + 2) * tuning->spacing / 16 + LEAST_SET_BLOCK / 4;
    return filling < tuning->block ? (size_t)filling : tuning->block;
}

/* Learns from a block that moved the scan on by `advanced`, and had so many hits and matches. The
 * next is longer, unless its hits would then overfill their list. */
HAY_INLINE void fit_blocks(const hay_set_plan *plan, hay_scan *scan, size_t advanced, size_t hits,
                           uint64_t matches, bool stopped) {
    hay_set_tuning *tuning = set_tuning_of(scan);
    const size_t bytes = hay_min(advanced, MOST_BLOCK_STARTS);
    if (!stopped) {
        const size_t next = 4 * hits > MOST_LISTED ? bytes * (MOST_LISTED * 3 / 4) / hits
                                                   : hay_max(3 * bytes, tuning->block);
        tuning->block = hay_max(hay_min(next, MOST_BLOCK_STARTS), LEAST_SET_BLOCK);
    } else if (!scan->out) { /* the callback may soon stop it again */
        tuning->block = hay_max(bytes, LEAST_SET_BLOCK);
    }
    if (scan->out) {
        const size_t latest = matches ? 16 * bytes / (size_t)matches : 64 * bytes;
        tuning->spacing = tuning->spacing ? (3 * tuning->spacing + latest) / 4 : latest;
    }
    if (tuning->filter != filter_from(plan, HAY_ON_RARE_BYTES) &&
        hay_backoff_pass(&tuning->retry, advanced)) {
        hay_backoff_fail(&tuning->retry, SET_RETRY_PAUSE);
        try_filter(plan, tuning, HAY_ON_RARE_BYTES);
    }
}

#endif
