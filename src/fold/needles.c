#include "fold/needles.h"

#include "unicode/fold.h"

/* Unicode 18 has about 1,500. */
enum { MOST_VARIANTS = 2048 };

/* Needles that are folded loosely are written to blocks of up to this size. */
enum { POOL_BYTES = 16 * HAY_MAX_LOOSE_NEEDLE_BYTES };

static void add_to_alphabet(hay_alphabet *alphabet, hay_needle folded, bool ascii_case) {
    const uint8_t *bytes = folded.bytes;
    for (size_t at = 0; at < folded.len;) {
        const hay_char c = hay_utf8_decode(bytes + at, folded.len - at);
        const size_t bit = hay_alphabet_bit(c.code, ascii_case);
        if (!hay_bit_test(alphabet->bits, bit)) { /* else each store would wait for the last */
            hay_bit_set(alphabet->bits, bit);
        }
        at += c.len;
    }
}

/* Returns the folded needle's length, and writes it to `out` from its first byte beyond ASCII. Adds
 * to *longest_match how much longer its variants are, which `growth` has by folded code point. */
static size_t fold_case(const uint8_t *growth, hay_needle needle, size_t ascii, uint8_t *out,
                        size_t *longest_match) {
    const uint8_t *bytes = needle.bytes;
    size_t longer = 0;
    for (size_t at = 0; at < ascii; at++) { /* only these two ASCII letters have variants */
        longer += (bytes[at] | HAY_CASE_BIT) == 'k' ? 2U : (bytes[at] | HAY_CASE_BIT) == 's';
    }
    size_t len = ascii;
    for (size_t at = ascii; at < needle.len;) {
        const hay_char c = hay_utf8_decode(bytes + at, needle.len - at);
        const uint32_t folded = hay_fold_char(c.code);
        longer += folded < hay_fold_end ? growth[folded] : 0;
        hay_store_little(out + len, hay_utf8_encode(folded), hay_utf8_len(folded));
        len += hay_utf8_len(folded);
        at += c.len;
    }
    *longest_match = hay_max(*longest_match, len + longer);
    return len;
}

/* Lists every variant, and sets each character's growth. Returns how many there are. */
static size_t list_variants(hay_variant *variants, uint8_t *growth) {
    size_t count = 0;
    for (uint32_t code = 0x7F; (code = hay_next_folding(code + 1)) < hay_fold_end;) {
        const uint32_t folded = hay_fold_char(code);
        const size_t longer = hay_sub_sat(hay_utf8_len(code), hay_utf8_len(folded));
        growth[folded] = (uint8_t)hay_max(growth[folded], longer);
        HAY_ASSERT(count < MOST_VARIANTS);
        variants[count++] = (hay_variant){code, folded};
    }
    return count;
}

/* Folds the needles where they are, and adds their characters to the alphabet. */
static hay_status fold_all_cases(hay_folded_needles *out, hay_needle *needles, size_t count,
                                 hay_alphabet *alphabet, hay_arena *scratch) {
    size_t room = 0; /* folding makes a needle at most half as long again */
    for (const hay_needle *n = needles; n < needles + count; n++) {
        room += hay_ascii_prefix(n->bytes, n->len) < n->len ? n->len + n->len / 2 : 0;
    }
    uint8_t *pool = hay_arena_alloc(scratch, room, 1);
    uint8_t *growth = hay_arena_alloc(scratch, hay_fold_end, 1);
    out->variants = hay_arena_alloc(scratch, MOST_VARIANTS, sizeof *out->variants);
    if (!out->variants || !pool || !growth) {
        return HAY_ERR_MEMORY;
    }
    const size_t variant_count = list_variants(out->variants, growth);
    for (hay_needle *n = needles; n < needles + count; n++) {
        const size_t ascii = hay_ascii_prefix(n->bytes, n->len);
        const size_t len = fold_case(growth, *n, ascii, pool, &out->longest_match);
        if (ascii < n->len) {
            *n = (hay_needle){memcpy(pool, n->bytes, ascii), len};
            pool += len;
        }
        add_to_alphabet(alphabet, *n, true);
    }
    for (size_t i = 0; i < variant_count; i++) {
        out->variants[out->variant_count] = out->variants[i];
        out->variant_count +=
            hay_bit_test(alphabet->bits, hay_alphabet_bit(out->variants[i].folded, true));
    }
    return HAY_OK;
}

/* How many bytes at the start of a needle fold to themselves, whatever follows them. */
static size_t stable_prefix(const hay_equivalence *how, const uint8_t *bytes, size_t len) {
    size_t last = 0;
    for (size_t at = 0; at < len;) {
        const hay_char c = hay_utf8_decode(bytes + at, len - at);
        const bool is_lone_space =
            c.code == ' ' && at > 0 && bytes[at - 1] != ' ' && hay_translate(how, ' ') == ' ';
        if (!is_lone_space && !hay_is_stable(how, c.code)) {
            return last;
        }
        last = at;
        at += c.len;
    }
    return len;
}

hay_status hay_fold_loosely(const hay_equivalence *how, hay_needle needle, uint8_t *out,
                            size_t *len) {
    const uint8_t *bytes = needle.bytes;
    *len = 0;
    for (size_t at = 0; at < needle.len;) {
        const uint8_t *folded = bytes + at;
        size_t count = stable_prefix(how, folded, needle.len - at);
        hay_unit unit;
        if (count > 0) {
            at += count;
        } else {
            hay_fold_unit(&unit, how, folded, needle.len - at, false);
            folded = unit.bytes;
            count = unit.len;
            at += unit.original_len;
        }
        if (count > HAY_MAX_LOOSE_NEEDLE_BYTES - *len) {
            return HAY_ERR_LIMIT;
        }
        memcpy(out + *len, folded, count);
        *len += count;
    }
    return *len > 0 ? HAY_OK : HAY_ERR_EMPTY_NEEDLE;
}

static hay_status fold_all_loosely(const hay_matching *matching, hay_needle *needles, size_t count,
                                   hay_alphabet *alphabet, hay_arena *scratch) {
    uint8_t *pool = NULL;
    size_t room = 0;
    for (hay_needle *n = needles; n < needles + count; n++) {
        if (room < HAY_MAX_LOOSE_NEEDLE_BYTES) {
            room = hay_min(HAY_MAX_LOOSE_NEEDLE_BYTES + 16 * count, POOL_BYTES);
            pool = hay_arena_alloc(scratch, room, 1);
        }
        size_t len = 0;
        const hay_status status =
            pool ? hay_fold_loosely(&matching->equivalence, *n, pool, &len) : HAY_ERR_MEMORY;
        if (status != HAY_OK) {
            return status;
        }
        *n = (hay_needle){pool, len};
        add_to_alphabet(alphabet, *n, matching->ascii_case);
        pool += len;
        room -= len;
    }
    return HAY_OK;
}

hay_status hay_needles_fold(hay_folded_needles *out, const hay_needle *needles, size_t count,
                            hay_matching *matching, size_t shuffle_entries, hay_arena *arena,
                            hay_arena *scratch) {
    hay_needle *folded = hay_arena_alloc(scratch, count, sizeof *folded);
    hay_alphabet *alphabet = hay_arena_alloc(scratch, 1, sizeof *alphabet);
    if (!folded || !alphabet) {
        return HAY_ERR_MEMORY;
    }
    out->needles = memcpy(folded, needles, count * sizeof *folded);
    const hay_status status = matching->equivalence.is_loose
                                  ? fold_all_loosely(matching, folded, count, alphabet, scratch)
                                  : fold_all_cases(out, folded, count, alphabet, scratch);
    if (status != HAY_OK) {
        return status;
    }
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += folded[i].len;
        out->longest = hay_max(out->longest, folded[i].len);
    }
    matching->equivalence.ignore_spacing &= hay_bit_test(alphabet->bits, ' ');
    out->changes = hay_changes_build(matching, alphabet, shuffle_entries, arena);
    return total > HAY_MAX_NEEDLE_BYTES ? HAY_ERR_LIMIT : out->changes ? HAY_OK : HAY_ERR_MEMORY;
}
