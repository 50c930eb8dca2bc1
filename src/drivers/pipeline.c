#include "drivers/pipeline.h"

#include "drivers/masks.h"
#include "drivers/reselect.h"
#include "drivers/zones.h"
#include "unicode/fold.h"

/* An overlapping set has a backward trie, or none. So to tell exactly what has settled it needs an
 * index of its needles, which is made only up to this many bytes of them. */
enum { MOST_INDEXED_BYTES = 64 * 1024 };

typedef struct {
    hay_pipeline *pipeline;
    const hay_engine_spec *spec;
    hay_set_source source;      /* its needles are folded, and the masked ones are empty */
    const hay_term_list *terms; /* or NULL */
    size_t longest_masked;      /* 0 if no term is masked */
    hay_engine limits;          /* what all the engines have in common */
    hay_folded_plan folded;     /* likewise, for those that fold */
    hay_arena *arena, *scratch;
} pipeline_builder;

/* The functions that make an engine put it `into` the searcher, or with NULL in the arena. They
 * return NULL if memory has run out, which a NULL plan also means. The engine is yet to be bound.
 */
static hay_engine *make_engine(const pipeline_builder *b, hay_engine *into, hay_engine_kind kind,
                               const void *plan) {
    hay_engine *engine = !plan || into ? into : hay_arena_alloc(b->arena, 1, sizeof *engine);
    if (!engine || !plan) {
        return NULL;
    }
    memcpy(engine, &b->limits, sizeof *engine);
    engine->kind = kind;
    engine->plan = plan;
    return engine;
}

static hay_engine *make_folded(const pipeline_builder *b, hay_engine *into, hay_engine *inner) {
    hay_folded_plan *plan = inner ? hay_arena_alloc(b->arena, 1, sizeof *plan) : NULL;
    if (plan) {
        b->pipeline->folded = memcpy(plan, &b->folded, sizeof *plan);
        plan->inner = inner;
    }
    return make_engine(b, into, HAY_ENGINE_FOLDED, plan);
}

/* An engine that sees only bytes, behind the folding step if the options call for that. */
static hay_engine *make_for_bytes(const pipeline_builder *b, hay_engine *into, hay_engine_kind kind,
                                  const void *plan) {
    return b->spec->matching->folds ? make_folded(b, into, make_engine(b, NULL, kind, plan))
                                    : make_engine(b, into, kind, plan);
}

/* Does some term have the conditions `wanted`, and none of `unwanted`? */
static bool has_term(const pipeline_builder *b, uint32_t wanted, uint32_t unwanted) {
    size_t i = 0;
    while (i < b->terms->count && (b->terms->terms[i].conditions & (wanted | unwanted)) != wanted) {
        i++;
    }
    return i < b->terms->count;
}

/* An engine for the needles that have none of the conditions `left_out`. The set's filter must look
 * for those. */
static hay_engine *make_for_set(const pipeline_builder *b, hay_engine *into,
                                const hay_set_plan *set, uint32_t left_out) {
    if (!b->terms || !has_term(b, HAY_TERM_MASKED, left_out)) {
        return make_for_bytes(b, into, HAY_ENGINE_SET, set);
    }
    hay_masks_plan *plan = hay_arena_alloc(b->arena, 1, sizeof *plan);
    hay_core_list cores;
    if (!plan || !hay_cores_choose(&cores, b->terms, left_out, b->arena, b->scratch) ||
        (has_term(b, 0, HAY_TERM_MASKED | left_out) &&
         !(plan->unmasked = make_engine(b, NULL, HAY_ENGINE_SET, set)))) {
        return NULL;
    }
    const hay_engine_spec spec = {cores.needles,   cores.count, NULL,         b->spec->matching,
                                  HAY_OVERLAPPING, HAY_AUTO,    b->spec->tier};
    plan->of_cores = hay_engine_new(&spec, b->arena);
    plan->cores = cores.cores;
    plan->verifier = &b->pipeline->set->verifier;
    plan->terms = b->pipeline->index;
    plan->longest_masked = b->longest_masked;
    plan->longest = b->pipeline->longest_match;
    plan->mode = b->spec->mode;
    return make_engine(b, into, HAY_ENGINE_MASKS, plan->of_cores ? plan : NULL);
}

/* A copy of the needles, in which those of the terms with any of some conditions are empty. */
static const hay_needle *needles_without(const pipeline_builder *b, uint32_t conditions) {
    hay_needle *needles = hay_arena_alloc(b->scratch, b->source.count, sizeof *needles);
    for (size_t i = 0; needles && i < b->source.count; i++) {
        needles[i] = b->source.needles[i];
        needles[i].len = b->terms->terms[i].conditions & conditions ? 0 : needles[i].len;
    }
    return needles;
}

static hay_engine *make_between_zones(const pipeline_builder *b) {
    hay_set_source source = b->source;
    if (!(source.needles = needles_without(b, HAY_TERM_PLACED))) {
        return NULL;
    }
    const hay_set_plan *set = b->pipeline->set;
    if (has_term(b, 0, HAY_TERM_MASKED | HAY_TERM_PLACED)) {
        set = hay_set_plan_narrow(set, &source, b->arena);
    }
    return make_for_set(b, NULL, set, HAY_TERM_PLACED);
}

static hay_engine *make_zones(const pipeline_builder *b, hay_engine *into) {
    hay_zones_plan *plan = hay_arena_alloc(b->arena, 1, sizeof *plan);
    if (!plan || (has_term(b, 0, HAY_TERM_PLACED) && !(plan->between = make_between_zones(b)))) {
        return NULL;
    }
    hay_zones_choose(plan, b->terms);
    plan->longest = b->limits.longest - HAY_LONGEST_CHAR;
    if (b->source.is_walked_once) {
        plan->affixes =
            hay_affix_plan_build(b->pipeline->set, &b->source, b->spec->mode, into, b->arena);
        plan->inside = make_for_bytes(b, NULL, HAY_ENGINE_AFFIXES, plan->affixes);
    } else {
        plan->inside = make_for_set(b, NULL, b->pipeline->set, 0);
    }
    return make_engine(b, into, HAY_ENGINE_ZONES, plan->inside ? plan : NULL);
}

static bool add_across_rows(const pipeline_builder *b) {
    hay_pipeline *pipeline = b->pipeline;
    const bool is_placed = b->terms && b->terms->conditions & HAY_TERM_PLACED;
    if (b->spec->matching->boundary == HAY_ANYWHERE && !is_placed) {
        pipeline->across_rows = &pipeline->engine;
        return true;
    }
    if (b->longest_masked > 0 || (b->terms && !has_term(b, 0, HAY_TERM_PLACED))) {
        return true;
    }
    hay_set_plan *untested = hay_arena_alloc(b->arena, 1, sizeof *untested);
    if (untested) {
        memcpy(untested, pipeline->set, sizeof *untested);
        untested->verifier.words = NULL;
        untested->verifier.terms = NULL;
        untested->verifier.has_flags = false;
    }
    pipeline->across_rows = make_for_bytes(b, NULL, HAY_ENGINE_SET, untested);
    return pipeline->across_rows != NULL;
}

static bool add_index(pipeline_builder *b, const hay_term *terms) {
    const hay_engine_spec *spec = b->spec;
    hay_prefix_index *index = hay_arena_alloc(b->arena, 1, sizeof *index);
    if (!index || !hay_term_list_build(&index->list, spec->needles, terms, spec->count,
                                       spec->matching, b->arena)) {
        return false;
    }
    index->by_index = spec->mode == HAY_LEFTMOST_FIRST;
    index->all_wait = spec->mode == HAY_OVERLAPPING && (spec->matching->boundary != HAY_ANYWHERE ||
                                                        index->list.conditions & HAY_TERM_AT_END);
    b->pipeline->index = index;
    b->source.terms = terms ? index : NULL;
    b->terms = terms ? &index->list : NULL;
    return hay_prefix_index_build(index, b->arena);
}

/* Leaves the masked terms out of the set, and notes whether all the terms are prefixes, or all are
 * suffixes. False if memory runs out. */
static bool fit_set_to_terms(pipeline_builder *b) {
    uint32_t shared = UINT32_MAX;
    for (size_t i = 0; i < b->source.count; i++) {
        const hay_listed_term *term = &b->terms->terms[i];
        const bool is_masked = term->conditions & HAY_TERM_MASKED;
        b->longest_masked = hay_max(b->longest_masked, is_masked ? term->len : 0);
        shared &= is_masked ? 0 : term->conditions;
    }
    b->source.needles = needles_without(b, HAY_TERM_MASKED);
    shared = b->spec->matching->equivalence.is_loose ? 0 : shared;
    if (shared & HAY_TERM_AT_END) {
        b->source.is_walked_once = b->source.backward = true;
        b->source.mode = HAY_OVERLAPPING;
    } else {
        b->source.is_walked_once = shared & HAY_TERM_AT_START && !b->source.backward;
    }
    return b->source.needles != NULL;
}

/* Compiles the set, and adds to the limits what follows from it. */
static bool add_set(pipeline_builder *b) {
    hay_set_plan *set =
        !b->terms || fit_set_to_terms(b) ? hay_set_plan_compile(&b->source, b->arena) : NULL;
    if (!set) {
        return false;
    }
    hay_verifier *verifier = &set->verifier;
    b->pipeline->set = set;
    verifier->history = hay_max(verifier->history, b->longest_masked);
    b->folded.has_automaton = verifier->automaton;
    if (b->spec->matching->folds && b->source.backward) {
        b->folded.history = HAY_MOST_GROWTH * verifier->history;
        b->folded.kept_behind = verifier->automaton && hay_folds_only_case(b->spec->matching)
                                    ? HAY_MOST_GROWTH * verifier->automaton->trie.depth
                                    : 0;
        b->limits.longest += b->folded.kept_behind;
    }
    if (set->dense && hay_matches_bytes(b->spec->matching) && b->longest_masked == 0) {
        b->limits.near_trie = &verifier->trie;
    }
    return true;
}

static bool add_set_engines(pipeline_builder *b, bool is_placed) {
    hay_pipeline *pipeline = b->pipeline;
    if (b->folded.prefilters->part && b->spec->matching->boundary == HAY_ANYWHERE) {
        hay_engine_spec spec = *b->spec; /* one needle with no test needs no set */
        spec.needles = b->source.needles;
        hay_engine *needle = hay_engine_new(&spec, b->arena);
        pipeline->pattern = needle ? needle->pattern : NULL;
        return make_folded(b, &pipeline->engine, needle);
    }
    return add_set(b) && (is_placed ? make_zones(b, &pipeline->engine)
                                    : make_for_set(b, &pipeline->engine, pipeline->set, 0));
}

/* Builds the pipeline of needles that are folded or have tests. */
static hay_status build_with_drivers(pipeline_builder *b, hay_matching *matching) {
    const bool is_loose = matching->equivalence.is_loose;
    const bool is_placed = b->terms && b->terms->conditions & HAY_TERM_PLACED;
    b->limits.longest = b->pipeline->longest_match;
    if (matching->folds) {
        hay_folded_needles folded = {0};
        const hay_status status =
            hay_needles_fold(&folded, b->source.needles, b->source.count, matching,
                             b->spec->tier->shuffle_entries, b->arena, b->scratch);
        if (status != HAY_OK) {
            return status;
        }
        b->source.needles = folded.needles;
        b->pipeline->longest_match = is_loose ? folded.longest : folded.longest_match;
        b->limits.longest = HAY_MOST_GROWTH * folded.longest;
        const bool with_prefilter = b->source.count == 1 && !b->terms && !is_loose &&
                                    folded.longest <= HAY_LONGEST_IN_SEGMENT;
        if (!hay_folded_plan_build(&b->folded, &folded, b->spec, with_prefilter, b->arena)) {
            return HAY_ERR_MEMORY;
        }
    }
    /* Three characters more: one for the word test, and one each that is hidden because the end of
     * a chunk or of a zone cuts it short. */
    b->limits.longest += (size_t)3 * HAY_LONGEST_CHAR;
    b->limits.context =
        matching->boundary != HAY_ANYWHERE || is_placed || is_loose ? HAY_LONGEST_CHAR : 0;
    b->limits.utf8 = matching->utf8;
    b->limits.overlap = b->spec->mode == HAY_OVERLAPPING;
    /* A zone has to know how long a match can be. */
    if (!add_set_engines(b, is_placed && !is_loose) || !add_across_rows(b)) {
        return HAY_ERR_MEMORY;
    }
    hay_pipeline_bind(b->pipeline, b->spec->tier);
    return HAY_OK;
}

static hay_status build_for_bytes(hay_pipeline *pipeline, const hay_engine_spec *spec,
                                  hay_arena *arena) {
    const hay_engine *engine = pipeline->across_rows = &pipeline->engine;
    const hay_status status = hay_engine_build(&pipeline->engine, spec, arena);
    pipeline->pattern = engine->pattern;
    pipeline->set = engine->kind == HAY_ENGINE_SET ? engine->plan : NULL;
    return status;
}

hay_status hay_pipeline_build(hay_pipeline *pipeline, const hay_engine_spec *spec,
                              hay_matching *matching, const hay_term *terms, hay_arena *arena) {
    size_t total = 0;
    for (size_t i = 0; i < spec->count; i++) {
        total += spec->needles[i].len;
        pipeline->longest_match = hay_max(pipeline->longest_match, spec->needles[i].len);
    }
    hay_arena scratch = hay_arena_scratch(arena);
    pipeline_builder b;
    memset(&b, 0, sizeof b); /* its engine and its plan are copied with their padding */
    b.pipeline = pipeline;
    b.spec = spec;
    b.source = hay_set_source_of(spec);
    b.arena = arena;
    b.scratch = &scratch;
    const bool is_plain = !terms && hay_matches_bytes(spec->matching);
    const bool wants_index = b.source.backward && !(is_plain && spec->count == 1) &&
                             spec->algorithm != HAY_RABIN_KARP_UNVERIFIED &&
                             !matching->equivalence.is_loose;
    if ((terms ||
         (wants_index && hay_path_taken(HAY_PATH_PREFIX_INDEX, total <= MOST_INDEXED_BYTES))) &&
        !add_index(&b, terms)) {
        return HAY_ERR_MEMORY;
    }
    const hay_status status =
        is_plain ? build_for_bytes(pipeline, spec, arena) : build_with_drivers(&b, matching);
    hay_arena_free(scratch);
    return status;
}

bool hay_pipeline_reselect(hay_pipeline *pipeline, const uint64_t *allowed, hay_arena *arena) {
    hay_engine *engine = &pipeline->engine;
    hay_reselect_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    if (!plan || !(plan->inner = hay_arena_alloc(arena, 1, sizeof *engine))) {
        return false;
    }
    plan->allowed = allowed;
    memcpy(plan->inner, engine, sizeof *engine);
    pipeline->across_rows = pipeline->across_rows == engine ? plan->inner : pipeline->across_rows;
    engine->kind = HAY_ENGINE_RESELECT;
    engine->plan = plan;
    engine->pattern = NULL;
    engine->near_trie = NULL;
    engine->single = false;
    engine->context = hay_max(engine->context, 1); /* an earlier occurrence may cover a match */
    hay_pipeline_bind(pipeline, engine->tier);
    return true;
}
