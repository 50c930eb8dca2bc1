/* Searches for a set of single bytes, with a byte class as the filter. Every hit is a match, and
 * the byte itself says of which needle, so no trie is needed. */
#ifndef HAY_SIMD_SET_BYTE_SET_TMPL_H
#define HAY_SIMD_SET_BYTE_SET_TMPL_H

#include "plan/set_plan.h"
#include "simd/blocks_tmpl.h"
#include "simd/count_tmpl.h"

HAY_INLINE size_t mark_class(hay_class_form form, const hay_byte_class *bytes, const text_block *b,
                             sparse_bitmap *map) {
    vec_filter f;
    filter_on_class(&f, bytes, form);
    return mark_block(&f, *b, map);
}

/* As mark_block. A set's filter on rare bytes uses it too. */
static HAY_NOINLINE size_t KERNEL(class_mark)(const hay_byte_class *bytes, const text_block *b,
                                              sparse_bitmap *map) {
    if (bytes->count == 1) { /* a third faster in `lists script/russian-2` */
        vec_filter f;
        filter_on_byte(&f, bytes->few[0]);
        return mark_block(&f, *b, map);
    }
    return WITH_FORM(bytes, mark_class, bytes, b, map);
}

/* The same for a class that this ISA's vectors cannot test. */
HAY_INLINE size_t mark_by_table(const hay_byte_class *bytes, const text_block *b,
                                sparse_bitmap *map) {
    bitmap_size size = {0};
    size_t at = 0;
    while (at < b->starts && size.population < b->enough && size.count < MOST_QWORDS) {
        const size_t end = hay_min(at + QWORD_BITS, b->starts);
        uint64_t bits = 0;
        for (size_t i = end; i-- > at;) {
            bits = 2 * bits + bytes->has[b->text[i]];
        }
        add_qword(map, &size, bits, at);
        at = end;
    }
    finish_bitmap(map, size);
    return at;
}

HAY_INLINE bool needs_table(const hay_byte_class *bytes) {
    return !VEC_SHUFFLES && bytes->form == HAY_CLASS_SCALAR;
}

HAY_INLINE size_t count_class(hay_class_form form, const hay_byte_class *bytes, const uint8_t *text,
                              size_t len) {
    vec_filter f;
    filter_on_class(&f, bytes, form);
    return count_hits(&f, text, len);
}

typedef struct {
    const uint32_t *offsets;
    const uint8_t *text;
    size_t base;
    const uint32_t *needle_of;
} class_hits;

HAY_CALLBACK hay_match class_match(const void *batch, size_t i) {
    const class_hits *hits = batch;
    const size_t at = hits->base + hits->offsets[i];
    return (hay_match){at, at + 1, hits->needle_of[hits->text[at]]};
}

typedef struct HAY_MAY_ALIAS {
    prefilter prefilter;
} byte_set_tuning;

HAY_ASSERT_FITS(byte_set_tuning, hay_tuning);

/* As a hay_kernel. */
static HAY_NOINLINE bool KERNEL(set_bytes)(const hay_byte_set *set, hay_scan *scan) {
    const hay_byte_class *bytes = &set->bytes;
    if (scan->pos < scan->len && hay_scan_only_counts(scan) && !needs_table(bytes)) {
        scan->count +=
            WITH_FORM(bytes, count_class, bytes, scan->text + scan->pos, scan->len - scan->pos);
        scan->pos = scan->len;
    }
    prefilter *p = &((byte_set_tuning *)(void *)&scan->tuning)->prefilter;
    if (!scan->tuned) {
        start_prefilter(p, 1);
        scan->tuned = true;
    }
    bool go_on = true;
    while (go_on && scan->pos < scan->len) {
        sparse_bitmap map;
        position_list list;
        const text_block b = block_of(scan, scan->len, p);
        const size_t done = needs_table(bytes) ? mark_by_table(bytes, &b, &map)
                                               : KERNEL(class_mark)(bytes, &b, &map);
        size_t count = map.size.population;
        KERNEL(list_bits)(list, &map);
        const class_hits hits = {list, scan->text, scan->pos, set->needle_of};
        go_on = hay_scan_report_batch(scan, &hits, &count, class_match);
        scan->pos += go_on ? done : list[count - 1] + 1;
    }
    return go_on;
}

HAY_INLINE size_t find_class(hay_class_form form, const hay_byte_class *bytes, const uint8_t *text,
                             size_t len, direction way) {
    vec_filter f;
    filter_on_class(&f, bytes, form);
    return scan_for_byte(&f, text, len, way);
}

HAY_INLINE size_t find_by_table(const hay_byte_class *bytes, const uint8_t *text, size_t len,
                                direction way) {
    for (size_t done = 0; done < len; done++) {
        if (bytes->has[text[next_starts(len, done, 1, way)]]) {
            return next_starts(len, done, 1, way);
        }
    }
    return HAY_NOT_FOUND;
}

HAY_INLINE size_t find_in_class(const hay_byte_class *bytes, const uint8_t *text, size_t len,
                                direction way) {
    return needs_table(bytes) ? find_by_table(bytes, text, len, way)
                              : WITH_FORM(bytes, find_class, bytes, text, len, way);
}

HAY_INLINE bool find_in_byte_set(const hay_set_plan *plan, const uint8_t *text, size_t len,
                                 hay_match *out, direction way) {
    hay_path_ran(HAY_PATH_BYTE_SET);
    const size_t at = find_in_class(&plan->byte_set->bytes, text, len, way);
    if (at != HAY_NOT_FOUND && out) {
        *out = (hay_match){at, (uint64_t)at + 1, plan->byte_set->needle_of[text[at]]};
    }
    return at != HAY_NOT_FOUND;
}

static bool KERNEL(find_in_byte_set)(const void *plan, const uint8_t *text, size_t len,
                                     hay_match *out) {
    return find_in_byte_set(plan, text, len, out, FORWARD);
}

static bool KERNEL(rfind_in_byte_set)(const void *plan, const uint8_t *text, size_t len,
                                      hay_match *out) {
    return find_in_byte_set(plan, text, len, out, BACKWARD);
}

#endif
