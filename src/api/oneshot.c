/* The one-shot calls, which need no searcher. They allocate nothing, so a plan is made on the
 * stack, and only for a search that is long enough to need one. */
#include "base/relaxed.h"
#include "dispatch/isa.h"
#include "simd/tier.h"

/* In a longer text, making a plan takes no time that would show. */
enum { SHORT_TEXT = 1024 };

static const hay_needle_tier *best_tier(void) {
    static const hay_needle_tier *const tiers[] = {HAY_BY_ISA(hay_needle_tier)};
    return tiers[hay_best_isa()];
}

/* Each pointer starts at a function that replaces it, so that later calls are one indirect jump. */
static hay_oneshot_finder resolve_find, resolve_rfind;
static HAY_RELAXED(hay_oneshot_finder *) find = resolve_find;
static HAY_RELAXED(hay_oneshot_finder *) rfind = resolve_rfind;

static size_t resolve_find(const uint8_t *text, size_t len, const uint8_t *needle,
                           size_t needle_len) {
    HAY_STORE_RELAXED(&find, best_tier()->find);
    return best_tier()->find(text, len, needle, needle_len);
}

static size_t resolve_rfind(const uint8_t *text, size_t len, const uint8_t *needle,
                            size_t needle_len) {
    HAY_STORE_RELAXED(&rfind, best_tier()->rfind);
    return best_tier()->rfind(text, len, needle, needle_len);
}

HAY_INLINE size_t find_first(const uint8_t *text, size_t len, const uint8_t *needle,
                             size_t needle_len) {
    return HAY_LOAD_RELAXED(&find)(text, len, needle, needle_len);
}

size_t hay_find(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    return find_first(text, text_len, needle, needle_len);
}

size_t hay_rfind(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    return HAY_LOAD_RELAXED(&rfind)(text, text_len, needle, needle_len);
}

size_t hay_count(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    if (needle_len == 0) {
        return text_len + 1;
    }
    /* Most short texts have no match, and a find says so before a plan is made. */
    const size_t start = text_len > SHORT_TEXT ? 0 : find_first(text, text_len, needle, needle_len);
    if (start == HAY_NOT_FOUND) {
        return 0;
    }
    const hay_needle_plan plan = hay_needle_plan_one_shot(needle, needle_len, text_len);
    hay_scan scan;
    hay_scan_init(&scan, text, text_len, false);
    scan.pos = start;
    best_tier()->anchored.run(&plan, &scan);
    return (size_t)scan.count;
}

void *hay_memmem(const void *text, size_t text_len, const void *needle, size_t needle_len) {
    /* As memmem does, it gives the caller's pointer back without its const. */
    const union {
        const void *given;
        uint8_t *returned;
    } pointer = {text};
    const size_t start = find_first(text, text_len, needle, needle_len);
    return start == HAY_NOT_FOUND || !text ? NULL : pointer.returned + start;
}
