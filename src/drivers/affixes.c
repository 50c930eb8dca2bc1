#include "drivers/zones.h"

/* The Bloom filter has 32 bits for each term, which gives few false positives. */
enum { LOG2_BITS_PER_TERM = 5, LOG2_LEAST_AFFIX_BITS = 12 };

enum { LONGEST_KEY = 2 * QWORD_BYTES, LONGEST_WORD_KEY = QWORD_BITS - 1 };

/* The Bloom filter's bit for the key of `count` bytes at the near end of `len`. Only the key's own
 * ends are hashed. Sets *high if any byte of those is not ASCII. */
HAY_INLINE size_t bit_of(const hay_affix_plan *plan, const uint8_t *bytes, size_t len, size_t count,
                         bool *high) {
    bytes += plan->set->verifier.trie.backward ? len - count : 0;
    const uint64_t first =
        count >= QWORD_BYTES ? qword_load(bytes) : qword_load_partial(bytes, count);
    const uint64_t last = count >= QWORD_BYTES ? qword_load(bytes + count - QWORD_BYTES) : 0;
    *high |= ((first | last) & qword_splat(0x80)) != 0;
    return (size_t)(((first | plan->ignored) * HAY_MIX_A +
                     ((last | plan->ignored) + count) * HAY_MIX_B) >>
                    plan->shift);
}

const hay_affix_plan *hay_affix_plan_build(const hay_set_plan *set, const hay_set_source *source,
                                           hay_mode mode, const hay_engine *whole,
                                           hay_arena *arena) {
    const size_t log2_bits =
        hay_max(hay_log2_ceil(source->count) + LOG2_BITS_PER_TERM, LOG2_LEAST_AFFIX_BITS);
    hay_affix_plan *plan = hay_arena_alloc(arena, 1, sizeof *plan);
    uint64_t *bits = hay_arena_alloc(arena, ((size_t)1 << log2_bits) / QWORD_BITS, sizeof *bits);
    if (!plan || !bits) {
        return NULL;
    }
    plan->set = set;
    plan->whole = whole;
    plan->takes_one = mode != HAY_OVERLAPPING;
    plan->bits = bits;
    plan->ignored = hay_case_bits(source->matching->ascii_case);
    plan->shift = (unsigned)(QWORD_BITS - log2_bits);
    plan->is_plain = hay_popcount(source->terms->list.conditions) == 1 && !set->verifier.words;
    const hay_boundary boundary = source->matching->boundary;
    const bool are_words =
        (boundary == HAY_WHOLE_WORDS_ASCII || boundary == HAY_WHOLE_WORDS_UTF8) &&
        !(source->terms->list.conditions & HAY_TERM_NO_WORDS);
    plan->len = are_words ? LONGEST_WORD_KEY : LONGEST_KEY;
    for (size_t i = 0; !are_words && i < source->count; i++) {
        plan->len = hay_min(plan->len, source->needles[i].len);
    }
    for (const hay_needle *n = source->needles; n < source->needles + source->count; n++) {
        const size_t count = hay_min(n->len, plan->len);
        plan->word_lengths |= (uint64_t)(count < plan->len) << count;
        hay_bit_set(bits, bit_of(plan, n->bytes, n->len, count, &(bool){false}));
    }
    return plan;
}

/* Reports only the first suffix that passes its tests, which is the one that starts first. */
static bool report_first(const hay_verifier *verifier, hay_scan *scan) {
    const hay_candidate c = {verifier, scan, scan->len - 1, true};
    const uint32_t found =
        hay_is_worth_a_walk(&c) ? hay_first_passing(&c, hay_verify(&c, (hay_walk){0}).output) : 0;
    const hay_record *record = hay_record_at(&c, found);
    hay_select_advance(verifier, scan, scan->len);
    return !found || hay_scan_report(scan, scan->len, record->len, record->needle);
}

bool hay_affixes(const void *affix_plan, hay_scan *scan) {
    const hay_affix_plan *plan = affix_plan;
    const hay_verifier *verifier = &plan->set->verifier;
    hay_path_ran(HAY_PATH_AFFIXES);
    hay_select_status status = hay_select_resume(verifier, scan);
    if (status == HAY_SELECT_DONE && hay_next_candidate(scan) < scan->len) {
        const bool backward = verifier->trie.backward;
        const size_t at = backward ? scan->len - 1 : scan->pos;
        if (backward && !scan->more && plan->takes_one) {
            status = report_first(verifier, scan) ? HAY_SELECT_DONE : HAY_SELECT_STOPPED;
        } else if (backward ? !scan->more : scan->origin + at == 0) {
            status = hay_select_among(verifier, scan, at, NULL, 1);
        }
        if (status == HAY_SELECT_DONE) { /* a stream's last byte may yet be the text's */
            hay_select_advance(verifier, scan, scan->len - (backward && scan->more));
        }
    }
    return status != HAY_SELECT_STOPPED;
}

static HAY_NOINLINE bool find_by_walk(const hay_affix_plan *plan, const uint8_t *text, size_t len,
                                      hay_match *out) {
    const hay_verifier *verifier = &plan->set->verifier;
    const hay_trie *trie = &verifier->trie;
    const size_t walked = hay_min(len, trie->depth);
    const bool may_fold =
        verifier->matching->folds &&
        hay_ascii_prefix(text + (trie->backward ? len - walked : 0), walked) < walked;
    if (out || !plan->is_plain || verifier->automaton || may_fold) {
        return hay_engine_find_by_scan(plan->whole, text, len, out);
    }
    return (trie->backward ? hay_trie_walk(trie, (hay_walk){0}, text + len - 1, len, true)
                           : hay_trie_walk(trie, (hay_walk){0}, text, len, false))
        .output;
}

/* Has the filter the key of some word that the text starts with, or for suffixes ends with? Sets
 * *high as bit_of does. */
HAY_INLINE bool has_word_key(const hay_affix_plan *plan, const uint8_t *text, size_t len,
                             bool *high) {
    const hay_verifier *verifier = &plan->set->verifier;
    const bool backward = verifier->trie.backward;
    const size_t seen = hay_min(len, plan->len);
    uint64_t borders = (uint64_t)1 << seen;
    uint8_t any = 0;
    for (size_t count = 0; count < seen; count++) {
        const uint8_t byte = text[backward ? len - 1 - count : count];
        borders |= (uint64_t)!verifier->matching->word_bytes[byte] << count;
        any |= byte;
    }
    *high |= any >= 0x80;
    bool found = false;
    for (borders &= plan->word_lengths; borders; borders &= borders - 1) {
        found |= hay_bit_test(plan->bits, bit_of(plan, text, len, hay_lowest_bit(borders), high));
    }
    return found;
}

/* Under Unicode's case, the filter can tell only about ASCII. */
bool hay_affixes_find(const void *zones_plan, const uint8_t *text, size_t len, hay_match *out) {
    const hay_affix_plan *plan = ((const hay_zones_plan *)zones_plan)->affixes;
    const bool folds = plan->set->verifier.matching->folds;
    const bool are_words = plan->len == LONGEST_WORD_KEY;
    bool high = !are_words && len < plan->len && len > 0; /* it may fold to more bytes */
    const bool has_key =
        (are_words && has_word_key(plan, text, len, &high)) ||
        (len >= plan->len && hay_bit_test(plan->bits, bit_of(plan, text, len, plan->len, &high)));
    return (has_key || (high & folds)) && find_by_walk(plan, text, len, out);
}
