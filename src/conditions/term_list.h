/* A copy of a set's terms, and the tests of their conditions. A term is a needle that may have
 * conditions of its own: on its case, its neighbours, its place in the text, or with a mask. */
#ifndef HAY_CONDITIONS_TERM_LIST_H
#define HAY_CONDITIONS_TERM_LIST_H

#include "base/pattern.h"
#include "conditions/words.h"
#include "fold/segment.h"

/* The conditions are these two, and the bits of hay_term_flag but HAY_TERM_ALLOW, which is no test.
 */
enum { HAY_TERM_MASKED = 2 * HAY_TERM_ALLOW, HAY_TERM_BOUNDED = 2 * HAY_TERM_MASKED };

/* A placed term can occur only in a part of the text. */
enum {
    HAY_TERM_NO_WORDS = HAY_TERM_NO_WORD_START | HAY_TERM_NO_WORD_END,
    HAY_TERM_PLACED = HAY_TERM_AT_START | HAY_TERM_AT_END | HAY_TERM_BOUNDED
};

typedef struct {
    uint32_t offset; /* of its bytes in the pool. A masked term has a hay_pattern's two arrays. */
    uint32_t len;
    uint32_t conditions;
} hay_listed_term;

typedef struct {
    uint64_t min_start, max_end;
} hay_bounds;

typedef struct {
    const hay_listed_term *terms;
    const hay_bounds *bounds; /* by term, or NULL if none has any */
    const uint8_t *pool;
    const hay_matching *matching;
    size_t count;
    uint32_t conditions; /* those of all the terms together */
} hay_term_list;

/* The term's conditions, less those that make no difference with these options. */
uint32_t hay_term_conditions(const hay_term *term, const hay_matching *matching);

/* Copies the needles into a zeroed list. `terms` gives their conditions, and may be NULL. The list
 * keeps a pointer to `matching`. False if memory runs out. */
bool hay_term_list_build(hay_term_list *list, const hay_needle *needles, const hay_term *terms,
                         size_t count, const hay_matching *matching, hay_arena *arena);

HAY_INLINE hay_pattern hay_masked_term(const hay_term_list *list, const hay_listed_term *term) {
    const uint8_t *bytes = list->pool + term->offset;
    return (hay_pattern){bytes, bytes + term->len, term->len, HAY_PATTERN_MASKED};
}

/* Does a masked term's byte stand for itself, in either case if case is ignored? */
HAY_INLINE bool hay_is_fixed(const hay_pattern *pattern, size_t i, const hay_matching *matching) {
    return pattern->ignored[i] == 0 ||
           (matching->ascii_case && pattern->ignored[i] == HAY_CASE_BIT &&
            hay_is_letter(pattern->bytes[i]));
}

/* Is the term's start, or else its end, put to the word test? */
HAY_INLINE bool hay_term_has_word_test(const hay_term_list *list, size_t index, bool is_start) {
    return list->matching->boundary != HAY_ANYWHERE &&
           !(list->terms[index].conditions &
             (is_start ? HAY_TERM_NO_WORD_START : HAY_TERM_NO_WORD_END));
}

/* Do the term's place and word test let it start at `start`, if it ends at `end` or later? */
bool hay_term_may_start(const hay_term_list *list, size_t index, const hay_text *text, size_t start,
                        size_t end);

/* Are the bytes in [start, end) an occurrence? Unless the term is masked, they must be known to
 * equal it but for their case. */
bool hay_term_passes(const hay_term_list *list, size_t index, const hay_text *text, size_t start,
                     size_t end);

#endif
