/* The tables of a set's main filter, which finds the places where a needle's key may lie. It has
 * two stages. The first passes over the text once for each bank or group, in one of two ways:
 *
 * Teddy (from Hyperscan) puts the keys in eight buckets. A shuffle gives each byte of the text the
 * buckets that have it at some offset, and a place passes if one bucket is left after all offsets.
 *
 * For more keys than that can tell apart, a gram of the text is hashed, and its entry says at which
 * offsets no key has that gram. Shifted and ORed, the entries reject places as in Hyperscan's FDR.
 *
 * The second stage hashes the bytes at each hit, as many as a key's prefix has: the part of it that
 * lies next to its place. The entry for that hash says which two bytes may come next. */
#ifndef HAY_PLAN_KEY_FILTER_H
#define HAY_PLAN_KEY_FILTER_H

#include "plan/rare_bytes.h"
#include "plan/set_cost.h"

/* Neither stage reads more than this many bytes from a place, either way. */
enum { HAY_FILTER_READS = 32 };

/* Hashes a fixed number of bytes, from 1 to 16, though it always reads at least a qword. */
typedef struct {
    uint64_t multiplier; /* shifted left, so that the bytes past the last drop out of the product */
    uint64_t gap;        /* to the second qword; 0 if one holds them all */
} hay_hasher;

HAY_INLINE uint64_t hay_key_hash(hay_hasher hasher, const uint8_t *at, uint64_t ignored,
                                 bool two_qwords) {
    const uint64_t first = (qword_load(at) | ignored) * hasher.multiplier;
    return two_qwords ? first + (qword_load(at + hasher.gap) | ignored) * HAY_MIX_B : first;
}

/* How the prefixes of one length are hashed. The offsets are from a hit. */
typedef struct {
    hay_hasher hasher;
    ptrdiff_t start;
    ptrdiff_t next[2]; /* of the two bytes after it */
} hay_prefix;

/* The two bytes that may follow a prefix: for each, a bit for each value of its low nibble. */
typedef struct {
    uint16_t next[2];
} hay_followers;

/* Teddy's tables: for each offset, the buckets that accept each low and high part of a byte. */
typedef struct {
    hay_shuffle_table low[HAY_MAX_OFFSETS], high[HAY_MAX_NIBBLES_OFFSETS];
} hay_teddy_bank;

/* One pass of the first stage. */
typedef struct {
    hay_filter_kind kind;
    size_t offsets;
    size_t behind; /* how far before a place it starts to read */
    const hay_teddy_bank *bank;
    bool ascii;             /* no byte from 0x80 up need pass, at any offset */
    const uint8_t *rejects; /* bit offsets - 1 - i is set if no key has the gram at offset i */
    hay_hasher gram;
    unsigned shift;
    size_t stride;
} hay_filter_pass;

typedef struct {
    size_t pass_count;
    const hay_filter_pass *passes;
    bool one_teddy; /* the passes are all Teddy, for one group of keys */
    size_t cycles;  /* for a KiB with no hit */
} hay_first_stage;

typedef struct {
    uint64_t ignored; /* bits that are set in every qword before it is hashed */
    size_t shortest;  /* no key is shorter */
    size_t reach;     /* the bytes from a candidate on that decide whether it is found */
    size_t behind;    /* neither stage reads further before a place */
    hay_distances distances;
    double match_odds; /* as in hay_set_layout */

    /* A key is entered under the longest prefix that it fills. Unless all the distances are the
     * same, it also widens an entry of `distances_of`. */
    size_t prefix_count;
    hay_prefix prefixes[HAY_MAX_PREFIXES];
    const hay_followers *followers;
    const hay_distances *distances_of;
    unsigned prefix_shift;
    uint32_t distance_count;

    hay_first_stage thorough; /* for a text that resembles the needles */
    hay_first_stage quick; /* one bank of Teddy, for any other; no passes if it would gain little */
} hay_key_filter;

/* Takes at least one needle. False if memory runs out. */
bool hay_key_filter_build(hay_key_filter *filter, const hay_set_spec *spec, hay_arena *arena,
                          hay_arena *scratch);

/* A first stage alone, for at least one key. */
bool hay_first_stage_build(hay_first_stage *stage, const hay_key_list *keys, hay_arena *arena);

#endif
