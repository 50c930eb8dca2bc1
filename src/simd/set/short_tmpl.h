/* Searches a short text for a set, as in a call for each line, where setting up the block loop
 * would take as long as the search. It has the same four steps, but no tuning and no budget. */
#ifndef HAY_SIMD_SET_SHORT_TMPL_H
#define HAY_SIMD_SET_SHORT_TMPL_H

#include "simd/needle/searcher_tmpl.h"
#include "simd/set/block_tmpl.h"

/* In a longer text a cheaper filter is worth a try, as in `set-lines noise`. */
enum { SHORT_SET_TEXT = HAY_TRIE_BATCH, SHORT_SET_WORDS = SHORT_SET_TEXT / WORD_BITS };

/* The second stage reads no further than this from a hit, either way. */
enum { PREFIX_READS = HAY_LONGEST_HASHED, LEAST_IN_PLACE = VEC_BYTES + HAY_MAX_WINDOW };

#if VEC_SHUFFLES
/* The bits of the places from `at` on, as a word whose base is `base`. */
HAY_INLINE uint64_t rebased(uint64_t bits, size_t at, size_t base) {
    const size_t up = hay_sub_sat(at, base);
    const size_t down = hay_sub_sat(base, at);
    return (bits << up % WORD_BITS >> down % WORD_BITS) & (0 - (uint64_t)((up | down) < WORD_BITS));
}

/* One pass of Teddy on a group of places, in the text itself. Vectors that would pass either end
 * are moved inwards, so that there is no branch on its length. */
HAY_INLINE bool teddy_in_place(uint64_t *words, const hay_filter_pass *pass, const uint8_t *text,
                               size_t len, size_t base) {
    size_t at[GROUP_VECS];
    lanes rejected[GROUP_VECS];
    HAY_UNROLL
    for (size_t v = 0; v < GROUP_VECS; v++) {
        at[v] = hay_min(hay_sub_sat(base + v * VEC_BYTES, pass->behind),
                        len - pass->window + 1 - VEC_BYTES);
    }
    if (pass->kind == HAY_FILTER_NIBBLES) {
        teddy_vectors(rejected, pass->bank, pass->window, true, false, text, at, GROUP_VECS);
    } else {
        teddy_vectors(rejected, pass->bank, pass->window, false, false, text, at, GROUP_VECS);
    }
    lanes all = rejected[0];
    HAY_UNROLL
    for (size_t v = 1; v < GROUP_VECS; v++) {
        all = lanes_and(all, rejected[v]);
    }
    if (lanes_bits(all) == hay_low_bits(VEC_BYTES)) {
        return false;
    }
    HAY_UNROLL
    for (size_t v = 0; v < GROUP_VECS; v++) {
        words[v / VECS_PER_WORD] |=
            rebased(lanes_bits(rejected[v]) ^ hay_low_bits(VEC_BYTES), at[v] + pass->behind,
                    base + v / VECS_PER_WORD * WORD_BITS);
    }
    return true;
}
#endif

/* Lists the hits that pass the second stage, as their candidates. Those that it cannot read, before
 * `first` or from `last` on, pass anyway. */
HAY_INLINE size_t list_short_hits(const hay_set_plan *plan, const uint64_t *words,
                                  const uint8_t *text, size_t len, size_t first, size_t last,
                                  uint32_t *list) {
    const hay_key_filter *filter = &plan->keys;
    const size_t distance = filter->distances.least;
    const size_t shift = plan->trie.backward ? distance : 0 - distance;
    size_t count = 0;
    for (size_t base = 0; base < len; base += WORD_BITS) {
        for (uint64_t bits = words[base / WORD_BITS]; bits; bits &= bits - 1) {
            const size_t hit = base + hay_lowest_bit(bits);
            const bool readable = hit - first < last - first;
            list[count] = (uint32_t)(hit + shift);
            count += (hit + shift < len) &
                     (!readable | has_any_prefix(filter, filter->prefix_count,
                                                 text + hay_select(readable, hit, first)));
        }
    }
    return count;
}

HAY_INLINE size_t list_in_place(const hay_set_plan *plan, const uint8_t *text, size_t len,
                                uint32_t *list) {
    uint64_t words[SHORT_SET_WORDS] = {0};
    bool any = false;
#if VEC_SHUFFLES
    const hay_first_stage *stage = &plan->keys.thorough;
    for (size_t base = 0; base < len; base += GROUP_BYTES) {
        for (size_t i = 0; i < stage->pass_count; i++) {
            any |= teddy_in_place(words + base / WORD_BITS, &stage->passes[i], text, len, base);
        }
    }
#endif
    const bool backward = plan->trie.backward;
    return any ? list_short_hits(plan, words, text, len, backward ? PREFIX_READS - 1 : 0,
                                 len - (backward ? WORD_BYTES : PREFIX_READS) + 1, list)
               : 0;
}

static HAY_NOINLINE size_t KERNEL(set_short_copied)(const hay_set_plan *plan, const uint8_t *text,
                                                    size_t len, uint32_t *list) {
    const hay_key_filter *filter = &plan->keys;
    const size_t places = plan->trie.backward ? len : len - filter->shortest + 1;
    uint64_t words[SHORT_SET_WORDS + 1];
    text_copy copy;
    const uint8_t *padded = copy_padded(&copy, text, len);
    words[(len - 1) / WORD_BITS] = 0;
    mark_places(&filter->thorough, filter->ignored, words, padded, places);
    return list_short_hits(plan, words, padded, len, 0, len, list);
}

HAY_INLINE size_t list_pieces(const hay_set_plan *plan, const uint8_t *text, size_t len,
                              uint32_t *list) {
    const hay_pattern *pattern = &plan->piece->pattern;
    hay_planned_finder *find = pattern->ignored    ? KERNEL(find_masked)
                               : pattern->len == 1 ? KERNEL(find_byte)
                                                   : KERNEL(find_exact);
    size_t count = 0;
    hay_match piece;
    for (size_t at = 0; find(plan->piece, text + at, len - at, &piece); at += piece.start + 1) {
        list[count++] = (uint32_t)(at + (plan->trie.backward ? piece.end - 1 : piece.start));
    }
    return count;
}

/* Should set_short take this scan? Its text must be complete, and have no stray. */
HAY_INLINE bool is_short_set_search(const hay_set_plan *plan, const hay_scan *scan) {
    const size_t len = scan->len - scan->pos;
    return plan->takes_lines && len - 1 < SHORT_SET_TEXT && !scan->more &&
           !(scan->known | scan->state) &&
           (!plan->strays ||
            KERNEL(class_find)(&plan->strays->leads, scan->text + scan->pos, len) == HAY_NOT_FOUND);
}

/* As a hay_kernel. */
static HAY_NOINLINE bool KERNEL(set_short)(const hay_set_plan *plan, hay_scan *scan) {
    const uint8_t *text = scan->text + scan->pos;
    const size_t len = scan->len - scan->pos;
    uint32_t list[SHORT_SET_TEXT + 1];
    size_t count = 0;
    if (plan->piece) {
        count = list_pieces(plan, text, len, list);
    } else if (VEC_SHUFFLES && plan->keys.thorough.only_teddy &&
               len >= hay_max(LEAST_IN_PLACE, 2 * PREFIX_READS) &&
               hay_path_taken(HAY_PATH_SET_SHORT_IN_PLACE, true)) {
        count = list_in_place(plan, text, len, list);
    } else if (len >= plan->keys.shortest) {
        count = KERNEL(set_short_copied)(plan, text, len, list);
    }
    if (count > 0 &&
        hay_trie_search(&plan->trie, scan, scan->pos, list, count) == HAY_TRIE_STOPPED) {
        return false;
    }
    scan->pos = scan->len;
    return true;
}

#endif
