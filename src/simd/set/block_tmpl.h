/* Filters one block of the text for a set, and lists its candidates. The filters are:
 *
 *   rare bytes      a byte class, at the speed of the read;
 *   keys, quickly   one bank of Teddy, on the least predictable part of each needle;
 *   keys            as many banks or hashed grams as a text like the needles calls for;
 *   words           a hash of each word of the text, if the needles are whole words;
 *   one needle      that needle's own search, on its bytes next to the candidate.
 *
 * A whole block goes through one stage before the next, so each stage is a tight loop. */
#ifndef HAY_SIMD_SET_BLOCK_TMPL_H
#define HAY_SIMD_SET_BLOCK_TMPL_H

#include "simd/set/byte_set_tmpl.h"
#include "simd/set/choose_tmpl.h"
#include "simd/set/ranges_tmpl.h"
#include "simd/set/word_filter_tmpl.h"

/* A filter on keys also looks a few hundred bytes past a block, and all that has to fit in one
 * bitmap. */
enum { MOST_KEY_BLOCK = HAY_THRESHOLD(MOST_QWORDS * QWORD_BITS - 512) };

/* A text this long may not be in the nearer caches, so it is prefetched, as in `sets words/16`. */
enum { PREFETCHED_TEXT = 384 * 1024 };

/* Cycles to list a hit and to look up one of its prefixes; and to walk from a rare byte's hit,
 * which has no second stage. */
enum { LIST_CYCLES = 4, PREFIX_CYCLES = 3, RARE_HIT_CYCLES = 24 };

/* One needle's search lists this many occurrences at a time, which hides the cost of starting it in
 * `unicode words/english/1-common`. Into a small array it starts with fewer. */
enum { MOST_NEEDLE_HITS = HAY_THRESHOLD(64) };

typedef struct {
    hay_scan scan; /* only its tuning outlasts a block */
    size_t batch;
} needle_search;

#define FILTER_FAILED SIZE_MAX

typedef struct {
    const hay_set_plan *plan;
    hay_set_tuning *tuning;
    needle_search *needle;
    hay_set_filter filter;
    const hay_scan *scan;
    size_t begin, end; /* of its candidates. A filter that has found enough lowers the end. */
    size_t base;       /* the filter lists them as offsets from here; the sums wrap around */
    size_t hits;       /* the filter's, scaled so that MOST_LISTED fill a block */
} set_block;

/* The places at which a filter has to look for a block's candidates. */
typedef struct {
    size_t begin, end;
} place_range;

HAY_INLINE place_range places_for(const set_block *block, hay_distances distances,
                                  size_t shortest) {
    if (block->plan->verifier.trie.backward) {
        return (place_range){hay_max(hay_sub_sat(block->begin, distances.most), shortest - 1),
                             hay_sub_sat(block->end, distances.least)};
    }
    return (place_range){
        block->begin + distances.least,
        hay_min(block->end + distances.most, hay_sub_sat(block->scan->len + 1, shortest))};
}

/* The filter has done `count` of the places, so the block ends with the last candidate that this
 * settles. Its hits are offsets from the first place. */
HAY_INLINE void fit_block_to(set_block *block, hay_distances distances, place_range at,
                             size_t count) {
    const bool backward = block->plan->verifier.trie.backward;
    if (HAY_UNLIKELY(at.begin + count < at.end)) {
        block->end = at.begin + count + (backward ? distances.least : 0 - (size_t)distances.most);
    }
    block->base = distances.least < distances.most ? at.begin - RANGE_BIAS
                  : backward                       ? at.begin + distances.least
                                                   : at.begin - distances.least;
}

static HAY_NOINLINE size_t KERNEL(set_keys)(set_block *block, uint32_t *list) {
    const hay_key_filter *filter = &block->plan->keys;
    const hay_first_stage *stage =
        block->filter == HAY_ON_KEYS ? &filter->thorough : &filter->quick;
    block->end =
        hay_min(block->end, block->begin + hay_max(MOST_KEY_BLOCK, (size_t)2 * HAY_KEY_REGION));
    const place_range at = places_for(block, filter->distances, filter->shortest);
    if (at.begin >= at.end) {
        return 0;
    }
    text_copy copy;
    sparse_bitmap map;
    size_t places = at.end - at.begin;
    const uint8_t *text = readable_places(&copy, block->scan, filter->behind, at.begin, &places);
    prefetch_pages(text, block->scan->len >= PREFETCHED_TEXT ? places : 0);
    places = mark_keys(stage, filter->ignored, &map, text, places);
    fit_block_to(block, filter->distances, at, places);
    block->hits = map.size.population;
    const size_t cycles = block->hits * (LIST_CYCLES + filter->prefix_count * PREFIX_CYCLES);
    if (block->filter != HAY_ON_KEYS &&
        !judge_cheap_filter(block->plan, block->tuning, block->filter, cycles, places)) {
        return FILTER_FAILED;
    }
    if (block->hits == 0) {
        return 0;
    }
    KERNEL(list_bits)(list, &map);
    size_t count = KERNEL(set_prefixes)(filter, text, list, block->hits);
    if (block->filter == HAY_ON_KEYS) {
        const hay_word_filter *words = block->plan->words;
        judge_filter(block->plan, block->tuning, HAY_ON_KEYS,
                     cycles + places * stage->cycles / 1024 + (words ? count * RARE_HIT_CYCLES : 0),
                     words ? places * words->cycles / 1024 : (places - count) * FALSE_WALK_CYCLES);
    }
    if (filter->distance_count > 0) {
        const size_t hits = count;
        count = 0;
        for (size_t i = 0; i < hits; i++) {
            count = insert_range(list, count, list[i], distances_at(filter, text + list[i]),
                                 block->plan->verifier.trie.backward);
        }
    }
    return count;
}

/* Filters parts of the block until they give a good batch of walks. A key reaches up to 64 bytes
 * beyond its part, in the trie's direction. */
static HAY_NOINLINE size_t KERNEL(set_words)(set_block *block, uint32_t *list) {
    const hay_scan *scan = block->scan;
    const size_t after = block->plan->verifier.trie.backward ? 0 : QWORD_BITS;
    size_t at = block->base = block->begin;
    size_t count = 0;
    while (at < block->end && count < HAY_TRIE_BATCH * 3 / 4) {
        token_block b = {.first = hay_sub_sat(at, QWORD_BITS - after)};
        text_copy copy;
        b.len = hay_min(hay_min(block->end + after, scan->len) - b.first, MOST_TOKEN_BYTES);
        b.text = readable_places(&copy, scan, HAY_FILTER_READS, b.first, &b.len);
        b.from = at - b.first;
        b.end = hay_min(block->end - b.first, b.first + b.len < scan->len ? b.len - after : b.len);
        const size_t listed = list_words(block->plan, scan, &b, list, count, scan->rows);
        for (; count < listed; count++) {
            list[count] += (uint32_t)(b.first - block->base);
        }
        at = b.first + b.end;
    }
    block->end = at;
    return block->hits = count;
}

static HAY_NOINLINE size_t KERNEL(set_rare)(set_block *block, uint32_t *list) {
    const hay_rare_bytes *rare = block->plan->rare;
    const place_range at = places_for(block, rare->all, 1);
    if (at.begin >= at.end) {
        return 0;
    }
    const uint8_t *text = block->scan->text + at.begin;
    prefilter groups;
    sparse_bitmap map;
    start_prefilter(&groups, 1);
    const size_t places = KERNEL(class_mark)(
        &rare->bytes, &(text_block){text, at.end - at.begin, MOST_LISTED, &groups, NULL, NULL},
        &map);
    const size_t count = map.size.population;
    const bool ranged = rare->all.least < rare->all.most;
    fit_block_to(block, rare->all, at, places);
    if (!judge_cheap_filter(block->plan, block->tuning, HAY_ON_RARE_BYTES,
                            count * RARE_HIT_CYCLES * (ranged ? 2 : 1), places)) {
        return FILTER_FAILED;
    }
    if (count > 0) {
        KERNEL(list_bits)(list, &map);
    }
    for (size_t i = 0; ranged && i < count; i++) {
        insert_range(list, i, list[i], rare->of_byte[text[list[i]]],
                     block->plan->verifier.trie.backward);
    }
    return count;
}

static HAY_NOINLINE size_t KERNEL(set_needle)(set_block *block, uint32_t *list) {
    const hay_needle_plan *plan = block->plan->needle;
    const size_t rest = plan->pattern.len - 1;
    const size_t behind = block->plan->verifier.trie.backward ? rest : 0;
    const size_t batch = block->needle->batch;
    hay_scan *scan = &block->needle->scan;
    const bool tuned = scan->tuned;
    hay_match matches[MOST_NEEDLE_HITS];
    hay_scan_init(scan, block->scan->text, hay_min(block->end + rest - behind, block->scan->len),
                  true);
    hay_scan_to_array(scan, matches, batch);
    scan->tuned = tuned;
    scan->pos = hay_sub_sat(block->begin, behind);
    KERNEL(anchored)(plan, scan);

    const size_t count = batch - scan->room;
    block->base = block->begin;
    for (size_t i = 0; i < count; i++) {
        list[i] = (uint32_t)(matches[i].start + behind - block->begin);
    }
    block->end = count == batch ? block->begin + list[count - 1] + 1 : block->end;
    block->needle->batch = hay_min(2 * batch, MOST_NEEDLE_HITS);
    block->hits = count * (MOST_LISTED / MOST_NEEDLE_HITS);
    return count;
}

/* Lists a block's candidates, in rising order. Returns how many; or FILTER_FAILED, if the filter
 * passes too much and has given way to the next. */
HAY_INLINE size_t filter_block(set_block *block, uint32_t *list) {
    const hay_set_plan *plan = block->plan;
    if (plan->needle || block->filter == HAY_ON_WORDS) {
        return (plan->needle ? KERNEL(set_needle) : KERNEL(set_words))(block, list);
    }
    const bool on_rare_bytes = block->filter == HAY_ON_RARE_BYTES;
    const hay_distances distances = on_rare_bytes ? plan->rare->all : plan->keys.distances;
    size_t count = (on_rare_bytes ? KERNEL(set_rare) : KERNEL(set_keys))(block, list);
    if (distances.least < distances.most && count > 0 && count != FILTER_FAILED) {
        uint32_t end = (uint32_t)(block->end - block->base);
        count = KERNEL(set_ranges)(list, count, (uint32_t)(block->begin - block->base), &end);
        block->end = block->base + end;
        block->hits = hay_max(block->hits, count);
    }
    return count;
}

#endif
