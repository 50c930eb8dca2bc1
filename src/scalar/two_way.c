#include "scalar/two_way.h"

typedef struct {
    size_t start;
    size_t period;
} suffix;

/* The suffix that sorts last, when bytes are compared after XOR with `flip`. */
static suffix greatest_suffix(const uint8_t *bytes, size_t len, uint8_t flip) {
    suffix best = {0, 1}; /* of bytes[0, i) */
    for (size_t i = 1; i < len;) {
        const uint8_t expected = bytes[i - best.period] ^ flip;
        const uint8_t found = bytes[i] ^ flip;
        if (found == expected) { /* the period holds: for how long? */
            const hay_pattern earlier = {.bytes = bytes + i - best.period};
            i += hay_pattern_mismatch(&earlier, bytes + i, 1, len - i);
        } else if (found < expected) { /* it still leads, but no longer repeats */
            best.period = ++i - best.start;
        } else { /* its last, unfinished period beats it */
            best = (suffix){i - (i - best.start) % best.period, 1};
            i = best.start + 1;
        }
    }
    return best;
}

void hay_two_way_compile(hay_two_way_plan *plan, const hay_pattern *pattern) {
    /* Of the greatest suffixes in the two orders, the shorter starts at a critical position. */
    const suffix up = greatest_suffix(pattern->bytes, pattern->len, 0x00);
    const suffix down = greatest_suffix(pattern->bytes, pattern->len, 0xFF);
    const suffix right = up.start > down.start ? up : down;

    plan->cut = right.start;
    plan->periodic = memcmp(pattern->bytes, pattern->bytes + right.period, right.start) == 0;
    plan->shift = plan->periodic ? right.period : hay_max(plan->cut, pattern->len - plan->cut) + 1;
    uint64_t alphabet = 0;
    for (size_t i = 0; i < (plan->periodic ? plan->shift : pattern->len); i++) {
        const unsigned other_case = pattern->bytes[i] ^ hay_pattern_ignored(pattern, i);
        alphabet |= UINT64_C(1) << pattern->bytes[i] % 64 | UINT64_C(1) << other_case % 64;
    }
    plan->alphabet = alphabet;
}

bool hay_two_way(hay_two_way_plan plan, const hay_pattern *pattern, hay_scan *scan, size_t end) {
    const hay_pattern needle = *pattern;
    const uint8_t *text = scan->text;
    size_t start = scan->pos;
    size_t known = scan->needle.matched; /* this many of the window's first bytes match */
    bool go_on = true;

    while (go_on && start < end) {
        const uint8_t *window = text + start;
        if (hay_two_way_lacks(&plan, window[needle.len - 1])) {
            start += needle.len;
            known = 0;
            continue;
        }
        const size_t from = hay_max(plan.cut, known);
        /* Most windows fail on their first byte, and a branch on it is quicker than a qword. */
        const size_t right = hay_pattern_accepts(&needle, from, window[from])
                                 ? hay_pattern_mismatch(&needle, window, from + 1, needle.len)
                                 : from;
        if (right < needle.len) {
            start += right - plan.cut + 1;
            known = 0;
            continue;
        }
        if (hay_pattern_mismatch(&needle, window, known, plan.cut) >= plan.cut) {
            go_on = hay_scan_report(scan, start + needle.len, needle.len, 0);
            if (!scan->overlap) {
                start += needle.len;
                known = 0;
                continue;
            }
        }
        start += plan.shift;
        known = plan.periodic ? needle.len - plan.shift : 0;
    }
    scan->pos = start;
    scan->needle.matched = known;
    return go_on;
}
