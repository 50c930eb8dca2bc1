#include "plan/variants.h"

#include "rules/rules.h"

/* A set ignores a bit if the variants that differ in it are at least one in this many. */
enum { COMMON_DIFFERENCE = 5 };

/* Of a letter in the needles that is not ASCII, or of one that has such a variant. */
typedef struct {
    uint32_t folded;
    uint8_t bytes[HAY_LONGEST_CHAR];
    size_t len;
    uint32_t difference; /* the bits in which their bytes differ; all, if their lengths do */
} variant;

typedef struct {
    variant *all;
    size_t count;
} variant_list;

/* Sets a bit for each folded character of the needles. */
static void mark_chars(uint64_t *bitmap, const hay_set_spec *spec) {
    for (const hay_needle *needle = spec->needles; needle < spec->needles + spec->count; needle++) {
        const uint8_t *bytes = needle->bytes;
        for (size_t at = 0; at < needle->len;) {
            const hay_char c = hay_utf8_decode(bytes + at, needle->len - at);
            const uint32_t code = c.len == 1 ? hay_fold(bytes[at], true) : c.code;
            if (code < hay_fold_end && !hay_bit_test(bitmap, code)) {
                hay_bit_set(bitmap, code);
            }
            at += c.len;
        }
    }
}

/* Returns how many variants the marked characters have. With `out` NULL, it only counts them. */
static size_t list_variants(const uint64_t *bitmap, variant *out) {
    size_t count = 0;
    for (uint32_t code = 0x7F; (code = hay_next_folding(code + 1)) < hay_fold_end;) {
        const uint32_t folded = hay_fold_char(code);
        if (!hay_bit_test(bitmap, folded)) {
            continue;
        }
        if (out) {
            const uint32_t bytes = hay_utf8_encode(code);
            const size_t len = hay_utf8_len(code);
            out[count] = (variant){folded,
                                   {(uint8_t)bytes, (uint8_t)(bytes >> 8), (uint8_t)(bytes >> 16),
                                    (uint8_t)(bytes >> 24)},
                                   len,
                                   len == hay_utf8_len(folded) ? bytes ^ hay_utf8_encode(folded)
                                                               : UINT32_MAX};
        }
        count++;
    }
    return count;
}

/* False if memory runs out. */
static bool find_variants(variant_list *variants, const hay_set_spec *spec, hay_arena *scratch) {
    uint64_t *bitmap = hay_arena_alloc(scratch, hay_fold_end / WORD_BITS, sizeof *bitmap);
    if (!bitmap) {
        return false;
    }
    mark_chars(bitmap, spec);
    variants->count = list_variants(bitmap, NULL);
    variants->all = hay_arena_alloc(scratch, variants->count, sizeof *variants->all);
    return variants->all && list_variants(bitmap, variants->all) == variants->count;
}

static bool has_same_len(const variant *v) {
    return v->difference != UINT32_MAX;
}

/* The bits in which a variant of the same length differs: in its lead byte, and, eight bits higher,
 * in any of the others. */
static unsigned differing_bits(const variant *v) {
    return (v->difference & 0xFFFF) | ((v->difference >> 8 | v->difference >> 16) & 0xFF00);
}

/* Is a variant found by a filter that ignores those bits? */
static bool is_covered(const variant *v, unsigned covered) {
    return has_same_len(v) && !(differing_bits(v) & ~covered);
}

/* One needle has a mask for each byte. It ignores any bit of a continuation byte, but only the
 * lowest of a lead byte, as more would let other scripts through. Other variants become strays. */
enum { ONE_NEEDLE_COVERS = 0xFF01 };

/* A set ignores the same bits in all its characters. They are given as by differing_bits. */
static unsigned bits_to_ignore(variant_list variants) {
    unsigned ignored = 0;
    for (unsigned bit = 1; bit <= 0xFFFF; bit *= 2) {
        size_t same_len = 0;
        size_t differing = 0;
        for (const variant *v = variants.all; v < variants.all + variants.count; v++) {
            same_len += has_same_len(v);
            differing += has_same_len(v) && differing_bits(v) & bit;
        }
        ignored |= differing && COMMON_DIFFERENCE * differing >= same_len ? bit : 0;
    }
    return ignored;
}

static void fill_mask(uint8_t *mask, hay_needle folded, variant_list variants) {
    for (size_t at = 0; at < folded.len;) {
        const hay_char c = hay_utf8_decode((const uint8_t *)folded.bytes + at, folded.len - at);
        uint32_t ignored = 0;
        for (const variant *v = variants.all; v < variants.all + variants.count; v++) {
            ignored |= v->folded == c.code && is_covered(v, ONE_NEEDLE_COVERS) ? v->difference : 0;
        }
        for (size_t i = 0; i < c.len; i++) {
            mask[at++] = (uint8_t) ~(ignored >> 8 * i);
        }
    }
}

static bool add_strays(const hay_strays **out, variant_list variants, unsigned covered,
                       size_t shuffle_entries, hay_arena *arena, hay_arena *scratch) {
    hay_set_key *keys = hay_arena_alloc(scratch, variants.count, sizeof *keys);
    size_t count = 0;
    for (const variant *v = variants.all; keys && v < variants.all + variants.count; v++) {
        keys[count] = (hay_set_key){v->bytes, .len = 2};
        count += !is_covered(v, covered);
    }
    hay_strays *strays = count > 0 ? hay_arena_alloc(arena, 1, sizeof *strays) : NULL;
    if (!strays) {
        return keys && count == 0;
    }
    for (size_t i = 0; i < count; i++) {
        strays->leads.has[keys[i].bytes[0]] = true;
    }
    hay_byte_class_compile(&strays->leads, shuffle_entries);
    *out = strays;
    return hay_pair_filter_build(&strays->pairs, keys, count, shuffle_entries, arena);
}

bool hay_variants_cover(hay_set_spec *spec, uint8_t *mask, const hay_strays **strays,
                        hay_arena *arena) {
    hay_arena scratch = hay_arena_scratch(arena);
    variant_list variants;
    bool built = find_variants(&variants, spec, &scratch);
    if (built) {
        const unsigned covered = mask ? ONE_NEEDLE_COVERS : bits_to_ignore(variants);
        if (mask) {
            fill_mask(mask, *spec->needles, variants);
        } else {
            spec->folding.lead_bits = (uint8_t)covered;
            spec->folding.continuation_bits = (uint8_t)(covered >> 8);
        }
        built = add_strays(strays, variants, covered, spec->shuffle_entries, arena, &scratch);
    }
    hay_arena_free(scratch);
    return built;
}
