#include "dispatch/engine.h"

#include "automaton/trie_near.h"
#include "dispatch/isa.h"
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
    if (engine->kind == HAY_ENGINE_NEEDLE) {
        const hay_pattern *pattern = engine->pattern;
        engine->kernel = tier->needle->anchored;
        engine->shortcuts = pattern->ignored    ? tier->masked
                            : pattern->len == 1 ? tier->byte
                                                : tier->exact;
    } else {
        engine->kernel = tier->set;
        engine->shortcuts =
            ((const hay_set_plan *)engine->plan)->byte_set ? tier->byte_set : (hay_shortcuts){0};
    }
}

static hay_status use_auto(hay_engine *engine, hay_engine_kind kind, const void *plan) {
    engine->kind = kind;
    engine->plan = plan;
    if (plan) {
        hay_engine_bind(engine, engine->tier);
    }
    return plan ? HAY_OK : HAY_ERR_MEMORY;
}

static hay_status build_for_needle(hay_engine *engine, const hay_engine_spec *spec,
                                   hay_arena *arena) {
    const hay_needle needle = spec->needles[0];
    const bool fold = spec->matching->ascii_case;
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
    const hay_set_source source = hay_set_source_of(spec);
    const hay_set_plan *plan = hay_set_plan_compile(&source, arena);
    engine->utf8 = spec->matching->utf8;
    engine->longest += engine->utf8 ? HAY_LONGEST_CHAR : 0; /* for a character that is hidden */
    engine->near_trie = plan && plan->dense ? &plan->verifier.trie : NULL;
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
    const hay_status status = hay_rabin_karp_set_compile(
        spec->needles, spec->count, spec->mode, spec->matching->ascii_case, verify, arena, &plan);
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
    engine->single = spec->count == 1;
    engine->longest = 1;
    for (size_t i = 0; i < spec->count; i++) {
        engine->longest = hay_max(engine->longest, spec->needles[i].len);
    }
    return (engine->single ? build_for_needle : build_for_set)(engine, spec, arena);
}

hay_engine *hay_engine_new(const hay_engine_spec *spec, hay_arena *arena) {
    hay_engine *engine = hay_arena_alloc(arena, 1, sizeof *engine);
    hay_matching *matching = hay_arena_alloc(arena, 1, sizeof *matching);
    if (!engine || !matching) {
        return NULL;
    }
    hay_engine_spec of_bytes = *spec;
    matching->ascii_case = spec->matching->ascii_case;
    of_bytes.matching = matching;
    return hay_engine_build(engine, &of_bytes, arena) == HAY_OK ? engine : NULL;
}

HAY_NOINLINE bool hay_engine_find_by_scan(const hay_engine *engine, const uint8_t *text, size_t len,
                                          hay_match *out) {
    hay_match unwanted;
    out = out ? out : &unwanted;
    if (engine->near_trie &&
        (engine->overlap ? hay_trie_find_near(engine->near_trie, text, len, out, true, false)
                         : hay_trie_find_near(engine->near_trie, text, len, out, false, false))) {
        return true;
    }
    hay_scan scan;
    hay_scan_init(&scan, text, len, engine->overlap);
    return hay_engine_fill(engine, &scan, out, 1) == 1;
}
