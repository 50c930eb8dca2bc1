#include "plan/self_overlap.h"

#include "base/pattern.h"

/* A place looks like the start of a needle if the first `gram_len` bytes agree. So at most
 * gram_len + most_places walks reach any byte. */
typedef struct {
    size_t gram_len, most_places;
} tolerance;

/* A needle takes many times its usual memory in the automaton. In a long list of related needles
 * most have a few such places, so there more are tolerated. */
enum { MEDIUM_SET = 2000, LARGE_SET = 50000 };

/* A larger set is allowed more overlap: in a small alphabet, a few thousand needles start with a
 * fair share of all the short grams by chance. */
static tolerance tolerance_for(size_t needles) {
    return needles < MEDIUM_SET  ? (tolerance){8, 8}
           : needles < LARGE_SET ? (tolerance){16, 16}
                                 : (tolerance){16, 112};
}

/* Hashes the gram that lies `depth` bytes into a needle, in the trie's direction. */
static uint64_t hash_gram(const hay_set_spec *spec, hay_needle needle, size_t depth, size_t len) {
    const uint8_t *gram =
        (const uint8_t *)needle.bytes + (spec->backward ? needle.len - depth - len : depth);
    const uint64_t ignored = hay_case_bits(spec->fold);
    const uint64_t first = (qword_load(gram) | ignored) * HAY_MIX_A;
    return (first ^ first >> 32 ^ (qword_load(gram + len - QWORD_BYTES) | ignored)) * HAY_MIX_B;
}

/* A Bloom filter with 64 bits for each needle, in which a gram has three bits. */
static uint64_t bits_of(uint64_t hash) {
    return UINT64_C(1) << (hash >> 26) % QWORD_BITS | UINT64_C(1) << (hash >> 20) % QWORD_BITS |
           UINT64_C(1) << (hash >> 14) % QWORD_BITS;
}

bool hay_mark_repetitive(bool *repetitive, const hay_set_spec *spec, hay_arena *scratch) {
    const tolerance t = tolerance_for(spec->count);
    uint64_t *starts = hay_arena_alloc(scratch, spec->count, sizeof *starts);
    if (!starts) {
        return false;
    }
    for (const hay_needle *n = spec->needles; n < spec->needles + spec->count; n++) {
        if (n->len >= t.gram_len) {
            const uint64_t hash = hash_gram(spec, *n, 0, t.gram_len);
            starts[hay_hash_below(hash, spec->count)] |= bits_of(hash);
        }
    }
    for (const hay_needle *n = spec->needles; n < spec->needles + spec->count; n++) {
        size_t places = 0;
        for (size_t depth = 1; n->len > t.gram_len + t.most_places && depth + t.gram_len <= n->len;
             depth++) {
            const uint64_t hash = hash_gram(spec, *n, depth, t.gram_len);
            places += !(bits_of(hash) & ~starts[hay_hash_below(hash, spec->count)]);
        }
        repetitive[n - spec->needles] = places > t.most_places;
    }
    return true;
}
