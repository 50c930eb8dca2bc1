/* A copy of a set's terms, and the tests of their conditions. A term is a needle that may have
 * conditions of its own: on its case, its neighbours, its place in the text, or with a mask. */
#ifndef HAY_RULES_TERM_LIST_H
#define HAY_RULES_TERM_LIST_H

#include "base/pattern.h"
#include "base/scan.h"
#include "rules/rules.h"

/* The conditions are the bits of hay_term_flag, and these two. */
enum { HAY_TERM_MASKED = 2 * HAY_TERM_AT_END, HAY_TERM_WINDOWED = 2 * HAY_TERM_MASKED };

enum {
    HAY_TERM_NO_WORDS = HAY_TERM_NO_WORD_START | HAY_TERM_NO_WORD_END,
    HAY_TERM_PLACED = HAY_TERM_AT_START | HAY_TERM_AT_END | HAY_TERM_WINDOWED
};

typedef struct {
    uint32_t offset; /* of its bytes in the pool. A masked term has a hay_pattern's two arrays. */
    uint32_t len;
    uint32_t conditions; /* both NO_WORD flags are set if the searcher has no boundary */
} hay_listed_term;

typedef struct {
    uint64_t min_start, max_end;
} hay_window;

typedef struct {
    const hay_listed_term *terms;
    const hay_window *windows; /* by term, or NULL if none has one */
    const uint8_t *pool;
    const hay_rules *rules;
    size_t count;
} hay_term_list;

/* Those of a term's conditions that make a difference under the rules. */
uint32_t hay_term_conditions(const hay_term *term, const hay_rules *rules);

/* Would folding case let the needle match other bytes? It may err towards true. */
bool hay_has_case(hay_needle needle, const hay_rules *rules);

/* Copies the needles. `terms` gives their conditions, and may be NULL. The list keeps a pointer to
 * the rules. False if memory runs out. */
bool hay_term_list_build(hay_term_list *list, const hay_needle *needles, const hay_term *terms,
                         size_t count, const hay_rules *rules, hay_arena *arena);

HAY_INLINE hay_pattern hay_masked_term(const hay_term_list *list, const hay_listed_term *term) {
    const uint8_t *bytes = list->pool + term->offset;
    return (hay_pattern){bytes, bytes + term->len, term->len, HAY_PATTERN_MASKED};
}

/* Does a masked term's byte stand for itself, in either case if the rules fold? */
HAY_INLINE bool hay_is_fixed(const hay_pattern *pattern, size_t i, const hay_rules *rules) {
    return pattern->ignored[i] == 0 ||
           (rules->fold && pattern->ignored[i] == HAY_CASE_BIT && hay_is_letter(pattern->bytes[i]));
}

/* Do the term's place and word test let it start at `start`, if it ends at `end` or later? */
HAY_INLINE bool hay_term_may_start(const hay_term_list *list, size_t index, const hay_scan *scan,
                                   size_t start, size_t end) {
    const uint32_t conditions = list->terms[index].conditions;
    if (conditions & HAY_TERM_WINDOWED && (scan->origin + start < list->windows[index].min_start ||
                                           scan->origin + end > list->windows[index].max_end)) {
        return false;
    }
    return (!(conditions & HAY_TERM_AT_START) || scan->origin + start == 0) &&
           (conditions & HAY_TERM_NO_WORD_START ||
            hay_may_start_at(list->rules, scan->text, scan->len, start));
}

/* Are the bytes in [start, end) an occurrence? Unless the term is masked, they must be known to
 * equal it under the rules. */
HAY_INLINE bool hay_term_passes(const hay_term_list *list, size_t index, const hay_scan *scan,
                                size_t start, size_t end) {
    const hay_listed_term *term = &list->terms[index];
    const uint8_t *found = scan->text + start;
    if (term->conditions & HAY_TERM_MASKED) {
        const hay_pattern pattern = hay_masked_term(list, term);
        if (hay_pattern_mismatch(&pattern, found, 0, pattern.len) < pattern.len) {
            return false;
        }
    } else if (term->conditions & HAY_TERM_MATCH_CASE &&
               (end - start != term->len ||
                memcmp(found, list->pool + term->offset, term->len) != 0)) {
        return false;
    }
    return hay_term_may_start(list, index, scan, start, end) &&
           (!(term->conditions & HAY_TERM_AT_END) || (end == scan->len && !scan->more)) &&
           (term->conditions & HAY_TERM_NO_WORD_END ||
            hay_may_end_at(list->rules, scan->text, scan->len, end));
}

#endif
