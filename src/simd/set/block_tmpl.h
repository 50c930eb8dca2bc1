/* Filters one block of the text for a set, on rare bytes or on keys, and verifies what passes. It
 * also sees how the filter fares, and pauses one that the text defeats. */
#ifndef HAY_SIMD_SET_BLOCK_TMPL_H
#define HAY_SIMD_SET_BLOCK_TMPL_H

#include "simd/class_tmpl.h"
#include "simd/set/candidates_tmpl.h"
#include "simd/set/key_filter_tmpl.h"

/* A scan starts with a short block, as it may end at its first match, and lets blocks grow. A
 * filter also looks a few hundred bytes past a block, and all that has to fit in one bitmap. */
enum {
    FIRST_SET_BLOCK = 320,
    MOST_KEY_BLOCK = HAY_THRESHOLD(MOST_WORDS * WORD_BITS - 512),
    MOST_RARE_BLOCK = HAY_THRESHOLD(128 * 1024)
};

/* What the rare bytes cost in cycles: for a hit, and for a candidate. They are paused
 * once that is RARE_OVERRUN more than the keys would have cost. */
enum { RARE_HIT_CYCLES = 14, RARE_WALK_CYCLES = 8, RARE_OVERRUN = 256 };

/* Where more than one place in so many is a hit, the trie is quicker alone. */
enum { CROWDED = 3 };

enum { RARE_PAUSE = HAY_THRESHOLD(64 * 1024), FILTER_PAUSE = HAY_THRESHOLD(16 * 1024) };

/* The filter on keys reads past the places that it tests. So the end of a text, if it is no longer
 * than this, is filtered in a copy. It is more than the widest range of distances and a word. */
enum { COPIED_BYTES = 384 };

/* The places at which a filter has to look for a block's candidates. */
typedef struct {
    size_t begin, end;
} places;

HAY_INLINE places places_for(const set_block *block, hay_distances distances, size_t shortest) {
    const hay_scan *scan = block->scan;
    if (block->plan->trie.backward) {
        return (places){hay_max(hay_sub_sat(block->begin, distances.most), scan->pos),
                        hay_sub_sat(block->end, distances.least)};
    }
    return (places){block->begin + distances.least,
                    hay_min(block->end + distances.most, hay_scan_starts(scan, shortest))};
}

/* The filter has stopped at `done`, so the block ends with the last candidate that this settles. */
HAY_INLINE void cut_block(set_block *block, hay_distances distances, size_t done) {
    block->end = block->plan->trie.backward ? done + distances.least : done - distances.most;
}

/* Copies 1 to COPIED_BYTES bytes, and zeros after them, with few branches on how many they are. */
HAY_INLINE void copy_padded(uint8_t *copy, const uint8_t *text, size_t len) {
    HAY_UNROLL
    for (size_t i = 0; i < HAY_PADDING; i += VEC_BYTES) {
        vec_store(copy + len + i, vec_splat(0));
    }
    if (len < VEC_BYTES || (VEC_MASKS_LOADS && len == VEC_BYTES)) {
        vec_store(copy, vec_load_partial(text, len));
        return;
    }
    for (size_t done = 0; done < len; done += GROUP_BYTES) {
        HAY_UNROLL
        for (size_t i = 0; i < GROUP_BYTES; i += VEC_BYTES) {
            const size_t at = hay_min(done + i, len - VEC_BYTES);
            vec_store(copy + at, vec_load(text + at));
        }
    }
}

static HAY_NOINLINE set_status KERNEL(set_key_hits)(set_block *block, const sparse_bitmap *map,
                                                    const uint8_t *text, size_t first) {
    const hay_key_filter *filter = &block->plan->keys;
    const bool backward = block->plan->trie.backward;
    position_list hits;
    KERNEL(list_bits)(hits, map);
    const size_t count = KERNEL(set_prefixes)(filter, text, hits, map->size.population);
    if (filter->distance_count == 0) {
        const size_t distance = filter->distances.least;
        return walk_listed(block, backward ? first + distance : first - distance, hits, count);
    }
    size_t ranges = 0;
    for (size_t i = 0; i < count; i++) {
        ranges =
            insert_range(hits, ranges, hits[i], distances_at(filter, text + hits[i]), backward);
    }
    return ranges ? KERNEL(set_walk_ranges)(block, first, hits, ranges) : SET_GO_ON;
}

HAY_INLINE set_status filter_on_keys(set_block *block, sparse_bitmap *map) {
    const hay_key_filter *filter = &block->plan->keys;
    hay_scan *scan = block->scan;
    const places at = places_for(block, filter->distances, filter->shortest);
    if (at.begin >= at.end) {
        return SET_GO_ON;
    }
    uint8_t copy[COPIED_BYTES + HAY_PADDING + VEC_BYTES];
    const uint8_t *text = scan->text + at.begin;
    const size_t rest = scan->len - at.begin;
    size_t count = at.end - at.begin;
    if (!scan->padded && count + HAY_PADDING > rest) {
        if (rest <= COPIED_BYTES) {
            copy_padded(copy, text, rest);
            text = copy;
        } else {
            count = hay_min(count, (rest - HAY_FILTER_READS) / WORD_BITS * WORD_BITS);
        }
    }
    count = mark_keys(filter, map, text, count, MOST_LISTED);
    if (HAY_UNLIKELY(at.begin + count < at.end)) {
        cut_block(block, filter->distances, at.begin + count);
    }
    if (map->size.count == 0) {
        return SET_GO_ON;
    }
    if (map->size.population > (count + WORD_BITS) / CROWDED) {
        hay_backoff_fail(&scan->tuning.set.filter, FILTER_PAUSE);
    } else if (count > FIRST_SET_BLOCK) {
        scan->tuning.set.filter.failures = 0;
    }
    return KERNEL(set_key_hits)(block, map, text, at.begin);
}

HAY_INLINE size_t mark_rare(hay_class_form form, const hay_byte_class *bytes, sparse_bitmap *map,
                            const uint8_t *text, size_t len, bool prefetch) {
    const class_test test = test_for_class(bytes, form);
    return class_mark(&test, map, text, len, MOST_LISTED, MOST_ASKED, prefetch);
}

static HAY_NOINLINE set_status KERNEL(set_rare)(set_block *block, sparse_bitmap *map) {
    const hay_set_plan *plan = block->plan;
    const hay_rare_bytes *rare = plan->rare;
    hay_set_tuning *tuning = &block->scan->tuning.set;
    const places at = places_for(block, rare->all, 1);
    if (at.begin >= at.end) {
        return SET_GO_ON;
    }
    const uint8_t *text = block->scan->text + at.begin;
    const size_t count = WITH_FORM(&rare->bytes, mark_rare, &rare->bytes, map, text,
                                   at.end - at.begin, block->scan->len >= PREFETCHED_TEXT);
    if (at.begin + count < at.end) {
        cut_block(block, rare->all, at.begin + count);
    }
    const size_t saved = count * plan->rare_saving / 1024;
    size_t cycles = map->size.population * RARE_HIT_CYCLES;
    set_status status = SET_GO_ON;
    if (tuning->crowding + cycles > saved + RARE_OVERRUN) {
        block->end = block->begin; /* the keys will do this block, and do it sooner */
    } else if (map->size.count) {
        position_list hits;
        KERNEL(list_bits)(hits, map);
        for (size_t i = 0; i < map->size.population; i++) {
            insert_range(hits, i, hits[i], rare->of_byte[text[hits[i]]], plan->trie.backward);
        }
        status = KERNEL(set_walk_ranges)(block, at.begin, hits, map->size.population);
        cycles += block->walks * RARE_WALK_CYCLES;
    }
    tuning->crowding = hay_sub_sat(tuning->crowding + cycles, saved);
    if (tuning->crowding > RARE_OVERRUN) {
        tuning->crowding = 0;
        hay_backoff_fail(&tuning->rare, RARE_PAUSE);
    } else if (count >= RARE_PAUSE) {
        tuning->rare.failures = 0;
    }
    return status;
}

/* Decides the next block of candidates, with the cheapest filter that is not paused. */
HAY_INLINE set_status search_set_block(const hay_set_plan *plan, hay_scan *scan,
                                       bool on_rare_bytes) {
    hay_set_tuning *tuning = &scan->tuning.set;
    const size_t begin = next_candidate(scan);
    const size_t size = hay_min(tuning->block, on_rare_bytes ? MOST_RARE_BLOCK : MOST_KEY_BLOCK);
    const size_t reach = on_rare_bytes ? plan->rare->all.most + 1U : plan->keys.reach;
    const bool may_be_unsure = scan->more && !plan->trie.backward;
    set_block block = {plan, scan, begin, begin + hay_min(scan->len - begin, size),
                       .unsure = may_be_unsure ? hay_scan_starts(scan, reach) : SIZE_MAX};
    sparse_bitmap map;
    if (block.end > block.unsure) { /* the unsure ones are settled all together, or not at all */
        block.end = scan->len;
    }
    const set_status status =
        on_rare_bytes ? KERNEL(set_rare)(&block, &map) : filter_on_keys(&block, &map);
    if (status != SET_GO_ON) {
        return status;
    }
    if (block.end > begin) {
        hay_trie_advance(&plan->trie, scan, hay_min(block.end, block.unsure));
    }
    if (block.found_unsure) {
        return KERNEL(set_walk_all)(plan, scan, scan->len, HAY_TRIE_BATCH);
    }
    return block.end == scan->len ? SET_WAITING : SET_GO_ON;
}

#endif
