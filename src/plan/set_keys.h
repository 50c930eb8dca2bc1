/* Chooses each needle's key: the part of it that the set's filters look for.
 *
 * The text is likely to hold whatever the needles share, such as the start of a URL, an ending, or
 * padding. So a small Markov model of the list says how well each byte is predicted by the three
 * before it, and the key is the least predictable stretch of the needle. */
#ifndef HAY_PLAN_SET_KEYS_H
#define HAY_PLAN_SET_KEYS_H

#include "base/arena.h"
#include "base/pattern.h"
#include "hayrake.h"

/* No filter looks at more of a key than this. A key starts within HAY_KEY_REGION bytes of its
 * needle's candidate position, so that the distance fits in a byte. */
enum { HAY_LONGEST_KEY = 23, HAY_KEY_REGION = 255 };

/* Under Unicode's case it lies within this many, as two segments of folded text overlap by that. */
enum { HAY_FOLDED_KEY_REGION = 64 };

/* How far from a filter's hit the candidate positions may lie. */
typedef struct {
    uint8_t least, most;
} hay_distances;

#define HAY_NO_DISTANCES ((hay_distances){UINT8_MAX, 0})

HAY_INLINE hay_distances hay_distances_join(hay_distances a, hay_distances b) {
    return (hay_distances){a.least < b.least ? a.least : b.least,
                           a.most > b.most ? a.most : b.most};
}

/* A key lies at the place of its first byte. But where candidates are last bytes, it lies at that
 * of its last, so that the keys which end their needles all have one distance. */
typedef struct {
    const uint8_t *bytes;
    uint8_t len;
    uint8_t distance; /* from the candidate to that place */
    bool backward;
} hay_set_key;

/* The `count` bytes of a key that lie next to its place. */
HAY_INLINE const uint8_t *hay_key_bytes(hay_set_key key, size_t count) {
    return key.bytes + (key.backward ? key.len - count : 0);
}

typedef struct {
    const hay_set_key *all;
    size_t count;
    bool fold;
    size_t shuffle_entries;
} hay_key_list;

/* Needles that are shorter than this on average are taken for words. */
enum { HAY_WORD_LIKE_LEN = 12 };

/* The needles that can be reported, as the filters' planners see them. */
typedef struct {
    const hay_needle *needles;
    size_t count;
    bool fold;
    bool backward; /* candidates are the needles' last bytes */
    size_t shuffle_entries;
    size_t region; /* how many bytes of a needle, from its candidate on, may hold its key */
} hay_set_spec;

/* The part of a needle in which a key or a rare byte may lie. */
HAY_INLINE hay_needle hay_key_region(const hay_set_spec *spec, size_t i) {
    const hay_needle needle = spec->needles[i];
    const size_t len = hay_min(needle.len, spec->region);
    return (hay_needle){(const uint8_t *)needle.bytes + (spec->backward ? needle.len - len : 0),
                        len};
}

/* Turns an offset in a region into its distance from the candidate, or the other way round. */
HAY_INLINE uint8_t hay_key_distance(const hay_set_spec *spec, hay_needle region, size_t offset) {
    return (uint8_t)(spec->backward ? region.len - 1 - offset : offset);
}

HAY_INLINE hay_set_key hay_key_at(const hay_set_spec *spec, hay_needle region, size_t distance) {
    const size_t len = hay_min(region.len - distance, HAY_LONGEST_KEY);
    const size_t first = spec->backward ? region.len - distance - len : distance;
    return (hay_set_key){(const uint8_t *)region.bytes + first, (uint8_t)len, (uint8_t)distance,
                         spec->backward};
}

typedef struct hay_key_model hay_key_model;

/* NULL if memory runs out. */
const hay_key_model *hay_key_model_build(const hay_set_spec *spec, hay_arena *scratch);

/* How many bytes of a key are worth looking at: fewer if most of each needle is shared. */
size_t hay_key_model_width(const hay_key_model *model);

/* Gives each needle the key whose nearest `width` bytes are least likely to occur by chance.
 * False if another width would give the same keys. */
bool hay_keys_choose(const hay_key_model *model, size_t width, hay_set_key *keys);

#endif
