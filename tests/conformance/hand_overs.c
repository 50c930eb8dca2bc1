/* The places where one loop or strategy hands over to the next. Random problems seldom put a match
 * on the very byte, so these sweep for it. The answers follow from how the texts are made. */
#include "conformance/generators.h"

static void expect_only_match(harness *h, const hay_searcher *searcher, const uint8_t *text,
                              size_t len, hay_needle needle, size_t at) {
    hay_match first = {.start = HAY_NOT_FOUND};
    hay_match last = first;
    hay_searcher_find(searcher, text, len, &first);
    hay_searcher_rfind(searcher, text, len, &last);
    h->problems++;
    expect(h, first.start == at && hay_find(text, len, needle.bytes, needle.len) == at,
           "a lone match");
    expect(h, last.start == at && hay_rfind(text, len, needle.bytes, needle.len) == at,
           "a lone match, backwards");
    expect(h, hay_searcher_count(searcher, text, len) == (at != HAY_NOT_FOUND),
           "a lone match's count");
}

/* One match, beside each multiple of a kibibyte from either end; and none, at every length. */
static void sweep_lone_match(harness *h, size_t needle_len) {
    enum { LEN = 40000, KIB = 1024, SHORT = 2400 };
    uint8_t needle[200];
    uint8_t *blank = memset(allocate(LEN, 1), '.', LEN);
    fill_random(needle, needle_len, "abcdefgh", &h->random);
    const hay_needle whole = {needle, needle_len};
    hay_searcher *searcher = compile_in_mode(h, &whole, 1, HAY_LEFTMOST_FIRST);

    forget_paths();
    for (guard_side side = GUARD_AFTER; side <= GUARD_BEFORE; side++) {
        uint8_t *text = guarded_copy(SLOT_TEXT, side, blank, LEN);
        for (size_t len = 0; len < SHORT; len++) {
            expect_only_match(h, searcher, side == GUARD_AFTER ? text + LEN - len : text, len,
                              whole, HAY_NOT_FOUND);
        }
        for (size_t distance = KIB - 2; distance < LEN - KIB;
             distance += distance % KIB == 2 ? KIB - 4 : 1) {
            const size_t at = side == GUARD_AFTER ? distance : LEN - needle_len - distance;
            memcpy(text + at, needle, needle_len);
            expect_only_match(h, searcher, text, LEN, whole, at);
            memset(text + at, '.', needle_len);
        }
    }
    expect_path(h, needle_len > 1 ? HAY_PATH_SCANNER : HAY_PATH_BYTE_SCANNER);
    (needle_len > 1 ? expect_path : expect_no_path)(h, HAY_PATH_BLOCKS);
    hay_searcher_free(searcher);
    free(blank);
}

/* After a match, Two-Way remembers how much of the next window matches. Here it hands back shortly
 * before the matches end, and near misses then call it again. It must not use what it remembered.
 */
static void sweep_end_of_matches(harness *h) {
    enum { NEEDLE_LEN = 300, SOONEST = 32000, LATEST = 42000, LEN = 60000 };
    uint8_t *text = memset(allocate(LEN, 1), 'a', LEN);
    const hay_needle needle = {text, NEEDLE_LEN};
    hay_searcher *searcher = compile_in_mode(h, &needle, 1, HAY_OVERLAPPING);
    bool called_back = false;
    for (size_t run = SOONEST; run < LATEST; run += h->effort < 100 ? 1009 : 101) {
        memset(text, 'a', run);
        text[run] = 'b';
        fill_runs(text + run + 1, LEN - run - 1, NEEDLE_LEN * 2 / 3);
        h->problems++;
        forget_paths();
        expect(h, hay_searcher_count(searcher, text, LEN) == run - NEEDLE_LEN + 1, "a run's count");
        expect_path(h, HAY_PATH_TWO_WAY);
        called_back |= path_ran_between(HAY_PATH_TWO_WAY, 2, SIZE_MAX);
    }
    expect(h, called_back, "Two-Way was never called back");
    check_problem(h, (problem){text, LEN, &needle, .count = 1});
    hay_searcher_free(searcher);
    free(text);
}

/* A set's automaton runs to the end of a text, at any distance from where it started. It takes a
 * long needle that overlaps itself to call for one. */
static void sweep_end_of_automaton(harness *h) {
    enum { SHORTEST = 14000, LEN = SHORTEST + 600, LONG = 600 };
    uint8_t run[LEN];
    memset(run, 'a', LEN);
    const uint8_t *text = guarded_copy(SLOT_TEXT, GUARD_AFTER, run, LEN);
    /* A near miss for a trie of each direction. */
    run[LONG - 1] = 'b';
    const hay_needle needles[] = {{run, LONG}, {run + LONG - 1, LONG}, {"aaaa", 4}};
    for (hay_mode mode = 0; mode <= HAY_OVERLAPPING; mode++) {
        hay_searcher *searcher = compile_in_mode(h, needles, COUNT_OF(needles), mode);
        for (size_t len = SHORTEST; len <= LEN; len += thinning(h)) {
            forget_paths();
            h->problems++;
            expect(h,
                   hay_searcher_count(searcher, text + LEN - len, len) ==
                       (mode == HAY_OVERLAPPING ? len - 3 : len / 4),
                   "a set's count in a run");
            expect_path(h, HAY_PATH_DEFERRED);
        }
        hay_searcher_free(searcher);
    }
}

/* Tiny chunks with no match pile up in a stream's buffer, which must still take a longer one. */
static void sweep_piled_chunks(harness *h) {
    enum { MOST_PILED = 1100, CHUNK = 500 };
    uint8_t chunk[CHUNK];
    memset(chunk, '.', CHUNK);
    chunk[CHUNK - 2] = chunk[CHUNK - 1] = 'a';
    hay_searcher *searcher = compile_in_mode(h, &(hay_needle){"aa", 2}, 1, HAY_LEFTMOST_FIRST);
    forget_paths();
    for (size_t piled = 0; piled < MOST_PILED; piled += 13) {
        hay_stream *stream = NULL;
        match_list listed = {0};
        hay_stream_new(searcher, &stream);
        for (size_t i = 0; i < piled; i++) {
            hay_stream_feed(or_exit(stream), chunk, 1, match_list_add, &listed);
        }
        hay_stream_feed(or_exit(stream), chunk, CHUNK, match_list_add, &listed);
        h->problems++;
        expect(h, listed.count == 1 && listed.items->end == piled + CHUNK,
               "a match after tiny chunks");
        free(listed.items);
        hay_stream_free(stream);
    }
    expect_path(h, HAY_PATH_PILED_CHUNKS);
    hay_searcher_free(searcher);
}

/* A set's rfind has two quick ways, and each gives up after so much work. */
static void exhaust_backward_search(harness *h) {
    enum { LEN = 3000, COUNT = 400 };
    uint8_t text[LEN];
    memset(text, 'z', LEN);
    text[1] = 'e';
    /* The match that ends last is so long that the one which starts last is far from the end. */
    const hay_needle dense[] = {{text, LEN}, {"e", 1}, {"t", 1}, {"a", 1}, {" ", 1}};
    forget_paths();
    check_problem(h, (problem){text, LEN, dense, .count = COUNT_OF(dense)});
    expect_path(h, HAY_PATH_NEAR_TOO_FAR);

    /* The winner at the last start comes after more matches than a block may have. */
    hay_needle tied[COUNT] = {{"qxj", 3}};
    for (size_t i = 1; i < COUNT; i++) {
        tied[i] = (hay_needle){"qx", 2};
    }
    memset(text, '.', LEN);
    memcpy(text + LEN - 100, tied[0].bytes, tied[0].len);
    check_problem(h, (problem){text, LEN, tied, .count = COUNT});
    expect_path(h, HAY_PATH_RFIND_BISECTS);
    expect_path(h, HAY_PATH_RFIND_TIES);
}

/* Runs just shorter than a needle make the window jump, from either end. The few runs that are long
 * enough must stop it, wherever they lie. */
void check_short_runs(harness *h) {
    enum { LEN = 12000 };
    static const size_t needle_lens[] = {16, 17, 65, 130, 700};
    uint8_t text[LEN];
    uint8_t needle[700];
    memset(needle, 'a', sizeof needle);
    h->auto_only = true;
    for (dealer d = new_dealer(h, 100); next_round(&d);) {
        const size_t len = needle_lens[deal(&d, COUNT_OF(needle_lens))];
        const bool just_fits = one_in(&d, 2);
        fill_runs(text, LEN, len - 1);
        for (size_t left = deal(&d, 3); left > 0; left--) {
            const size_t at = rng_between(&h->random, 1, LEN / len - 2) * len - 1;
            text[at] = 'a';
            text[at + (just_fits ? 1 : rng_between(&h->random, 1, len))] = 'b';
        }
        const size_t skipped = rng_below(&h->random, len);
        h->side = deal_side(&d);
        check_problem(h, (problem){text + skipped, LEN - skipped - rng_below(&h->random, len),
                                   &(hay_needle){needle, len}, 1, .fold = one_in(&d, 7)});
    }
    expect_path(h, HAY_PATH_JUMPS);
    expect_path(h, HAY_PATH_TWO_WAY);
}

void check_hand_overs(harness *h) {
    static const size_t needle_lens[] = {1, 2, 12, 200};
    h->auto_only = true;
    for (size_t i = 0; i < COUNT_OF(needle_lens); i++) {
        sweep_lone_match(h, needle_lens[i]);
    }
    sweep_end_of_matches(h);
    sweep_end_of_automaton(h);
    sweep_piled_chunks(h);
    exhaust_backward_search(h);
}
