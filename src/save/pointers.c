#include "save/pointers.h"

#include "plan/set_plan.h"
#include "terms/term_plan.h"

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
    note(v, &trie->words);
}

static void visit_stage(const visitor *v, const hay_first_stage *stage) {
    note(v, &stage->passes);
    for (size_t i = 0; i < stage->pass_count; i++) {
        note(v, &stage->passes[i].bank);
        note(v, &stage->passes[i].rejects);
    }
}

static void visit_set_plan(const visitor *v, const hay_set_plan *plan) {
    note(v, &plan->byte_set);
    note(v, &plan->rare);
    if (note(v, &plan->piece)) {
        visit_needle_plan(v, plan->piece);
    }
    if (note(v, &plan->only)) {
        visit_pattern(v, &plan->only->folded);
    }
    if (note(v, &plan->strays)) {
        visit_stage(v, &plan->strays->pairs);
    }
    if (note(v, &plan->automaton)) {
        visit_trie(v, &plan->automaton->trie);
        note(v, &plan->automaton->links);
        note(v, &plan->automaton->outputs);
        note(v, &plan->automaton->needles);
        note(v, &plan->automaton->rules);
    }
    note(v, &plan->keys.followers);
    note(v, &plan->keys.distances_of);
    visit_stage(v, &plan->keys.thorough);
    visit_stage(v, &plan->keys.quick);
    visit_trie(v, &plan->trie);
}

/* For one needle or a set; for terms, all but their parts. */
static void visit_engine(const visitor *v, const hay_engine *engine) {
    note(v, &engine->plan);
    note(v, &engine->endings.bits);
    note(v, &engine->trie);
    if (note(v, &engine->pattern)) {
        visit_pattern(v, engine->pattern);
    }
    if (note(v, &engine->openings)) {
        note(v, &engine->openings->entries);
        note(v, &engine->openings->list.terms);
        note(v, &engine->openings->list.windows);
        note(v, &engine->openings->list.pool);
        note(v, &engine->openings->list.rules);
    }
    if (engine->kind == HAY_ENGINE_NEEDLE) {
        visit_needle_plan(v, engine->plan);
    } else if (engine->kind == HAY_ENGINE_SET) {
        visit_set_plan(v, engine->plan);
    }
}

static void visit_parts(const visitor *v, const hay_term_plan *plan) {
    note(v, &plan->parts);
    for (const hay_part *part = plan->parts; part < plan->parts + plan->part_count; part++) {
        note(v, &part->cores);
        if (note(v, &part->anchored)) {
            note(v, &part->anchored->bits);
            visit_trie(v, &part->anchored->trie);
        }
        if (note(v, &part->engine)) {
            visit_engine(v, part->engine);
        }
    }
}

void hay_searcher_visit(const hay_searcher *searcher, hay_pointer_visitor *visit, void *context) {
    const visitor v = {visit, context};
    visit_engine(&v, &searcher->engine);
    if (searcher->engine.kind == HAY_ENGINE_TERMS) {
        visit_parts(&v, searcher->engine.plan);
    }
    if (note(&v, &searcher->across_rows)) {
        visit_engine(&v, searcher->across_rows);
    }
}

void hay_searcher_bind(hay_searcher *searcher, const hay_tier *tier) {
    if (searcher->engine.kind == HAY_ENGINE_TERMS) {
        hay_terms_bind(&searcher->engine, tier);
        return;
    }
    hay_engine_bind(&searcher->engine, tier);
    if (searcher->across_rows) {
        hay_engine_bind(searcher->across_rows, tier);
    }
}
