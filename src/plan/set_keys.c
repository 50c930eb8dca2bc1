#include "plan/set_keys.h"

#include "base/pattern.h"
#include "plan/commonness.h"

/* The model is made from a sample of about this many needles. */
enum { SAMPLED_NEEDLES = 2048 };

/* A needle with this many predictable bytes limits the width, but not below the least. */
enum { MUCH_SHARED = 8, LEAST_WIDTH = 6 };

/* They count only so many in a row, as in UTF-8 each character starts with some. */
enum { SHARED_RUN = 4 };

/* Keys at one distance for all need no table of distances. So they are moved only if that cuts the
 * false hits to a quarter, and there are enough of those to matter. */
#define WORTH_MOVING 4.0
#define NEGLIGIBLE_ODDS 1.5e-2

/* On average, the start of a word is far less likely than this, and a shared start far more. */
#define SHARED_START_ODDS 0.02

struct hay_key_model {
    hay_set_spec spec;
    size_t sample_step, sampled;
    uint16_t *counts; /* of the strings of three and of four bytes, by hash */
    unsigned shift;
    float priors[256]; /* the general odds of each folded byte */
};

/* The counter for the last `len` bytes of `recent`, 3 or 4. A tag above them keeps the two lengths
 * apart. */
static uint16_t *count_of(const hay_key_model *model, uint32_t recent, size_t len) {
    const uint64_t gram =
        len == 3 ? (recent & 0xFFFFFF) | UINT64_C(1) << 32 : recent | UINT64_C(2) << 32;
    return &model->counts[gram * HAY_MIX_A >> model->shift];
}

static uint32_t shift_in(const hay_key_model *model, uint32_t recent, hay_needle region, size_t i) {
    return recent << 8 | hay_folded(model->spec.folding, ((const uint8_t *)region.bytes)[i]);
}

const hay_key_model *hay_key_model_build(const hay_set_spec *spec, hay_arena *scratch) {
    const size_t step = 1 + spec->count / SAMPLED_NEEDLES;
    size_t total = 0;
    for (size_t n = 0; n < spec->count; n += step) {
        total += hay_key_region(spec, n).len;
    }
    const unsigned bits = (unsigned)hay_min(hay_max(hay_log2_ceil(total) + 4, 13), 18);
    hay_key_model *model = hay_arena_alloc(scratch, 1, sizeof *model);
    uint16_t *counts = hay_arena_alloc(scratch, (size_t)1 << bits, sizeof *counts);
    if (!model || !counts) {
        return NULL;
    }
    *model = (hay_key_model){*spec, step, spec->count / step, counts, .shift = WORD_BITS - bits};
    for (size_t byte = 0; byte < 256; byte++) {
        const uint8_t folded = hay_folded(spec->folding, (uint8_t)byte);
        model->priors[folded] += (float)(hay_commonness[byte] + (folded == byte ? 10 : 0)) / 1000;
    }
    for (size_t n = 0; n < spec->count; n += step) {
        const hay_needle region = hay_key_region(spec, n);
        uint32_t recent = 0;
        for (size_t i = 0; i < region.len; i++) {
            uint16_t *context = count_of(model, recent, 3);
            recent = shift_in(model, recent, region, i);
            uint16_t *gram = count_of(model, recent, 4);
            *context = (uint16_t)hay_min(*context + 1U, UINT16_MAX);
            *gram = (uint16_t)hay_min(*gram + 1U, UINT16_MAX);
        }
    }
    return model;
}

/* The odds of each byte, given the three before it. The needle's own occurrence is left out, and in
 * its place comes the byte's general frequency. */
static void estimate_odds(const hay_key_model *model, hay_needle region, float *odds) {
    uint32_t recent = 0;
    for (size_t i = 0; i < region.len; i++) {
        const size_t context = hay_sub_sat(*count_of(model, recent, 3), 1);
        recent = shift_in(model, recent, region, i);
        const size_t others = hay_sub_sat(*count_of(model, recent, 4), 1);
        const size_t gram = hay_min(others, context);
        const float prior = model->priors[recent & 0xFF];
        odds[i] = ((float)gram + prior * (float)(1 + (context > gram))) / (float)(context + 1);
        /* Four bytes that most needles have are no surprise, whatever comes before them. */
        for (size_t back = 0; i >= 3 && 2 * others > model->sampled && back < 4; back++) {
            odds[i - back] = odds[i - back] > 0.5F ? odds[i - back] : 0.5F;
        }
    }
}

size_t hay_key_model_width(const hay_key_model *model) {
    size_t needles_by_width[HAY_LONGEST_KEY + 1] = {0};
    size_t sampled = 0;
    for (size_t n = 0; n < model->spec.count; n += model->sample_step, sampled++) {
        const hay_needle region = hay_key_region(&model->spec, n);
        float odds[HAY_KEY_REGION];
        size_t shared = 0;
        estimate_odds(model, region, odds);
        for (size_t i = 0, run = 0; i < region.len; i++) {
            run = odds[i] >= 0.5F ? run + 1 : 0;
            shared += run == SHARED_RUN ? run : run > SHARED_RUN;
        }
        const size_t width = shared >= MUCH_SHARED ? region.len - shared : HAY_LONGEST_KEY;
        needles_by_width[hay_min(width, HAY_LONGEST_KEY)]++;
    }
    size_t width = 0; /* the lower quartile */
    for (size_t below = needles_by_width[0]; 4 * below < sampled;) {
        below += needles_by_width[++width];
    }
    return hay_max(width, LEAST_WIDTH);
}

typedef struct {
    size_t offset;
    double odds;
} window;

/* Where a key lies if nothing speaks for another place: next to the candidate position. */
static size_t usual_offset(const hay_key_model *model, hay_needle region, size_t width) {
    return model->spec.backward ? hay_sub_sat(region.len, width) : 0;
}

/* The least likely `width` bytes of a region. Sets *usual_odds for those at the usual offset. */
static window best_window(const hay_key_model *model, hay_needle region, size_t width,
                          double *usual_odds) {
    float odds[HAY_KEY_REGION];
    estimate_odds(model, region, odds);
    const size_t usual = usual_offset(model, region, width);
    window best = {usual, 2};
    double product = 1;
    width = hay_min(width, region.len);
    for (size_t end = 1; end <= region.len; end++) {
        product *= odds[end - 1] / (end > width ? odds[end - 1 - width] : 1);
        if (end >= width) {
            best = product < best.odds ? (window){end - width, product} : best;
            *usual_odds = end - width == usual ? product : *usual_odds;
        }
    }
    return best;
}

static bool is_worth_moving(const hay_key_model *model, size_t width, double negligible) {
    double usual_sum = 0;
    double best_sum = 0;
    for (size_t n = 0; n < model->spec.count; n += model->sample_step) {
        double usual = 0;
        best_sum += best_window(model, hay_key_region(&model->spec, n), width, &usual).odds;
        usual_sum += usual;
    }
    return usual_sum > WORTH_MOVING * best_sum + negligible;
}

void hay_keys_choose(const hay_key_model *model, size_t width, hay_set_key *keys) {
    /* A wide key may be rare as a whole, and yet start with bytes that the needles share. */
    const bool moving =
        is_worth_moving(model, width, NEGLIGIBLE_ODDS) ||
        (width > MUCH_SHARED &&
         is_worth_moving(model, MUCH_SHARED, 1 + SHARED_START_ODDS * (double)model->sampled));
    for (size_t n = 0; n < model->spec.count; n++) {
        const hay_needle region = hay_key_region(&model->spec, n);
        double usual = 0;
        const size_t offset = moving ? best_window(model, region, width, &usual).offset
                                     : usual_offset(model, region, width);
        const bool backward = model->spec.backward;
        const size_t place = backward ? hay_min(offset + width, region.len) - 1 : offset;
        const size_t len = hay_min(backward ? place + 1 : region.len - place, HAY_LONGEST_KEY);
        keys[n] =
            (hay_set_key){(const uint8_t *)region.bytes + place - (backward ? len - 1 : 0),
                          (uint8_t)len, hay_key_distance(&model->spec, region, place), backward};
    }
}
