/* An engine is a named way to answer queries: one of Hayrake's, or a peer's. An adapter is the code
 * that calls the library, and several engines may share one. */
#ifndef BENCH_ENGINES_H
#define BENCH_ENGINES_H

#include "query.h"

typedef struct {
    double ns;
    size_t peak_bytes; /* the most that the resident memory grew by; 0 if unknown */
    bool cached;       /* measured in an earlier run, which saved what it built */
} build_cost;

typedef struct {
    void *compiled;
    const char *kernel;
    size_t memory;
    build_cost cost; /* left at zero, unless the adapter measures its own build */
    /* It has no leftmost mode, so its answer is compared with that of HAY_OVERLAPPING. */
    bool lists_overlaps;
    /* Its rules for words or case differ slightly from Hayrake's. So a different answer is not an
     * error, and only keeps it out of the ratios. */
    bool approximate;
    bool unfit; /* it gives the right answer, by a method that nobody would choose for this query */
} prepared;

/* An engine that tries an alternation's branches one by one is unfit for more than these. */
enum { MOST_BRANCHES_IN_TURN = 100 };

typedef struct engine engine;

typedef struct {
    /* Does all that can be done before the text is seen. False if it cannot serve the query. */
    bool (*prepare)(const engine *self, const query *q, prepared *out);
    answer (*run)(void *compiled, const query *q);
    void (*release)(void *compiled); /* may be NULL */
} adapter;

typedef enum {
    ROLE_HAYRAKE,  /* Hayrake as it is meant to be used */
    ROLE_TEXTBOOK, /* a reference algorithm */
    ROLE_PEER,     /* another library */
    ROLE_CONTROL   /* related work that shows a limit or a cost; never the fastest peer */
} engine_role;

struct engine {
    const char *name;
    engine_role role;
    const adapter *adapter; /* NULL for a peer that is missing */
    /* Turns a query into the one that this engine runs. False if there is none. May be NULL. */
    bool (*rewrite)(query *q);
    hay_algorithm algorithm;
    bool obeys_isa;      /* it runs on `isa`; any other engine picks its own */
    bool answer_differs; /* by design, so it is not checked */
    /* Only an engine with the flag gets a query with rules, with loose matching, with terms, or
     * with OP_REPLACE. */
    bool takes_rules, takes_loose, takes_terms, replaces;
    hay_isa isa;
};

/* The engine as it runs on an ISA. Its name is NULL if there is no such engine. */
engine engine_named(const char *name, hay_isa isa);

/* As is_listed, but "hayrake" in the list also stands for "auto". */
bool engine_is_listed(const char *list, const char *name);

/* Prints a line on each, for --help. */
void list_engines(void);

extern const adapter searcher_adapter, cursor_adapter, single_cursor_adapter, one_shot_adapter,
    row_by_row_adapter, uncompiled_adapter, one_by_one_adapter, division_adapter,
    constant_modulus_adapter, memmem_adapter, strstr_adapter, glibc_memchr_adapter,
    bare_read_adapter;

/* The address of a peer that was not fetched is NULL. */
#define IF_FETCHED __attribute__((weak))
extern const adapter stringzilla_base_adapter IF_FETCHED;
extern const adapter stringzilla_avx2_adapter IF_FETCHED;
extern const adapter stringzilla_avx512_adapter IF_FETCHED;
extern const adapter memchr_adapter IF_FETCHED;
extern const adapter memchr_one_shot_adapter IF_FETCHED;
extern const adapter memchr_new_adapter IF_FETCHED;
extern const adapter memchr_new_one_shot_adapter IF_FETCHED;
extern const adapter hyperscan_adapter IF_FETCHED;
extern const adapter aho_corasick_adapter IF_FETCHED;
extern const adapter teddy_adapter IF_FETCHED;
extern const adapter daachorse_adapter IF_FETCHED;
extern const adapter daachorse_chars_adapter IF_FETCHED;
extern const adapter regex_adapter IF_FETCHED;
extern const adapter icu_adapter IF_FETCHED;
extern const adapter pcre2_adapter IF_FETCHED;
extern const adapter pcre2_b_adapter IF_FETCHED;

#endif
