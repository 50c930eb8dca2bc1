#include "plan/set_plan.h"

#include "plan/self_overlap.h"

/* Short needles, such as words, match often and are walked fastest in cells, so only long runs
 * become chains. For long needles, chains save most of the memory. */
enum { FEW_WORDS = 64, SHORTEST_CHAIN_IN_WORDS = 8, SHORTEST_CHAIN = 2 };

/* For fewer whole words than this, Teddy is the quicker filter in any text. */
enum { MANY_WHOLE_WORDS = 128 };

/* With its hits, the filter on keys is taken to cost this many times its first stage. Only in a
 * long text can a scan learn better. See `lists words/other/names/lines`. */
enum { KEYS_COST_FACTOR = 3 };

/* When each position matches with these odds, a find mostly ends before a filter would pay. */
#define DENSE_ODDS 0.03

/* A walk follows a deferred needle for three cells and one 8-byte compare, in which most fail. */
enum { DEFERRING_DEPTH = HAY_LONGEST_IN_SEGMENT < 11 ? HAY_LONGEST_IN_SEGMENT : 11 };

/* A set of one needle is filtered by the search for one needle, on at most so many of its bytes.
 * That search starts afresh in each block, which is cheap with so few. */
enum { LONGEST_FILTER_NEEDLE = 32 };

/* Can a table of bytes stand in for the trie? Not if one byte must be reported as two needles. */
static bool is_byte_set(const hay_trie *trie) {
    for (size_t byte = 0; trie->depth == 1 && byte < 256; byte++) {
        const uint32_t cell = hay_trie_child(trie, HAY_ROOT, (uint8_t)byte);
        if (hay_trie_record(trie->records, trie->outputs[cell])->next) {
            return false;
        }
    }
    return trie->depth <= 1;
}

static bool add_byte_set(hay_set_plan *plan, size_t shuffle_entries, hay_arena *arena) {
    const hay_trie *trie = &plan->verifier.trie;
    hay_byte_set *set = hay_arena_alloc(arena, 1, sizeof *set);
    if (!set) {
        return false;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        const uint32_t cell = hay_trie_child(trie, HAY_ROOT, (uint8_t)byte);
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

static bool add_needle_filter(hay_set_plan *plan, const hay_set_spec *spec, hay_arena *arena) {
    const hay_needle needle = *spec->needles;
    const size_t len = plan->filter_reach = hay_min(needle.len, LONGEST_FILTER_NEEDLE);
    hay_pattern pattern;
    return hay_pattern_init(&pattern,
                            (const uint8_t *)needle.bytes + (spec->backward ? needle.len - len : 0),
                            NULL, len, spec->fold, arena) &&
           (plan->needle = hay_needle_plan_compile(&pattern, true, arena));
}

static bool add_key_filters(hay_set_plan *plan, const hay_set_spec *spec, hay_arena *arena,
                            hay_arena *scratch) {
    if (!hay_key_filter_build(&plan->keys, spec, arena, scratch) ||
        !add_rare_bytes(plan, spec, arena)) {
        return false;
    }
    plan->filter_reach = hay_max(plan->keys.reach, plan->rare ? plan->rare->all.most + 1U : 0);
    plan->dense = hay_path_wanted(HAY_PATH_NEAR, plan->keys.match_odds >= DENSE_ODDS);
    return true;
}

static hay_set_spec spec_of(const hay_set_source *source) {
    return (hay_set_spec){source->needles,
                          source->count,
                          source->matching->ascii_case,
                          source->backward,
                          source->shuffle_entries,
                          source->matching->folds ? HAY_FOLDED_KEY_REGION : HAY_KEY_REGION};
}

/* Leaves the spec with the needles that are not empty and, if `record_of` is given, are in the
 * trie. Mostly all are, and then a large list is not copied. False if memory runs out. */
static bool drop_unsought(hay_set_spec *spec, const uint32_t *record_of, hay_arena *scratch) {
    size_t count = 0;
    while (record_of && count < spec->count && record_of[count]) {
        count++;
    }
    if (count == spec->count) {
        return true;
    }
    hay_needle *sought = hay_arena_alloc(scratch, spec->count, sizeof *sought);
    count = 0;
    for (size_t i = 0; sought && i < spec->count; i++) {
        sought[count] = spec->needles[i];
        count += record_of ? record_of[i] != 0 : spec->needles[i].len > 0;
    }
    spec->needles = sought;
    spec->count = count;
    return sought != NULL;
}

static bool add_word_filter(hay_set_plan *plan, const hay_set_source *source, hay_arena *arena,
                            hay_arena *scratch) {
    const hay_set_spec spec = spec_of(source);
    if (source->matching->boundary == HAY_ANYWHERE ||
        !hay_path_wanted(HAY_PATH_WORDS, spec.count >= MANY_WHOLE_WORDS)) {
        return true;
    }
    const bool built =
        hay_word_filter_build(&plan->words, &spec, source->matching, source->terms, arena, scratch);
    if (plan->words) {
        plan->filter_reach = hay_max(plan->filter_reach, plan->words->reach);
        plan->has_words_first = hay_path_wanted(
            HAY_PATH_WORDS, plan->words->cycles <= KEYS_COST_FACTOR * plan->keys.thorough.cycles);
    }
    return built;
}

static bool add_filters(hay_set_plan *plan, const hay_set_source *source, const uint32_t *record_of,
                        hay_arena *arena, hay_arena *scratch) {
    hay_set_spec spec = spec_of(source);
    if (!drop_unsought(&spec, record_of, scratch) ||
        (spec.count == 1 && !add_needle_filter(plan, &spec, arena)) ||
        (spec.count > 1 && !(add_key_filters(plan, &spec, arena, scratch) &&
                             add_word_filter(plan, source, arena, scratch)))) {
        return false;
    }
    plan->short_text = plan->has_words_first           ? HAY_LINE_BYTES
                       : plan->keys.distance_count > 0 ? 0
                       : plan->needle || plan->dense   ? HAY_LINE_BYTES
                                                       : HAY_PACKET_BYTES;
    return true;
}

static size_t shortest_chain_for(const hay_set_source *source) {
    size_t total = 0;
    for (size_t i = 0; i < source->count; i++) {
        total += source->needles[i].len;
    }
    if (total >= HAY_WORD_LIKE_LEN * source->count || source->is_walked_once) {
        return SHORTEST_CHAIN;
    }
    return source->count > FEW_WORDS ? SHORTEST_CHAIN_IN_WORDS : SHORTEST_CHAIN_IN_WORDS / 2;
}

/* Which needles the trie must defer to the automaton. NULL if memory runs out. */
static bool *choose_deferred(const hay_set_source *source, hay_arena *scratch) {
    const hay_set_spec spec = spec_of(source);
    bool *deferred = hay_arena_alloc(scratch, source->count, sizeof *deferred);
    if (!deferred || (source->count > 0 && !source->is_walked_once &&
                      !hay_mark_repetitive(deferred, &spec, scratch))) {
        return NULL;
    }
    const size_t longest_walk =
        hay_folds_only_case(source->matching) ? HAY_LONGEST_IN_SEGMENT : SIZE_MAX;
    for (size_t i = 0; i < source->count; i++) {
        deferred[i] = hay_path_wanted(HAY_PATH_AUTOMATON, deferred[i]) ||
                      source->needles[i].len > longest_walk;
    }
    return deferred;
}

static bool add_automaton(hay_verifier *verifier, const hay_set_source *source,
                          const bool *deferred, const uint32_t *record_of, hay_arena *arena,
                          hay_arena *scratch) {
    size_t count = 0;
    for (size_t i = 0; i < source->count; i++) {
        count += deferred[i] && record_of[i];
    }
    if (!hay_path_ran_if(HAY_PATH_AUTOMATON, count > 0)) {
        return true;
    }
    hay_needle *needles = hay_arena_alloc(scratch, count, sizeof *needles);
    uint32_t *records = hay_arena_alloc(scratch, count, sizeof *records);
    for (size_t i = 0, listed = 0; needles && records && i < source->count; i++) {
        if (deferred[i] && record_of[i]) {
            needles[listed] = source->needles[i];
            records[listed++] = record_of[i];
        }
    }
    const hay_matching *words = verifier->words;
    const bool with_pool = words && words->folds && !words->folding_affects_words;
    return needles && records &&
           (verifier->automaton =
                hay_automaton_build(needles, records, count, &verifier->trie, with_pool, arena));
}

static bool add_excused(hay_verifier *verifier, const hay_set_source *source,
                        const uint8_t *conditions, hay_arena *arena) {
    const unsigned flag = source->backward ? HAY_TERM_NO_WORD_END : HAY_TERM_NO_WORD_START;
    if (!verifier->terms || !(verifier->terms->list.conditions & flag)) {
        return true;
    }
    hay_excused *excused = hay_arena_alloc(arena, 1, sizeof *excused);
    for (size_t i = 0; excused && i < source->count; i++) {
        const hay_needle needle = source->needles[i];
        if (conditions[i] & flag) {
            const uint8_t *near =
                (const uint8_t *)needle.bytes + (source->backward ? needle.len - 1 : 0);
            const uint8_t first = verifier->trie.classes[*near];
            const uint8_t second = *hay_bytes_on(near, needle.len > 1, source->backward);
            const uint8_t bucket = (uint8_t)(1U << (needle.len > 1 ? 1 + first % 7 : 0));
            excused->buckets[0][first] |= bucket;
            excused->buckets[1][verifier->trie.classes[second]] |= bucket;
        }
    }
    for (size_t second = 0; excused && second < HAY_MOST_CLASSES; second++) {
        excused->buckets[1][second] |= 1; /* the bucket of the terms that have one byte */
    }
    verifier->excused = excused;
    return excused != NULL;
}

static bool add_verifier(hay_verifier *verifier, const hay_set_source *source, uint32_t *record_of,
                         hay_arena *arena, hay_arena *scratch) {
    const hay_term_list *list = source->terms ? &source->terms->list : NULL;
    uint8_t *conditions = hay_arena_alloc(scratch, list ? list->count : 0, 1);
    const bool *deferred = choose_deferred(source, scratch);
    if (!conditions || !deferred) {
        return false;
    }
    for (size_t i = 0; list && i < list->count; i++) {
        conditions[i] = (uint8_t)(source->needles[i].len > 0 ? list->terms[i].conditions : 0);
        verifier->terms = conditions[i] ? source->terms : verifier->terms;
    }
    verifier->matching = source->matching;
    verifier->words = source->matching->boundary != HAY_ANYWHERE ? source->matching : NULL;
    verifier->awaits_next = verifier->words || (list && list->conditions & HAY_TERM_AT_END &&
                                                (source->backward || verifier->terms));
    const bool has_units = source->matching->equivalence.normalize;
    verifier->has_flags = verifier->terms || (has_units && source->mode == HAY_LEFTMOST_FIRST);
    const hay_trie_options options = {source->mode,
                                      source->matching->ascii_case,
                                      source->backward,
                                      has_units,
                                      shortest_chain_for(source),
                                      verifier->words,
                                      list ? conditions : NULL,
                                      memchr(deferred, true, source->count) ? deferred : NULL,
                                      hay_path_wanted(HAY_PATH_AUTOMATON, false) ? 0
                                                                                 : DEFERRING_DEPTH};
    return hay_trie_build(&verifier->trie, source->needles, source->count, options, record_of,
                          arena) &&
           add_automaton(verifier, source, deferred, record_of, arena, scratch) &&
           add_excused(verifier, source, conditions, arena);
}

static bool build_plan(hay_set_plan *plan, const hay_set_source *source, hay_arena *arena,
                       hay_arena *scratch) {
    hay_verifier *verifier = &plan->verifier;
    uint32_t *record_of = hay_arena_alloc(scratch, source->count, sizeof *record_of);
    if (!record_of || !add_verifier(verifier, source, record_of, arena, scratch)) {
        return false;
    }
    /* A byte class has no tests, and keeps none of the text in which a masked term may start. */
    const bool may_be_class =
        hay_matches_bytes(source->matching) &&
        (!source->terms ||
         (source->terms->list.conditions == HAY_TERM_MASKED && !source->backward));
    if (source->count == 0 || (may_be_class && is_byte_set(&verifier->trie) &&
                               hay_path_wanted(HAY_PATH_BYTE_SET, true))) {
        return add_byte_set(plan, source->shuffle_entries, arena);
    }
    if (!source->is_walked_once && !add_filters(plan, source, record_of, arena, scratch)) {
        return false;
    }
    /* Where the automaton reads beyond a segment, only the filter needs its bytes. */
    const size_t deferred_len = verifier->automaton ? verifier->automaton->trie.depth : 0;
    verifier->history =
        hay_max(verifier->trie.depth, hay_folds_only_case(source->matching)
                                          ? hay_min(deferred_len, HAY_FOLDED_KEY_REGION)
                                          : deferred_len);
    if (plan->needle && plan->needle->pattern.len == verifier->trie.depth && !verifier->automaton &&
        !source->backward && !source->terms && hay_path_wanted(HAY_PATH_ONLY_NEEDLE, true)) {
        verifier->only_record = record_of[0]; /* any others are duplicates, or lose to it */
    }
    return true;
}

hay_set_plan *hay_set_plan_compile(const hay_set_source *source, hay_arena *arena) {
    hay_arena scratch = hay_arena_scratch(arena);
    hay_set_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    const bool built = plan && build_plan(plan, source, arena, &scratch);
    hay_arena_free(scratch);
    return built ? plan : NULL;
}

hay_set_plan *hay_set_plan_narrow(const hay_set_plan *plan, const hay_set_source *source,
                                  hay_arena *arena) {
    hay_arena scratch = hay_arena_scratch(arena);
    hay_set_plan *copy = hay_arena_alloc(arena, 1, sizeof *copy);
    const bool built = copy && add_filters(copy, source, NULL, arena, &scratch);
    if (built) {
        memcpy(&copy->verifier, &plan->verifier, sizeof copy->verifier);
    }
    hay_arena_free(scratch);
    return built ? copy : NULL;
}
