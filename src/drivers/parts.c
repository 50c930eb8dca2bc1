/* Goes through the engines of a pipeline, and gives each its code. That is done when they are
 * built, and again when a saved searcher is loaded. */
#include "drivers/masks.h"
#include "drivers/pipeline.h"
#include "drivers/reselect.h"
#include "drivers/zones.h"

size_t hay_engine_parts(const hay_engine *engine, hay_engine *const *parts[HAY_MOST_PARTS]) {
    const hay_folded_plan *folded = engine->plan;
    const hay_masks_plan *masks = engine->plan;
    const hay_zones_plan *zones = engine->plan;
    switch (engine->kind) {
    case HAY_ENGINE_FOLDED:
        parts[0] = &folded->inner;
        parts[1] = &folded->prefilters[0].part;
        parts[2] = &folded->prefilters[0].leads;
        parts[3] = &folded->prefilters[1].part;
        return 4;
    case HAY_ENGINE_MASKS:
        parts[0] = &masks->of_cores;
        parts[1] = &masks->unmasked;
        return 2;
    case HAY_ENGINE_ZONES:
        parts[0] = &zones->inside;
        parts[1] = &zones->between;
        return 2;
    case HAY_ENGINE_RESELECT:
        parts[0] = &((const hay_reselect_plan *)engine->plan)->inner;
        return 1;
    default:
        return 0;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): drivers lie at most three deep */
static void for_each(hay_engine *engine, void (*call)(hay_engine *, void *), void *context) {
    hay_engine *const *parts[HAY_MOST_PARTS];
    if (engine) {
        for (size_t count = hay_engine_parts(engine, parts); count > 0;) {
            for_each(*parts[--count], call, context);
        }
        call(engine, context);
    }
}

void hay_pipeline_for_each(hay_pipeline *pipeline, void (*call)(hay_engine *, void *),
                           void *context) {
    for_each(&pipeline->engine, call, context);
    for_each(pipeline->across_rows, call, context);
}

/* A driver goes by the name of its first part's kernel, which is likely to take the most time. */
static void bind(hay_engine *engine, void *tier_pointer) {
    static hay_kernel *const kernels[] = {[HAY_ENGINE_AFFIXES] = hay_affixes,
                                          [HAY_ENGINE_FOLDED] = hay_folded,
                                          [HAY_ENGINE_MASKS] = hay_masks,
                                          [HAY_ENGINE_ZONES] = hay_zones,
                                          [HAY_ENGINE_RESELECT] = hay_reselect};
    const hay_tier *tier = engine->tier = *(const hay_tier **)tier_pointer;
    hay_engine *const *parts[HAY_MOST_PARTS];
    engine->kernel = (hay_named_kernel){NULL, NULL};
    engine->shortcuts = (hay_shortcuts){0};
    if (tier && engine->kind <= HAY_ENGINE_SET) {
        hay_engine_bind(engine, tier);
    } else if (tier) {
        engine->kernel.run = kernels[engine->kind];
        const hay_engine *first = hay_engine_parts(engine, parts) ? *parts[0] : NULL;
        engine->kernel.name = first ? first->kernel.name : "hay_affixes";
        if (engine->kind == HAY_ENGINE_ZONES && ((const hay_zones_plan *)engine->plan)->affixes) {
            engine->shortcuts.find = hay_affixes_find;
        }
    }
}

void hay_pipeline_bind(hay_pipeline *pipeline, const hay_tier *tier) {
    hay_pipeline_for_each(pipeline, bind, (void *)&tier);
}
