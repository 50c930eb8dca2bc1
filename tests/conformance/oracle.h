/* The right answers, by brute force from their definitions. It shares no code with the library. */
#ifndef CONFORMANCE_ORACLE_H
#define CONFORMANCE_ORACLE_H

#include <hayrake.h>

typedef struct {
    const uint8_t *text;
    size_t len;
    const hay_needle *needles;
    size_t count;
    const uint8_t *mask; /* of the only needle, or NULL */
    bool fold;
    bool unicode_case;
    hay_boundary boundary;
    const char *word_chars, *non_word_chars; /* the caller's changes, or NULL */
    /* The needles' conditions, or NULL. Their bytes and lengths are unused. */
    const hay_term *terms;
    hay_loose loose;
} problem;

static inline bool is_loose_problem(const problem *p) {
    return p->loose.normalize || p->loose.ignore_accents || p->loose.ignore_spacing ||
           p->loose.translate_count > 0;
}

/* Has it terms, or an option that bytes alone cannot settle? */
static inline bool has_rules(const problem *p) {
    return p->unicode_case || p->boundary != HAY_ANYWHERE || p->terms || is_loose_problem(p);
}

static inline bool has_allowed_terms(const problem *p) {
    bool found = false;
    for (size_t i = 0; p->terms && i < p->count; i++) {
        found |= (p->terms[i].flags & HAY_TERM_ALLOW) != 0;
    }
    return found;
}

static inline bool is_utf8_problem(const problem *p) {
    return p->unicode_case || p->boundary >= HAY_WHOLE_WORDS_UTF8 || is_loose_problem(p);
}

typedef struct {
    hay_match *items;
    size_t count;
} match_list;

/* A hay_on_match that appends to the match_list at `list`. */
bool match_list_add(const hay_match *match, void *list);

/* Every occurrence, by start and then needle. `by_hash` takes windows for needles as unverified
 * Rabin-Karp does. */
match_list oracle_occurrences(const problem *p, bool by_hash);

/* What hay_searcher_each reports. */
match_list oracle_matches(const problem *p, const match_list *occurrences, hay_mode mode);

/* The occurrence that starts last, or NULL. */
const hay_match *oracle_last(const match_list *occurrences, hay_mode mode);

/* Once `seen` bytes of the text are in, could more bytes still displace this match of a leftmost
 * search that resumed at `from`? */
bool oracle_is_open(const problem *p, hay_mode mode, hay_match match, size_t from, size_t seen,
                    bool by_hash);

#endif
