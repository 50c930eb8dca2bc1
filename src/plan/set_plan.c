#include "plan/set_plan.h"

#include "base/pattern.h"

/* 64 bits a needle: the second opinion wrongly agrees once in 64 times for each key. */
enum { LOG2_PREFIX_BITS_PER_NEEDLE = 6, LOG2_MIN_PREFIX_BITS = 12 };

/* A needle's first bytes, padded so that they can be read as a filter reads the text. */
typedef struct {
    uint8_t bytes[HAY_SET_REACH];
} needle_head;

static needle_head head_of(hay_needle needle) {
    needle_head head = {{0}};
    memcpy(head.bytes, needle.bytes, hay_min(needle.len, sizeof head.bytes));
    return head;
}

static hay_key key_of(size_t len) {
    return (hay_key){HAY_MIX_A << 8 * hay_sub_sat(WORD_BYTES, len), hay_sub_sat(len, WORD_BYTES)};
}

static hay_pair_key pair_key_of(size_t len, size_t entries, uint64_t ignored) {
    hay_pair_key key = {.entries = (uint16_t)hay_min(entries, UINT16_MAX)};
    memset(key.ignored, 0xFF, sizeof key.ignored);
    memset(key.ignored, (uint8_t)ignored, hay_min(len, sizeof key.ignored));
    return key;
}

static uint64_t hash_of(const hay_set_plan *plan, hay_key key, const uint8_t *at) {
    return hay_key_hash(key, at, plan->ignored, key.gap > 0);
}

static bool belongs(const hay_set_plan *plan, const hay_filter *filter, hay_needle needle) {
    const bool last = filter + 1 == plan->filters + plan->filter_count;
    return needle.len >= filter->group.min_len && (last || needle.len < filter[1].group.min_len);
}

static void admit(hay_byte_buckets *table, uint8_t byte, uint8_t bucket_bit) {
    table->low_nibble[byte % 16] |= bucket_bit;
    table->high_nibble[byte / 16] |= bucket_bit;
    table->low_six_bits[byte % 64] |= bucket_bit;
}

/* A bucket passes every mix of its needles' bytes, so a needle goes where it adds the fewest. */
static size_t best_bucket(const hay_byte_buckets *tables, size_t window, const uint8_t *needle,
                          uint8_t distinct[HAY_BUCKETS][HAY_MAX_SHUFFLE_WINDOW]) {
    size_t best = 0;
    uint64_t fewest = UINT64_MAX;
    for (size_t bucket = 0; bucket < HAY_BUCKETS; bucket++) {
        uint64_t before = 1;
        uint64_t after = 1;
        for (size_t i = 0; i < window; i++) {
            const bool present = tables[i].low_six_bits[needle[i] % 64] >> bucket & 1;
            before *= distinct[bucket][i];
            after *= distinct[bucket][i] + (present ? 0U : 1U);
        }
        best = after - before < fewest ? bucket : best;
        fewest = after - before < fewest ? after - before : fewest;
    }
    for (size_t i = 0; i < window; i++) {
        if (!(tables[i].low_six_bits[needle[i] % 64] >> best & 1)) {
            distinct[best][i]++;
        }
    }
    return best;
}

static bool fill_buckets(const hay_set_plan *plan, hay_filter *filter, const hay_needle *needles,
                         size_t count, hay_arena *arena) {
    const size_t window = filter->group.window;
    hay_byte_buckets *tables = hay_arena_alloc(arena, window, sizeof *tables);
    uint8_t distinct[HAY_BUCKETS][HAY_MAX_SHUFFLE_WINDOW] = {{0}};
    for (size_t n = 0; tables && n < count; n++) {
        if (!belongs(plan, filter, needles[n])) {
            continue;
        }
        const uint8_t *bytes = needles[n].bytes;
        const uint8_t bucket_bit = (uint8_t)(1U << best_bucket(tables, window, bytes, distinct));
        for (size_t i = 0; i < window; i++) {
            admit(&tables[i], bytes[i], bucket_bit);
            if (plan->ignored && hay_is_letter(bytes[i])) {
                admit(&tables[i], bytes[i] ^ HAY_CASE_BIT, bucket_bit);
            }
        }
    }
    filter->buckets = tables;
    return tables != NULL;
}

static size_t entry_of(const hay_set_plan *plan, const hay_filter *filter, const uint8_t *gram) {
    return filter->group.kind == HAY_FILTER_PAIRS
               ? hay_pair_hash(&filter->pair_key, gram, hay_pairs_for(filter->group.gram_len))
               : (size_t)(hash_of(plan, filter->gram, gram) >> filter->shift);
}

static bool fill_vetoes(const hay_set_plan *plan, hay_filter *filter, const hay_needle *needles,
                        size_t count, hay_arena *arena) {
    const size_t window = filter->group.window;
    const size_t entries = (size_t)1 << filter->group.table_bits;
    uint8_t *vetoes = hay_arena_alloc(arena, entries, 1);
    if (!vetoes) {
        return false;
    }
    filter->vetoes = vetoes;
    filter->gram = key_of(filter->group.gram_len);
    filter->shift = WORD_BITS - filter->group.table_bits;
    filter->pair_key = pair_key_of(filter->group.gram_len, entries, plan->ignored);
    memset(vetoes, (int)hay_low_bits(window), entries);
    for (size_t n = 0; n < count; n++) {
        if (!belongs(plan, filter, needles[n])) {
            continue;
        }
        const needle_head head = head_of(needles[n]);
        for (size_t i = 0; i < window; i++) {
            vetoes[entry_of(plan, filter, head.bytes + i)] &= (uint8_t) ~(1U << (window - 1 - i));
        }
    }
    return true;
}

static bool fill_prefixes(hay_set_plan *plan, const hay_set_layout *layout,
                          const hay_needle *needles, size_t count, hay_arena *arena) {
    const size_t bits =
        hay_max(hay_log2_ceil(count) + LOG2_PREFIX_BITS_PER_NEEDLE, LOG2_MIN_PREFIX_BITS);
    const size_t words = (size_t)((UINT64_C(1) << bits) / WORD_BITS);
    uint64_t *prefixes = hay_arena_alloc(arena, words, sizeof *prefixes);
    plan->prefixes = prefixes;
    plan->prefix_shift = (unsigned)(WORD_BITS - bits);
    plan->key_count = layout->key_count;
    for (size_t i = 0; i < layout->key_count; i++) {
        plan->keys[i] = key_of(layout->key_lens[i]);
    }
    for (size_t n = 0; prefixes && n < count; n++) {
        size_t key = layout->key_count - 1;
        while (layout->key_lens[key] > needles[n].len) {
            key--;
        }
        const needle_head head = head_of(needles[n]);
        const uint64_t bit = hash_of(plan, plan->keys[key], head.bytes) >> plan->prefix_shift;
        prefixes[bit / WORD_BITS] |= UINT64_C(1) << bit % WORD_BITS;
    }
    return prefixes != NULL;
}

const hay_set_plan *hay_set_plan_compile(const hay_needle *needles, size_t count, hay_mode mode,
                                         bool fold, size_t shuffle_bytes, hay_arena *arena) {
    const hay_set_layout layout = hay_set_layout_choose(needles, count, fold, shuffle_bytes);
    hay_set_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    if (!plan || !hay_automaton_build(&plan->automaton, needles, count, mode, fold, arena)) {
        return NULL;
    }
    plan->ignored = fold ? word_splat(HAY_CASE_BIT) : 0;
    plan->shortest = hay_max(layout.groups[0].min_len, 1);
    plan->span = layout.key_count ? layout.key_lens[layout.key_count - 1] : 1;
    plan->filter_count = layout.group_count;
    for (size_t i = 0; i < layout.group_count; i++) {
        plan->filters[i].group = layout.groups[i];
        plan->span = hay_max(plan->span, layout.groups[i].min_len);
    }
    for (size_t i = 0; i < layout.group_count; i++) {
        hay_filter *filter = &plan->filters[i];
        if (!(filter->group.kind == HAY_FILTER_SHUFFLE
                  ? fill_buckets(plan, filter, needles, count, arena)
                  : fill_vetoes(plan, filter, needles, count, arena))) {
            return NULL;
        }
    }
    return fill_prefixes(plan, &layout, needles, count, arena) ? plan : NULL;
}
