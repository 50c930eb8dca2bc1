#include "plan/anchors.h"

#include "plan/commonness.h"

/* Neighbours and repeats tend to match together, so they add less to an anchor than their own
 * rarity says. These multiply their commonness. */
enum { NEIGHBOUR_PENALTY = 3, REPEAT_PENALTY = 2 };

/* A cost that no real one reaches. It is never multiplied. */
#define USELESS UINT32_MAX

/* A new anchor is sought among this many bytes, from the first that differs. */
enum { LEARNING_HORIZON = 32 };

/* The weight is at most 256. */
static uint32_t cost_of(const hay_pattern *pattern, const hay_anchors *anchors, size_t offset,
                        uint32_t weight) {
    const unsigned byte = pattern->bytes[offset];
    const unsigned ignored = hay_pattern_ignored(pattern, offset);
    if (ignored == 0xFF) {
        return USELESS;
    }
    uint32_t cost = hay_commonness[byte];
    for (unsigned cleared = ignored; cleared; cleared = (cleared - 1) & ignored) {
        cost += hay_commonness[byte ^ cleared];
    }
    uint32_t penalty = 1;
    for (size_t i = 0; i < anchors->count; i++) {
        const size_t other = anchors->offset[i];
        if (other == offset) {
            return USELESS;
        }
        penalty += other + 1 - offset <= 2 ? NEIGHBOUR_PENALTY - 1 : 0;
        penalty += pattern->bytes[other] == byte ? REPEAT_PENALTY - 1 : 0;
    }
    return cost * penalty * weight;
}

/* A byte and the one before it, hashed to a byte. */
static uint8_t pair_at(const hay_pattern *pattern, size_t offset) {
    return (uint8_t)(pattern->bytes[offset] +
                     37 * pattern->bytes[offset ? offset - 1 : pattern->len > 1]);
}

/* A needle that repeats itself is sought in text that does so too. There only the pairs of bytes
 * that are rare within the needle tell anything, as they break its pattern. */
hay_anchors hay_anchors_guess(const hay_pattern *pattern, size_t horizon) {
    hay_anchors anchors = {0};
    const size_t end = hay_min(pattern->len, horizon);
    uint8_t pairs[256] = {0};
    for (size_t offset = 0; offset < end; offset++) {
        uint8_t *count = &pairs[pair_at(pattern, offset)];
        *count = (uint8_t)hay_min(*count + 1U, 16);
    }
    while (anchors.count < HAY_FIRST_ANCHORS) {
        uint32_t lowest = USELESS;
        size_t best = 0;
        for (size_t offset = 0; offset < end; offset++) {
            const uint32_t repeats = pairs[pair_at(pattern, offset)];
            const uint32_t cost = cost_of(pattern, &anchors, offset, repeats * repeats);
            best = cost < lowest ? offset : best;
            lowest = cost < lowest ? cost : lowest;
        }
        if (lowest == USELESS && anchors.count > 0) {
            break;
        }
        anchors.offset[anchors.count++] = best;
    }
    return anchors;
}

/* The learnt byte becomes the second anchor, since the prefilter takes the anchors in order and the
 * first is the rarest. */
void hay_anchors_learn(hay_anchors *anchors, const hay_pattern *pattern, const uint8_t *window) {
    const size_t first = hay_pattern_mismatch(pattern, window, 0, pattern->len);
    uint32_t lowest = USELESS;
    size_t best = first;
    for (size_t offset = first; offset < hay_min(first + LEARNING_HORIZON, pattern->len);
         offset++) {
        const uint32_t cost = hay_pattern_accepts(pattern, offset, window[offset])
                                  ? USELESS
                                  : cost_of(pattern, anchors, offset, 1);
        best = cost < lowest ? offset : best;
        lowest = cost < lowest ? cost : lowest;
    }
    if (lowest == USELESS) { /* the text has changed meanwhile, as a shared mapping may */
        return;
    }
    for (size_t i = HAY_MAX_ANCHORS - 1; i > 1; i--) {
        anchors->offset[i] = anchors->offset[i - 1];
    }
    anchors->offset[1] = best;
    anchors->count = hay_min(anchors->count + 1, HAY_MAX_ANCHORS);
}
