/* Searches a line or a packet for a set, where setting up the block loop would take as long as the
 * search. It has the same four steps, but no tuning, and few branches on the length. */
#ifndef HAY_SIMD_SET_SHORT_TMPL_H
#define HAY_SIMD_SET_SHORT_TMPL_H

#include "simd/needle/searcher_tmpl.h"
#include "simd/set/block_tmpl.h"

_Static_assert((size_t)HAY_PACKET_BYTES <= COPIED_BYTES &&
                   (size_t)HAY_LINE_BYTES <= HAY_TRIE_BATCH &&
                   (size_t)HAY_LINE_BYTES <= MOST_LISTED,
               "a packet must fit in a copy, and a line's candidates in a batch and a list");

/* The second stage reads no further than this from a hit, either way. */
enum { PREFIX_READS = HAY_LONGEST_HASHED + 2 };

/* A shorter text has no room for a vector of places, or for the second stage. */
enum { LEAST_IN_PLACE = (VEC_BYTES > PREFIX_READS ? VEC_BYTES : PREFIX_READS) + QWORD_BYTES };

static bool KERNEL(set_long)(const hay_set_plan *plan, hay_scan *scan);

/* The hits of the filter's first stage. */
typedef struct {
    const uint8_t *text;
    size_t from;       /* where that lies in the scan's */
    size_t decided;    /* how many of its first positions are no longer candidates */
    size_t first;      /* the place that bit 0 stands for */
    uint64_t occupied; /* a bit for each qword that may have a hit */
    uint64_t qwords[HAY_PACKET_BYTES / QWORD_BITS + GROUP_QWORDS];
} short_hits;

HAY_INLINE bool end_short_search(hay_scan *scan) {
    scan->pos = scan->len;
    scan->select.decided = 0;
    return true;
}

/* Lists the candidates of one qword's hits that pass the second stage. Hits that it cannot read,
 * near an end of the text, pass anyway. Returns the list's new length. */
HAY_INLINE size_t list_hits(const hay_set_plan *plan, const short_hits *hits, size_t len, size_t w,
                            uint32_t *restrict list, size_t count, prefix_shape shape,
                            bool copied) {
    const hay_key_filter *filter = &plan->keys;
    const bool backward = plan->verifier.trie.backward;
    const size_t shift = backward ? filter->distances.least : 0 - (size_t)filter->distances.least;
    const size_t first = backward ? PREFIX_READS : 0;
    const size_t readable = len - first - (backward ? QWORD_BYTES : PREFIX_READS) + 1;
    for (uint64_t bits = hits->qwords[w]; bits; bits &= bits - 1) {
        const size_t hit = hits->first + w * QWORD_BITS + hay_lowest_bit(bits);
        const bool reads = copied || hit - first < readable;
        const uint8_t *at = hits->text + hay_select(reads, hit, first);
        list[count] = (uint32_t)(hit + shift);
        count += (hit + shift - hits->decided < len - hits->decided) &
                 (!reads | has_any_prefix(filter, at, shape));
    }
    return count;
}

/* Verifies the hits. A find does so after each qword, as the first may well be a match. False means
 * stop. */
HAY_INLINE bool search_hits(const hay_set_plan *plan, hay_scan *scan, const short_hits *hits,
                            prefix_shape shape, bool copied) {
    const size_t from = hits->from;
    const size_t len = scan->len - from;
    const size_t enough = scan->room == 1 ? 1 : HAY_TRIE_BATCH - QWORD_BITS;
    uint32_t list[HAY_TRIE_BATCH];
    for (uint64_t left = hits->occupied; left;) {
        size_t count = 0;
        for (; left && count < enough; left &= left - 1) {
            count = list_hits(plan, hits, len, hay_lowest_bit(left), list, count, shape, copied);
        }
        if (count > 0 &&
            hay_select_among(&plan->verifier, scan, from, list, count) == HAY_SELECT_STOPPED) {
            return false;
        }
    }
    return true;
}

/* Is the quick filter likely to reject nearly all of a text? It is if it passes at most one of the
 * first `len` places of a sample, as in `set-lines sayings/all-emoji`. A sample in ASCII says
 * nothing about keys in ASCII: a line of `set-lines logs` starts with digits, and goes on with
 * words. */
HAY_INLINE bool suits_quick_filter(const hay_key_filter *filter, const uint8_t *sample,
                                   size_t len) {
#if VEC_SHUFFLES
    const hay_filter_pass *pass = filter->quick.passes;
    if (pass && !(pass->ascii && vec_is_ascii(vec_load(sample)))) {
        vec buckets = vec_splat(0xFF);
        for (size_t i = 0; i < pass->offsets; i++) {
            buckets =
                teddy_step(buckets, vec_table(&pass->bank->low[i]), vec_table(&pass->bank->high[i]),
                           vec_load(sample + i), true, false);
        }
        return hay_popcount(lanes_bits(vec_nonzero(buckets)) & hay_low_bits(len)) <= 1;
    }
#endif
    (void)filter, (void)sample, (void)len;
    return false;
}

static HAY_NOINLINE bool KERNEL(set_short_copied)(const hay_set_plan *plan, hay_scan *scan) {
    const hay_key_filter *filter = &plan->keys;
    const size_t len = scan->len - scan->pos;
    if (len < filter->shortest) {
        return end_short_search(scan);
    }
    /* A find may end long before this filter would. */
    if (len > HAY_LINE_BYTES && scan->room == 1) {
        return KERNEL(set_long)(plan, scan);
    }
    text_copy copy;
    short_hits hits;
    hits.text = copy_padded(&copy, scan->text + scan->pos, len);
    hits.from = scan->pos;
    hits.decided = hay_next_candidate(scan) - scan->pos;
    hits.first = 0;
    const size_t places = len - (plan->verifier.trie.backward ? 0 : filter->shortest - 1);
    hits.occupied = hay_low_bits((places + QWORD_BITS - 1) / QWORD_BITS);
    const bool quickly =
        len < LEAST_IN_PLACE && suits_quick_filter(filter, hits.text, hay_min(len, VEC_BYTES));
    mark_places(quickly ? &filter->quick : &filter->thorough, filter->ignored, hits.qwords,
                hits.text, places);
    return (shape_of(filter) == ONE_SHORT_PREFIX
                ? search_hits(plan, scan, &hits, ONE_SHORT_PREFIX, true)
                : search_hits(plan, scan, &hits, ANY_PREFIXES, true)) &&
           end_short_search(scan);
}

#if VEC_SHUFFLES
static HAY_NOINLINE bool KERNEL(set_short_hits)(const hay_set_plan *plan, hay_scan *scan,
                                                const short_hits *hits) {
    return shape_of(&plan->keys) == ONE_SHORT_PREFIX
               ? search_hits(plan, scan, hits, ONE_SHORT_PREFIX, false)
               : search_hits(plan, scan, hits, ANY_PREFIXES, false);
}

/* Teddy on a group of the `starts` places in a text. Vectors that would pass its end are moved
 * back. Returns a bit for each qword with hits; the others may be left unwritten. */
HAY_INLINE uint64_t mark_group(uint64_t *qwords, const hay_first_stage *stage, const uint8_t *text,
                               size_t starts, size_t base) {
    size_t at[GROUP_VECS];
    lanes rejected[GROUP_VECS];
    HAY_UNROLL
    for (size_t v = 0; v < GROUP_VECS; v++) {
        at[v] = hay_min(base + v * VEC_BYTES, starts - VEC_BYTES);
        rejected[v] = vec_equal(vec_splat(0), vec_splat(0));
    }
    const hay_filter_pass *pass = stage->passes;
    do {
        if (pass->kind == HAY_FILTER_NIBBLES) {
            teddy_group(rejected, pass, true, false, text, at);
        } else if (VEC_SHUFFLES_ASCII && pass->ascii) {
            teddy_group(rejected, pass, false, true, text, at);
        } else {
            teddy_group(rejected, pass, false, false, text, at);
        }
    } while (++pass < stage->passes + stage->pass_count);
    lanes all = rejected[0];
    HAY_UNROLL
    for (size_t v = 1; v < GROUP_VECS; v++) {
        all = lanes_and(all, rejected[v]);
    }
    if (lanes_bits(all) == hay_low_bits(VEC_BYTES)) {
        return 0;
    }
    uint64_t occupied = 0;
    HAY_UNROLL
    for (size_t w = 0; w < GROUP_QWORDS; w++) {
        uint64_t qword = 0;
        HAY_UNROLL
        for (size_t part = 0; part < VECS_PER_QWORD; part++) {
            const size_t v = w * VECS_PER_QWORD + part;
            const size_t moved = base + v * VEC_BYTES - at[v];
            const uint64_t bits = lanes_bits(rejected[v]) ^ hay_low_bits(VEC_BYTES);
            qword |= (bits >> moved % VEC_BYTES & (0 - (uint64_t)(moved < VEC_BYTES)))
                     << part * VEC_BYTES;
        }
        qwords[base / QWORD_BITS + w] = qword;
        occupied |= (uint64_t)(qword != 0) << w;
    }
    return occupied << base / QWORD_BITS;
}

/* Teddy on a text that is too short for mark_group. Most have no hit, and so need no copy. */
static HAY_NOINLINE bool KERNEL(set_tiny)(const hay_set_plan *plan, hay_scan *scan) {
    const hay_filter_pass *pass = plan->keys.thorough.passes;
    const size_t starts = scan->len - scan->pos - pass->offsets + 1;
    if (plan->keys.thorough.pass_count > 1 || starts - 1 >= VEC_BYTES) {
        return KERNEL(set_short_copied)(plan, scan);
    }
    vec buckets = vec_splat(0xFF);
    for (size_t i = 0; i < pass->offsets; i++) {
        const bool nibbles = pass->kind == HAY_FILTER_NIBBLES;
        buckets = teddy_step(buckets, vec_table(&pass->bank->low[i]),
                             vec_table(&pass->bank->high[nibbles ? i : 0]),
                             vec_load_partial(scan->text + scan->pos + i, starts), nibbles, false);
    }
    return lanes_bits(vec_nonzero(buckets)) & hay_low_bits(starts)
               ? KERNEL(set_short_copied)(plan, scan)
               : end_short_search(scan);
}

/* A stage of one group of Teddy needs no copy. */
HAY_INLINE void start_in_place(short_hits *hits, const hay_first_stage *stage,
                               const hay_scan *scan) {
    hay_path_ran(HAY_PATH_SET_SHORT_IN_PLACE);
    hits->text = scan->text + scan->pos;
    hits->from = scan->pos;
    hits->decided = hay_next_candidate(scan) - scan->pos;
    hits->first = stage->passes->behind;
}

static HAY_NOINLINE bool KERNEL(set_line)(const hay_set_plan *plan, hay_scan *scan) {
    const hay_first_stage *stage = &plan->keys.thorough;
    const size_t starts = scan->len - scan->pos - stage->passes->offsets + 1;
    short_hits hits;
    start_in_place(&hits, stage, scan);
    for (size_t base = 0; base < starts; base += GROUP_BYTES) {
        hits.occupied = mark_group(hits.qwords, stage, hits.text, starts, base);
        if (hits.occupied && !KERNEL(set_short_hits)(plan, scan, &hits)) {
            return false;
        }
    }
    return end_short_search(scan);
}

/* Returns how many hits there are. All but its last group goes through the long loop. */
HAY_INLINE size_t mark_packet(short_hits *hits, const hay_first_stage *stage,
                              const hay_scan *scan) {
    const size_t len = scan->len - scan->pos;
    const size_t most = hay_sub_sat(len, QWORD_BITS + 1) / QWORD_BITS * QWORD_BITS;
    start_in_place(hits, stage, scan);
    if (most > 0) {
        mark_places(stage, 0, hits->qwords, hits->text + hits->first, most);
    }
    hits->occupied =
        mark_group(hits->qwords, stage, hits->text, len - stage->passes->offsets + 1, most) |
        occupied_qwords(hits->qwords, most / QWORD_BITS);
    size_t count = 0;
    for (uint64_t left = hits->occupied; left; left &= left - 1) {
        count += hay_popcount(hits->qwords[hay_lowest_bit(left)]);
    }
    return count;
}

/* Searches a packet. The quick filter runs first, and its hits are kept if to verify them costs
 * less than to run the thorough filter. */
static HAY_NOINLINE bool KERNEL(set_packet)(const hay_set_plan *plan, hay_scan *scan) {
    const hay_key_filter *filter = &plan->keys;
    const size_t thorough_cycles = (scan->len - scan->pos) * filter->thorough.cycles / 1024;
    short_hits hits;
    for (bool quickly = filter->quick.pass_count > 0; quickly || filter->thorough.one_teddy;
         quickly = false) {
        const size_t count = mark_packet(&hits, quickly ? &filter->quick : &filter->thorough, scan);
        if (!quickly ||
            count * (LIST_CYCLES + PREFIX_CYCLES) <= FIRST_SET_SLACK + thorough_cycles) {
            return (count == 0 || KERNEL(set_short_hits)(plan, scan, &hits)) &&
                   end_short_search(scan);
        }
    }
    return KERNEL(set_short_copied)(plan, scan);
}
#endif

static HAY_NOINLINE bool KERNEL(set_short_needle)(const hay_set_plan *plan, hay_scan *scan) {
    const uint8_t *text = scan->text + scan->pos;
    const size_t len = scan->len - scan->pos;
    const hay_pattern *pattern = &plan->needle->pattern;
    hay_planned_finder *find = pattern->ignored    ? KERNEL(find_masked)
                               : pattern->len == 1 ? KERNEL(find_byte)
                                                   : KERNEL(find_exact);
    uint32_t list[HAY_LINE_BYTES];
    size_t count = 0;
    hay_match hit;
    for (size_t at = 0; find(plan->needle, text + at, len - at, &hit);
         at += (size_t)hit.start + 1) {
        list[count] = (uint32_t)(at + (plan->verifier.trie.backward ? hit.end - 1 : hit.start));
        count += scan->pos + list[count] >= hay_next_candidate(scan);
    }
    return (count == 0 || hay_select_among(&plan->verifier, scan, scan->pos, list, count) !=
                              HAY_SELECT_STOPPED) &&
           end_short_search(scan);
}

static HAY_NOINLINE bool KERNEL(set_short_words)(const hay_set_plan *plan, hay_scan *scan) {
    const size_t len = scan->len - scan->pos;
    text_copy copy;
    token_block b = {copy_padded(&copy, scan->text + scan->pos, len), scan->pos, len,
                     scan->select.decided, len};
    uint32_t list[HAY_LINE_BYTES + LIST_SLACK];
    hay_path_ran(HAY_PATH_WORDS);
    const size_t count = b.from < len ? list_words(plan, scan, &b, list, 0, false) : 0;
    return (count == 0 || hay_select_among(&plan->verifier, scan, scan->pos, list, count) !=
                              HAY_SELECT_STOPPED) &&
           end_short_search(scan);
}

/* Is this scan short enough, and its text complete? */
HAY_INLINE bool is_short_set_search(const hay_set_plan *plan, const hay_scan *scan) {
    return scan->len - scan->pos - 1 < plan->short_text && !scan->more && hay_select_is_idle(scan);
}

/* As a hay_kernel, for a short search. */
HAY_INLINE bool search_short_text(const hay_set_plan *plan, hay_scan *scan) {
    if (plan->needle) {
        return KERNEL(set_short_needle)(plan, scan);
    }
    if (plan->has_words_first) {
        return (may_filter_words(plan, scan) && !scan->rows ? KERNEL(set_short_words)
                                                            : KERNEL(set_long))(plan, scan);
    }
#if VEC_SHUFFLES
    const size_t len = scan->len - scan->pos;
    if (len >= LEAST_IN_PLACE && hay_path_wanted(HAY_PATH_SET_SHORT_IN_PLACE, true)) {
        /* A find whose match is likely to be early takes a packet as it would a line. */
        if (len > HAY_LINE_BYTES && (scan->room > 1 || plan->keys.match_odds * (double)len < 1)) {
            return KERNEL(set_packet)(plan, scan);
        }
        if (plan->keys.thorough.one_teddy) {
            return KERNEL(set_line)(plan, scan);
        }
        if (suits_quick_filter(&plan->keys, scan->text + scan->pos + (len - VEC_BYTES) / 2,
                               VEC_BYTES)) {
            return KERNEL(set_packet)(plan, scan);
        }
    } else if (plan->keys.thorough.one_teddy) {
        return KERNEL(set_tiny)(plan, scan);
    }
#endif
    return KERNEL(set_short_copied)(plan, scan);
}

#endif
