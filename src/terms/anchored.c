#include "terms/anchored.h"

#include "rules/spelling.h"

/* With 32 bits a needle, few texts pass in vain. */
enum { LOG2_BITS_A_NEEDLE = 5, LOG2_LEAST_BITS = 12 };

/* Chains save memory, and cache misses in the cell prefixes/100000 of the suite terms. */
enum { SHORTEST_CHAIN = 2 };

static bool build(hay_anchored *anchored, const hay_needle *needles, size_t count,
                  hay_trie_options options, hay_arena *arena) {
    const size_t log2_bits = hay_max(hay_log2_ceil(count) + LOG2_BITS_A_NEEDLE, LOG2_LEAST_BITS);
    uint64_t *bits = hay_arena_alloc(arena, ((size_t)1 << log2_bits) / WORD_BITS, sizeof *bits);
    if (!bits || !hay_trie_build(&anchored->trie, needles, count, options, NULL, arena)) {
        return false;
    }
    anchored->bits = bits;
    anchored->ignored = hay_folding_word_mask((hay_folding){.letters = options.fold});
    anchored->shift = (unsigned)(WORD_BITS - log2_bits);
    anchored->len = (size_t)2 * WORD_BYTES;
    for (size_t i = 0; i < count; i++) {
        anchored->len = hay_min(anchored->len, needles[i].len);
    }
    for (size_t i = 0; i < count; i++) {
        bool high = false;
        hay_bit_set(bits, hay_anchored_bit(anchored, needles[i].bytes, needles[i].len, &high));
    }
    return true;
}

hay_status hay_anchored_build(hay_anchored *anchored, const hay_needle *needles, size_t count,
                              const hay_rules *rules, bool at_end, hay_arena *arena) {
    const hay_trie_options options = {HAY_OVERLAPPING, rules->fold, at_end,
                                      .shortest_chain = SHORTEST_CHAIN};
    hay_arena scratch = hay_arena_scratch(arena);
    hay_status status = rules->unicode
                            ? hay_spell_needles(rules, needles, count, false, &scratch, &needles)
                            : HAY_OK;
    if (status == HAY_OK && !build(anchored, needles, count, options, arena)) {
        status = HAY_ERR_MEMORY;
    }
    anchored->trie.unicode = rules->unicode;
    hay_arena_free(scratch);
    return status;
}
