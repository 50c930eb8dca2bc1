#include "plan/anchors.h"

/* Roughly how many of 1,000 bytes have each value, in the kind of text where it is commonest:
 * prose, source code, UTF-8 or machine code. A wrong guess costs little, as the scan
 * corrects it. */
/* clang-format off */
static const uint8_t commonness[256] = {
    /* control bytes: small integers in binaries, tabs and line ends in text */
    250,  20,  10,   6,   8,   6,   4,   4,  10,  20,  35,   3,   4,  20,   4,  30,
      8,   2,   2,   2,   2,   2,   2,   2,   5,   2,   2,   3,   2,   2,   2,   8,
    /*     !    "    #    $    %    &    '    (    )    *    +    ,    -    .    / */
    250,   3,  40,   3,  15,   2,   4,   5,  14,  14,  10,   3,  22,  10,  22,  10,
    /* 0   1    2    3    4    5    6    7    8    9    :    ;    <    =    >    ? */
     20,  18,  12,  10,   8,   8,   7,   7,   8,   9,  14,   9,   7,   8,   7,   2,
    /* @   A    B    C    D    E    F    G    H    I    J    K    L    M    N    O */
      4,  16,   5,   8,  10,  11,   5,   7,  12,  10,   2,   5,  14,   5,   7,   5,
    /* P   Q    R    S    T    U    V    W    X    Y    Z    [    \    ]    ^    _ */
      6,   3,   8,  11,  12,   4,   6,   3,   3,   3,   1,   6,   5,   6,   1,  40,
    /* `   a    b    c    d    e    f    g    h    i    j    k    l    m    n    o */
      2,  62,  13,  26,  32,  95,  17,  15,  38,  55,   2,   6,  33,  20,  54,  57,
    /* p   q    r    s    t    u    v    w    x    y    z    {    |    }    ~      */
     19,   2,  50,  50,  70,  23,   8,  13,   4,  14,   2,   5,   2,   5,   1,   1,
    /* UTF-8 continuation bytes, and opcodes; Cyrillic letters end in 80-8F and B0-BF */
     22,  20,  24,  14,  12,  12,   5,   8,   7,  25,   4,  20,  10,  10,   4,   9,
      6,   4,   4,   4,   6,   5,   5,   5,   5,   4,   6,   4,   6,   5,   4,   4,
      4,   4,   4,   4,   4,   4,   4,   4,   5,   4,   4,   4,   4,   5,   5,   4,
     30,   8,  16,   7,  12,  32,   5,   7,  28,   6,  14,  16,  14,  26,  38,  12,
    /* lead bytes, each shared by a whole script; invalid in UTF-8 from F5 on */
     10,   4,  10,  40,  20,  15,   4,   6,   3,   3,   2,   2,   3,   2, 120,  80,
    240, 130,   4,   3,   3,  60,  60, 200, 150, 130,   3,  20,   3,   3,   3,   3,
    200,  60, 100, 150,  45,  70,  55,  45,  40,  35,  30,  70,  90,  30,   3,  20,
     15,   2,   2,   3,   2,   2,   4,   3,   4,   2,   3,   3,   4,   5,   8, 100,
};
/* clang-format on */

/* Neighbours and repeats tend to match together, so they add less to an anchor than their own
 * rarity says. These multiply their commonness. */
enum { NEIGHBOUR_PENALTY = 3, REPEAT_PENALTY = 2 };

/* The table gives each byte's worst kind of text, so up to here it is mostly far rarer. */
enum { RARE = 16 };

enum { USELESS = INT32_MAX };

HAY_INLINE uint32_t cost_of(const hay_pattern *pattern, const hay_anchors *anchors, size_t offset) {
    const unsigned byte = pattern->bytes[offset];
    const unsigned ignored = hay_pattern_ignored(pattern, offset);
    if (ignored == 0xFF) {
        return USELESS;
    }
    uint32_t cost = commonness[byte];
    for (unsigned cleared = ignored; cleared; cleared = (cleared - 1) & ignored) {
        cost += commonness[byte ^ cleared];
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

hay_anchors hay_anchors_guess(const hay_pattern *pattern, size_t wanted, size_t horizon) {
    hay_anchors anchors = {0};
    const size_t end = hay_min(pattern->len, horizon);
    while (anchors.count < wanted) {
        uint32_t lowest = USELESS;
        size_t best = 0;
        for (size_t offset = 0; offset < end; offset++) {
            const uint32_t cost = cost_of(pattern, &anchors, offset);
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

bool hay_anchor_is_rare(const hay_pattern *pattern, size_t offset) {
    return cost_of(pattern, &(hay_anchors){.count = 0}, offset) <= RARE;
}

void hay_anchors_drop_oldest(hay_anchors *anchors) {
    anchors->count--;
    memmove(anchors->offset, anchors->offset + 1, (HAY_MAX_ANCHORS - 1) * sizeof *anchors->offset);
}
