#include "plan/anchors.h"

#include "plan/commonness.h"

/* Neighbours and repeats tend to match together, so they add less to an anchor than their own
 * rarity says. These multiply their commonness. */
enum { NEIGHBOUR_PENALTY = 3, REPEAT_PENALTY = 2 };

enum { USELESS = INT32_MAX };

HAY_INLINE uint32_t cost_of(const hay_pattern *pattern, const hay_anchors *anchors, size_t offset) {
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
    return cost * penalty;
}

/* A byte and the one before it, hashed to a byte. */
static uint8_t pair_at(const hay_pattern *pattern, size_t offset) {
    return (uint8_t)(pattern->bytes[offset] +
                     37 * pattern->bytes[offset ? offset - 1 : pattern->len > 1]);
}

/* A needle that repeats itself is sought in text that does so too. There only the pairs of bytes
 * that are rare within the needle tell anything, as they break its pattern. */
hay_anchors hay_anchors_guess(const hay_pattern *pattern, size_t wanted, size_t horizon) {
    hay_anchors anchors = {0};
    const size_t end = hay_min(pattern->len, horizon);
    uint8_t pairs[256] = {0};
    for (size_t offset = 0; offset < end; offset++) {
        uint8_t *count = &pairs[pair_at(pattern, offset)];
        *count = (uint8_t)hay_min(*count + 1U, UINT8_MAX);
    }
    while (anchors.count < wanted) {
        uint64_t lowest = USELESS;
        size_t best = 0;
        for (size_t offset = 0; offset < end; offset++) {
            const uint64_t repeats = pairs[pair_at(pattern, offset)];
            const uint64_t cost =
                cost_of(pattern, &anchors, offset) * hay_min((size_t)(repeats * repeats), 256);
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

void hay_anchors_add(hay_anchors *anchors, const hay_pattern *pattern, size_t base,
                     uint64_t choices) {
    uint32_t lowest = USELESS;
    size_t best = 0;
    for (; choices; choices &= choices - 1) {
        const size_t offset = base + hay_lowest_bit(choices);
        const uint32_t cost = cost_of(pattern, anchors, offset);
        best = cost < lowest ? offset : best;
        lowest = cost < lowest ? cost : lowest;
    }
    if (anchors->count == HAY_MAX_ANCHORS) {
        hay_anchors_drop_oldest(anchors);
    }
    anchors->offset[anchors->count++] = best;
}

void hay_anchors_cover(hay_anchors *anchors, const hay_pattern *pattern) {
    anchors->count = 0;
    for (size_t offset = 0; offset < pattern->len; offset++) {
        if (hay_pattern_ignored(pattern, offset) != 0xFF) {
            anchors->offset[anchors->count++] = offset;
        }
    }
}

void hay_anchors_drop_oldest(hay_anchors *anchors) {
    anchors->count--;
    memmove(anchors->offset, anchors->offset + 1, (HAY_MAX_ANCHORS - 1) * sizeof *anchors->offset);
}
