#include "plan/set_plan.h"

#include "plan/self_overlap.h"
#include "rules/spelling.h"

/* Short needles, such as words, match often and are walked fastest in cells, so only long runs
 * become chains. For long needles, chains save most of the memory. */
enum { FEW_WORDS = 64, SHORTEST_CHAIN_IN_WORDS = 8, SHORTEST_CHAIN = 2 };

/* With such odds of a match at each position, a find mostly ends before a filter would pay. */
#define DENSE_ODDS 0.03

/* A set of one needle is filtered by the kernel for one needle, on a piece of it. The kernel starts
 * afresh in each block, which is cheap with a piece this short. */
enum { LONGEST_PIECE = 32 };

/* Where the trie has a budget, a batch is small enough not to overrun it by much more than this. */
enum { MOST_BATCH_STEPS = 32 * 1024 };

/* Can a table of bytes stand in for the trie? Not if one byte must be reported as two needles. */
static bool is_byte_set(const hay_trie *trie) {
    for (size_t byte = 0; trie->longest == 1 && byte < 256; byte++) {
        const uint32_t cell = hay_trie_child(trie->cells, HAY_ROOT, trie->classes[byte]);
        if (hay_trie_record(trie->records, trie->outputs[cell])->next) {
            return false;
        }
    }
    return trie->longest <= 1 && !hay_trie_is_ruled(trie);
}

static bool add_byte_set(hay_set_plan *plan, size_t shuffle_entries, hay_arena *arena) {
    const hay_trie *trie = &plan->trie;
    hay_byte_set *set = hay_arena_alloc(arena, 1, sizeof *set);
    if (!set) {
        return false;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        const uint32_t cell = hay_trie_child(trie->cells, HAY_ROOT, trie->classes[byte]);
        set->bytes.has[byte] = cell != HAY_ROOT;
        set->needle_of[byte] = hay_trie_record(trie->records, trie->outputs[cell])->needle;
    }
    hay_byte_class_compile(&set->bytes, shuffle_entries);
    plan->byte_set = set;
    return true;
}

static bool add_rare_bytes(hay_set_plan *plan, const hay_set_spec *spec, hay_arena *arena) {
    hay_rare_bytes rare;
    if (!hay_rare_bytes_choose(&rare, spec) || rare.cycles >= plan->keys.thorough.cycles) {
        return true;
    }
    hay_rare_bytes *kept = hay_arena_alloc(arena, 1, sizeof *kept);
    plan->rare = kept ? memcpy(kept, &rare, sizeof rare) : NULL;
    return kept != NULL;
}

/* Leaves the spec with the needles that the trie has kept. False if memory runs out. */
static bool drop_unreachable(hay_set_spec *spec, const bool *kept, hay_arena *scratch) {
    if (!memchr(kept, false, spec->count)) {
        return true;
    }
    hay_needle *needles = hay_arena_alloc(scratch, spec->count, sizeof *needles);
    size_t count = 0;
    for (size_t i = 0; needles && i < spec->count; i++) {
        needles[count] = spec->needles[i];
        count += kept[i];
    }
    spec->needles = needles;
    spec->count = count;
    return needles != NULL;
}

static size_t shortest_chain_for(const hay_needle *needles, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += needles[i].len;
    }
    if (total >= HAY_WORD_LIKE_LEN * count) {
        return SHORTEST_CHAIN;
    }
    return count > FEW_WORDS ? SHORTEST_CHAIN_IN_WORDS : SHORTEST_CHAIN_IN_WORDS / 2;
}

/* The whole characters of the only needle that lie next to its candidate. */
static hay_needle piece_of(const hay_set_spec *spec, bool utf8) {
    const uint8_t *bytes = spec->needles->bytes;
    const size_t len = spec->needles->len;
    if (len <= LONGEST_PIECE) {
        return *spec->needles;
    }
    size_t border = spec->backward ? len - LONGEST_PIECE + HAY_LONGEST_CHAR - 1 : LONGEST_PIECE;
    border = utf8 ? hay_utf8_lead(bytes, border) : border;
    return spec->backward ? (hay_needle){bytes + border, len - border}
                          : (hay_needle){bytes, border};
}

static bool add_piece(hay_set_plan *plan, hay_set_spec spec, hay_arena *arena, hay_arena *scratch) {
    const hay_needle piece = piece_of(&spec, plan->trie.utf8);
    const bool unicode = plan->trie.unicode;
    uint8_t mask[LONGEST_PIECE];
    hay_pattern pattern;
    spec.needles = &piece;
    plan->filter_reach = piece.len;
    if ((unicode && !hay_variants_cover(&spec, mask, &plan->strays, arena, scratch)) ||
        !hay_pattern_init(&pattern, piece.bytes, unicode ? mask : NULL, piece.len,
                          spec.folding.letters, arena)) {
        return false;
    }
    plan->piece = hay_needle_plan_compile(&pattern, true, arena);
    return plan->piece != NULL;
}

static bool add_only_needle(hay_set_plan *plan, hay_needle needle, size_t index, hay_arena *arena) {
    if (!plan->piece || plan->piece->pattern.len < needle.len || plan->trie.backward ||
        !hay_path_wanted(HAY_PATH_ONLY_NEEDLE, true)) {
        return true;
    }
    hay_only_needle *only = hay_arena_alloc(arena, 1, sizeof *only);
    if (!only) {
        return false;
    }
    only->index = index;
    only->inexact = plan->piece->pattern.kind == HAY_PATTERN_MASKED;
    plan->only = only;
    return hay_pattern_init(&only->folded, needle.bytes, NULL, needle.len, false, arena);
}

static bool add_keys(hay_set_plan *plan, hay_set_spec spec, hay_arena *arena, hay_arena *scratch) {
    if ((plan->trie.unicode && !hay_variants_cover(&spec, NULL, &plan->strays, arena, scratch)) ||
        !hay_key_filter_build(&plan->keys, &spec, arena, scratch) ||
        !add_rare_bytes(plan, &spec, arena)) {
        return false;
    }
    plan->filter_reach = hay_max(plan->keys.reach, plan->rare ? plan->rare->all.most + 1U : 0);
    plan->dense = !hay_trie_is_ruled(&plan->trie) &&
                  hay_path_wanted(HAY_PATH_NEAR, plan->keys.match_odds >= DENSE_ODDS);
    return true;
}

/* Under Unicode's case, the spec's needles are folded. */
static bool add_trie(hay_set_plan *plan, const hay_set_spec *spec, hay_mode mode,
                     const hay_rules *rules, bool *kept, hay_arena *arena) {
    const hay_trie_options options = {mode, rules->fold, spec->backward,
                                      rules->boundary != HAY_ANYWHERE ? rules : NULL,
                                      shortest_chain_for(spec->needles, spec->count)};
    hay_trie *trie = &plan->trie;
    if (!hay_trie_build(trie, spec->needles, spec->count, options, kept, arena)) {
        return false;
    }
    trie->unicode = rules->unicode;
    trie->utf8 = rules->utf8;
    trie->reach = hay_longest_match(rules, trie->longest) + (trie->words != NULL);
    trie->shorter_may_win = mode == HAY_LEFTMOST_FIRST && rules->confused;
    return true;
}

static hay_status build(hay_set_plan *plan, hay_set_spec all, hay_mode mode, const hay_rules *rules,
                        hay_arena *arena, hay_arena *scratch) {
    const hay_status status = rules->unicode ? hay_spell_needles(rules, all.needles, all.count,
                                                                 false, scratch, &all.needles)
                                             : HAY_OK;
    if (status != HAY_OK) {
        return status;
    }
    bool *kept = hay_arena_alloc(scratch, all.count, sizeof *kept);
    if (!kept || !add_trie(plan, &all, mode, rules, kept, arena)) {
        return HAY_ERR_MEMORY;
    }
    if (all.count == 0 || (is_byte_set(&plan->trie) && hay_path_wanted(HAY_PATH_BYTE_SET, true))) {
        return add_byte_set(plan, all.shuffle_entries, arena) ? HAY_OK : HAY_ERR_MEMORY;
    }
    hay_set_spec spec = all;
    if (!drop_unreachable(&spec, kept, scratch) ||
        !(spec.count == 1 ? add_piece : add_keys)(plan, spec, arena, scratch)) {
        return HAY_ERR_MEMORY;
    }
    const hay_self_overlap overlap = hay_self_overlap_of(&spec, scratch);
    if (overlap == HAY_OVERLAP_NO_MEMORY) {
        return HAY_ERR_MEMORY;
    }
    plan->batch = HAY_TRIE_BATCH;
    if (hay_path_taken(HAY_PATH_AUTOMATON, overlap == HAY_OVERLAP_MUCH)) {
        const size_t steps = plan->trie.longest / (rules->unicode ? 1 : WORD_BYTES);
        plan->batch = hay_min(1 + MOST_BATCH_STEPS / (steps + 1), HAY_TRIE_BATCH);
        return hay_automaton_build(&plan->automaton, all.needles, all.count, mode, rules, arena);
    }
    plan->short_text = plan->keys.distance_count > 0 ? 0
                       : plan->piece || plan->dense  ? HAY_LINE_BYTES
                                                     : HAY_PACKET_BYTES;
    const size_t first_kept = (size_t)((const bool *)memchr(kept, true, all.count) - kept);
    return add_only_needle(plan, *spec.needles, first_kept, arena) ? HAY_OK : HAY_ERR_MEMORY;
}

hay_status hay_set_plan_compile(const hay_set_plan **out, const hay_needle *needles, size_t count,
                                hay_mode mode, const hay_rules *rules, size_t shuffle_entries,
                                hay_arena *arena) {
    const hay_set_spec spec = {needles,
                               count,
                               {.letters = rules->fold},
                               mode == HAY_OVERLAPPING,
                               shuffle_entries,
                               rules->unicode ? HAY_FOLDED_KEY_REGION : HAY_KEY_REGION};
    hay_arena scratch = hay_arena_scratch(arena);
    hay_set_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    const hay_status status =
        plan ? build(plan, spec, mode, rules, arena, &scratch) : HAY_ERR_MEMORY;
    hay_arena_free(scratch);
    *out = plan;
    return status;
}
