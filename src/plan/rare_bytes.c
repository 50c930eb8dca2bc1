#include "plan/rare_bytes.h"

#include "base/pattern.h"
#include "plan/commonness.h"

/* The most that the bytes' weights may add up to. Each is for the byte's worst kind of text, and a
 * try that fails costs little, so this is generous. */
enum { MOST_WEIGHT = 120 };

/* How many needles vote on which bytes serve many. */
enum { SAMPLED_NEEDLES = 1024 };

/* The lead bytes of UTF-8 count as rare: they are absent from text in another script, and in their
 * own script no byte would be rare enough. */
static unsigned weight_of(uint8_t byte, bool fold) {
    if (byte >= 0xC2 && byte <= 0xF4) {
        return 1;
    }
    const bool two_cases = fold && hay_is_letter(byte);
    return 1U + hay_commonness[byte] + (two_cases ? hay_commonness[byte ^ HAY_CASE_BIT] : 0U);
}

static void count_holders(const hay_set_spec *spec, uint32_t holders[256]) {
    size_t last_holder[256] = {0};
    for (size_t n = 0; n < spec->count; n += 1 + spec->count / SAMPLED_NEEDLES) {
        const hay_needle region = hay_key_region(spec, n);
        for (size_t i = 0; i < region.len; i++) {
            const uint8_t byte = hay_fold(((const uint8_t *)region.bytes)[i], spec->fold);
            holders[byte] += last_holder[byte] != n + 1;
            last_holder[byte] = n + 1;
        }
    }
}

static void add_byte(hay_rare_bytes *rare, uint8_t byte, uint8_t distance) {
    const hay_distances one = {distance, distance};
    rare->bytes.has[byte] = true;
    rare->of_byte[byte] = hay_distances_join(rare->of_byte[byte], one);
    rare->all = hay_distances_join(rare->all, one);
}

/* A greedy set cover: a needle that has none of the bytes so far adds the one that weighs least for
 * each needle that holds it. */
bool hay_rare_bytes_choose(hay_rare_bytes *rare, const hay_set_spec *spec) {
    uint32_t holders[256] = {0};
    float cost[256];
    count_holders(spec, holders);
    for (size_t byte = 0; byte < 256; byte++) {
        const uint8_t folded = hay_fold((uint8_t)byte, spec->fold);
        cost[byte] = (float)weight_of(folded, spec->fold) / (float)hay_max(holders[folded], 1);
        rare->of_byte[byte] = HAY_NO_DISTANCES;
    }
    rare->all = HAY_NO_DISTANCES;

    unsigned weight = 0;
    for (size_t n = 0; n < spec->count && weight <= MOST_WEIGHT; n++) {
        const hay_needle region = hay_key_region(spec, n);
        const uint8_t *bytes = region.bytes;
        size_t best = 0;
        for (size_t i = 1; i < region.len && !rare->bytes.has[bytes[best]]; i++) {
            best = rare->bytes.has[bytes[i]] || cost[bytes[i]] < cost[bytes[best]] ? i : best;
        }
        const uint8_t byte = bytes[best];
        weight += rare->bytes.has[byte] ? 0 : weight_of(byte, spec->fold);
        add_byte(rare, byte, hay_key_distance(spec, region, best));
        if (spec->fold && hay_is_letter(byte)) {
            add_byte(rare, byte ^ HAY_CASE_BIT, hay_key_distance(spec, region, best));
        }
    }
    hay_byte_class_compile(&rare->bytes, spec->shuffle_entries);
    return weight <= MOST_WEIGHT && rare->bytes.form != HAY_CLASS_SCALAR;
}
