#include "save/pointers.h"

#include "drivers/masks.h"
#include "drivers/reselect.h"
#include "drivers/zones.h"

typedef struct {
    hay_pointer_visitor *visit;
    void *context;
} visitor;

/* Returns whether it points anywhere. */
static bool note(const visitor *v, const void *pointer) {
    const void *target = NULL;
    memcpy(&target, pointer, sizeof target);
    v->visit(pointer, v->context);
    return target != NULL;
}

static void visit_pattern(const visitor *v, const hay_pattern *pattern) {
    note(v, &pattern->bytes);
    note(v, &pattern->ignored);
}

static void visit_needle_plan(const visitor *v, const hay_needle_plan *plan) {
    visit_pattern(v, &plan->pattern);
    note(v, &plan->grams);
}

static void visit_trie(const visitor *v, const hay_trie *trie) {
    note(v, &trie->cells);
    note(v, &trie->outputs);
    note(v, &trie->records);
}

static void visit_stage(const visitor *v, const hay_first_stage *stage) {
    note(v, &stage->passes);
    for (size_t i = 0; i < stage->pass_count; i++) {
        note(v, &stage->passes[i].bank);
        note(v, &stage->passes[i].rejects);
    }
}

static void visit_verifier(const visitor *v, const hay_verifier *verifier) {
    note(v, &verifier->words);
    note(v, &verifier->terms);
    note(v, &verifier->excused);
    note(v, &verifier->matching);
    if (note(v, &verifier->automaton)) {
        visit_trie(v, &verifier->automaton->trie);
        note(v, &verifier->automaton->links);
        note(v, &verifier->automaton->pool);
        note(v, &verifier->automaton->inner);
    }
    visit_trie(v, &verifier->trie);
}

static void visit_set_plan(const visitor *v, const hay_set_plan *plan) {
    note(v, &plan->byte_set);
    note(v, &plan->rare);
    if (note(v, &plan->needle)) {
        visit_needle_plan(v, plan->needle);
    }
    if (note(v, &plan->words)) {
        note(v, &plan->words->wide);
        note(v, &plan->words->bloom);
        visit_stage(v, &plan->words->keyless);
    }
    note(v, &plan->keys.followers);
    note(v, &plan->keys.distances_of);
    visit_stage(v, &plan->keys.thorough);
    visit_stage(v, &plan->keys.quick);
    visit_verifier(v, &plan->verifier);
}

/* The pointers of an engine and its plan, but not those within its parts. */
static void visit_engine(hay_engine *engine, void *context) {
    const visitor *v = context;
    hay_engine *const *parts[HAY_MOST_PARTS];
    note(v, &engine->plan);
    note(v, &engine->near_trie);
    if (note(v, &engine->pattern)) {
        visit_pattern(v, engine->pattern);
    }
    for (size_t count = hay_engine_parts(engine, parts); count > 0;) {
        note(v, parts[--count]);
    }
    if (engine->kind == HAY_ENGINE_NEEDLE) {
        visit_needle_plan(v, engine->plan);
    } else if (engine->kind == HAY_ENGINE_SET) {
        visit_set_plan(v, engine->plan);
    } else if (engine->kind == HAY_ENGINE_AFFIXES) {
        const hay_affix_plan *plan = engine->plan;
        note(v, &plan->set);
        note(v, &plan->bits);
        note(v, &plan->whole);
    } else if (engine->kind == HAY_ENGINE_FOLDED) {
        const hay_folded_plan *plan = engine->plan;
        note(v, &plan->changes);
        note(v, &plan->changes->matching);
        note(v, &plan->changes->blocks);
        visit_stage(v, &plan->changes->filter);
    } else if (engine->kind == HAY_ENGINE_MASKS) {
        const hay_masks_plan *plan = engine->plan;
        note(v, &plan->verifier);
        note(v, &plan->cores);
        note(v, &plan->terms);
    } else if (engine->kind == HAY_ENGINE_RESELECT) {
        note(v, &((const hay_reselect_plan *)engine->plan)->allowed);
    } else {
        note(v, &((const hay_zones_plan *)engine->plan)->affixes);
    }
}

void hay_searcher_visit(hay_searcher *searcher, hay_pointer_visitor *visit, void *context) {
    visitor v = {visit, context};
    const hay_pipeline *pipeline = &searcher->pipeline;
    hay_pipeline_for_each(&searcher->pipeline, visit_engine, &v);
    note(&v, &searcher->endings.bits);
    note(&v, &searcher->matching.equivalence.translation);
    note(&v, &pipeline->across_rows);
    note(&v, &pipeline->folded);
    if (note(&v, &pipeline->set)) {
        visit_set_plan(&v, pipeline->set);
    }
    note(&v, &pipeline->pattern);
    if (note(&v, &pipeline->index)) {
        note(&v, &pipeline->index->entries);
        note(&v, &pipeline->index->list.terms);
        note(&v, &pipeline->index->list.bounds);
        note(&v, &pipeline->index->list.pool);
        note(&v, &pipeline->index->list.matching);
    }
}
