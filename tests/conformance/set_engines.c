/* Lists and texts that force each of a set's engines and filters, and the changes between them. */
#include "automaton/trie_near.h"
#include "conformance/generators.h"

static const char letters[] = "etaoinshrdlucmfw";

typedef struct {
    hay_needle *needles;
    uint8_t *bytes;
    size_t count, longest;
} needle_list;

static needle_list new_list(size_t count, size_t longest) {
    return (needle_list){allocate(count, sizeof(hay_needle)), allocate(count, longest), count,
                         longest};
}

static void free_list(needle_list list) {
    free(list.needles);
    free(list.bytes);
}

/* Returns the needle's bytes, to be filled in. */
static uint8_t *set_needle(needle_list list, size_t index, size_t len) {
    uint8_t *bytes = list.bytes + index * list.longest;
    list.needles[index] = (hay_needle){bytes, len};
    return bytes;
}

/* Writes needles over the text, up to `gap` bytes apart. One in three has a byte changed. */
static void plant(harness *h, needle_list list, uint8_t *text, size_t len, size_t gap) {
    for (size_t at = rng_below(&h->random, gap + 1); at < len;
         at += rng_below(&h->random, gap + 1)) {
        const size_t index = rng_below(&h->random, list.count);
        const hay_needle needle = list.needles[index];
        const size_t fitting = needle.len < len - at ? needle.len : len - at;
        memcpy(text + at, list.bytes + index * list.longest, fitting);
        text[at + rng_below(&h->random, fitting)] ^= rng_below(&h->random, 3) ? 0 : 'a' - 'A';
        at += fitting;
    }
}

static void check_list(harness *h, dealer *d, needle_list list, const uint8_t *text, size_t len) {
    h->auto_only = true;
    h->side = deal_side(d);
    check_problem(h, (problem){text, len, list.needles, list.count, NULL, .fold = one_in(d, 3)});
}

/* The number of bytes and their spread pick the form of the class. Some lists repeat a byte. */
void check_byte_sets(harness *h) {
    enum { LEN = 40000 };
    static const size_t counts[] = {2, 3, 4, 9, 40, 200};
    static const size_t spreads[] = {1, 16, 128, 256};
    uint8_t *text = allocate(LEN, 1);
    for (dealer d = new_dealer(h, 120); next_round(&d);) {
        const size_t form = deal(&d, COUNT_OF(counts) * COUNT_OF(spreads));
        const needle_list list = new_list(counts[form % COUNT_OF(counts)], 1);
        const size_t spread = spreads[form / COUNT_OF(counts)];
        const size_t first = rng_below(&h->random, 256);
        const size_t step = one_in(&d, 5) ? 16 : rng_below(&h->random, 256) | 1;
        for (size_t i = 0; i < list.count; i++) {
            *set_needle(list, i, 1) = (uint8_t)(first + i * step % spread);
        }
        /* A repeated byte matches once for each time, which would be too much in a long text. */
        const size_t longest = LEN / (1 + list.count / (step == 16 ? 1 : spread) / 2);
        const size_t len = one_in(&d, 12) ? longest : any_length(h, 300) * any_length(h, 10);
        memset(text, (uint8_t)(first - 1), len);
        fill_random(text + len / 3, len / 4, NULL, &h->random);
        plant(h, list, text, len, any_length(h, len));
        forget_paths();
        check_list(h, &d, list, text, len);
        expect_path(h, HAY_PATH_BYTE_SET);
        free_list(list);
    }
    free(text);
}

typedef enum { PLAIN, RARE_BYTE, SHARED_START, SHARED_END, PADDED, MIXED_LENGTHS, SHAPES } shape;

/* Some shared parts are longer than the region in which a filter looks. */
static needle_list shaped_list(harness *h, shape kind, size_t count) {
    enum { LONGEST_OWN = 12, LONGEST_SHARED = 300 };
    uint8_t shared[LONGEST_SHARED];
    const size_t shared_len =
        rng_between(&h->random, 8, rng_below(&h->random, 4) ? 30 : LONGEST_SHARED);
    const size_t rare_bytes = any_length(h, 12);
    const needle_list list = new_list(count, LONGEST_OWN + 2 * LONGEST_SHARED);
    fill_random(shared, shared_len, kind == PADDED ? " " : letters, &h->random);
    for (size_t i = 0; i < count; i++) {
        const size_t padding = kind == PADDED ? rng_below(&h->random, shared_len) : 0;
        const size_t before = kind == SHARED_START ? shared_len : padding;
        const size_t after = kind == SHARED_END || kind == PADDED ? shared_len - padding : 0;
        const size_t own =
            rng_between(&h->random, kind == MIXED_LENGTHS && i < 4 ? 1 : 5, LONGEST_OWN);
        uint8_t *bytes = set_needle(list, i, before + own + after);
        memcpy(bytes, shared, before);
        fill_random(bytes + before, own, letters, &h->random);
        memcpy(bytes + before + own, shared, after);
        if (kind == RARE_BYTE) {
            bytes[rng_below(&h->random, own)] = (uint8_t)(0xC2 + i % rare_bytes * 3);
        }
    }
    return list;
}

/* The filters look where the needles differ, so a hit lies at some distance from its match. */
void check_shaped_lists(harness *h) {
    enum { LEN = 9000, LINE = 600 };
    static const size_t counts[] = {2, 7, 30, 120, 900};
    uint8_t text[LEN];
    for (dealer d = new_dealer(h, 90); next_round(&d);) {
        const size_t kind = deal(&d, SHAPES * COUNT_OF(counts));
        const needle_list list = shaped_list(h, (shape)(kind % SHAPES), counts[kind / SHAPES]);
        const size_t len = list.count > 100 ? LEN / 3 : LEN;
        fill_random(text, len, one_in(&d, 2) ? letters : "0123 ", &h->random);
        plant(h, list, text, len, any_length(h, 1000));
        check_list(h, &d, list, text, len);
        const size_t line = rng_below(&h->random, LINE);
        plant(h, list, text, line, 40);
        check_list(h, &d, list, text, line);
        free_list(list);
    }
    expect_path(h, HAY_PATH_RANGES);
    expect_path(h, HAY_PATH_RARE_BYTES);
    expect_path(h, has_teddy(h) ? HAY_PATH_SET_SHORT_IN_PLACE : HAY_PATH_SET_SHORT);
}

typedef enum {
    QUIET,
    RARE_BYTES_ABOUND,
    LIKE_THE_NEEDLES,
    ALL_MATCHES,
    STRETCH_KINDS
} stretch_kind;

static void fill_stretch(harness *h, needle_list list, stretch_kind kind, uint8_t *text,
                         size_t len) {
    static const char *const alphabets[] = {"0123 ", "0123 \xC2\xC5\xC8", "etaoinshrdlucmfw\xC2",
                                            " "};
    fill_random(text, len, alphabets[kind], &h->random);
    plant(h, list, text, len, kind == ALL_MATCHES ? 0 : 1500);
}

/* The scan must leave its filters in the busy part of the text. Is it back to them by the end? Not
 * always, as a filter that has failed several times is paused for longer. */
static bool returns_to_filters(harness *h, needle_list list, const uint8_t *text, size_t busy,
                               size_t len) {
    enum { END = 4096 };
    hay_searcher *searcher = compile_in_mode(h, list.needles, list.count, HAY_LEFTMOST_FIRST);
    hay_stream *stream = NULL;
    match_list listed = {0};
    hay_stream_new(searcher, &stream);
    forget_paths();
    hay_stream_feed(or_exit(stream), text, busy, match_list_add, &listed);
    expect_path(h, HAY_PATH_UNFILTERED);
    hay_stream_feed(stream, text + busy, len - busy - END, match_list_add, &listed);
    forget_paths();
    hay_stream_feed(stream, text + len - END, END, match_list_add, &listed);
    free(listed.items);
    hay_stream_free(stream);
    hay_searcher_free(searcher);
    return path_was_idle(HAY_PATH_UNFILTERED);
}

/* Each stretch defeats one more filter. The quiet one after them outlasts the pause, so
 * that the scan goes back to the cheapest. */
void check_changing_filters(harness *h) {
    enum {
        STRETCH = 16 * 1024,
        QUIET_LEN = 280 * 1024,
        BUSY_LEN = STRETCH_KINDS * STRETCH,
        LEN = BUSY_LEN + QUIET_LEN
    };
    static const size_t counts[] = {6, 30, 70};
    uint8_t *text = allocate(LEN, 1);
    bool took_quick_keys = false;
    bool returned = false;
    for (dealer d = new_dealer(h, 5); next_round(&d);) {
        const shape form = one_in(&d, 2) ? RARE_BYTE : PLAIN;
        const needle_list list = shaped_list(h, form, counts[deal(&d, COUNT_OF(counts))]);
        memset(set_needle(list, 0, 2), 0xC2, 2);
        for (stretch_kind kind = 0; kind < STRETCH_KINDS; kind++) {
            fill_stretch(h, list, kind, text + (size_t)kind * STRETCH, STRETCH);
        }
        memset(text + BUSY_LEN - STRETCH / 2, 0xC2, STRETCH / 2);
        fill_stretch(h, list, QUIET, text + BUSY_LEN, QUIET_LEN);
        forget_paths();
        check_list(h, &d, list, text, LEN);
        expect_path(h, HAY_PATH_KEYS);
        expect_path(h, HAY_PATH_UNFILTERED);
        if (has_teddy(h)) { /* else there are fewer filters, and none may be the cheapest */
            expect_path(h, form == RARE_BYTE ? HAY_PATH_RARE_BYTES : HAY_PATH_TEDDY);
            took_quick_keys |= path_ran(HAY_PATH_QUICK_KEYS);
            returned |= returns_to_filters(h, list, text, BUSY_LEN, LEN);
        }
        free_list(list);
    }
    expect(h, took_quick_keys || !has_teddy(h), "no list took the quick filter on keys");
    expect(h, returned || !has_teddy(h), "no scan came back to its filters");
    free(text);
}

/* In runs of the unit the trie defers its walks to the automaton. Between them the runs are short,
 * so the automaton is left behind, and has to catch up when the last runs call it again. */
void check_self_overlaps(harness *h) {
    enum { LONGEST = 700, RUNS = 8000, LEN = 64000 };
    static const char *const units[] = {"a", "ab", "aab"};
    const needle_list list = new_list(5, LONGEST);
    uint8_t *text = allocate(LEN, 1);
    for (dealer d = new_dealer(h, 14); next_round(&d);) {
        const char *unit = units[deal(&d, COUNT_OF(units))];
        for (size_t i = 0; i < list.count; i++) {
            const size_t len = i < 3 ? rng_between(&h->random, LONGEST - 100, LONGEST)
                                     : rng_between(&h->random, 2, 4);
            uint8_t *bytes = set_needle(list, i, len);
            fill_periodic(bytes, len, unit);
            /* Near misses for a trie of each direction. */
            if (i < 3) {
                bytes[(size_t[]){len - 1, 0, len - 50}[i]] = 'c';
            }
        }
        fill_periodic(text, LEN, unit);
        for (size_t at = 0; at < LEN;) {
            text[at] = rng_below(&h->random, 2) ? 'c' : '.';
            at += at < RUNS / 2 || at > LEN - RUNS ? rng_between(&h->random, RUNS / 2, RUNS)
                                                   : rng_between(&h->random, 1, 12);
        }
        forget_paths();
        check_list(h, &d, list, text, LEN);
        expect_path(h, HAY_PATH_DEFERRED);
    }
    free_list(list);
    free(text);
}

/* Where matches are dense, a find first tries the positions at its end of the text. Blank margins
 * move the nearest match across the point at which it gives that up. Not every such list is taken
 * for dense, so the path is forced. One needle is longer than a byte, or there might be no trie. */
void check_dense_sets(harness *h) {
    enum { LEN = 1200, MOST_MARGIN = 80 };
    uint8_t text[LEN];
    set_path(HAY_PATH_NEAR, HAY_PATH_FORCED);
    for (dealer d = new_dealer(h, 240); next_round(&d);) {
        const needle_list list = new_list(rng_between(&h->random, 3, 12), 4);
        for (size_t i = 0; i < list.count; i++) {
            const size_t len = rng_between(&h->random, i == 0 ? 2 : 1, list.longest);
            fill_random(set_needle(list, i, len), len, "eta", &h->random);
        }
        const size_t margin = deal(&d, MOST_MARGIN);
        const size_t len = 2 * margin + any_length(h, LEN - 2 * MOST_MARGIN);
        memset(text, '.', len);
        fill_random(text + margin, len - 2 * margin, "eta", &h->random);
        forget_paths();
        check_list(h, &d, list, text, len);
        expect_path(h, margin < HAY_NEAR_POSITIONS ? HAY_PATH_NEAR : HAY_PATH_NEAR_TOO_FAR);
        free_list(list);
    }
    set_path(HAY_PATH_NEAR, HAY_PATH_AS_CHOSEN);
}
