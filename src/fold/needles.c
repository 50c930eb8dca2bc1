#include "fold/needles.h"

#include "base/ascii_case.h"

/* Unicode 18 has about 1,500. */
enum { MOST_VARIANTS = 2048 };

/* What the needles' characters have shown so far. Both arrays go by folded code point. */
typedef struct {
    uint8_t *growth; /* how many bytes longer the character's longest variant is */
    bool *is_used;
    size_t longest_match;
} alphabet;

static size_t note_char(alphabet *a, uint32_t folded) {
    if (folded >= hay_fold_end) {
        return 0;
    }
    a->is_used[folded] = true;
    return a->growth[folded];
}

/* Returns the folded needle's length, and writes it to `out` from its first byte beyond ASCII. */
static size_t fold_needle(alphabet *a, hay_needle needle, size_t ascii, uint8_t *out) {
    const uint8_t *bytes = needle.bytes;
    size_t growth = 0;
    for (size_t at = 0; at < ascii; at++) { /* only these two ASCII letters have variants */
        growth += (bytes[at] | HAY_CASE_BIT) == 'k' ? 2U : (bytes[at] | HAY_CASE_BIT) == 's';
    }
    a->is_used['k'] = a->is_used['k'] || hay_has_letter(bytes, ascii, 'k');
    a->is_used['s'] = a->is_used['s'] || hay_has_letter(bytes, ascii, 's');
    size_t len = ascii;
    for (size_t at = ascii; at < needle.len;) {
        const hay_char c = hay_utf8_decode(bytes + at, needle.len - at);
        const uint32_t folded = hay_fold_char(c.code);
        growth += note_char(a, folded);
        hay_store_little(out + len, hay_utf8_encode(folded), hay_utf8_len(folded));
        len += hay_utf8_len(folded);
        at += c.len;
    }
    a->longest_match = hay_max(a->longest_match, len + growth);
    return len;
}

/* Lists every variant, and sets each character's growth. Returns how many there are. */
static size_t list_variants(hay_variant *variants, alphabet *a) {
    size_t count = 0;
    for (uint32_t code = 0x7F; (code = hay_next_folding(code + 1)) < hay_fold_end;) {
        const uint32_t folded = hay_fold_char(code);
        const size_t growth = hay_sub_sat(hay_utf8_len(code), hay_utf8_len(folded));
        a->growth[folded] = (uint8_t)hay_max(a->growth[folded], growth);
        HAY_ASSERT(count < MOST_VARIANTS);
        variants[count++] = (hay_variant){code, folded};
    }
    return count;
}

/* Keeps the variants of the needles' characters, out of `count`, and enters them as changes. */
static void keep_used(hay_folded_needles *out, size_t count, const bool *is_used) {
    for (size_t lead = 0; lead < 64; lead++) {
        for (size_t next = 0; next < 64; next++) {
            out->changes->pairs[lead][next] = (uint16_t)(0x80C0 | next << 8 | lead);
        }
    }
    for (size_t i = 0; i < count; i++) {
        const hay_variant v = out->variants[i];
        if (is_used[v.folded]) {
            const uint32_t bytes = hay_utf8_encode(v.code);
            const bool are_pairs = hay_utf8_len(v.code) == 2 && hay_utf8_len(v.folded) == 2;
            out->changes->pairs[bytes % 64][(bytes >> 8) % 64] =
                are_pairs ? (uint16_t)hay_utf8_encode(v.folded) : 0;
            out->variants[out->variant_count++] = v;
        }
    }
}

hay_status hay_needles_fold(hay_folded_needles *out, const hay_needle *needles, size_t count,
                            hay_arena *arena, hay_arena *scratch) {
    size_t room = 0; /* folding makes a needle at most half as long again */
    for (const hay_needle *n = needles; n < needles + count; n++) {
        room += hay_ascii_prefix(n->bytes, n->len) < n->len ? n->len + n->len / 2 : 0;
    }
    hay_needle *folded = hay_arena_alloc(scratch, count, sizeof *folded);
    uint8_t *pool = hay_arena_alloc(scratch, room, 1);
    alphabet a = {hay_arena_alloc(scratch, hay_fold_end, 1),
                  .is_used = hay_arena_alloc(scratch, hay_fold_end, sizeof(bool))};
    out->changes = hay_arena_alloc(arena, 1, sizeof *out->changes);
    out->variants = hay_arena_alloc(scratch, MOST_VARIANTS, sizeof *out->variants);
    if (!out->changes || !out->variants || !folded || !pool || !a.growth || !a.is_used) {
        return HAY_ERR_MEMORY;
    }
    const size_t variant_count = list_variants(out->variants, &a);
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t ascii = hay_ascii_prefix(needles[i].bytes, needles[i].len);
        folded[i] = (hay_needle){needles[i].bytes, fold_needle(&a, needles[i], ascii, pool)};
        if (ascii < needles[i].len) {
            folded[i].bytes = memcpy(pool, needles[i].bytes, ascii);
            pool += folded[i].len;
        }
        total += folded[i].len;
        out->longest = hay_max(out->longest, folded[i].len);
    }
    keep_used(out, variant_count, a.is_used);
    out->needles = folded;
    out->longest_match = a.longest_match;
    return total > HAY_MAX_NEEDLE_BYTES ? HAY_ERR_LIMIT : HAY_OK;
}
