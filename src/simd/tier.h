/* A tier is the table of one ISA's kernels, through which the rest of the library calls them. The
 * files in isa/ compile them over each vector layer. */
#ifndef HAY_SIMD_TIER_H
#define HAY_SIMD_TIER_H

#include "fold/segment.h"
#include "plan/key_filter.h"
#include "plan/needle_plan.h"

/* As hay_find and hay_rfind. */
typedef size_t hay_oneshot_finder(const uint8_t *text, size_t len, const uint8_t *needle,
                                  size_t needle_len);

/* As hay_searcher_find and hay_searcher_rfind, with a plan of the kernel's own type. */
typedef bool hay_planned_finder(const void *plan, const uint8_t *text, size_t len, hay_match *out);

/* As hay_searcher_each and hay_searcher_count, likewise. */
typedef bool hay_planned_lister(const void *plan, const uint8_t *text, size_t len,
                                hay_on_match on_match, void *context, bool overlap);
typedef uint64_t hay_planned_counter(const void *plan, const uint8_t *text, size_t len,
                                     bool overlap);

/* Operations that are quicker without a scan in memory. Each may be NULL. */
typedef struct {
    hay_planned_finder *find, *rfind;
    hay_planned_lister *each;
    hay_planned_counter *count;
} hay_shortcuts;

typedef struct {
    hay_kernel *run;
    const char *name; /* its symbol */
} hay_named_kernel;

#define HAY_NAMED(kernel) \
    { kernel, HAY_SYMBOL_OF(kernel) }
#define HAY_SYMBOL_OF(kernel) #kernel

/* The part of a tier that the one-shot calls need. */
typedef struct {
    hay_oneshot_finder *find, *rfind;
    hay_named_kernel anchored; /* its plan is a hay_needle_plan */
} hay_needle_tier;

typedef struct {
    const hay_needle_tier *needle;
    /* For a hay_needle_plan: of one exact byte, of more, or with bits to ignore. */
    hay_shortcuts byte, exact, masked;
    hay_shortcuts byte_set;             /* for a hay_set_plan that has one */
    hay_named_kernel naive, first_byte; /* their plan is a hay_pattern */
    hay_named_kernel set;               /* a hay_set_plan */
    /* These two are in fold_tmpl.h. */
    void (*fold)(hay_segment *segment, size_t span);
    size_t (*ascii_prefix)(const uint8_t *text, size_t len);
    /* Are `count` integers, at least one, in order and not negative? They are int64_t if `wide`,
     * and else int32_t. */
    bool (*rises)(const void *integers, bool wide, size_t count);
    size_t shuffle_entries; /* how many its byte shuffle looks up; 0 if it has none */
} hay_tier;

extern const hay_needle_tier hay_needle_tier_portable, hay_needle_tier_sse2, hay_needle_tier_avx2,
    hay_needle_tier_avx512, hay_needle_tier_neon;
extern const hay_tier hay_tier_portable, hay_tier_sse2, hay_tier_avx2, hay_tier_avx512,
    hay_tier_neon;

#endif
