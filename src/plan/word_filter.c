#include "plan/word_filter.h"

#include "base/paths.h"

/* More tokens than this hardly make a key rarer, and an IPv4 address has as many. */
enum { MOST_TOKENS = 4 };

/* The filter is not made if more than one needle in so many has no key. */
enum { NEEDLES_PER_KEYLESS = 8 };

/* If at most one needle in so many starts beyond ASCII, it costs less to leave those without a key
 * than to decode the text. */
enum { NEEDLES_PER_WIDE = 256 };

/* With 32 bits for each key, one token in 200 passes by chance. A long list gets half of that. */
enum { LOG2_BITS_PER_KEY = 5, MANY_WORD_KEYS = 1 << 15, LOG2_LEAST_WORD_BITS = 12 };

/* Cycles for a KiB of prose: to mark its tokens, to hash them once, and to pass over one more token
 * in each span. See `lists words/1000` and `lists words/other/names`. */
enum { MARKING_CYCLES = 300, HASHING_CYCLES = 900, SPANNING_CYCLES = 400 };

typedef struct {
    hay_word_filter *filter;
    const hay_set_spec *spec;
    const hay_prefix_index *terms;
} word_builder;

static void choose_pairs(hay_word_filter *filter, size_t counts[256]) {
    for (size_t i = 0; i < 2; i++) {
        uint8_t pair[2] = {0xC2, 0x80};
        for (uint8_t lead = 0xC3; lead < 0xE0; lead++) {
            pair[0] = counts[lead] > counts[pair[0]] ? lead : pair[0];
        }
        counts[pair[0]] = 0;
        filter->leads[i] = pair[0];
        for (; pair[1] < 0xC0; pair[1]++) {
            filter->seconds[i].has[pair[1]] =
                hay_is_wide_word_char(filter->wide, pair, 2, 0, false);
        }
        hay_byte_class_fill_nibbles(&filter->seconds[i]);
    }
}

/* Chooses the characters of tokens. To leave out a word character only adds candidates, but to
 * include any other would lose matches. So if case is ignored, a letter needs both its cases. */
static void choose_characters(hay_word_filter *filter, const hay_set_spec *spec,
                              const hay_matching *words) {
    for (uint8_t byte = 0; byte < 0x80; byte++) {
        filter->ascii.has[byte] =
            words->word_bytes[byte] && words->word_bytes[hay_other_case(byte, spec->fold)];
    }
    hay_byte_class_fill_nibbles(&filter->ascii);
    size_t counts[256] = {0};
    size_t wide = 0;
    for (const hay_needle *n = spec->needles; n < spec->needles + spec->count; n++) {
        const uint8_t *bytes = n->bytes;
        const uint8_t lead =
            n->len ? bytes[spec->backward ? hay_utf8_lead(bytes, n->len - 1) : 0] : 0;
        counts[lead]++;
        wide += lead >= 0x80;
    }
    if (words->boundary >= HAY_WHOLE_WORDS_UTF8 && wide > spec->count / NEEDLES_PER_WIDE) {
        filter->wide = words;
        choose_pairs(filter, counts);
    }
}

/* Is the byte at a distance from the needle's near end part of a token? */
static bool is_in_token(const word_builder *b, hay_needle needle, size_t distance) {
    const uint8_t *bytes = needle.bytes;
    const size_t at = b->spec->backward ? needle.len - 1 - distance : distance;
    return bytes[at] < 0x80
               ? b->filter->ascii.has[bytes[at]]
               : b->filter->wide && hay_is_wide_word_char(b->filter->wide, bytes, needle.len,
                                                          hay_utf8_lead(bytes, at), false);
}

/* The lengths of the spans that could be a needle's key, with one token, two and so on. */
typedef struct {
    uint8_t count, len[MOST_TOKENS];
} span_list;

static span_list spans_of(const word_builder *b, size_t i) {
    const hay_needle needle = b->spec->needles[i];
    const unsigned excused = b->terms ? b->terms->list.terms[i].conditions : 0;
    const unsigned near = b->spec->backward ? HAY_TERM_NO_WORD_END : HAY_TERM_NO_WORD_START;
    const unsigned far = near ^ (HAY_TERM_NO_WORD_START | HAY_TERM_NO_WORD_END);
    span_list spans = {0};
    if (needle.len == 0 || excused & near || !is_in_token(b, needle, 0)) {
        return spans;
    }
    bool was_in = true;
    for (size_t len = 1; len <= hay_min(needle.len, HAY_LONGEST_SPAN) && spans.count < MOST_TOKENS;
         len++) {
        const bool is_in = len < needle.len ? is_in_token(b, needle, len) : excused & far;
        if (was_in && !is_in) {
            spans.len[spans.count++] = (uint8_t)len;
        }
        was_in = is_in;
    }
    return spans;
}

/* A second hash of each token pays only if most needles need it, as in `lists words/other/phrases`.
 * `counts` says how many have each number of spans. */
static void choose_tokens(hay_word_filter *filter, const size_t counts[MOST_TOKENS + 1],
                          size_t keys) {
    size_t fewest = 1;
    while (counts[fewest] == 0) {
        fewest++;
    }
    size_t more = 2;
    while (more <= MOST_TOKENS && counts[more] == 0) {
        more++;
    }
    filter->tokens[0] = fewest;
    filter->tokens[1] = fewest == 1 && 2 * counts[1] < keys ? more : 0;
}

static void add_word_key(hay_word_filter *filter, uint64_t *bloom, hay_needle needle,
                         span_list spans, bool backward) {
    const bool has_more = filter->tokens[1] && spans.count >= filter->tokens[1];
    const size_t len = spans.len[filter->tokens[has_more] - 1];
    uint8_t padded[QWORD_BYTES + HAY_LONGEST_SPAN + QWORD_BYTES] = {0};
    memcpy(padded + QWORD_BYTES, (const uint8_t *)needle.bytes + (backward ? needle.len - len : 0),
           len);
    const uint64_t hash = hay_span_hash(filter, padded + QWORD_BYTES, len - 1);
    bloom[hash >> filter->shift] |=
        UINT64_C(1) << hay_bloom_bit(hash, 0) | UINT64_C(1) << hay_bloom_bit(hash, 1);
    filter->nearest.has[padded[QWORD_BYTES + (backward ? len - 1 : 0)]] = true;
    filter->shortest = hay_min(filter->shortest, spans.len[0]);
    filter->reach = hay_max(filter->reach, len);
}

static bool add_tables(const word_builder *b, const span_list *spans, size_t keyless,
                       hay_arena *arena, hay_arena *scratch) {
    hay_word_filter *filter = b->filter;
    const hay_set_spec *spec = b->spec;
    const size_t log2_bits =
        hay_max(hay_log2_ceil(spec->count) + LOG2_BITS_PER_KEY - (spec->count > MANY_WORD_KEYS),
                LOG2_LEAST_WORD_BITS);
    const size_t entries = ((size_t)1 << log2_bits) / QWORD_BITS;
    uint64_t *bloom = hay_arena_alloc(arena, entries, sizeof *bloom);
    hay_set_key *keys = hay_arena_alloc(scratch, keyless, sizeof *keys);
    if (!bloom || !keys) {
        return false;
    }
    filter->bloom = bloom;
    filter->shift = QWORD_BITS - hay_highest_bit(entries);
    filter->shortest = HAY_LONGEST_SPAN;
    for (size_t last = 0; last <= QWORD_BITS; last++) {
        const uint64_t counted = ~hay_case_bits(spec->fold);
        filter->first_bits[last] = counted & hay_low_bits(8 * hay_min(last + 1, QWORD_BYTES));
        filter->last_bits[last] = last >= QWORD_BYTES ? counted : 0;
    }
    hay_key_list list = {keys, 0, spec->fold, spec->shuffle_entries};
    for (size_t i = 0; i < spec->count; i++) {
        if (spans[i].count > 0) {
            add_word_key(filter, bloom, spec->needles[i], spans[i], spec->backward);
        } else if (spec->needles[i].len > 0) {
            keys[list.count] = hay_key_at(spec, hay_key_region(spec, i), 0);
            filter->reach = hay_max(filter->reach, keys[list.count++].len);
        }
    }
    bool *has = filter->nearest.has;
    for (uint8_t letter = 'a'; spec->fold && letter <= 'z'; letter++) {
        has[letter] = has[letter ^ HAY_CASE_BIT] |= has[letter];
    }
    hay_byte_class_fill_nibbles(&filter->nearest);
    /* If no key has a t at its near end, they are taken to be unlike most words of prose. */
    const size_t share = !filter->wide && !has['t']                 ? 4
                         : filter->shortest >= HAY_TESTED_TOKEN_LEN ? 2
                                                                    : 1;
    const size_t hashing = (size_t)HASHING_CYCLES * (filter->tokens[1] ? 2U : 1U) +
                           SPANNING_CYCLES * (hay_max(filter->tokens[0], filter->tokens[1]) - 1);
    filter->cycles = MARKING_CYCLES + hashing / share;
    return keyless == 0 || hay_first_stage_build(&filter->keyless, &list, arena);
}

bool hay_word_filter_build(const hay_word_filter **out, const hay_set_spec *spec,
                           const hay_matching *words, const hay_prefix_index *terms,
                           hay_arena *arena, hay_arena *scratch) {
    word_builder b = {hay_arena_alloc(scratch, 1, sizeof *b.filter), spec, terms};
    span_list *spans = hay_arena_alloc(scratch, spec->count, sizeof *spans);
    if (!b.filter || !spans) {
        return false;
    }
    choose_characters(b.filter, spec, words);
    size_t counts[MOST_TOKENS + 1] = {0};
    size_t keys = 0;
    for (size_t i = 0; i < spec->count; i++) {
        spans[i] = spans_of(&b, i);
        counts[spans[i].count] += spec->needles[i].len > 0;
        keys += spans[i].count > 0;
    }
    if (keys == 0 || !hay_path_wanted(HAY_PATH_WORDS, counts[0] <= keys / NEEDLES_PER_KEYLESS)) {
        return true;
    }
    choose_tokens(b.filter, counts, keys);
    hay_word_filter *kept = hay_arena_alloc(arena, 1, sizeof *kept);
    *out = b.filter = kept ? memcpy(kept, b.filter, sizeof *kept) : NULL;
    return kept && add_tables(&b, spans, counts[0], arena, scratch);
}
