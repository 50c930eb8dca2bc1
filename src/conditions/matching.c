#include "conditions/words.h"
#include "unicode/fold.h"

static bool is_scalar(uint32_t code) {
    return code < HAY_ILL_FORMED && (code < 0xD800 || code > 0xDFFF);
}

/* One pass of a radix sort. qsort could call malloc behind the back of the caller's allocator. */
static void sort_by_bits(hay_translation *to, const hay_translation *from, size_t count,
                         unsigned shift) {
    size_t next[128 + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        next[(from[i].from >> shift) % 128 + 1]++;
    }
    for (size_t i = 1; i < 128; i++) {
        next[i] += next[i - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[next[(from[i].from >> shift) % 128]++] = from[i];
    }
}

static hay_status add_translation(hay_equivalence *how, hay_loose loose, hay_arena *arena) {
    hay_translation *sorted = hay_arena_alloc(arena, loose.translate_count, sizeof *sorted);
    hay_arena scratch = hay_arena_scratch(arena);
    hay_translation *spare =
        sorted ? hay_arena_alloc(&scratch, loose.translate_count, sizeof *spare) : NULL;
    if (!spare) {
        return HAY_ERR_MEMORY;
    }
    sort_by_bits(sorted, loose.translate, loose.translate_count, 0);
    sort_by_bits(spare, sorted, loose.translate_count, 7);
    sort_by_bits(sorted, spare, loose.translate_count, 14);
    hay_arena_free(scratch);
    how->translation = sorted;
    how->translation_count = loose.translate_count;
    for (const hay_translation *t = sorted; t < sorted + loose.translate_count; t++) {
        if (!is_scalar(t->from) || !(is_scalar(t->to) || t->to == HAY_TO_NOTHING) ||
            (t > sorted && t[-1].from == t->from && t[-1].to != t->to)) {
            return HAY_ERR_ARGUMENT;
        }
        hay_bit_set(how->translated, t->from % 256);
    }
    return HAY_OK;
}

hay_status hay_equivalence_init(hay_equivalence *how, const hay_options *options,
                                hay_arena *arena) {
    const hay_loose loose = hay_options_get_loose(options);
    how->letter_case = options->letter_case;
    how->normalize = loose.normalize || loose.ignore_accents;
    how->ignore_accents = loose.ignore_accents;
    how->ignore_spacing = loose.ignore_spacing;
    how->is_loose = hay_options_are_loose(options);
    return loose.translate_count > 0 ? add_translation(how, loose, arena) : HAY_OK;
}

/* Of the ASCII letters, only these have a third case: the Kelvin sign and the long s. */
static bool has_k_or_s(hay_needle needle) {
    return hay_has_letter(needle.bytes, needle.len, 's') ||
           hay_has_letter(needle.bytes, needle.len, 'k');
}

/* A bit for each letter, from a on, that is a word character in only some of its cases. */
static uint32_t letters_in_two_classes(const hay_matching *matching) {
    uint32_t letters = 0;
    for (uint32_t letter = 'a'; letter <= 'z'; letter++) {
        const bool is_word = matching->word_bytes[letter];
        const bool has_third = matching->folds && (letter == 'k' || letter == 's');
        const bool differs = is_word != matching->word_bytes[letter ^ HAY_CASE_BIT] ||
                             (has_third && is_word != (matching->boundary >= HAY_WHOLE_WORDS_UTF8));
        letters |= (uint32_t)differs << (letter - 'a');
    }
    return letters;
}

static bool case_affects_words(const hay_matching *matching, const hay_needle *needles,
                               size_t count) {
    const uint32_t letters = letters_in_two_classes(matching);
    for (const hay_needle *needle = needles; letters && needle < needles + count; needle++) {
        for (size_t at = 0; at < needle->len; at++) {
            const hay_char c =
                hay_utf8_decode((const uint8_t *)needle->bytes + at, needle->len - at);
            const uint32_t letter = hay_fold_char(c.code) - 'a';
            if (letter < 26 && letters >> letter & 1) {
                return true;
            }
        }
    }
    return false;
}

hay_status hay_matching_init(hay_matching *matching, const hay_options *options,
                             const hay_needle *needles, size_t count, hay_arena *arena) {
    hay_equivalence *how = &matching->equivalence;
    const hay_status status = hay_equivalence_init(how, options, arena);
    if (status != HAY_OK) {
        return status;
    }
    const bool unicode_case = options->letter_case == HAY_CASE_FOLD_UTF8;
    matching->folds = how->is_loose = how->is_loose && count > 0;
    matching->utf8 = hay_options_need_utf8(options);
    for (size_t i = 0; matching->utf8 && i < count; i++) {
        const hay_needle *needle = &needles[i];
        const size_t ascii = hay_ascii_prefix(needle->bytes, needle->len);
        if (!hay_utf8_is_valid((const uint8_t *)needle->bytes + ascii, needle->len - ascii)) {
            return HAY_ERR_ENCODING;
        }
        matching->folds =
            matching->folds || (unicode_case && (ascii < needle->len || has_k_or_s(*needle)));
    }
    matching->ascii_case = options->letter_case != HAY_CASE_EXACT;
    matching->boundary = count > 0 ? options->boundary : HAY_ANYWHERE;
    if (matching->boundary != HAY_ANYWHERE) {
        for (uint32_t byte = 0; byte < 0x80; byte++) {
            matching->word_bytes[byte] =
                hay_is_word_char(byte) != hay_options_change_class(options, byte);
        }
        matching->folding_affects_words =
            how->is_loose || (matching->ascii_case && case_affects_words(matching, needles, count));
    }
    return HAY_OK;
}
