#include "plan/needle_plan.h"

/* A one-shot plan seeks its anchors among the needle's first bytes. So many mostly hold a rare one,
 * and are quick to go through. */
enum { ONE_SHOT_HORIZON = 32 };

/* Guessing the rarest bytes takes about as long as filtering this much text, so a shorter text gets
 * fixed anchors. */
enum { GUESS_WORTH_BYTES = HAY_THRESHOLD(12 * 1024) };

/* Shorter needles keep their searcher under 1 KiB, and make their few grams on the stack. */
enum { STORED_GRAMS_MIN_LEN = 33 };

static bool overlaps_at(const hay_pattern *pattern, size_t shift) {
    for (size_t i = 0; i + shift < pattern->len; i++) {
        const unsigned ignored =
            hay_pattern_ignored(pattern, i) | hay_pattern_ignored(pattern, i + shift);
        if ((pattern->bytes[i] ^ pattern->bytes[i + shift]) & ~ignored) {
            return false;
        }
    }
    return true;
}

/* The answer matters only if the anchors can cover the needle, so a longer needle just gets
 * true. */
static bool may_overlap_itself(const hay_pattern *pattern) {
    for (size_t shift = 1; shift < pattern->len; shift++) {
        if (pattern->len > HAY_MAX_ANCHORS || overlaps_at(pattern, shift)) {
            return true;
        }
    }
    return false;
}

/* Fills a zeroed plan with all but its tables. */
static void outline(hay_needle_plan *plan, const hay_pattern *pattern, hay_anchors anchors) {
    plan->pattern = *pattern;
    plan->anchors = anchors;
    plan->significant = pattern->len;
    plan->self_overlaps = may_overlap_itself(pattern);
    for (size_t i = 0; i < HAY_FIRST_ANCHORS; i++) {
        plan->anchor_bytes[i] = pattern->bytes[anchors.offset[i]];
    }
}

hay_needle_plan hay_needle_plan_one_shot(const uint8_t *needle, size_t needle_len,
                                         size_t text_len) {
    const hay_pattern pattern = {.bytes = needle, .len = needle_len};
    hay_needle_plan plan = {0};
    outline(&plan, &pattern,
            text_len >= GUESS_WORTH_BYTES ? hay_anchors_guess(&pattern, ONE_SHOT_HORIZON)
                                          : hay_anchors_fixed(needle_len));
    return plan;
}

const hay_needle_plan *hay_needle_plan_compile(const hay_pattern *pattern, bool spares_stack,
                                               hay_arena *arena) {
    hay_needle_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    if (!plan) {
        return NULL;
    }
    outline(plan, pattern, hay_anchors_guess(pattern, pattern->len));
    if (pattern->kind == HAY_PATTERN_MASKED) {
        for (size_t i = 0; i < pattern->len; i++) {
            plan->significant -= pattern->ignored[i] == 0xFF;
        }
        return plan;
    }
    hay_two_way_compile(&plan->two_way, pattern);
    if (pattern->len >= (spares_stack ? QWORD_BYTES : STORED_GRAMS_MIN_LEN)) {
        hay_grams *grams = hay_arena_alloc(arena, 1, sizeof *grams);
        if (!grams) {
            return NULL;
        }
        hay_grams_init(grams, pattern);
        plan->grams = grams;
    }
    return plan;
}
