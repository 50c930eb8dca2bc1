#include "plan/rare_bytes.h"

#include "base/pattern.h"
#include "plan/commonness.h"

/* How many needles vote on which bytes serve many. */
enum { NEEDLES_TO_SAMPLE = 256 };

typedef struct {
    uint32_t holders[256]; /* how many needles have each byte */
    uint32_t uses[256];
    uint32_t total;
} byte_counts;

static void count_bytes(const hay_set_spec *spec, byte_counts *counts) {
    uint32_t last_holder[256] = {0};
    for (size_t n = 0; n < spec->count; n += 1 + spec->count / NEEDLES_TO_SAMPLE) {
        const hay_needle region = hay_key_region(spec, n);
        for (size_t i = 0; i < region.len; i++, counts->total++) {
            const uint8_t byte = hay_fold(((const uint8_t *)region.bytes)[i], spec->fold);
            counts->holders[byte] += last_holder[byte] != n + 1;
            counts->uses[byte]++;
            last_holder[byte] = (uint32_t)n + 1;
        }
    }
}

/* A guess at how many of 1,000 bytes in the text are this one. The lead bytes of UTF-8 count as
 * rare: they are absent from text in another script, and in their own no byte would be rare enough.
 * A byte that fills much of the needles, as padding does, is likely to fill the text too. */
static float weight_of(const byte_counts *counts, uint8_t byte, bool fold) {
    if (byte >= 0xC2 && byte <= 0xF4) {
        return 1;
    }
    const bool two_cases = fold && hay_is_letter(byte);
    const size_t excess = hay_sub_sat(counts->uses[byte], counts->total / 4 + 1);
    return (float)(1 + hay_commonness[byte] +
                   (two_cases ? hay_commonness[byte ^ HAY_CASE_BIT] : 0)) +
           4000 * (float)excess / (float)counts->total;
}

static size_t cheapest_byte(const byte_counts *counts, hay_needle region, bool fold) {
    size_t best = 0;
    float least = 0;
    for (size_t i = 0; i < region.len; i++) {
        const uint8_t byte = hay_fold(((const uint8_t *)region.bytes)[i], fold);
        const float cost = weight_of(counts, byte, fold) / (float)hay_max(counts->holders[byte], 1);
        best = i == 0 || cost < least ? i : best;
        least = best == i ? cost : least;
    }
    return best;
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
    byte_counts counts = {0};
    count_bytes(spec, &counts);
    memset(rare, 0, sizeof *rare);
    for (size_t byte = 0; byte < 256; byte++) {
        rare->of_byte[byte] = HAY_NO_DISTANCES;
    }
    rare->all = HAY_NO_DISTANCES;

    for (size_t n = 0; n < spec->count; n++) {
        const hay_needle region = hay_key_region(spec, n);
        const uint8_t *bytes = region.bytes;
        size_t best = 0;
        while (best < region.len && !rare->bytes.has[bytes[best]]) {
            best++;
        }
        best = best < region.len ? best : cheapest_byte(&counts, region, spec->fold);
        uint8_t byte = bytes[best];
        do {
            add_byte(rare, byte, hay_key_distance(spec, region, best));
        } while ((byte = hay_other_case(byte, spec->fold)) != bytes[best]);
    }
    hay_byte_class_compile(&rare->bytes, spec->shuffle_entries);
    static const uint8_t cycles_per_kib[] = {
        [HAY_CLASS_FEW] = 48,     [HAY_CLASS_ASCII] = 28, [HAY_CLASS_LOOK_UP] = 32,
        [HAY_CLASS_NIBBLES] = 68, [HAY_CLASS_WIDE] = 100, [HAY_CLASS_SCALAR] = 0};
    rare->cycles = cycles_per_kib[rare->bytes.form] / (spec->shuffle_entries == 64 ? 2U : 1U);
    return rare->bytes.form != HAY_CLASS_SCALAR;
}
