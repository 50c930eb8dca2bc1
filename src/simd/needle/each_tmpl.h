/* Lists or counts one needle's matches. A short text is searched here, with its scan in registers,
 * as setting one up in memory for the kernel would take as long as the search. */
#ifndef HAY_SIMD_NEEDLE_EACH_TMPL_H
#define HAY_SIMD_NEEDLE_EACH_TMPL_H

#include "simd/needle/anchored_tmpl.h"

HAY_INLINE bool is_short_search(const hay_needle_plan *plan, size_t len) {
    return len - plan->pattern.len < SHORT_STARTS && plan->pattern.len <= SHORT_NEEDLE;
}

static HAY_NOINLINE bool KERNEL(each_long)(const hay_needle_plan *plan, const uint8_t *text,
                                           size_t len, hay_on_match on_match, void *context,
                                           bool overlap) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, overlap);
    hay_scan_to_callback(&scan, on_match, context);
    return KERNEL(anchored)(plan, &scan);
}

static HAY_NOINLINE uint64_t KERNEL(count_long)(const hay_needle_plan *plan, const uint8_t *text,
                                                size_t len, bool overlap) {
    hay_scan scan;
    hay_scan_init(&scan, text, len, overlap);
    KERNEL(anchored)(plan, &scan);
    return scan.count;
}

HAY_INLINE bool each_with(const hay_needle_plan *plan, const uint8_t *text, size_t len,
                          hay_on_match on_match, void *context, bool overlap, size_t probe_count) {
    if (HAY_UNLIKELY(!is_short_search(plan, len))) {
        return KERNEL(each_long)(plan, text, len, on_match, context, overlap);
    }
    hay_scan scan;
    hay_scan_init(&scan, text, len, overlap);
    hay_scan_to_callback(&scan, on_match, context);
    return search_short(plan, &scan, len - plan->pattern.len + 1, probe_count, false);
}

static bool KERNEL(each)(const void *plan, const uint8_t *text, size_t len, hay_on_match on_match,
                         void *context, bool overlap) {
    return each_with(plan, text, len, on_match, context, overlap, SHORT_PROBES);
}

static bool KERNEL(each_byte)(const void *plan, const uint8_t *text, size_t len,
                              hay_on_match on_match, void *context, bool overlap) {
    return each_with(plan, text, len, on_match, context, overlap, 1);
}

static uint64_t KERNEL(count)(const void *needle_plan, const uint8_t *text, size_t len,
                              bool overlap) {
    const hay_needle_plan *plan = needle_plan;
    if (HAY_UNLIKELY(!is_short_search(plan, len))) {
        return KERNEL(count_long)(plan, text, len, overlap);
    }
    hay_scan scan;
    hay_scan_init(&scan, text, len, overlap);
    search_short(plan, &scan, len - plan->pattern.len + 1, SHORT_PROBES, false);
    return scan.count;
}

static uint64_t KERNEL(count_byte)(const void *needle_plan, const uint8_t *text, size_t len,
                                   bool overlap) {
    const class_test test = test_for_byte(((const hay_needle_plan *)needle_plan)->pattern.bytes[0]);
    (void)overlap;
    return class_count(&test, text, len);
}

#endif
