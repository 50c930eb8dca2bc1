#include "drivers/folded.h"

#include "unicode/fold.h"

/* A prefilter seeks at most so many bytes of the needle. */
enum { LONGEST_PART = 32 };

/* A run of characters whose variants all have one length needs no search for lead bytes. From the
 * first of these lengths on it is the second prefilter (`typed awkward/old-print`), and from the
 * other on the only one (`unicode case/english/1-rare`). */
enum { SHORTEST_RUN = 2, SUFFICIENT_RUN = 5 };

/* How a character's variants differ from it. */
typedef struct {
    uint32_t bits;        /* in which those of the same length do, with the first byte lowest */
    uint8_t first, last;  /* the same for the first and the last byte of all of them */
    uint64_t other_leads; /* a bit for the low six of each lead byte of those of another length */
} differences;

static differences differences_of(hay_char c, const hay_folded_needles *all) {
    const uint32_t folded = hay_fold_char(c.code); /* an ASCII letter may be a capital */
    const uint32_t own = hay_utf8_encode(folded);
    const uint8_t case_bit = c.len == 1 ? HAY_CASE_BIT : 0;
    differences d = {.first = case_bit, .last = case_bit};
    for (const hay_variant *v = all->variants; v < all->variants + all->variant_count; v++) {
        if (v->folded != folded) {
            continue;
        }
        const uint32_t bytes = hay_utf8_encode(v->code);
        const size_t len = hay_utf8_len(v->code);
        d.bits |= len == c.len ? bytes ^ own : 0;
        d.first |= (uint8_t)(bytes ^ own);
        d.last |= (uint8_t)(bytes >> 8 * (len - 1) ^ own >> 8 * (c.len - 1));
        d.other_leads |= (uint64_t)(len != c.len) << bytes % 64;
    }
    return d;
}

static hay_engine *engine_for_leads(uint64_t leads, hay_engine_spec spec, hay_arena *arena) {
    uint8_t bytes[64];
    hay_needle needles[64];
    for (spec.count = 0; leads; leads &= leads - 1, spec.count++) {
        bytes[spec.count] = (uint8_t)(0xC0 | hay_lowest_bit(leads));
        needles[spec.count] = (hay_needle){&bytes[spec.count], 1};
    }
    spec.needles = needles;
    return hay_engine_new(&spec, arena);
}

static hay_engine *engine_for_part(const uint8_t *bytes, const uint8_t *mask, size_t len,
                                   hay_engine_spec spec, hay_arena *arena) {
    spec.needles = &(hay_needle){bytes, len};
    spec.mask = mask;
    return hay_engine_new(&spec, arena);
}

static bool add_prefilters(hay_folded_plan *plan, const hay_folded_needles *folded,
                           const hay_engine_spec *spec, hay_arena *arena) {
    const hay_needle needle = *folded->needles;
    const uint8_t *bytes = needle.bytes;
    uint8_t mask[LONGEST_PART + HAY_LONGEST_CHAR];
    uint64_t leads = 0;
    size_t len = 0;
    size_t run_start = 0; /* of the longest run */
    size_t run_end = 0;
    for (size_t start = 0; len < hay_min(needle.len, LONGEST_PART);) {
        const hay_char c = hay_utf8_decode(bytes + len, needle.len - len);
        const differences d = differences_of(c, folded);
        hay_store_little(mask + len, ~d.bits, c.len);
        len += c.len;
        leads |= d.other_leads;
        start = d.other_leads ? len : start;
        if (len - start > run_end - run_start) {
            run_start = start;
            run_end = len;
        }
    }
    hay_fold_prefilter *next = plan->prefilters;
    if (leads && run_end - run_start < SUFFICIENT_RUN) {
        *next = (hay_fold_prefilter){engine_for_part(bytes, mask, len, *spec, arena),
                                     engine_for_leads(leads, *spec, arena)};
        if (!next->part || !next->leads || run_end - run_start < SHORTEST_RUN) {
            return next->part && next->leads;
        }
        next++;
    }
    /* The bytes on either side of the run are known too, but for the bits in which they may differ.
     */
    if (run_start > 0) {
        const uint8_t last = differences_of(hay_utf8_decode_last(bytes, run_start), folded).last;
        mask[--run_start] = (uint8_t)~last;
    }
    if (run_end < len) {
        const uint8_t first =
            differences_of(hay_utf8_decode(bytes + run_end, len - run_end), folded).first;
        mask[run_end++] = (uint8_t)~first;
    }
    next->part =
        engine_for_part(bytes + run_start, mask + run_start, run_end - run_start, *spec, arena);
    return next->part != NULL;
}

bool hay_folded_plan_build(hay_folded_plan *plan, const hay_folded_needles *folded,
                           const hay_engine_spec *spec, bool with_prefilter, hay_arena *arena) {
    plan->changes = folded->changes;
    plan->longest = folded->longest;
    plan->longest_match = folded->longest_match;
    plan->is_ascii =
        hay_ascii_prefix(folded->needles->bytes, folded->needles->len) == folded->needles->len;
    return !with_prefilter || add_prefilters(plan, folded, spec, arena);
}
