#include "plan/key_filter.h"

#include "base/pattern.h"
#include "plan/teddy.h"

/* Up to this many keys, those that are equal but for case are merged, as a list of all the case
 * variants of some words then fits in Teddy's buckets. */
enum { MERGED_KEYS = 4096 };

/* From this many keys on, the second stage's tables are a quarter as sparse, to save memory. */
enum { MANY_KEYS = 1 << 15 };

/* With 64 bits a key, the second stage wrongly passes one hit in 64 for each prefix. */
enum { LOG2_PREFIX_BITS_A_KEY = 6, LOG2_LEAST_PREFIX_BITS = 12, DISTANCES_A_KEY = 8 };

typedef struct {
    hay_set_key *all;
    size_t count;
    hay_set_key *distinct; /* `all` itself, or those that the first stage must tell apart */
    size_t distinct_count;
    hay_folding folding;
} key_list;

/* A key's bytes, padded so that they can be read as a filter reads the text. */
typedef struct {
    uint8_t bytes[HAY_FILTER_READS];
} padded_key;

static padded_key pad(hay_set_key key, size_t count) {
    padded_key padded = {{0}};
    memcpy(padded.bytes, hay_key_bytes(key, count), count);
    return padded;
}

static hay_hasher hasher_for(size_t len, bool backward) {
    return (hay_hasher){HAY_MIX_A << 8 * hay_sub_sat(WORD_BYTES, len), hay_sub_sat(len, WORD_BYTES),
                        backward ? len - 1 : 0};
}

static padded_key pad_folded(hay_set_key key) {
    padded_key padded = pad(key, key.len);
    for (size_t i = 0; i < key.len; i++) {
        padded.bytes[i] = hay_fold(padded.bytes[i], true);
    }
    padded.bytes[sizeof padded - 1] = key.len;
    return padded;
}

/* Makes the filter ignore case if that leaves far fewer keys. `slots` has four for each key. */
static void merge_cases(key_list *keys, hay_set_key *distinct, uint16_t *slots) {
    const size_t slot_count = 4 * keys->count;
    size_t count = 0;
    memset(slots, 0, slot_count * sizeof *slots);
    for (size_t i = 0; i < keys->count; i++) {
        const padded_key key = pad_folded(keys->all[i]);
        const uint64_t hash =
            hay_key_hash(hasher_for(HAY_LONGEST_HASHED, false), key.bytes, 0, true);
        uint16_t *slot = &slots[hay_hash_below(hash, (uint32_t)slot_count)];
        const padded_key other = *slot ? pad_folded(distinct[*slot - 1]) : (padded_key){{0}};
        if (memcmp(&key, &other, sizeof key) != 0) { /* on a collision, a variant stays apart */
            distinct[count++] = keys->all[i];
            *slot = (uint16_t)count;
        }
    }
    if (2 * count <= keys->count) {
        keys->distinct = distinct;
        keys->distinct_count = count;
        keys->folding.letters = true;
    }
}

static bool choose_keys(key_list *keys, hay_set_layout *layout, const hay_set_spec *spec,
                        hay_arena *scratch) {
    const size_t merged = spec->count <= MERGED_KEYS ? spec->count : 0;
    const hay_key_model *model = hay_key_model_build(spec, scratch);
    hay_set_key *all = hay_arena_alloc(scratch, spec->count + merged, sizeof *all);
    uint16_t *slots = hay_arena_alloc(scratch, 4 * merged, sizeof *slots);
    if (!model || !all || !slots) {
        return false;
    }
    /* If the filters see less of each key than was thought, the keys are chosen anew. */
    for (size_t width = hay_key_model_width(model), seen = 0, round = 0; round < 2; round++) {
        hay_keys_choose(model, width, all);
        *keys = (key_list){all, spec->count, all, spec->count, spec->folding};
        if (merged) {
            merge_cases(keys, all + spec->count, slots);
        }
        *layout = hay_set_layout_choose(keys->distinct, keys->distinct_count, width, keys->folding,
                                        spec->shuffle_entries);
        for (const hay_key_group *g = layout->groups; g < layout->groups + layout->group_count;
             g++) {
            seen = hay_max(seen, g->kind == HAY_FILTER_GRAMS ? width : g->window);
        }
        if (seen == width) {
            break;
        }
        width = seen;
    }
    return true;
}

static bool are_ascii(const key_list *keys, hay_key_group group, size_t end_len) {
    uint8_t any = 0;
    for (const hay_set_key *key = keys->distinct; key < keys->distinct + keys->distinct_count;
         key++) {
        for (size_t i = 0; key->len >= group.min_len && key->len < end_len && i < group.window;
             i++) {
            any |= hay_key_bytes(*key, group.window)[i];
        }
    }
    return any < 0x80;
}

static bool add_teddy(hay_filter_pass *passes, hay_key_group group, size_t end_len,
                      const key_list *keys, size_t shuffle_entries, hay_arena *arena) {
    hay_teddy_bank *banks = hay_arena_alloc(arena, group.banks, sizeof *banks);
    if (!banks) {
        return false;
    }
    hay_teddy_fill(banks, group, end_len, keys->distinct, keys->distinct_count, keys->folding,
                   shuffle_entries);
    for (size_t i = 0; i < group.banks; i++) {
        passes[i] =
            (hay_filter_pass){group.kind, group.window, keys->all->backward ? group.window - 1 : 0,
                              &banks[i], .ascii = are_ascii(keys, group, end_len)};
    }
    return true;
}

static bool add_grams(hay_filter_pass *out, hay_key_group group, size_t end_len,
                      const key_list *keys, hay_arena *arena) {
    const size_t entries = (size_t)1 << group.table_bits;
    uint8_t *rejects = hay_arena_alloc(arena, entries, 1);
    if (!rejects) {
        return false;
    }
    const size_t span = group.window + group.gram_len - 1;
    const uint64_t ignored = hay_folding_word_mask(keys->folding);
    const hay_filter_pass pass = {group.kind,
                                  group.window,
                                  keys->all->backward ? span - 1 : 0,
                                  .rejects = rejects,
                                  .gram = hasher_for(group.gram_len, false),
                                  .shift = WORD_BITS - group.table_bits,
                                  .stride = group.stride};
    *out = pass;
    memset(rejects, (int)hay_low_bits(group.window), entries);
    for (size_t n = 0; n < keys->distinct_count; n++) {
        if (keys->distinct[n].len < group.min_len || keys->distinct[n].len >= end_len) {
            continue;
        }
        const padded_key key = pad(keys->distinct[n], span);
        for (size_t i = 0; i < group.window; i++) {
            rejects[hay_key_hash(pass.gram, key.bytes + i, ignored, pass.gram.gap > 0) >>
                    pass.shift] &= (uint8_t) ~(1U << (group.window - 1 - i));
        }
    }
    return true;
}

static bool add_prefixes(hay_key_filter *filter, const hay_set_layout *layout, const key_list *keys,
                         hay_arena *arena) {
    const unsigned log2_saving = keys->count < MANY_KEYS ? 0 : 2;
    const size_t log2_bits = hay_max(
        hay_log2_ceil(keys->count) + LOG2_PREFIX_BITS_A_KEY - log2_saving, LOG2_LEAST_PREFIX_BITS);
    const bool varying = filter->distances.least < filter->distances.most;
    const size_t count = varying ? keys->count * DISTANCES_A_KEY >> log2_saving : 0;
    uint64_t *bits = hay_arena_alloc(arena, (size_t)1 << (log2_bits - 6), sizeof *bits);
    hay_distances *distances = hay_arena_alloc(arena, count, sizeof *distances);
    if (!bits || !distances) {
        return false;
    }
    filter->prefix_bits = bits;
    filter->prefix_shift = (unsigned)(WORD_BITS - log2_bits);
    filter->distances_of = distances;
    filter->distance_count = (uint32_t)count;
    filter->prefix_count = layout->prefix_count;
    for (size_t i = 0; i < layout->prefix_count; i++) {
        filter->prefixes[i] = hasher_for(layout->prefix_lens[i], keys->all->backward);
        filter->behind = hay_max(filter->behind, filter->prefixes[i].behind);
    }
    for (size_t i = 0; i < count; i++) {
        distances[i] = HAY_NO_DISTANCES;
    }
    for (const hay_set_key *key = keys->all; key < keys->all + keys->count; key++) {
        size_t prefix = layout->prefix_count - 1;
        while (layout->prefix_lens[prefix] > key->len) {
            prefix--;
        }
        const hay_hasher hasher = filter->prefixes[prefix];
        const padded_key bytes = pad(*key, layout->prefix_lens[prefix]);
        const uint64_t hash = hay_filter_hash(filter, hasher, bytes.bytes + hasher.behind);
        hay_bit_set(bits, (size_t)(hash >> filter->prefix_shift));
        if (varying) {
            hay_distances *entry = &distances[hay_hash_below(hash, filter->distance_count)];
            *entry = hay_distances_join(*entry, (hay_distances){key->distance, key->distance});
        }
    }
    return true;
}

static bool add_stage(hay_first_stage *stage, const hay_key_group *groups, size_t group_count,
                      const key_list *keys, size_t shuffle_entries, hay_arena *arena) {
    size_t count = 0;
    stage->only_teddy = true;
    for (size_t i = 0; i < group_count; i++) {
        stage->only_teddy &= groups[i].kind != HAY_FILTER_GRAMS;
        count += groups[i].banks;
        stage->cycles += (size_t)(1024 * groups[i].cycles);
    }
    hay_filter_pass *passes = hay_arena_alloc(arena, count, sizeof *passes);
    stage->passes = passes;
    stage->pass_count = count;
    for (size_t i = 0; passes && i < group_count; passes += groups[i++].banks) {
        const size_t end_len = i + 1 < group_count ? groups[i + 1].min_len : HAY_LONGEST_KEY + 1;
        if (!(groups[i].kind == HAY_FILTER_GRAMS
                  ? add_grams(passes, groups[i], end_len, keys, arena)
                  : add_teddy(passes, groups[i], end_len, keys, shuffle_entries, arena))) {
            return false;
        }
    }
    return passes != NULL;
}

static bool build(hay_key_filter *filter, const hay_set_spec *spec, hay_arena *arena,
                  hay_arena *scratch) {
    key_list keys;
    hay_set_layout layout;
    if (!choose_keys(&keys, &layout, spec, scratch)) {
        return false;
    }
    filter->ignored = hay_folding_word_mask(keys.folding);
    filter->shortest = layout.groups[0].min_len;
    filter->match_odds = layout.match_odds;
    filter->distances = HAY_NO_DISTANCES;
    for (const hay_set_key *key = keys.all; key < keys.all + keys.count; key++) {
        filter->distances =
            hay_distances_join(filter->distances, (hay_distances){key->distance, key->distance});
        filter->reach = hay_max(filter->reach, (size_t)key->distance + key->len);
    }
    const size_t entries = spec->shuffle_entries;
    if (!add_stage(&filter->thorough, layout.groups, layout.group_count, &keys, entries, arena) ||
        !add_stage(&filter->quick, &layout.quick, layout.quick.banks, &keys, entries, arena)) {
        return false;
    }
    for (size_t i = 0; i < filter->thorough.pass_count; i++) {
        filter->behind = hay_max(filter->behind, filter->thorough.passes[i].behind);
    }
    return add_prefixes(filter, &layout, &keys, arena);
}

bool hay_key_filter_build(hay_key_filter *filter, const hay_set_spec *spec, hay_arena *arena) {
    hay_arena scratch = hay_arena_scratch(arena);
    const bool built = build(filter, spec, arena, &scratch);
    hay_arena_free(scratch);
    return built;
}

bool hay_pair_filter_build(hay_first_stage *stage, hay_set_key *keys, size_t count,
                           size_t shuffle_entries, hay_arena *arena) {
    const hay_key_group teddy = {2, count, HAY_FILTER_NIBBLES, .window = 2, .banks = 1};
    const hay_key_group grams = {2,          count,         HAY_FILTER_GRAMS, .window = 1,
                                 .banks = 1, .gram_len = 2, .stride = 1,      .table_bits = 12};
    return add_stage(stage, shuffle_entries ? &teddy : &grams, 1,
                     &(key_list){keys, count, keys, .distinct_count = count}, shuffle_entries,
                     arena);
}
