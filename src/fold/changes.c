#include "fold/changes.h"

#include "unicode/fold.h"

enum { UNCHANGED_BLOCK, UNTOLD_BLOCK, FIRST_OWN_BLOCK };

/* The filter is Teddy, with a bucket for each of these: each high nibble of an ASCII character;
 * each pair of high nibbles that a character of two bytes can have; and five kinds of longer ones.
 * So few of a script's common letters pass, whichever other characters change. */
enum {
    FIRST_PAIR_BUCKET = 8,
    HANGUL_BUCKET = FIRST_PAIR_BUCKET + 8, /* EA, and those of four bytes: they have no second B_ */
    OTHERS_BUCKET,
    CJK_PUNCTUATION_BUCKET, /* E3 80 */
    KANA_BUCKET,            /* E3 81 to E3 83 */
    CJK_SYMBOLS_BUCKET,     /* the rest of E3 */
    BUCKETS
};

/* Without shuffles it is a table of hashed pairs of bytes, with 2 to this power entries. */
enum { PAIR_BITS = 13 };

/* The marks that voice kana differ from the commonest kana only in their third byte. So Teddy looks
 * at that too, if a needle has a character from this range, and the text is likely to be such. That
 * doubles the speed of `loose one/case/japanese`. */
enum { FIRST_CJK = 0x3000, END_OF_CJK = 0xA000, MOST_CHANGE_OFFSETS = 3 };

/* A bucket of characters that change, as a bit for each low and each high nibble of their first
 * bytes. */
typedef struct {
    uint16_t low[MOST_CHANGE_OFFSETS], high[MOST_CHANGE_OFFSETS];
} change_bucket;

typedef struct {
    hay_changes *changes;
    const hay_alphabet *alphabet;
    uint32_t *blocks; /* NULL once memory has run out */
    size_t block_count, block_capacity;
    change_bucket buckets[BUCKETS];
    uint8_t *rejects; /* the table of pairs, or NULL if the filter is Teddy */
    hay_arena *arena;
} changes_builder;

static const hay_hasher pair_hasher = {HAY_MIX_A << 48, 0};

static void add_to_bucket(change_bucket *bucket, size_t offset, uint8_t byte) {
    bucket->low[offset] |= (uint16_t)(1U << byte % 16);
    bucket->high[offset] |= (uint16_t)(1U << byte / 16);
}

static void add_pair(changes_builder *b, size_t index, uint8_t first, uint8_t second) {
    const uint8_t pair[QWORD_BYTES] = {first, second};
    add_to_bucket(&b->buckets[index], 0, first);
    add_to_bucket(&b->buckets[index], 1, second);
    if (b->rejects) {
        b->rejects[hay_key_hash(pair_hasher, pair, 0, false) >> (QWORD_BITS - PAIR_BITS)] = 0;
    }
}

static void add_to_filter(changes_builder *b, uint32_t bytes) {
    const uint8_t first = (uint8_t)bytes;
    const uint8_t second = (uint8_t)(bytes >> 8);
    if (first == 0xE3 && second <= 0x83) {
        const size_t index = second == 0x80 ? CJK_PUNCTUATION_BUCKET : KANA_BUCKET;
        add_pair(b, index, first, second);
        add_to_bucket(&b->buckets[index], 2, (uint8_t)(bytes >> 16));
    } else if (first >= 0xE0) {
        add_pair(b,
                 first == 0xE3                    ? CJK_SYMBOLS_BUCKET
                 : first == 0xEA || first >= 0xF0 ? HANGUL_BUCKET
                                                  : OTHERS_BUCKET,
                 first, second);
    } else if (first >= 0x80) {
        add_pair(b, FIRST_PAIR_BUCKET + first / 16U % 2 * 4 + second / 16U % 4, first, second);
    } else {
        for (unsigned any = 0; any < 256; any++) {
            add_pair(b, first / 16U, first, (uint8_t)any);
        }
    }
}

/* Leaves all of a character's block to hay_fold_unit. */
static void leave_untold(changes_builder *b, uint32_t code) {
    const uint32_t bytes = hay_utf8_encode(code);
    b->changes->block_of[hay_block_key(b->changes, bytes)] = UNTOLD_BLOCK;
    HAY_ASSERT(code < FIRST_CJK || code >= FIRST_CJK + 0x100); /* their third bytes are told */
    add_to_filter(b, bytes);
}

static void enter(changes_builder *b, uint32_t code, uint32_t change) {
    const uint32_t bytes = hay_utf8_encode(code);
    uint16_t *block = &b->changes->block_of[hay_block_key(b->changes, bytes)];
    if (code > 0xFFFF || *block == UNTOLD_BLOCK) {
        leave_untold(b, code);
        return;
    }
    if (*block == UNCHANGED_BLOCK && b->block_count == b->block_capacity) {
        b->block_capacity *= 2;
        b->blocks = hay_arena_resize(b->arena, b->blocks, b->block_capacity * HAY_CHANGES_BLOCK,
                                     sizeof *b->blocks);
    }
    if (!b->blocks) {
        return;
    }
    if (*block == UNCHANGED_BLOCK) {
        memcpy(b->blocks + b->block_count * HAY_CHANGES_BLOCK, b->blocks,
               HAY_CHANGES_BLOCK * sizeof *b->blocks);
        *block = (uint16_t)b->block_count++;
    }
    b->blocks[(size_t)*block * HAY_CHANGES_BLOCK + code % HAY_CHANGES_BLOCK] = change;
    add_to_filter(b, bytes);
}

static bool is_in_alphabet(const changes_builder *b, uint32_t code) {
    return hay_bit_test(b->alphabet->bits,
                        hay_alphabet_bit(code, b->changes->matching->ascii_case));
}

static bool is_all_in_alphabet(const changes_builder *b, const hay_unit *unit) {
    size_t at = 0;
    for (hay_char c; at < unit->len; at += c.len) {
        c = hay_utf8_decode(unit->bytes + at, unit->len - at);
        if (!is_in_alphabet(b, c.code)) {
            break;
        }
    }
    return at == unit->len;
}

bool hay_hides_word(const hay_matching *matching, const uint8_t *original, const hay_unit *unit) {
    const size_t len = unit->original_len;
    return matching->boundary != HAY_ANYWHERE &&
           !(hay_has_word_char(matching, original, len, 0, false) &&
             hay_has_word_char(matching, original, len, len, true)) &&
           (unit->len == 0 || hay_has_word_char(matching, unit->bytes, unit->len, 0, false) ||
            hay_has_word_char(matching, unit->bytes, unit->len, unit->len, true));
}

static uint32_t change_for(const changes_builder *b, uint32_t code) {
    const hay_matching *matching = b->changes->matching;
    const hay_equivalence *how = &matching->equivalence;
    const size_t len = hay_utf8_len(code);
    uint8_t bytes[HAY_LONGEST_CHAR];
    hay_store_little(bytes, hay_utf8_encode(code), sizeof bytes);
    if (hay_is_noninitial(how, hay_translate(how, code))) {
        return HAY_NEEDS_UNIT;
    }
    hay_unit unit;
    hay_fold_unit(&unit, how, bytes, len, false);
    if (unit.len == 0) {
        return HAY_NEEDS_UNIT;
    }
    if (!is_in_alphabet(b, code) && !is_all_in_alphabet(b, &unit)) {
        return 0;
    }
    if (code > 0xFFFF || unit.len > len || hay_utf8_decode(unit.bytes, unit.len).len < unit.len) {
        return HAY_NEEDS_UNIT;
    }
    const bool joins = how->ignore_spacing && unit.bytes[0] == ' ';
    memset(unit.bytes + unit.len, joins ? ' ' : HAY_FILLING, len - unit.len);
    return ((uint32_t)qword_load_partial(unit.bytes, len) ^ hay_utf8_encode(code)) |
           (unit.len < len ? HAY_SHRINKS : 0U) |
           (hay_hides_word(matching, bytes, &unit) ? HAY_HIDES_WORD : 0U);
}

static void add_char(changes_builder *b, uint32_t code) {
    const uint32_t change = b->blocks ? change_for(b, code) : 0;
    if (change) {
        enter(b, code, change);
    }
}

/* To try every character that normalising can change would take longer than to build a set of some
 * thousand needles. These ranges are tried: the alphabets up to Lao, Vietnamese and polytonic
 * Greek, punctuation, kana, and the wide forms of ASCII. The other blocks are left untold. */
static bool is_common(uint32_t code) {
    return code < 0xF00 || (code >= 0x1E00 && code < 0x2080) || (code >= 0x3000 && code < 0x3100) ||
           (code >= 0xFF00 && code < 0xFF80);
}

static void add_normalized(changes_builder *b) {
    const hay_equivalence *how = &b->changes->matching->equivalence;
    for (uint32_t first = 0; first < hay_normal_end; first += HAY_NORMAL_BLOCK) {
        if (!hay_normal_index[first / HAY_NORMAL_BLOCK]) {
            continue;
        }
        if (!is_common(first)) {
            leave_untold(b, first);
            continue;
        }
        for (uint32_t code = first; code < first + HAY_NORMAL_BLOCK; code++) {
            if (!hay_is_stable(how, code)) {
                add_char(b, code);
            }
        }
    }
    leave_untold(b, HAY_LAST_IGNORABLES);
}

static void add_chars(changes_builder *b) {
    const hay_equivalence *how = &b->changes->matching->equivalence;
    if (how->normalize) {
        add_normalized(b);
    }
    for (uint32_t code = 0x7F; how->letter_case == HAY_CASE_FOLD_UTF8 &&
                               (code = hay_next_folding(code + 1)) < hay_fold_end;) {
        const uint32_t folded = hay_fold_char(code);
        const bool is_done = how->normalize && hay_normal_index[code / HAY_NORMAL_BLOCK];
        if (!is_done && (is_in_alphabet(b, folded) || !hay_is_stable(how, folded))) {
            add_char(b, code);
        }
    }
    for (const uint16_t *space = hay_white_space; how->ignore_spacing && *space; space++) {
        add_char(b, *space);
    }
    for (size_t i = 0; i < how->translation_count; i++) {
        add_char(b, how->translation[i].from);
    }
}

/* Any byte passes at an offset for which the bucket has none. */
static void fill_change_tables(hay_teddy_bank *bank, const change_bucket *from, size_t place) {
    for (size_t i = 0; i < MOST_CHANGE_OFFSETS; i++) {
        const unsigned low = from->low[i] ? from->low[i] : UINT16_MAX;
        const unsigned high = from->high[i] ? from->high[i] : UINT16_MAX;
        for (size_t entry = 0; entry < sizeof bank->low->entries; entry++) {
            bank->low[i].entries[entry] |= (uint8_t)((low >> entry % 16 & 1U) << place);
            bank->high[i].entries[entry] |= (uint8_t)((high >> entry % 16 & 1U) << place);
        }
    }
}

static bool has_cjk(const hay_alphabet *alphabet) {
    uint64_t any = 0;
    for (size_t i = FIRST_CJK / QWORD_BITS; i < END_OF_CJK / QWORD_BITS; i++) {
        any |= alphabet->bits[i];
    }
    return any != 0;
}

static bool add_filter(changes_builder *b) {
    hay_changes *changes = b->changes;
    size_t used = 0;
    for (size_t i = 0; i < BUCKETS; i++) {
        b->buckets[used] = b->buckets[i];
        used += b->buckets[i].low[0] != 0;
        changes->ascii_passes = i < FIRST_PAIR_BUCKET ? (used + 7) / 8 : changes->ascii_passes;
    }
    const size_t count = b->rejects ? used > 0 : (used + 7) / 8;
    hay_filter_pass *passes = hay_arena_alloc(b->arena, count, sizeof *passes);
    hay_teddy_bank *banks = hay_arena_alloc(b->arena, b->rejects ? 0 : count, sizeof *banks);
    for (size_t i = 0; passes && banks && i < count; i++) {
        passes[i].kind = b->rejects ? HAY_FILTER_GRAMS : HAY_FILTER_NIBBLES;
        passes[i].offsets = b->rejects ? 1 : 2;
        passes[i].bank = b->rejects ? NULL : &banks[i];
        passes[i].rejects = b->rejects;
        passes[i].gram = pair_hasher;
        passes[i].shift = QWORD_BITS - PAIR_BITS;
        passes[i].stride = 1;
    }
    for (size_t i = 0; banks && !b->rejects && i < used; i++) {
        fill_change_tables(&banks[i / 8], &b->buckets[i], i % 8);
        if (passes && b->buckets[i].low[2] && has_cjk(b->alphabet)) {
            passes[i / 8].offsets = MOST_CHANGE_OFFSETS;
        }
    }
    changes->filter.passes = passes;
    changes->filter.pass_count = count;
    changes->ascii_passes = hay_min(changes->ascii_passes, count);
    return passes && banks;
}

static void fill_leads(hay_lead leads[256]) {
    for (unsigned first = 0; first < 256; first++) {
        const bool is_long = first >= 0xE0 && first <= 0xF4;
        leads[first] = is_long ? (hay_lead){(uint16_t)(256 + first % 32 * 64), 63, 16, 0xC0C000}
                       : first >= 0x80 ? (hay_lead){(uint16_t)first, 0, 8, 0xC000}
                                       : (hay_lead){(uint16_t)(first / 64), 0, 0, 0};
    }
}

const hay_changes *hay_changes_build(const hay_matching *matching, const hay_alphabet *alphabet,
                                     size_t shuffle_entries, hay_arena *arena) {
    changes_builder b = {hay_arena_alloc(arena, 1, sizeof *b.changes), alphabet,
                         .block_count = FIRST_OWN_BLOCK, .block_capacity = 16, .arena = arena};
    b.blocks = hay_arena_alloc(arena, b.block_capacity * HAY_CHANGES_BLOCK, sizeof *b.blocks);
    b.rejects = shuffle_entries ? NULL : hay_arena_alloc(arena, (size_t)1 << PAIR_BITS, 1);
    if (!b.changes || !b.blocks || (!shuffle_entries && !b.rejects)) {
        return NULL;
    }
    if (b.rejects) {
        memset(b.rejects, 1, (size_t)1 << PAIR_BITS);
    }
    for (size_t i = 0; i < HAY_CHANGES_BLOCK; i++) {
        b.blocks[(size_t)UNTOLD_BLOCK * HAY_CHANGES_BLOCK + i] = HAY_NEEDS_UNIT;
    }
    b.changes->matching = matching;
    fill_leads(b.changes->leads);
    add_chars(&b);
    b.changes->blocks =
        b.blocks
            ? hay_arena_resize(arena, b.blocks, b.block_count * HAY_CHANGES_BLOCK, sizeof *b.blocks)
            : NULL;
    return b.changes->blocks && add_filter(&b) ? b.changes : NULL;
}
