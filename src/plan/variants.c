#include "plan/variants.h"

#include "rules/rules.h"

/* A set's filter ignores a bit if at least one variant in this many differs in it. */
enum { COMMON_DIFFERENCE = 5 };

/* One needle has a mask for each byte. It ignores any bit of a continuation byte, but only the
 * lowest of a lead byte, as more would let other scripts through. */
enum { ONE_NEEDLE_COVERS = 0xFF01 };

/* A character beyond ASCII that folds to one of the needles'. */
typedef struct {
    uint32_t folded;
    uint8_t pair[2];     /* its first bytes */
    uint32_t difference; /* the bits in which their bytes differ */
    /* The same, with all the later bytes merged into the second; all ones if the lengths differ. */
    uint32_t bits;
} variant;

/* Sets a bit for each character of the needles that may have a variant. */
static void mark_chars(uint64_t *bitmap, const hay_set_spec *spec) {
    for (const hay_needle *needle = spec->needles; needle < spec->needles + spec->count; needle++) {
        const uint8_t *bytes = needle->bytes;
        for (const char *letter = "ks"; *letter; letter++) {
            if (!hay_bit_test(bitmap, (uint8_t)*letter) && hay_has_letter(*needle, *letter)) {
                hay_bit_set(bitmap, (uint8_t)*letter);
            }
        }
        for (size_t at = hay_ascii_prefix(bytes, needle->len); at < needle->len;) {
            const hay_char c = hay_utf8_decode(bytes + at, needle->len - at);
            hay_bit_set(bitmap, c.code < hay_fold_end ? c.code : 0);
            at += c.len;
        }
    }
}

/* Returns how many variants the marked characters have. With `out` NULL, it only counts them. */
static size_t list_variants(const uint64_t *bitmap, variant *out) {
    size_t count = 0;
    for (uint32_t code = 0x7F; (code = hay_next_folding(code + 1)) < hay_fold_end;) {
        const uint32_t folded = hay_fold_char(code);
        if (out && hay_bit_test(bitmap, folded)) {
            const uint32_t bytes = hay_utf8_encode(code);
            const uint32_t difference = bytes ^ hay_utf8_encode(folded);
            const uint32_t bits =
                (difference & 0xFFFF) | ((difference >> 8 | difference >> 16) & 0xFF00);
            out[count] = (variant){folded,
                                   {(uint8_t)bytes, (uint8_t)(bytes >> 8)},
                                   difference,
                                   hay_utf8_len(code) == hay_utf8_len(folded) ? bits : UINT32_MAX};
        }
        count += hay_bit_test(bitmap, folded);
    }
    return count;
}

/* A set ignores the same bits in all its characters. */
static uint32_t bits_to_ignore(const variant *variants, size_t count) {
    uint32_t ignored = 0;
    for (uint32_t bit = 1; bit <= 0xFFFF; bit *= 2) {
        size_t same_len = 0;
        size_t differing = 0;
        for (const variant *v = variants; v < variants + count; v++) {
            same_len += v->bits != UINT32_MAX;
            differing += v->bits != UINT32_MAX && v->bits & bit;
        }
        ignored |= differing && COMMON_DIFFERENCE * differing >= same_len ? bit : 0;
    }
    return ignored;
}

static void fill_mask(uint8_t *mask, hay_needle folded, const variant *variants, size_t count) {
    for (size_t at = 0; at < folded.len;) {
        const hay_char c = hay_utf8_decode((const uint8_t *)folded.bytes + at, folded.len - at);
        uint32_t ignored = 0;
        for (const variant *v = variants; v < variants + count; v++) {
            ignored |= v->folded == c.code && !(v->bits & ~(uint32_t)ONE_NEEDLE_COVERS)
                           ? v->difference
                           : 0;
        }
        for (size_t i = 0; i < c.len; i++) {
            mask[at++] = (uint8_t) ~(ignored >> 8 * i);
        }
    }
}

bool hay_variants_cover(hay_set_spec *spec, uint8_t *mask, const hay_strays **out, hay_arena *arena,
                        hay_arena *scratch) {
    uint64_t *bitmap = hay_arena_alloc(scratch, hay_fold_end / WORD_BITS, sizeof *bitmap);
    if (!bitmap) {
        return false;
    }
    mark_chars(bitmap, spec);
    const size_t count = list_variants(bitmap, NULL);
    variant *variants = hay_arena_alloc(scratch, count, sizeof *variants);
    hay_set_key *keys = hay_arena_alloc(scratch, count, sizeof *keys);
    if (!variants || !keys) {
        return false;
    }
    list_variants(bitmap, variants);
    const uint32_t covered = mask ? ONE_NEEDLE_COVERS : bits_to_ignore(variants, count);
    if (mask) {
        fill_mask(mask, *spec->needles, variants, count);
    } else {
        spec->folding.lead_bits = (uint8_t)covered;
        spec->folding.continuation_bits = (uint8_t)(covered >> 8);
    }
    size_t missed = 0;
    for (const variant *v = variants; v < variants + count; v++) {
        keys[missed] = (hay_set_key){v->pair, .len = sizeof v->pair};
        missed += (v->bits & ~covered) != 0;
    }
    hay_strays *strays = missed > 0 ? hay_arena_alloc(arena, 1, sizeof *strays) : NULL;
    if (!strays) {
        return missed == 0;
    }
    for (size_t i = 0; i < missed; i++) {
        strays->leads.has[*keys[i].bytes] = true;
    }
    hay_byte_class_compile(&strays->leads, spec->shuffle_entries);
    *out = strays;
    return hay_pair_filter_build(&strays->pairs, keys, missed, spec->shuffle_entries, arena);
}
