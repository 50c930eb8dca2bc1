#include "drivers/reselect.h"

#include "fold/holes.h"

/* Enough matches at a time to hide the cost of starting the inner engine. */
enum { RESELECT_BATCH = 1 + HAY_THRESHOLD(63) };

/* The inner engine is given this much text at first, which holds a line, and then twice as much
 * each time. So a search that stops at a match has not read far beyond it. */
enum { FIRST_STRETCH = HAY_THRESHOLD(4096) };

bool hay_end_run(hay_scan *scan) {
    const hay_match run = scan->merge.run;
    scan->merge.run.end = 0;
    return !run.end || hay_scan_deliver(scan, run);
}

/* Has the inner engine fill an array from the text before `end`. Returns how many it wrote. */
static size_t fill(const hay_reselect_plan *plan, hay_scan *scan, size_t end, hay_match *matches,
                   size_t capacity) {
    const hay_on_match on_match = scan->on_match;
    hay_match *out = scan->out;
    const size_t room = scan->room;
    const uint64_t count = scan->count;
    const hay_merge_progress merge = scan->merge; /* the inner engine may seek */
    scan->on_match = NULL;
    scan->overlap = !plan->allowed;
    hay_scan_to_array(scan, matches, capacity);
    if (end < scan->len) {
        hay_engine_run_to(plan->inner, scan, end);
    } else { /* a last character that is cut short has been hidden already */
        hay_engine_run(plan->inner, scan);
    }
    const size_t filled = capacity - scan->room;
    hay_scan_to_array(scan, out, room);
    scan->on_match = on_match;
    scan->overlap = false;
    scan->count = count;
    scan->merge = merge;
    return filled;
}

/* Takes the inner engine's next match, and reports at most one. False means stop. */
HAY_INLINE bool take(const hay_reselect_plan *plan, hay_scan *scan, hay_match match) {
    hay_match *run = &scan->merge.run;
    if (plan->allowed) {
        return hay_bit_test(plan->allowed, match.needle) || hay_scan_deliver(scan, match);
    }
    if (match.start < run->end) {
        run->end = match.end > run->end ? match.end : run->end;
        return true;
    }
    const bool go_on = hay_end_run(scan);
    *run = match;
    return go_on;
}

bool hay_reselect(const void *reselect_plan, hay_scan *scan) {
    const hay_reselect_plan *plan = reselect_plan;
    for (size_t stretch = plan->inner->longest + FIRST_STRETCH;;) {
        hay_match matches[RESELECT_BATCH];
        const size_t end = scan->pos + hay_min(stretch, scan->len - scan->pos);
        /* With this capacity, only the last of the matches can fill the caller's array. */
        const size_t capacity = hay_min(scan->room, RESELECT_BATCH);
        const size_t count = fill(plan, scan, end, matches, capacity);
        for (size_t i = 0; i < count; i++) {
            if (!take(plan, scan, matches[i])) {
                return false;
            }
        }
        if (count == capacity) {
            continue;
        }
        const bool is_over = end == scan->len;
        const bool has_left_run =
            (is_over && !scan->more) ||
            hay_uncut_offset(scan->holes, scan->origin + scan->pos) >= scan->merge.run.end;
        if (has_left_run && !hay_end_run(scan)) {
            return false;
        }
        if (is_over) {
            return true;
        }
        stretch = 2 * hay_min(stretch, SIZE_MAX / 2);
    }
}
