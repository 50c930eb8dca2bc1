/* The kernel that HAY_AUTO picks for one needle. It gives a short text to the scanner
 * (short_tmpl.h), and any other to the block loop (long_tmpl.h). docs/algorithms.md explains the
 * whole design. */
#ifndef HAY_SIMD_NEEDLE_ANCHORED_TMPL_H
#define HAY_SIMD_NEEDLE_ANCHORED_TMPL_H

#include "scalar/jump.h"
#include "simd/needle/long_tmpl.h"
#include "simd/needle/short_tmpl.h"

/* Once the whole starts are decided, moves on to the first later one at which the needle's first
 * two bytes match as far as the text goes. Mostly there is none, so a stream has nothing to keep,
 * and can search its next chunk in place. That gains a quarter in `pieces stream/phrase/400`. */
HAY_INLINE void skip_unpromising_end(const hay_pattern *pattern, hay_scan *scan) {
    const size_t rest = scan->len - scan->pos;
    if (rest == 0 || rest > VEC_BYTES || scan->len < VEC_BYTES) {
        return;
    }
    const vec end = vec_load(scan->text + scan->len - VEC_BYTES);
    const uint64_t first = lanes_bits(vec_equal(end, vec_splat(pattern->bytes[0])));
    const uint64_t second = lanes_bits(vec_equal(end, vec_splat(pattern->bytes[1])));
    const uint64_t bits =
        (first & (second >> 1 | UINT64_C(1) << (VEC_BYTES - 1))) >> (VEC_BYTES - rest);
    scan->pos += hay_select(bits != 0, hay_lowest_bit_or_any(bits), rest);
}

HAY_INLINE bool search_short(const hay_needle_plan *plan, hay_scan *scan, bool tiny,
                             needle_kind kind) {
    const size_t first = scan->pos;
    scan->needle.matched = 0; /* only Two-Way keeps this up to date */
    if (tiny) {
        const uint64_t bits = tiny_candidates(plan, scan->text + first, scan->len - first, kind);
        if (bits && !report_among(plan, scan, bits, first, kind)) {
            return false;
        }
    } else if (!list_in_steps(plan, scan, kind)) {
        return false;
    }
    scan->pos = hay_max(scan->pos, scan->len - plan->pattern.len + 1);
    if (kind == EXACT && scan->more) {
        skip_unpromising_end(&plan->pattern, scan);
    }
    return true;
}

static HAY_NOINLINE bool KERNEL(anchored_short)(const hay_needle_plan *plan, hay_scan *scan,
                                                bool tiny) {
    return plan->pattern.ignored ? search_short(plan, scan, tiny, MASKED)
                                 : search_short(plan, scan, tiny, EXACT);
}

static HAY_NOINLINE bool KERNEL(anchored_start)(const hay_needle_plan *plan, hay_scan *scan) {
    const hay_pattern *pattern = &plan->pattern;
    const size_t starts = hay_scan_starts(scan, pattern->len);
    if (pattern->len > SHORT_NEEDLE && !scan->tuned) {
        scan->pos = hay_jump_forward(&plan->two_way, pattern, scan->text, scan->pos, starts);
    }
    return scan->pos >= starts || search_long(plan, scan, starts);
}

bool KERNEL(anchored)(const void *needle_plan, hay_scan *scan) {
    const hay_needle_plan *plan = needle_plan;
    HAY_ASSERT(scan->pos <= scan->len);
    const size_t rest = scan->len - scan->pos;
    if (HAY_UNLIKELY(rest < plan->pattern.len)) {
        return true;
    }
    const bool tiny = is_tiny_search(rest, plan->pattern.len);
    return tiny || is_short_search(rest, plan->pattern.len)
               ? KERNEL(anchored_short)(plan, scan, tiny)
               : KERNEL(anchored_start)(plan, scan);
}

static bool keep_start(const hay_match *match, void *start) {
    *(size_t *)start = (size_t)match->start;
    return true;
}

/* Backwards, blocks are taken from the end, and each is searched forwards. They grow with the
 * distance, so that few are needed and little is searched in vain; and they span some needle
 * lengths, which pays for Two-Way's fresh start. */
HAY_NOINLINE size_t KERNEL(find_by_kernel)(const hay_needle_plan *plan, const uint8_t *text,
                                           size_t len, size_t done, direction way) {
    const hay_pattern *pattern = &plan->pattern;
    hay_scan scan;
    hay_scan_init(&scan, text, len, way == BACKWARD);
    if (way == FORWARD) {
        hay_match match = {.start = HAY_NOT_FOUND};
        hay_scan_to_array(&scan, &match, 1);
        scan.pos = done;
        KERNEL(anchored_start)(plan, &scan);
        return (size_t)match.start;
    }
    size_t last = HAY_NOT_FOUND;
    hay_scan_to_callback(&scan, keep_start, &last);
    const size_t starts = hay_scan_starts(&scan, pattern->len);
    const size_t smallest = SHORT_STARTS + hay_min(pattern->len, SIZE_MAX / 8) * 4;
    size_t end = starts - done;
    if (pattern->len > SHORT_NEEDLE) {
        end = hay_jump_backward(&plan->two_way, pattern, text, end);
    }
    while (last == HAY_NOT_FOUND && end > 0) {
        const size_t begin = hay_sub_sat(end, hay_max(smallest, (starts - end) / 2));
        hay_scan_seek(&scan, begin);
        search_long(plan, &scan, end);
        end = begin;
    }
    return last;
}

#endif
