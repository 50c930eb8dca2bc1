#include "plan/set_keys.h"

#include "plan/commonness.h"

/* The model is made from a sample of about this many needles. Fewer decide how it is used. */
enum { SAMPLED_NEEDLES = 2048, PROBED_NEEDLES = 128 };

/* A list of words needs no model, unless more than one in so many start alike (or end alike, for a
 * backward trie). That saves time in `set-compile words/1000`. */
enum { COMMON_START = 8 };

/* If needles have this many predictable bytes, the filters look at no more of a key than the other
 * bytes amount to, but at LEAST_WIDTH at least. */
enum { MUCH_SHARED = 8, LEAST_WIDTH = 6 };

/* Predictable bytes count only in runs of this length, because in UTF-8 every character starts with
 * one or two. */
enum { SHARED_RUN = 4 };

/* A start that all the needles share is skipped if it has this many bytes. One alone may be the
 * lead byte of a script. See `terms odd/padded`. */
enum { LEAST_SKIPPED = 3 };

/* Keys at one distance for all need no table of distances. So they are moved only if that cuts the
 * false hits to a quarter, and there are enough of those to matter. */
#define WORTH_MOVING 4.0
#define NEGLIGIBLE_ODDS 1.5e-2

/* In a long list, one needle in this many may be unlike the rest without changing their keys: see
 * `terms odd/phrases`. */
enum { ODD_NEEDLES = 25 };

/* The odds that a needle's first bytes occur by chance, above which the needles are taken to share
 * their start. Those of a word are far lower. */
#define SHARED_START_ODDS 0.02

/* A byte's surprise is the negative logarithm of its odds, in eighths of a bit. So that of several
 * bytes is a sum. */
enum { ONE_BIT = 8 };

struct hay_key_model {
    hay_set_spec spec;
    size_t sampled, probe_step;
    uint16_t *counts; /* of the strings of three and of four bytes, by hash; NULL for no model */
    unsigned shift;
    size_t shared_start, shared_end; /* the bytes that all the sample's regions have there */
    uint8_t *probed;                 /* the surprises of those needles, one after another */
    uint8_t folded[256];
    uint16_t priors[256]; /* how many of 1,000 bytes in any text fold to each */
};

static double odds_of(size_t surprise) {
    const size_t whole = hay_min(surprise / ONE_BIT, 62);
    return (double)ONE_BIT / (double)(ONE_BIT + surprise % ONE_BIT) /
           (double)(int64_t)(UINT64_C(1) << whole);
}

/* The counter for the last `len` bytes of `recent`, 3 or 4. A tag above them keeps the two lengths
 * apart. */
static uint16_t *count_of(const hay_key_model *model, uint32_t recent, size_t len) {
    const uint64_t gram =
        len == 3 ? (recent & 0xFFFFFF) | UINT64_C(1) << 32 : recent | UINT64_C(2) << 32;
    return &model->counts[gram * HAY_MIX_A >> model->shift];
}

/* The byte at a distance from the candidate. The model reads every needle from that end, so that
 * the modes differ only as mirror images do. */
static uint8_t byte_of(const hay_key_model *model, hay_needle region, size_t distance) {
    const size_t at = hay_key_distance(&model->spec, region, distance);
    return model->folded[((const uint8_t *)region.bytes)[at]];
}

static void fill_byte_tables(hay_key_model *model) {
    for (size_t byte = 0; byte < 256; byte++) {
        const uint8_t folded = model->folded[byte] = hay_fold((uint8_t)byte, model->spec.fold);
        model->priors[folded] = (uint16_t)(model->priors[folded] + hay_commonness[byte]);
    }
}

/* The surprise of each byte, given the three before it. The needle's own occurrence is left out,
 * and in its place comes the byte's general frequency. */
static void estimate_surprises(const hay_key_model *model, hay_needle region, uint8_t *surprises) {
    uint32_t recent = 0;
    for (size_t i = 0; i < region.len; i++) {
        const uint64_t context = hay_sub_sat(*count_of(model, recent, 3), 1);
        const uint8_t byte = byte_of(model, region, i);
        recent = recent << 8 | byte;
        const uint64_t others = hay_sub_sat(*count_of(model, recent, 4), 1);
        const uint64_t gram = others < context ? others : context;
        const uint64_t seen =
            1000 * gram + (uint64_t)(model->priors[byte] + 10U) * (1U + (context > gram));
        surprises[i] = (uint8_t)hay_sub_sat(hay_log2_scaled(1000 * (context + 1), ONE_BIT),
                                            hay_log2_scaled(seen, ONE_BIT));
        /* Whatever comes before them, these are no surprise: the ends that all the needles share,
         * and four bytes that most have. */
        const size_t known = i >= 3 && 2 * others > model->sampled                            ? 4
                             : i < model->shared_start || region.len - i <= model->shared_end ? 1
                                                                                              : 0;
        for (size_t back = 0; back < known; back++) {
            surprises[i - back] = (uint8_t)hay_min(surprises[i - back], ONE_BIT);
        }
    }
}

static bool needs_model(const hay_set_spec *spec, size_t step) {
    uint16_t starts[256] = {0};
    size_t sampled = 0;
    size_t total = 0;
    size_t most = 0;
    for (size_t n = 0; n < spec->count; n += step, sampled++) {
        const hay_needle region = hay_key_region(spec, n);
        const size_t len = hay_min(region.len, SHARED_RUN);
        const uint64_t start = qword_load_partial(
            (const uint8_t *)region.bytes + (spec->backward ? region.len - len : 0), len);
        most = hay_max(most, ++starts[(start | hay_case_bits(spec->fold)) * HAY_MIX_A >> 56]);
        total += region.len;
    }
    return total > HAY_WORD_LIKE_LEN * sampled || most > 1 + sampled / COMMON_START;
}

static void learn_from(hay_key_model *model, hay_needle region) {
    const hay_set_spec *spec = &model->spec;
    const hay_needle first = hay_key_region(spec, 0);
    uint32_t recent = 0;
    for (size_t i = 0; i < region.len; i++) {
        uint16_t *context = count_of(model, recent, 3);
        recent = recent << 8 | byte_of(model, region, i);
        uint16_t *gram = count_of(model, recent, 4);
        *context = (uint16_t)hay_min(*context + 1U, UINT16_MAX);
        *gram = (uint16_t)hay_min(*gram + 1U, UINT16_MAX);
    }
    size_t start = 0;
    size_t end = 0;
    while (start < hay_min(model->shared_start, region.len) &&
           byte_of(model, region, start) == byte_of(model, first, start)) {
        start++;
    }
    while (end < hay_min(model->shared_end, region.len) &&
           byte_of(model, region, region.len - 1 - end) ==
               byte_of(model, first, first.len - 1 - end)) {
        end++;
    }
    model->shared_start = start;
    model->shared_end = end;
    model->sampled++;
}

static size_t total_len(const hay_set_spec *spec, size_t step) {
    size_t total = 0;
    for (size_t n = 0; n < spec->count; n += step) {
        total += hay_key_region(spec, n).len;
    }
    return total;
}

const hay_key_model *hay_key_model_build(const hay_set_spec *spec, hay_arena *scratch) {
    const size_t step = 1 + spec->count / SAMPLED_NEEDLES;
    hay_key_model *model = hay_arena_alloc(scratch, 1, sizeof *model);
    if (!model) {
        return NULL;
    }
    model->spec = *spec;
    if (!needs_model(spec, step)) {
        return model;
    }
    const size_t bits = hay_min(hay_max(hay_log2_ceil(total_len(spec, step)) + 4, 12), 18);
    model->probe_step = step * (1 + spec->count / step / PROBED_NEEDLES);
    model->shift = (unsigned)(QWORD_BITS - bits);
    model->shared_start = model->shared_end = hay_key_region(spec, 0).len;
    model->counts = hay_arena_alloc(scratch, (size_t)1 << bits, sizeof *model->counts);
    uint8_t *surprises = model->probed =
        hay_arena_alloc(scratch, total_len(spec, model->probe_step), 1);
    if (!model->counts || !surprises) {
        return NULL;
    }
    fill_byte_tables(model);
    for (size_t n = 0; n < spec->count; n += step) {
        learn_from(model, hay_key_region(spec, n));
    }
    for (size_t n = 0; n < spec->count; n += model->probe_step) {
        estimate_surprises(model, hay_key_region(spec, n), surprises);
        surprises += hay_key_region(spec, n).len;
    }
    return model;
}

size_t hay_key_model_width(const hay_key_model *model) {
    if (!model->counts) {
        return HAY_LONGEST_KEY;
    }
    size_t needles_by_width[HAY_LONGEST_KEY + 1] = {0};
    size_t probed = 0;
    const uint8_t *surprise = model->probed;
    for (size_t n = 0; n < model->spec.count; n += model->probe_step, probed++) {
        const size_t len = hay_key_region(&model->spec, n).len;
        size_t shared = 0;
        for (size_t i = 0, run = 0; i < len; i++) {
            run = *surprise++ <= ONE_BIT ? run + 1 : 0;
            shared += run == SHARED_RUN ? run : run > SHARED_RUN;
        }
        needles_by_width[hay_min(shared >= MUCH_SHARED ? len - shared : SIZE_MAX,
                                 HAY_LONGEST_KEY)]++;
    }
    size_t width = 0; /* the lower quartile */
    for (size_t below = needles_by_width[0]; 4 * below < probed;) {
        below += needles_by_width[++width];
    }
    return hay_max(width, LEAST_WIDTH);
}

typedef struct {
    size_t distance;
    size_t surprise;
} stretch;

/* Where a key lies if nothing speaks for another place: just past the bytes with which all the
 * needles start, as those would tell a filter nothing. */
static size_t usual_distance(const hay_key_model *model, size_t len) {
    const bool skips =
        model->shared_start >= LEAST_SKIPPED && len >= model->shared_start + SHARED_RUN;
    return skips ? model->shared_start : 0;
}

/* The most surprising `width` bytes of a region. Sets *usual for those at the usual distance. */
static stretch best_stretch(const hay_key_model *model, const uint8_t *surprises, size_t len,
                            size_t width, size_t *usual) {
    stretch best = {0};
    size_t sum = 0;
    width = hay_min(width, len);
    for (size_t end = 1; end <= len; end++) {
        sum = sum + surprises[end - 1] - (end > width ? surprises[end - 1 - width] : 0);
        best = end >= width && sum > best.surprise ? (stretch){end - width, sum} : best;
    }
    *usual = 0;
    for (size_t first = usual_distance(model, len), i = first; i < hay_min(first + width, len);
         i++) {
        *usual += surprises[i];
    }
    return best;
}

/* `negligible` is for the sum of the sampled needles' odds. The few needles with the worst odds are
 * left out of it: they should not have the keys of all the others moved. */
static bool is_worth_moving(const hay_key_model *model, size_t width, double negligible) {
    const uint8_t *surprises = model->probed;
    double usual_odds[2 * PROBED_NEEDLES];
    double best_sum = 0;
    size_t probed = 0;
    for (size_t n = 0; n < model->spec.count; n += model->probe_step) {
        const size_t len = hay_key_region(&model->spec, n).len;
        size_t usual = 0;
        best_sum += odds_of(best_stretch(model, surprises, len, width, &usual).surprise);
        surprises += len;
        size_t i = probed++;
        for (; i > 0 && usual_odds[i - 1] > odds_of(usual); i--) {
            usual_odds[i] = usual_odds[i - 1];
        }
        usual_odds[i] = odds_of(usual);
    }
    double usual_sum = 0;
    for (size_t i = 0; i < probed - (model->probe_step > 1 ? probed / ODD_NEEDLES : 0); i++) {
        usual_sum += usual_odds[i];
    }
    return usual_sum >
           WORTH_MOVING * best_sum + negligible * (double)probed / (double)model->sampled;
}

bool hay_keys_choose(const hay_key_model *model, size_t width, hay_set_key *keys) {
    /* A wide key may be rare as a whole, and yet start with bytes that the needles share. */
    const bool moving =
        model->counts &&
        (is_worth_moving(model, width, NEGLIGIBLE_ODDS) ||
         (width > MUCH_SHARED &&
          is_worth_moving(model, MUCH_SHARED, 1 + SHARED_START_ODDS * (double)model->sampled)));
    const uint8_t *probed = model->probed;
    for (size_t n = 0; n < model->spec.count; n++) {
        const hay_needle region = hay_key_region(&model->spec, n);
        size_t distance = usual_distance(model, region.len);
        if (moving) {
            uint8_t own[HAY_KEY_REGION];
            const bool is_probed = model->probe_step == 1;
            if (!is_probed) {
                estimate_surprises(model, region, own);
            }
            distance =
                best_stretch(model, is_probed ? probed : own, region.len, width, &(size_t){0})
                    .distance;
            probed += is_probed ? region.len : 0;
        }
        keys[n] = hay_key_at(&model->spec, region, distance);
    }
    return model->counts != NULL;
}
