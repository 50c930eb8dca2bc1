/* The linear bound of sets that overlap themselves just too little to get an automaton, by counting
 * work. A larger set is allowed more of that. No filter runs, as some text defeats any. */
#include "suites/work_meter.h"

/* A needle may look like the start of one, for so many bytes, at so many places. */
typedef struct {
    size_t fewest_needles, most_needles;
    size_t gram_len, places;
} tolerance;

static const tolerance tolerances[] = {
    {200, 1999, 8, 8}, {2000, 49999, 16, 16}, {50000, 60000, 16, 112}};

enum { MOST_NEEDLES = 60000, FILLER_LEN = 4, UNIT_LEN = 512, BLOCKS_PER_WALK = 4 };

static hay_needle needles[MOST_NEEDLES];

/* A near miss: `len` bytes of the text, with a flaw at the end that the trie reaches last. */
static hay_needle near_miss(uint8_t *out, size_t len, hay_mode mode) {
    const bool backward = mode == HAY_OVERLAPPING;
    memcpy(out + backward, text, len);
    out[backward ? 0 : len] = '!';
    return (hay_needle){out, len + 1};
}

/* A run, from which a needle parts at each byte. So every step of a walk is a cell of its own. */
static size_t list_runs(tolerance t, hay_mode mode) {
    enum { LONGEST = 200 };
    static uint8_t bytes[LONGEST][LONGEST];
    memset(text, 'a', TEXT_LEN);
    size_t count = 0;
    for (size_t len = 1; len <= t.gram_len + t.places; len++) {
        if (len + 1 != t.gram_len) { /* that needle would start as the longest ends */
            needles[count++] = near_miss(bytes[len], len, mode);
        }
    }
    return count;
}

/* A long unit, repeated. So the walks are few, but each is very long. */
static size_t list_repeats(tolerance t, hay_mode mode) {
    static uint8_t bytes[NEEDLE_LEN];
    fill_random(text, UNIT_LEN, "abcdefghijklmnopqrstuvwxyz", &(rng){1});
    fill_by_repeating(text, TEXT_LEN, UNIT_LEN);
    needles[0] = near_miss(bytes, (t.places + 1) * UNIT_LEN, mode);
    return 1;
}

/* Fills the list up with needles that are too short to overlap anything, and never match. */
static void add_fillers(size_t from, size_t count) {
    static uint8_t bytes[MOST_NEEDLES][FILLER_LEN];
    for (size_t i = from; i < count; i++) {
        for (size_t k = 0; k < FILLER_LEN; k++) {
            bytes[i][k] = (uint8_t)('A' + (i >> 4 * k & 15));
        }
        needles[i] = (hay_needle){bytes[i], FILLER_LEN};
    }
}

typedef size_t lister(tolerance t, hay_mode mode);

/* At the tolerance the trie searches alone, at a bounded cost for each walk that reaches a byte.
 * One place more calls for the automaton, even in the largest set of that size class. */
static void try_tolerance(tolerance t, lister *list, hay_mode mode) {
    const hay_options options = {.mode = mode};
    add_fillers(list(t, mode), t.fewest_needles);
    blocks_per_byte = BLOCKS_PER_BYTE + BLOCKS_PER_WALK * (t.gram_len + t.places);
    forget_paths();
    search_every_way(needles, t.fewest_needles, (unsigned)t.places, options);
    assert_path(HAY_PATH_UNFILTERED);
    cr_assert(path_was_idle(HAY_PATH_AUTOMATON), "%zu places, mode %d", t.places, mode);

    t.places++;
    add_fillers(list(t, mode), t.most_needles);
    hay_searcher_free(compile(needles, t.most_needles, options));
    cr_assert(path_ran(HAY_PATH_AUTOMATON), "%zu places, mode %d", t.places, mode);
}

static void try_tolerances(lister *list) {
    set_path(HAY_PATH_UNFILTERED, HAY_PATH_FORCED);
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        try_tolerance(tolerances[i], list, HAY_LEFTMOST_LONGEST);
        try_tolerance(tolerances[i], list, HAY_OVERLAPPING);
    }
}

Test(work, runs_at_each_tolerance) {
    try_tolerances(list_runs);
}

Test(work, long_repeats_at_each_tolerance) {
    try_tolerances(list_repeats);
}
