#include "terms/term_plan.h"

#include "terms/cores.h"

/* Each group that has a term becomes a part, and so costs a search of its own. They are searched in
 * this order: the first are quick, and what they find may spare the last some of the text. */
typedef enum {
    GROUP_AT_START,
    GROUP_AT_END,
    GROUP_MASKED_AT_END,
    GROUP_WINDOWS, /* and fifteen more: windows that end by 16, by 256, by 4,096 and so on */
    GROUP_LATE = GROUP_WINDOWS + 16,
    GROUP_LONG,
    GROUP_SHORT_CORES, /* they would blunt the others' filter */
    GROUP_WORDS,       /* its engine tests words itself, which is quicker */
    GROUP_OTHERS,
    GROUP_COUNT
} group;

/* A term is set apart from the others if it must start later than this, or is longer. To search
 * fewer bytes in vain costs less than another part does. And a search that resumes goes back by a
 * part's longest term, which should not slow the short ones. */
enum { FEW_BYTES = HAY_THRESHOLD(256) };

/* To seek these apart gains a quarter in the cell signatures/scattered/10 of the suite terms. */
enum { SHORT_CORE = 2 };

typedef struct {
    const hay_term_list *list;
    const hay_engine_spec *spec;
    hay_rarity rarity;
    uint8_t *groups; /* by term */
    uint8_t every_byte[256];
    hay_arena *arena, *scratch;
} builder;

static hay_window window_of(const hay_term_list *list, size_t index) {
    const hay_listed_term *term = &list->terms[index];
    hay_window window = list->windows ? list->windows[index] : (hay_window){0, UINT64_MAX};
    if (term->conditions & HAY_TERM_AT_START && term->conditions & HAY_TERM_MASKED) {
        window.max_end = term->len;
    }
    return window;
}

static group group_of(const builder *b, size_t index) {
    const hay_term_list *list = b->list;
    const uint32_t conditions = list->terms[index].conditions;
    const hay_window window = window_of(list, index);
    if (conditions & HAY_TERM_AT_START && !(conditions & HAY_TERM_MASKED)) {
        return GROUP_AT_START;
    }
    if (conditions & HAY_TERM_AT_END) {
        return conditions & HAY_TERM_MASKED ? GROUP_MASKED_AT_END : GROUP_AT_END;
    }
    if (window.max_end != UINT64_MAX) {
        return (group)(GROUP_WINDOWS + hay_highest_bit((window.max_end - 1) | 1) / 4);
    }
    if (window.min_start > FEW_BYTES || list->terms[index].len > FEW_BYTES) {
        return window.min_start > FEW_BYTES ? GROUP_LATE : GROUP_LONG;
    }
    if (conditions & HAY_TERM_MASKED) {
        const hay_pattern pattern = hay_masked_term(list, &list->terms[index]);
        return hay_choose_core(&pattern, list->rules, &b->rarity).len <= SHORT_CORE
                   ? GROUP_SHORT_CORES
                   : GROUP_OTHERS;
    }
    return conditions & HAY_TERM_NO_WORDS ? GROUP_OTHERS : GROUP_WORDS;
}

/* The cores of a part, while it is built. With NULL arrays they are only counted. */
typedef struct {
    hay_needle *needles;
    hay_core *cores;
    size_t count;
} core_list;

static void add_core(core_list *cores, hay_needle needle, size_t term, size_t after) {
    if (cores->needles) {
        cores->needles[cores->count] = needle;
        cores->cores[cores->count] = (hay_core){(uint32_t)term, (uint32_t)after};
    }
    cores->count++;
}

static void add_cores_of(const builder *b, core_list *cores, size_t index) {
    const hay_listed_term *term = &b->list->terms[index];
    if (!(term->conditions & HAY_TERM_MASKED)) {
        add_core(cores, b->spec->needles[index], index, 0);
        return;
    }
    const hay_pattern pattern = hay_masked_term(b->list, term);
    const hay_run run = hay_choose_core(&pattern, b->list->rules, &b->rarity);
    if (run.len > 0) {
        add_core(cores, (hay_needle){pattern.bytes + run.begin, run.len}, index,
                 pattern.len - run.begin - run.len);
        return;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        if (hay_pattern_accepts(&pattern, run.begin, (uint8_t)byte)) {
            add_core(cores, (hay_needle){&b->every_byte[byte], 1}, index,
                     pattern.len - run.begin - 1);
        }
    }
}

static hay_status list_cores(const builder *b, group g, core_list *cores) {
    for (size_t i = 0; i < b->list->count && cores->count <= HAY_MAX_NEEDLES; i++) {
        if (b->groups[i] == g) {
            add_cores_of(b, cores, i);
        }
    }
    return cores->count > HAY_MAX_NEEDLES ? HAY_ERR_LIMIT : HAY_OK;
}

/* Sets the part's window and reach. True if any of its cores must be sought in either case. */
static bool measure(const builder *b, hay_part *part, const core_list *cores) {
    const hay_rules *rules = b->list->rules;
    bool folds = false;
    part->window = (hay_window){UINT64_MAX, 0};
    for (size_t i = 0; i < cores->count; i++) {
        const hay_listed_term *term = &b->list->terms[cores->cores[i].term];
        const hay_window window = window_of(b->list, cores->cores[i].term);
        part->window.min_start =
            window.min_start < part->window.min_start ? window.min_start : part->window.min_start;
        part->window.max_end =
            window.max_end > part->window.max_end ? window.max_end : part->window.max_end;
        part->reach = hay_max(part->reach, hay_longest_match(rules, term->len));
        /* A mask may free the case bit of a term that otherwise matches case. */
        const bool keeps_case =
            term->conditions & HAY_TERM_MATCH_CASE && !(term->conditions & HAY_TERM_MASKED);
        folds = folds || (!keeps_case && hay_has_case(cores->needles[i], rules));
    }
    return folds;
}

static hay_status add_anchored(const builder *b, hay_part *part, core_list cores,
                               const hay_rules *rules) {
    hay_anchored *anchored = hay_arena_alloc(b->arena, 1, sizeof *anchored);
    part->anchored = anchored;
    return anchored ? hay_anchored_build(anchored, cores.needles, cores.count, rules,
                                         part->kind == HAY_PART_AT_END, b->arena)
                    : HAY_ERR_MEMORY;
}

static hay_status add_engine(const builder *b, hay_part *part, core_list cores,
                             const hay_rules *rules) {
    hay_engine *engine = hay_arena_alloc(b->arena, 1, sizeof *engine);
    const hay_engine_spec spec = {cores.needles,   cores.count, NULL,         rules,
                                  HAY_OVERLAPPING, HAY_AUTO,    b->spec->tier};
    part->engine = engine;
    return engine ? hay_engine_build(engine, &spec, b->arena) : HAY_ERR_MEMORY;
}

static hay_status build_part(const builder *b, group g, hay_part *part) {
    core_list cores = {0};
    const hay_status status = list_cores(b, g, &cores);
    if (status != HAY_OK) {
        return status;
    }
    hay_rules *rules = hay_arena_alloc(b->arena, 1, sizeof *rules);
    cores = (core_list){.needles = hay_arena_alloc(b->scratch, cores.count, sizeof(hay_needle)),
                        .cores = hay_arena_alloc(b->arena, cores.count, sizeof(hay_core))};
    if (!rules || !cores.needles || !cores.cores) {
        return HAY_ERR_MEMORY;
    }
    list_cores(b, g, &cores);
    part->cores = cores.cores;
    part->kind = g == GROUP_AT_START        ? HAY_PART_AT_START
                 : g == GROUP_AT_END        ? HAY_PART_AT_END
                 : g == GROUP_MASKED_AT_END ? HAY_PART_NEAR_END
                                            : HAY_PART_IN_WINDOW;
    hay_rules_relax(rules, b->list->rules, measure(b, part, &cores), g == GROUP_WORDS);
    return (g <= GROUP_AT_END ? add_anchored : add_engine)(b, part, cores, rules);
}

static hay_status build_parts(builder *b, hay_term_plan *plan) {
    uint64_t groups = 0;
    if (!(b->groups = hay_arena_alloc(b->scratch, b->list->count, 1))) {
        return HAY_ERR_MEMORY;
    }
    hay_rarity_guess(&b->rarity, b->list);
    for (size_t i = 0; i < b->list->count; i++) {
        b->groups[i] = (uint8_t)group_of(b, i);
        groups |= UINT64_C(1) << b->groups[i];
    }
    for (size_t byte = 0; byte < 256; byte++) {
        b->every_byte[byte] = (uint8_t)byte;
    }
    hay_part *parts = hay_arena_alloc(b->arena, hay_popcount(groups), sizeof *parts);
    hay_status status = parts ? HAY_OK : HAY_ERR_MEMORY;
    for (; groups && status == HAY_OK; groups &= groups - 1) {
        hay_part *part = &parts[plan->part_count++];
        status = build_part(b, (group)hay_lowest_bit(groups), part);
        plan->reach = hay_max(plan->reach, part->reach);
    }
    plan->parts = parts;
    return status;
}

/* The engine goes by the name of the last part's kernel, which is likely to take the most time. */
void hay_terms_bind(hay_engine *engine, const hay_tier *tier) {
    const hay_term_plan *plan = engine->plan;
    const char *name = "hay_terms";
    for (const hay_part *part = plan->parts; part < plan->parts + plan->part_count; part++) {
        if (part->engine) {
            hay_engine_bind(part->engine, tier);
            name = part->engine->kernel.name;
        }
    }
    engine->tier = tier;
    engine->kernel = tier ? (hay_named_kernel){hay_terms, name} : (hay_named_kernel){NULL, NULL};
    engine->shortcuts.find = tier && plan->has_one_anchor ? hay_terms_find_anchored : NULL;
}

hay_status hay_terms_build(hay_engine *engine, const hay_engine_spec *spec, const hay_term *terms,
                           hay_arena *arena) {
    hay_term_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    if (!plan ||
        !hay_term_list_build(&plan->openings.list, spec->needles, terms, spec->count, spec->rules,
                             arena) ||
        !hay_openings_build(&plan->openings, arena)) {
        return HAY_ERR_MEMORY;
    }
    hay_arena scratch = hay_arena_scratch(arena);
    builder b = {&plan->openings.list, spec, .arena = arena, .scratch = &scratch};
    const hay_status status = build_parts(&b, plan);
    hay_arena_free(scratch);
    if (status != HAY_OK) {
        return status;
    }
    uint32_t conditions = 0;
    for (size_t i = 0; i < spec->count; i++) {
        conditions |= b.list->terms[i].conditions;
    }
    const bool words = spec->rules->boundary != HAY_ANYWHERE;
    plan->mode = spec->mode;
    plan->openings.all_wait =
        spec->mode == HAY_OVERLAPPING && (words || conditions & HAY_TERM_AT_END);
    engine->plan = plan;
    engine->kind = HAY_ENGINE_TERMS;
    engine->openings = &plan->openings;
    engine->longest = plan->reach + HAY_LONGEST_CHAR;
    engine->context = words || conditions & HAY_TERM_PLACED ? HAY_LONGEST_CHAR : 0;
    engine->overlap = spec->mode == HAY_OVERLAPPING;
    const uint32_t others = conditions & ~(uint32_t)HAY_TERM_NO_WORDS;
    plan->has_one_anchor = !words && (others == HAY_TERM_AT_START || others == HAY_TERM_AT_END) &&
                           plan->part_count == 1 && hay_path_taken(HAY_PATH_ANCHORED_FIND, true);
    hay_terms_bind(engine, spec->tier);
    return HAY_OK;
}
