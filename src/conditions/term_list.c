#include "conditions/term_list.h"

#include "fold/holes.h"

/* Would ignoring case let the needle match other bytes? It may err towards true. */
static bool has_case(hay_needle needle, const hay_matching *matching) {
    const uint8_t *bytes = needle.bytes;
    for (size_t i = 0; matching->ascii_case && i < needle.len; i++) {
        if (hay_is_letter(bytes[i]) || matching->equivalence.is_loose ||
            (matching->folds && bytes[i] >= 0x80)) {
            return true;
        }
    }
    return false;
}

uint32_t hay_term_conditions(const hay_term *term, const hay_matching *matching) {
    uint32_t conditions = term->flags & ~(uint32_t)HAY_TERM_ALLOW;
    if (conditions & HAY_TERM_MATCH_CASE &&
        !has_case((hay_needle){term->bytes, term->len}, matching)) {
        conditions &= ~(uint32_t)HAY_TERM_MATCH_CASE;
    }
    if (matching->boundary == HAY_ANYWHERE) {
        conditions &= ~(uint32_t)HAY_TERM_NO_WORDS;
    }
    conditions |= hay_has_wildcards(term->mask, term->len) ? HAY_TERM_MASKED : 0;
    return conditions | (term->min_start || term->max_end ? HAY_TERM_BOUNDED : 0);
}

static bool add_bounds(hay_term_list *list, const hay_term *terms, hay_arena *arena) {
    hay_bounds *bounds = hay_arena_alloc(arena, list->count, sizeof *bounds);
    for (size_t i = 0; bounds && i < list->count; i++) {
        bounds[i] =
            (hay_bounds){terms[i].min_start, terms[i].max_end ? terms[i].max_end : UINT64_MAX};
    }
    list->bounds = bounds;
    return bounds != NULL;
}

bool hay_term_list_build(hay_term_list *list, const hay_needle *needles, const hay_term *terms,
                         size_t count, const hay_matching *matching, hay_arena *arena) {
    hay_listed_term *listed = hay_arena_alloc(arena, count, sizeof *listed);
    size_t total = 0;
    for (size_t i = 0; listed && i < count; i++) {
        const uint32_t conditions = terms ? hay_term_conditions(&terms[i], matching) : 0;
        listed[i] = (hay_listed_term){(uint32_t)total, (uint32_t)needles[i].len, conditions};
        total += needles[i].len * (conditions & HAY_TERM_MASKED ? 2 : 1);
        list->conditions |= conditions;
    }
    uint8_t *pool = listed ? hay_arena_alloc(arena, total, 1) : NULL;
    for (size_t i = 0; pool && i < count; i++) {
        if (terms && listed[i].conditions & HAY_TERM_MASKED) {
            hay_pattern_write(
                pool + listed[i].offset, needles[i].bytes, terms[i].mask, needles[i].len,
                matching->ascii_case && !(listed[i].conditions & HAY_TERM_MATCH_CASE));
        } else {
            memcpy(pool + listed[i].offset, needles[i].bytes, needles[i].len);
        }
    }
    list->terms = listed;
    list->pool = pool;
    list->matching = matching;
    list->count = count;
    return pool &&
           (!terms || !(list->conditions & HAY_TERM_BOUNDED) || add_bounds(list, terms, arena));
}

bool hay_term_may_start(const hay_term_list *list, size_t index, const hay_text *text, size_t start,
                        size_t end) {
    const uint32_t conditions = list->terms[index].conditions;
    if (conditions & HAY_TERM_BOUNDED &&
        (hay_uncut_offset(text->holes, text->origin + start) < list->bounds[index].min_start ||
         hay_uncut_offset(text->holes, text->origin + end) > list->bounds[index].max_end)) {
        return false;
    }
    return (!(conditions & HAY_TERM_AT_START) || text->origin + start == 0) &&
           (!hay_term_has_word_test(list, index, true) ||
            hay_is_word_border(list->matching, text->bytes, text->len, start, true));
}

static bool has_bytes(const hay_term_list *list, const hay_listed_term *term, const uint8_t *found,
                      size_t len) {
    if (term->conditions & HAY_TERM_MASKED) {
        const hay_pattern pattern = hay_masked_term(list, term);
        HAY_ASSERT(len == pattern.len);
        return hay_pattern_mismatch(&pattern, found, 0, len) == len;
    }
    const uint8_t *bytes = list->pool + term->offset;
    const hay_equivalence *how = &list->matching->equivalence;
    return !(term->conditions & HAY_TERM_MATCH_CASE) ||
           (len == term->len && memcmp(found, bytes, len) == 0) ||
           (how->is_loose && hay_fold_alike_with_case(how, (hay_needle){found, len},
                                                      (hay_needle){bytes, term->len}));
}

bool hay_term_passes(const hay_term_list *list, size_t index, const hay_text *text, size_t start,
                     size_t end) {
    HAY_ASSERT(index < list->count && start < end && end <= text->len);
    const hay_listed_term *term = &list->terms[index];
    const bool passes =
        (!(term->conditions & HAY_TERM_AT_END) || (end == text->len && !text->more)) &&
        has_bytes(list, term, text->bytes + start, end - start) &&
        hay_term_may_start(list, index, text, start, end) &&
        (!hay_term_has_word_test(list, index, false) ||
         hay_is_word_border(list->matching, text->bytes, text->len, end, false));
    return !hay_path_ran_if(HAY_PATH_TERM_REJECTED, !passes);
}
