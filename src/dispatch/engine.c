#include "dispatch/engine.h"

#include "dispatch/isa.h"
#include "plan/set_plan.h"
#include "scalar/kmp.h"
#include "scalar/naive.h"
#include "scalar/rabin_karp.h"
#include "scalar/rabin_karp_set.h"

static hay_status use(hay_engine *engine, hay_named_kernel kernel, const void *plan) {
    engine->kernel = kernel;
    engine->plan = plan;
    return plan ? HAY_OK : HAY_ERR_MEMORY;
}

void hay_engine_bind(hay_engine *engine, const hay_tier *tier) {
    engine->tier = tier;
    engine->kernel = (hay_named_kernel){NULL, NULL};
    engine->shortcuts = (hay_shortcuts){0};
    if (tier && engine->kind == HAY_ENGINE_NEEDLE) {
        const hay_pattern *pattern = engine->pattern;
        engine->kernel = tier->needle->anchored;
        engine->shortcuts = pattern->ignored    ? tier->masked
                            : pattern->len == 1 ? tier->byte
                                                : tier->exact;
    } else if (tier) {
        engine->kernel = tier->set;
        engine->shortcuts =
            ((const hay_set_plan *)engine->plan)->byte_set ? tier->byte_set : engine->shortcuts;
    }
}

static hay_status use_auto(hay_engine *engine, hay_engine_kind kind, const void *plan) {
    engine->kind = kind;
    engine->plan = plan;
    hay_engine_bind(engine, engine->tier);
    return plan ? HAY_OK : HAY_ERR_MEMORY;
}

static hay_status build_for_needle(hay_engine *engine, const hay_engine_spec *spec,
                                   hay_arena *arena) {
    const hay_needle needle = spec->needles[0];
    const bool fold = spec->rules->fold;
    hay_pattern *pattern = hay_arena_alloc(arena, 1, sizeof *pattern);
    if (!pattern || !hay_pattern_init(pattern, needle.bytes, spec->mask, needle.len, fold, arena)) {
        return HAY_ERR_MEMORY;
    }
    engine->pattern = spec->algorithm != HAY_RABIN_KARP_UNVERIFIED ? pattern : NULL;
    switch (spec->algorithm) {
    case HAY_AUTO:
        return use_auto(engine, HAY_ENGINE_NEEDLE, hay_needle_plan_compile(pattern, false, arena));
    case HAY_NAIVE:
        return use(engine, (hay_named_kernel){hay_naive, "hay_naive"}, pattern);
    case HAY_SIMD_NAIVE:
        return use(engine, spec->tier->naive, pattern);
    case HAY_SIMD_FIRST_BYTE:
        return use(engine, spec->tier->first_byte, pattern);
    case HAY_KMP:
    case HAY_RABIN_KARP:
    case HAY_RABIN_KARP_UNVERIFIED:
        break;
    }
    if (pattern->kind == HAY_PATTERN_MASKED) { /* a wildcard has neither a border nor a hash */
        return HAY_ERR_UNSUPPORTED;
    }
    if (spec->algorithm == HAY_KMP) {
        return use(engine, (hay_named_kernel){hay_kmp, "hay_kmp"}, hay_kmp_compile(pattern, arena));
    }
    return use(engine, (hay_named_kernel){hay_rabin_karp, "hay_rabin_karp"},
               hay_rabin_karp_compile(pattern, fold, spec->algorithm == HAY_RABIN_KARP, arena));
}

static hay_status build_auto_set(hay_engine *engine, const hay_engine_spec *spec,
                                 hay_arena *arena) {
    const hay_set_plan *plan = NULL;
    const hay_status status = hay_set_plan_compile(&plan, spec->needles, spec->count, spec->mode,
                                                   spec->rules, spec->tier->shuffle_entries, arena);
    if (status != HAY_OK) {
        return status;
    }
    const hay_trie *trie = engine->trie = &plan->trie;
    engine->matches_are_near = plan->dense;
    /* The rules may need a whole character after a match, and the word test one before it too. */
    if (trie->words || trie->utf8) {
        engine->longest = hay_max(hay_longest_match(spec->rules, engine->longest), trie->reach) +
                          HAY_LONGEST_CHAR;
        engine->context = trie->words ? HAY_LONGEST_CHAR : 0;
    }
    return use_auto(engine, HAY_ENGINE_SET, plan);
}

static hay_status build_for_set(hay_engine *engine, const hay_engine_spec *spec, hay_arena *arena) {
    if (spec->algorithm == HAY_AUTO || spec->count == 0) {
        return build_auto_set(engine, spec, arena);
    }
    const bool verify = spec->algorithm == HAY_RABIN_KARP;
    if (!verify && spec->algorithm != HAY_RABIN_KARP_UNVERIFIED) {
        return HAY_ERR_UNSUPPORTED;
    }
    const hay_rabin_karp_set_plan *plan = NULL;
    const hay_status status = hay_rabin_karp_set_compile(spec->needles, spec->count, spec->mode,
                                                         spec->rules->fold, verify, arena, &plan);
    return status != HAY_OK
               ? status
               : use(engine, (hay_named_kernel){hay_rabin_karp_set, "hay_rabin_karp_set"}, plan);
}

const hay_tier *hay_tier_for(hay_isa isa) {
    static const hay_tier *const tiers[] = {HAY_BY_ISA(hay_tier)};
    /* Any searcher settles this, so that a later call from a signal handler needs no getenv. */
    const hay_isa best = hay_best_isa();
    return hay_isa_supported(isa) ? tiers[isa == HAY_ISA_BEST ? best : isa] : NULL;
}

hay_status hay_engine_build(hay_engine *engine, const hay_engine_spec *spec, hay_arena *arena) {
    engine->tier = spec->tier;
    engine->overlap = spec->mode == HAY_OVERLAPPING;
    engine->single = spec->count == 1 && !hay_rules_apply(spec->rules);
    engine->longest = 1;
    for (size_t i = 0; i < spec->count; i++) {
        engine->longest = hay_max(engine->longest, spec->needles[i].len);
    }
    return (engine->single ? build_for_needle : build_for_set)(engine, spec, arena);
}

/* An overlapping set has a backward trie, or none. So to tell exactly what has settled it needs a
 * copy of its needles, which is made only up to this many bytes of them. */
enum { MOST_COPIED_BYTES = 64 * 1024 };

static bool needs_openings(const hay_engine *engine, const hay_engine_spec *spec) {
    if (!engine->overlap || engine->single || spec->algorithm == HAY_RABIN_KARP_UNVERIFIED) {
        return false;
    }
    size_t total = 0;
    for (size_t i = 0; i < spec->count && total <= MOST_COPIED_BYTES; i++) {
        total += spec->needles[i].len;
    }
    return hay_path_taken(HAY_PATH_OPENINGS, total <= MOST_COPIED_BYTES);
}

bool hay_engine_serve_streams(hay_engine *engine, const hay_engine_spec *spec, hay_arena *arena) {
    if (spec->algorithm == HAY_AUTO && !spec->mask && !hay_rules_apply(spec->rules) &&
        !hay_endings_build(&engine->endings, spec->needles, spec->count,
                           (hay_folding){.letters = spec->rules->fold}, arena)) {
        return false;
    }
    if (!needs_openings(engine, spec)) {
        return true;
    }
    hay_openings *openings = hay_arena_alloc(arena, 1, sizeof *openings);
    engine->openings = openings;
    return openings &&
           hay_term_list_build(&openings->list, spec->needles, NULL, spec->count, spec->rules,
                               arena) &&
           hay_openings_build(openings, arena);
}

hay_status hay_engine_without_words(hay_engine **out, const hay_engine *engine, hay_arena *arena) {
    const hay_set_plan *plan = engine->plan;
    *out = NULL;
    if (plan->automaton) {
        return HAY_OK;
    }
    hay_engine *other = hay_arena_alloc(arena, 1, sizeof *other);
    hay_set_plan *other_plan = hay_arena_alloc(arena, 1, sizeof *other_plan);
    if (!other || !other_plan) {
        return HAY_ERR_MEMORY;
    }
    *other_plan = *plan;
    other_plan->trie.words = NULL;
    *other = *engine;
    other->plan = other_plan;
    *out = other;
    return HAY_OK;
}
