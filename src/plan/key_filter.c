#include "plan/key_filter.h"

#include "plan/teddy.h"

/* A false hit mostly passes the second stage because it shares its entry with a key that has no
 * bytes after its prefix. With two entries for each key that is rare. From MANY_KEYS on, the keys
 * are mostly longer, so the tables can be denser, which saves memory. */
enum {
    LOG2_ENTRIES_PER_KEY = 1,
    LOG2_LEAST_ENTRIES = 6,
    DISTANCES_PER_KEY = 8,
    MANY_KEYS = 1 << 15
};

/* A key's bytes, padded so that they can be read as a filter reads the text. */
typedef struct {
    uint8_t bytes[HAY_FILTER_READS];
} padded_key;

static padded_key pad(hay_set_key key, size_t count) {
    padded_key padded = {{0}};
    memcpy(padded.bytes, hay_key_bytes(key, count), count);
    return padded;
}

static hay_hasher hasher_for(size_t len) {
    return (hay_hasher){HAY_MIX_A << 8 * hay_sub_sat(QWORD_BYTES, len),
                        hay_sub_sat(len, QWORD_BYTES)};
}

/* Chooses the keys and the filters' layout, which depend on each other. If the filters turn out to
 * look at fewer bytes of a key than was assumed, both are chosen once more. */
static bool choose_keys(hay_key_list *keys, hay_set_layout *layout, const hay_set_spec *spec,
                        hay_arena *scratch) {
    const hay_key_model *model = hay_key_model_build(spec, scratch);
    hay_set_key *all = hay_arena_alloc(scratch, spec->count, sizeof *all);
    if (!model || !all) {
        return false;
    }
    *keys = (hay_key_list){all, spec->count, spec->fold, spec->shuffle_entries};
    for (size_t width = hay_key_model_width(model), round = 0; round < 2; round++) {
        const bool depends_on_width = hay_keys_choose(model, width, all);
        size_t seen = 0;
        *layout = hay_set_layout_choose(keys, width);
        for (size_t i = 0; i < layout->group_count; i++) {
            const hay_key_group *group = &layout->groups[i];
            seen = hay_max(seen, group->kind == HAY_FILTER_GRAMS ? width : group->offsets);
        }
        if (seen == width || !depends_on_width) {
            break;
        }
        width = seen;
    }
    return true;
}

static bool add_teddy(hay_filter_pass *passes, hay_key_group group, const hay_key_list *keys,
                      hay_arena *arena) {
    hay_teddy_bank *banks = hay_arena_alloc(arena, group.banks, sizeof *banks);
    const bool ascii = banks && hay_teddy_fill(banks, group, keys);
    for (size_t i = 0; banks && i < group.banks; i++) {
        passes[i].kind = group.kind;
        passes[i].offsets = group.offsets;
        passes[i].behind = keys->all->backward ? group.offsets - 1 : 0;
        passes[i].bank = &banks[i];
        passes[i].ascii = ascii;
    }
    return banks != NULL;
}

static bool add_grams(hay_filter_pass *pass, hay_key_group group, const hay_key_list *keys,
                      hay_arena *arena) {
    const size_t entries = (size_t)1 << group.table_bits;
    uint8_t *rejects = hay_arena_alloc(arena, entries, 1);
    if (!rejects) {
        return false;
    }
    const size_t span = group.offsets + group.gram_len - 1;
    const uint64_t ignored = hay_case_bits(keys->fold);
    const hay_hasher gram = hasher_for(group.gram_len);
    const unsigned shift = QWORD_BITS - group.table_bits;
    pass->kind = group.kind;
    pass->offsets = group.offsets;
    pass->behind = keys->all->backward ? span - 1 : 0;
    pass->rejects = rejects;
    pass->gram = gram;
    pass->shift = shift;
    pass->stride = group.stride;
    memset(rejects, (int)hay_low_bits(group.offsets), entries);
    for (const hay_set_key *key = keys->all; key < keys->all + keys->count; key++) {
        if (!hay_group_has(&group, *key)) {
            continue;
        }
        const padded_key padded = pad(*key, span);
        for (size_t i = 0; i < group.offsets; i++) {
            rejects[hay_key_hash(gram, padded.bytes + i, ignored, gram.gap > 0) >> shift] &=
                (uint8_t) ~(1U << (group.offsets - 1 - i));
        }
    }
    return true;
}

static bool add_stage(hay_first_stage *stage, const hay_key_group *groups, size_t count,
                      const hay_key_list *keys, hay_arena *arena) {
    for (const hay_key_group *group = groups; group < groups + count; group++) {
        stage->pass_count += group->banks;
        stage->cycles += (size_t)(1024 * group->cycles);
    }
    hay_filter_pass *passes = hay_arena_alloc(arena, stage->pass_count, sizeof *passes);
    stage->passes = passes;
    stage->one_teddy = count == 1 && groups->kind != HAY_FILTER_GRAMS;
    for (size_t i = 0; passes && i < count; passes += groups[i++].banks) {
        if (!(groups[i].kind == HAY_FILTER_GRAMS ? add_grams : add_teddy)(passes, groups[i], keys,
                                                                          arena)) {
            return false;
        }
    }
    return passes != NULL;
}

/* The values that the byte so far from a key's place may have: any, if the key has ended. */
static uint16_t followers_of(hay_set_key key, size_t distance, bool fold) {
    if (distance >= key.len) {
        return UINT16_MAX;
    }
    const uint8_t first = key.bytes[key.backward ? key.len - 1 - distance : distance];
    uint32_t bits = 0;
    uint8_t byte = first;
    do {
        bits |= UINT32_C(1) << byte % 16;
    } while ((byte = hay_other_case(byte, fold)) != first);
    return (uint16_t)bits;
}

static bool add_prefixes(hay_key_filter *filter, const hay_set_layout *layout,
                         const hay_key_list *keys, hay_arena *arena) {
    const bool many = keys->count >= MANY_KEYS;
    const size_t log2_keys = hay_log2_ceil(keys->count);
    const size_t log2_entries =
        hay_max(many ? log2_keys - 1 : log2_keys + LOG2_ENTRIES_PER_KEY, LOG2_LEAST_ENTRIES);
    const bool varying = filter->distances.least < filter->distances.most;
    const size_t count = varying ? keys->count * DISTANCES_PER_KEY / (many ? 4 : 1) : 0;
    hay_followers *followers = hay_arena_alloc(arena, (size_t)1 << log2_entries, sizeof *followers);
    hay_distances *distances = hay_arena_alloc(arena, count, sizeof *distances);
    if (!followers || !distances) {
        return false;
    }
    filter->followers = followers;
    filter->prefix_shift = (unsigned)(QWORD_BITS - log2_entries);
    filter->distances_of = distances;
    filter->distance_count = (uint32_t)count;
    filter->prefix_count = layout->prefix_count;
    for (size_t i = 0; i < layout->prefix_count; i++) {
        const ptrdiff_t len = (ptrdiff_t)layout->prefix_lens[i];
        const bool backward = keys->all->backward;
        hay_prefix *prefix = &filter->prefixes[i];
        prefix->hasher = hasher_for(layout->prefix_lens[i]);
        prefix->start = backward ? 1 - len : 0;
        prefix->next[0] = backward ? -len : len;
        prefix->next[1] = backward ? -len - 1 : len + 1;
    }
    for (size_t i = 0; i < count; i++) {
        distances[i] = HAY_NO_DISTANCES;
    }
    for (const hay_set_key *key = keys->all; key < keys->all + keys->count; key++) {
        size_t prefix = layout->prefix_count - 1;
        while (layout->prefix_lens[prefix] > key->len) {
            prefix--;
        }
        const size_t len = layout->prefix_lens[prefix];
        const hay_hasher hasher = filter->prefixes[prefix].hasher;
        const uint64_t hash =
            hay_key_hash(hasher, pad(*key, len).bytes, filter->ignored, hasher.gap > 0);
        for (size_t i = 0; i < 2; i++) {
            followers[hash >> filter->prefix_shift].next[i] |=
                followers_of(*key, len + i, keys->fold);
        }
        if (varying) {
            hay_distances *entry = &distances[hay_hash_below(hash, count)];
            *entry = hay_distances_join(*entry, (hay_distances){key->distance, key->distance});
        }
    }
    return true;
}

bool hay_key_filter_build(hay_key_filter *filter, const hay_set_spec *spec, hay_arena *arena,
                          hay_arena *scratch) {
    hay_key_list keys;
    hay_set_layout layout;
    if (!choose_keys(&keys, &layout, spec, scratch)) {
        return false;
    }
    filter->ignored = hay_case_bits(keys.fold);
    filter->shortest = layout.groups[0].min_len;
    filter->behind = spec->backward ? HAY_LONGEST_KEY : 0;
    filter->match_odds = layout.match_odds;
    filter->distances = HAY_NO_DISTANCES;
    for (const hay_set_key *key = keys.all; key < keys.all + keys.count; key++) {
        filter->distances =
            hay_distances_join(filter->distances, (hay_distances){key->distance, key->distance});
        filter->reach = hay_max(filter->reach, (size_t)key->distance + key->len);
    }
    return add_stage(&filter->thorough, layout.groups, layout.group_count, &keys, arena) &&
           (!layout.quick.banks || add_stage(&filter->quick, &layout.quick, 1, &keys, arena)) &&
           add_prefixes(filter, &layout, &keys, arena);
}

bool hay_first_stage_build(hay_first_stage *stage, const hay_key_list *keys, hay_arena *arena) {
    const hay_set_layout layout = hay_set_layout_choose(keys, HAY_LONGEST_KEY);
    return add_stage(stage, layout.groups, layout.group_count, keys, arena);
}
